import pytest
from rdflib import OWL, RDF, Graph, Literal, URIRef
from rdflib.compare import isomorphic

import repairkit
from repairkit.formats.loading.ontology import read_ontology
from repairkit.formats.stored.documents import VOCABULARY
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.logic.profile import is_rl
from repairkit_adapters.rdf import Rdf
from repairkit_adapters.reasonable import Reasonable
from tests.judging import hermit
from tests.judging.claims import check_repair, closure
from tests.notation import (
    BASE,
    PREFIXES,
    THING,
    A,
    B,
    C,
    D,
    E,
    both,
    c,
    chain,
    d,
    disjoint,
    either,
    f,
    facts,
    graph,
    integer,
    inv,
    iris,
    names,
    only,
    p,
    q,
    r,
    s,
    some,
    sub,
    t,
    value,
    xsd,
)
from tests.reasoners import Blind, Rl

ENDLESS = [sub(some(s, B), A), sub(some(r, some(s, B)), some(t, B)), chain(t, s)]

COMPLETE = {
    "a witness reached by a universal": ([sub(A, some(r, B)), sub(C, only(r, D)), sub(some(r, D), E)], "x a A, x a C"),
    "an inverse functional property": (
        [sub(A, some(inv(r), B)), ax.InverseFunctionalObjectProperty(r)],
        "x a A, y r x",
    ),
    "a qualified maximum": (
        [sub(A, some(r, both(B, C))), sub(D, ex.ObjectMaxCardinality(1, r, B))],
        "x a A, x a D, x r y, y a B",
    ),
    "a chain that ends in a value": ([sub(A, some(r, value(s, c))), chain(r, s, t)], "x a A"),
    "a transitive property with a value": (
        [sub(A, some(r, B)), sub(B, value(r, c)), ax.TransitiveObjectProperty(r)],
        "x r y, y a A",
    ),
    "a fact about a constant": ([sub(A, some(r, value(s, c))), ax.ObjectPropertyRange(s, B)], "x a A"),
    "a witness that reads a constant": ([sub(A, some(r, value(s, c))), sub(some(r, some(s, B)), C)], "x a A, c a B"),
    "a parent that is a constant": (
        [sub(A, some(inv(f), value(f, c))), ax.FunctionalObjectProperty(f)],
        "x a A, x a B",
    ),
    "a class of one individual": ([sub(A, ex.ObjectOneOf(frozenset({c}))), sub(A, B)], "x a A, y r x"),
    "a class of everything": ([sub(THING, A), ax.ObjectPropertyDomain(r, B)], "x r y"),
    "a data witness": (
        [sub(A, some(p, xsd("int"))), ax.SubDataPropertyOf(p, q), sub(some(q, xsd("decimal")), B)],
        "x a A",
    ),
    "an impossible value": ([sub(A, some(p, ex.DataIntersectionOf(frozenset({xsd("int"), xsd("string")}))))], "x a A"),
    "an endless rewriting": (ENDLESS, "x r y, y r z, z r w, w r v, v r u, u s o, o a B"),
    "the last of several disjoint properties": ([ax.DisjointObjectProperties(frozenset({r, s, t}))], "x s y, x t y"),
}


@pytest.mark.parametrize("name", COMPLETE)
def test_owlrl_becomes_complete_for(name):
    axioms, data = COMPLETE[name]
    result = check_repair(axioms, [facts(data)])
    assert (result.verdict, result.gaps) == ("complete", ())
    assert result.axioms and all(map(is_rl, result.axioms))


def test_an_ontology_that_the_reasoner_understands_gets_an_empty_repair():
    result = repairkit.repair(graph(sub(A, B), sub(both(B, some(r, C)), D), sub(E, some(s, C))))
    assert (result.verdict, result.axioms) == ("complete", ())


def test_an_axiom_goes_when_the_reasoner_gets_its_effect_from_the_others():
    axioms = [sub(A, some(r, B)), sub(B, some(r, C)), ax.TransitiveObjectProperty(r), sub(some(r, C), D)]
    assert len(check_repair(axioms, [facts("x r y, y a A")]).axioms) < len(check_repair(axioms, [], Rl()).axioms)


def test_a_hole_in_the_reasoner_is_mended_with_another_form_of_the_same_axiom():
    result = check_repair(
        [sub(A, only(r, B))], [facts("x a A, x r y")], Blind(lambda triple: triple[1] == OWL.allValuesFrom)
    )
    assert (result.verdict, result.axioms) == ("complete", (sub(some(inv(r), A), B),))


def test_a_property_fact_with_no_rl_form_puts_only_that_property_at_risk():
    axioms = [sub(A, some(r, B)), chain(r, f), ax.FunctionalObjectProperty(f), sub(some(r, C), D)]
    result = check_repair(axioms, [facts("x a A, x f y, y a C")])
    assert (result.verdict, result.at_risk, result.clashes_complete) == ("partial", iris("r"), True)


@pytest.mark.parametrize("direction", [lambda role: role, inv], ids=["forwards", "backwards"])
def test_an_equality_over_an_edge_that_the_reasoner_cannot_see_is_still_derived(direction):
    axioms = [sub(A, some(r, THING)), chain(r, f), ax.FunctionalObjectProperty(f), chain(r, s)]
    axioms.append(sub(B, ex.ObjectMaxCardinality(1, direction(s))))
    result = check_repair(axioms, [facts("x a A, x a B, x f y, y a B, x s z, w s y")])
    assert set(result.at_risk) <= set(iris("f r s"))


def test_a_union_that_nothing_can_decide_costs_no_fact_and_its_horn_half_is_kept():
    result = check_repair(
        [sub(A, both(either(B, C), some(r, E))), sub(B, D), ax.ObjectPropertyDomain(r, E)], [facts("x a A")]
    )
    assert (result.verdict, result.at_risk, result.axioms) == ("complete", (), (sub(A, E),))


def test_a_missed_datatype_clash_is_a_gap_with_no_term_at_risk():
    result = repairkit.repair(graph(ax.DataPropertyRange(p, xsd("integer"))))
    assert (result.verdict, result.at_risk, result.clashes_complete) == ("partial", (), False)


def test_a_range_test_that_fails_for_one_spelling_is_not_passed():
    result = repairkit.repair(graph(sub(some(p, xsd("string")), A)))
    data = [(URIRef(BASE + "x"), URIRef(p.iri), Literal("plain"))]
    derived = closure([*graph(sub(some(p, xsd("string")), A)), *result.graph, *data])
    assert facts("x a A")[0] in derived or result.at_risk == iris("A")


def test_a_statement_that_is_not_understood_is_named_and_puts_its_terms_at_risk():
    source = Graph().parse(
        data=PREFIXES
        + ":A rdfs:subClassOf :B . :C rdfs:subClassOf :D . :r rdfs:domain :C . rdfs:subClassOf rdfs:subPropertyOf :r ."
    )
    result = repairkit.repair(source)
    assert (result.verdict, result.at_risk) == ("partial", iris("C D r"))
    assert [axiom.statement for gap in result.gaps for axiom in gap.axioms] == ["rdfs:subClassOf rdfs:subPropertyOf r"]


def test_a_reasoner_without_equality_gets_a_condition_or_a_gap():
    assert "the data asserts no owl:sameAs" in repairkit.repair(graph(sub(A, B)), "rdfs").conditions
    same = ax.SameIndividual(frozenset({c, d}))
    result = repairkit.repair(graph(sub(A, B), sub(C, D), ax.ClassAssertion(A, c), same), "rdfs")
    assert result.at_risk == (terms.SAME_AS.iri, *iris("A B"))
    assert "mentions none of c, d" in result.conditions[-1]


def test_a_reasoner_that_does_nothing_gets_no_axioms():
    result = repairkit.repair(graph(sub(A, some(r, B)), ax.ObjectPropertyDomain(r, C)), Rdf())
    assert (result.verdict, result.axioms, result.at_risk) == ("partial", (), iris("C"))


def test_only_the_run_with_the_repair_loaded_decides():
    class Fickle(Rl):
        """Understands the repair by itself, but not beside the existential."""

        def reason(self, graph):
            return (graph, False) if (None, OWL.someValuesFrom, None) in graph else super().reason(graph)

    result = repairkit.repair(graph(sub(A, some(r, B)), ax.ObjectPropertyDomain(r, C)), Fickle())
    assert (result.verdict, result.at_risk) == ("partial", (terms.SAME_AS.iri, *iris("A B C r")))
    assert result.broken_assumptions == ("more input gave fewer facts",)


def test_no_axiom_is_added_for_data_on_which_the_reasoner_finds_a_clash():
    axioms = [sub(A, C), ax.DisjointClasses(frozenset({A, C})), ax.DisjointUnion(D, frozenset({A, B}))]
    assert sub(A, D) not in check_repair(axioms, [], Reasonable()).axioms


def test_without_helpers_an_endless_rewriting_is_partial():
    result = check_repair(ENDLESS, [facts("x r y, y s z, z a B")], Rl(), helpers=False)
    assert (result.verdict, result.helpers) == ("partial", {})
    assert BASE + "A" in result.at_risk and result.axioms


def test_a_wide_definition_costs_axioms_in_proportion_to_its_width():
    roles, causes = names(terms.ObjectProperty, "r0 r1 r2 r3 r4 r5"), names(terms.Class, "C0 C1 C2 C3 C4 C5")
    axioms = [sub(both(*(some(role, THING) for role in roles)), D)]
    axioms += [sub(cause, some(role, B)) for cause, role in zip(causes, roles, strict=True)]
    result = check_repair(axioms, [facts("x a C0, x r1 y, x a C2, x a C3, x r4 y, x a C5")])
    assert result.verdict == "complete" and len(result.axioms) <= 13


@pytest.mark.parametrize("name", ["an endless rewriting", "a fact about a constant", "a qualified maximum"])
def test_a_repaired_ontology_needs_no_second_repair(name):
    again = repairkit.repair(repairkit.repair(graph(*COMPLETE[name][0])).merged)
    assert (again.verdict, again.axioms) == ("complete", ())


def test_a_helper_of_an_earlier_repair_is_not_given_a_new_meaning():
    first = repairkit.repair(graph(*ENDLESS))
    (helper,) = first.helpers
    edited = repairkit.repair(graph(*ENDLESS, sub(E, terms.Class(helper))))
    assert helper not in edited.helpers and len(edited.helpers) == 1


def test_the_repair_is_an_ontology_that_the_owl_api_reads_whole():
    result = repairkit.repair(graph(*ENDLESS))
    loaded = hermit.load(result.graph)
    assert loaded.getLogicalAxiomCount() == len(result.axioms)
    assert all(loaded.isDeclared(entity) for entity in loaded.getSignature() if not entity.isBuiltIn())
    assert set(read_ontology(result.graph).axioms) == set(result.axioms)


def test_the_repair_records_its_tool_reasoner_and_source(university):
    result = repairkit.repair(university)
    header = dict(result.graph.predicate_objects(result.graph.value(None, RDF.type, OWL.Ontology)))
    assert str(header[VOCABULARY.tool]) == f"repairkit {repairkit.__version__}"
    assert str(header[VOCABULARY.reasonerVersion]) == result.reasoner_version
    assert str(header[VOCABULARY.sourceSha256]) == read_ontology(university).digest
    assert set(result.ontology.triples) < set(result.merged)


def test_the_callers_graph_is_left_as_it_was():
    source = graph(*ENDLESS)
    repairkit.repair(source)
    assert isomorphic(source, graph(*ENDLESS))


def test_an_inconsistent_ontology_is_refused_with_just_the_axioms_that_clash():
    clashing = [ax.ClassAssertion(A, c), sub(A, some(r, both(B, C))), disjoint(B, C)]
    with pytest.raises(repairkit.InconsistentOntologyError) as error:
        repairkit.repair(graph(*clashing, sub(A, D), sub(A, value(p, integer(1)))))
    assert error.value.axioms == ("c Type A", "B DisjointWith C", "A SubClassOf r some (B and C)")


def test_a_clash_that_only_the_reasoner_finds_is_refused_too():
    hidden = ax.ClassAssertion(both(B, C), terms.AnonymousIndividual("someone"))
    with pytest.raises(repairkit.InconsistentOntologyError, match="owlrl finds") as error:
        repairkit.repair(graph(hidden, disjoint(B, C), sub(A, D)))
    assert len(error.value.axioms) == 2


def test_a_key_is_never_written_as_a_cardinality_which_would_bind_anonymous_individuals():
    result = repairkit.repair(graph(ax.HasKey(THING, frozenset({r})), sub(A, some(s, both(B, value(r, c))))))
    assert hermit.Judge(result.merged).entailed(facts("x a A, y r c"), facts("y a B")) == set()


def test_a_form_that_the_reasoner_misreads_is_not_used():
    result = repairkit.repair(graph(ax.HasKey(ex.ObjectMinCardinality(1, s), frozenset({r, t}))))
    data = facts("x s w, x r z, x t u, y s w, y r z, y t v")
    assert facts("x = y")[0] not in closure([*result.merged, *data])


def test_different_individuals_that_nothing_can_equate_give_a_condition():
    (condition,) = repairkit.repair(graph(ax.DifferentIndividuals(frozenset({c, d})))).conditions
    assert "owl:sameAs" in condition


def test_the_ontologys_own_equalities_count_towards_minimality():
    assert len(check_repair([sub(THING, C), ax.SameIndividual(frozenset({c, d}))], []).axioms) == 1


def test_the_ontologys_own_data_counts_towards_minimality():
    axioms = [sub(A, some(r, value(s, c))), ax.ObjectPropertyRange(s, B), sub(C, some(t, A)), ax.ClassAssertion(A, d)]
    assert len(check_repair(axioms, [facts("x a C")]).axioms) == 2


def test_a_loop_on_a_named_individual_is_written_as_a_fact():
    assert check_repair([ax.ClassAssertion(ex.ObjectHasSelf(r), c)], [facts("x r c")]).verdict == "complete"


def test_a_long_axiom_in_rl_needs_no_helper():
    many = names(terms.Class, " ".join(f"K{number}" for number in range(45)))
    result = repairkit.repair(graph(sub(some(r, both(*many)), B)), helpers=False)
    assert (result.verdict, result.axioms) == ("complete", ())


def test_a_blank_node_among_the_ontologys_facts_gets_no_lemma():
    source = graph(sub(A, either(B, C)), sub(B, D), sub(C, D), ax.ObjectPropertyDomain(r, A))
    source.parse(data=PREFIXES + "<urn:o> a owl:Ontology ; :r [ a :A ; :r [ a :B ] ] .", format="turtle")
    result = repairkit.repair(source)
    assert sub(A, D) in result.axioms
    assert not any(isinstance(part, terms.AnonymousIndividual) for each in result.axioms for part in each.walk())
