"""Literals, which reasoners match by spelling and which probes can share by accident."""

import pytest
from rdflib import RDFS, XSD, Literal, URIRef

import repairkit
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.rewriting.completeness.conditions import SPELT_ALIKE
from tests.judging.claims import check_repair, closure
from tests.notation import (
    BASE,
    NOTHING,
    TRUE,
    A,
    B,
    C,
    D,
    both,
    c,
    disjoint,
    facts,
    graph,
    integer,
    iris,
    p,
    q,
    r,
    some,
    sub,
    value,
    xsd,
)
from tests.reasoners import Blind

X, P, Q = URIRef(BASE + "x"), URIRef(p.iri), URIRef(q.iri)
HAS_P, HAS_Q = ex.DataMinCardinality(1, p), ex.DataMinCardinality(1, q)
APART = ax.DisjointDataProperties(frozenset({p, q}))
ONE_AS_INT = terms.Literal("1", terms.XSD + "int")


def derived(axioms, data):
    result = repairkit.repair(graph(*axioms))
    assert result.at_risk == ()
    return closure([*result.merged, *data])


def test_two_values_in_a_probe_differ():
    data = [(X, P, Literal("a")), (X, Q, Literal("b"))]
    assert facts("x a B")[0] in derived([sub(both(HAS_P, HAS_Q), B)], data)
    assert derived([APART, sub(both(HAS_P, HAS_Q), NOTHING)], data) is None


def test_any_value_is_probed_on_each_side_of_the_ontologys_ranges():
    axioms = [ax.DataPropertyRange(p, xsd("decimal")), sub(some(p, xsd("integer")), B), sub(HAS_P, B)]
    assert facts("x a B")[0] in derived(axioms, [(X, P, Literal("0.5", datatype=XSD.decimal))])


def test_a_probe_does_not_borrow_a_value_from_the_ontologys_own_data():
    axioms = [ax.DataPropertyRange(q, terms.ANY_LITERAL), ax.DataPropertyAssertion(q, c, terms.Literal("text 0"))]
    axioms += [sub(A, value(r, c)), sub(both(A, HAS_P), B)]
    assert facts("x a B")[0] in derived(axioms, [*facts("x a A"), (X, P, Literal("other"))])


def test_a_range_test_is_probed_with_the_datatypes_inside_it():
    result = repairkit.repair(graph(sub(some(p, xsd("integer")), B)))
    for datatype in (XSD.int, XSD.positiveInteger, XSD.unsignedByte):
        found = closure([*result.merged, (X, P, Literal("5", datatype=datatype))])
        assert facts("x a B")[0] in found or result.at_risk == iris("B")


def test_every_spelling_in_the_ontology_is_served():
    assert facts("c a B")[0] in derived([sub(value(p, integer(1)), B), ax.DataPropertyAssertion(p, c, ONE_AS_INT)], [])
    result = repairkit.repair(graph(sub(C, value(p, integer(1))), sub(D, value(q, ONE_AS_INT))))
    assert (result.verdict, result.axioms) == ("complete", ())


def test_comparing_values_needs_one_spelling_for_each():
    assert SPELT_ALIKE in repairkit.repair(graph(APART)).conditions
    assert not repairkit.repair(
        graph(APART, sub(C, value(p, integer(1))), sub(D, value(q, ONE_AS_INT)))
    ).clashes_complete


@pytest.mark.parametrize(
    "axioms",
    [
        [sub(A, some(p, xsd("boolean"))), sub(value(p, TRUE), B), disjoint(B, C)],
        [sub(A, ex.DataMinCardinality(2, p, xsd("boolean")))],
    ],
    ids=["by elimination", "by counting"],
)
def test_a_value_that_is_forced_puts_its_property_at_risk(axioms):
    assert repairkit.repair(graph(*axioms)).at_risk == iris("p")


def test_a_datatype_that_is_defined_as_one_value_gives_that_value():
    one = terms.Datatype(BASE + "one")
    axioms = [sub(A, some(p, one)), ax.DatatypeDefinition(one, ex.DataOneOf(frozenset({integer(1)})))]
    assert (X, P, Literal(1)) in derived(axioms, facts("x a A"))


def test_a_value_that_is_the_only_one_of_its_range_is_no_gap():
    result = check_repair([sub(A, value(p, TRUE)), sub(value(p, TRUE), B)], [facts("x a A")])
    assert result.verdict == "complete"


@pytest.mark.parametrize("spelling", [Literal("open"), Literal("open", datatype=XSD.string)])
@pytest.mark.parametrize("written", [terms.Literal("open"), terms.Literal("open", terms.XSD + "string")])
def test_plain_text_and_a_string_are_both_covered(written, spelling):
    assert facts("x a B")[0] in derived([sub(value(p, written), B)], [(X, P, spelling)])


@pytest.mark.parametrize("datatype", [XSD.short, XSD.integer])
def test_the_datatype_that_a_facet_or_a_range_names_is_covered(datatype):
    bounds = (ex.FacetRestriction(terms.XSD + f"{end}Inclusive", integer(n)) for end, n in (("min", 3), ("max", 4)))
    within, data = ex.DatatypeRestriction(xsd("short"), frozenset(bounds)), [(X, P, Literal("4", datatype=datatype))]
    assert facts("x a B")[0] in derived([sub(some(p, within), B)], data)
    assert facts("x a B")[0] in derived([sub(value(p, integer(4)), B), ax.DataPropertyRange(p, xsd("short"))], data)


def test_a_rule_that_fits_no_consistent_data_is_kept_if_a_clash_needs_it():
    axioms = [ax.SubDataPropertyOf(p, q), ax.DataPropertyDomain(q, A), sub(A, NOTHING)]
    blind = Blind(lambda triple: triple[1] == RDFS.subPropertyOf)
    result = repairkit.repair(graph(*axioms), blind)
    assert (closure([*result.merged, (X, P, Literal(1))], blind) is None) == result.clashes_complete
