"""Values on which HermiT is wrong, or which it refuses, through each command that asks it."""

import pytest
from rdflib import RDF, Literal

import repairkit
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit_adapters.hermit import Hermit
from repairkit_adapters.rdf import Rdf
from tests.abox.kit import turtle
from tests.notation import NOTHING, A, B, C, D, either, facts, graph, integer, only, p, some, sub, value, xsd
from tests.reasoners import runner_of


def typed(text, datatype):
    return terms.Literal(text, terms.XSD + datatype)


def restricted(datatype, **facets):
    limits = (ex.FacetRestriction(terms.XSD + name, each) for name, each in facets.items())
    return ex.DatatypeRestriction(xsd(datatype), frozenset(limits))


INSTANT = "2024-02-29T12:00:00.123456Z"
MEMBERS = [
    (xsd("float"), "'0'^^xsd:float", "0"),
    (xsd("double"), "5e0", "5"),
    (xsd("double"), "5e0", "'5'^^xsd:float"),
    (xsd("decimal"), "5", "5e0"),
    (restricted("double", minExclusive=typed("0", "double")), "'INF'^^xsd:double", "'NaN'^^xsd:double"),
    (
        restricted("dateTime", minInclusive=typed(INSTANT, "dateTime")),
        f"'{INSTANT}'^^xsd:dateTime",
        f"'{INSTANT.replace('456', '455')}'^^xsd:dateTime",
    ),
    (restricted("string", pattern=terms.Literal(r"\p{Lu}\d+")), "'É1'", "'e1'"),
]
"""A range, a value inside it and one outside."""


@pytest.mark.parametrize(("values", "inside", "outside"), MEMBERS)
def test_verify_knows_what_is_in_a_range(values, inside, outside):
    source = graph(sub(some(p, values), A), sub(B, only(p, values)))
    result = repairkit.verify(source, turtle(f":x :p {inside} . :y :p {outside} ."), Rdf())
    assert (result.is_consistent, list(result.missed)) == (True, facts("x a A"))
    assert not repairkit.verify(source, turtle(f":y a :B ; :p {outside} ."), Rdf()).is_consistent


@pytest.mark.parametrize(("values", "inside", "outside"), MEMBERS)
def test_the_hermit_adapter_knows_it_too(values, inside, outside):
    given = graph(sub(some(p, values), A)) + turtle(f":x :p {inside} . :y :p {outside} .")
    outcome = runner_of(Hermit()).run(given)
    assert set(facts("x a A, y a A")).intersection(outcome.triples) == set(facts("x a A"))


@pytest.mark.parametrize("datatype", ["float", "double"])
def test_a_repair_does_not_take_an_integer_for_a_float(datatype):
    axioms = [sub(A, value(p, integer(0))), sub(some(p, xsd(datatype)), B), sub(B, either(C, D)), sub(C, NOTHING)]
    assert {each for each in repairkit.repair(graph(*axioms)).axioms if A in each.signature} == set()


@pytest.mark.parametrize(("literal", "holds"), [(integer(5), False), (typed("5", "double"), True)])
def test_a_gate_fails_on_an_axiom_that_needs_an_integer_to_be_a_double(literal, holds):
    source = graph(sub(A, value(p, literal)), sub(some(p, xsd("double")), B))
    result = repairkit.gate(source, repair=graph(sub(A, B)), update=True)
    assert result.passed == holds


def test_forget_keeps_a_time_that_hermit_refuses():
    source = graph(sub(A, either(B, C)), sub(A, D), ax.DataPropertyRange(p, xsd("dateTime")))
    result = repairkit.forget(source, turtle(f":x a :D ; :p '{INSTANT}'^^xsd:dateTime ."), assertions=["x Type D"])
    assert [type(target) for _, predicate, target in result.graph if predicate != RDF.type] == [Literal]
    assert facts("x a D")[0] not in result.graph
