import pytest
from rdflib import RDF, Graph, Literal, URIRef

import repairkit
from repairkit.errors import ReasonerError
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.probing.runner import running
from repairkit.repairing.behaviour.same_as import knows_equality, knows_inequality
from repairkit_adapters.hermit import Hermit
from tests.notation import (
    BASE,
    NOTHING,
    PREFIXES,
    THING,
    A,
    B,
    C,
    D,
    chain,
    either,
    f,
    facts,
    graph,
    r,
    s,
    some,
    sub,
    t,
)
from tests.reasoners import runner_of


def run(*triples):
    return runner_of(Hermit()).run(triples)


def turtle(text):
    return Graph().parse(data=PREFIXES + text, format="turtle")


def test_it_runs_by_name_and_shows_its_version():
    with running("hermit", 120) as runner:
        assert runner.reasoner.version.startswith("1.3.8")
        assert runner.run([]) == run()
    assert (run().triples, run().clash) == (frozenset(), False)


def test_it_finds_what_holds_in_every_case_and_no_more():
    axioms = graph(sub(A, either(B, C)), sub(B, D), sub(C, D), chain(r, s, t), ax.FunctionalObjectProperty(f))
    found = run(*axioms, *facts("x a A, x r y, y s z, x f y, x f w")).triples
    assert found.issuperset(facts("x a D, x t z, y = w, w = y, x r w, w s z"))
    assert found.isdisjoint(facts("x a B, x a C, x = y"))


def test_a_value_comes_in_each_spelling():
    x, p, q = (URIRef(BASE + each) for each in "xpq")
    one, padded = (Literal(text, datatype=terms.XSD + "integer", normalize=False) for text in ("1", "01"))
    found = run(*turtle(":p rdfs:subPropertyOf :q ."), (x, p, one), (URIRef(BASE + "y"), p, padded)).triples
    assert {(x, q, one), (x, q, padded)} <= found


def test_helper_classes_have_members_too():
    helper = terms.Class(terms.HELPER_NAMESPACE + "one")
    assert run(*graph(sub(A, helper)), *facts("x a A")).answers((URIRef(BASE + "x"), RDF.type, URIRef(helper.iri)))


def test_a_clash_is_found_with_or_without_data():
    assert run(*graph(sub(A, some(r, NOTHING))), *facts("x a A")).clash
    assert not run(*graph(sub(A, some(r, NOTHING)))).clash
    assert run(*graph(sub(THING, some(r, NOTHING)))).clash


def test_equal_individuals_share_undeclared_properties():
    assert knows_equality(runner_of(Hermit())) and knows_inequality(runner_of(Hermit()))
    assert run(*turtle(":x owl:sameAs :y ; :p :z, 1 .")).triples >= set(turtle(":y :p :z, 1 ."))


@pytest.mark.parametrize(
    "triples",
    [
        graph(ax.TransitiveObjectProperty(r), sub(A, ex.ObjectMaxCardinality(1, r, THING))),
        turtle("owl:sameAs rdfs:subPropertyOf :r ."),
        turtle(':p a owl:FunctionalProperty . :x :p "2020"^^xsd:gYear, "2020"^^:other .'),
    ],
    ids=["outside OWL 2 DL", "not understood", "unknown datatypes"],
)
def test_what_it_cannot_decide_is_an_error(triples):
    with pytest.raises(ReasonerError, match="HermiT cannot"):
        run(*triples, *facts("x a A, x r y"))


def test_a_small_university_needs_no_repair(university):
    result = repairkit.repair(university, Hermit())
    assert (result.verdict, result.axioms) == ("complete", ())


def test_lubm_needs_no_repair(shared):
    result = repairkit.repair(shared / "ontologies/lubm/univ-bench.owl", Hermit())
    assert (result.verdict, result.axioms) == ("complete", ())
