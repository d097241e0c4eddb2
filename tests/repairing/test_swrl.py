"""SWRL rules hold of named individuals. They are probed and exported, and the commands on data apply them."""

from rdflib import RDF

import repairkit
from repairkit.formats.mapping.vocabulary import SWRL_TERMS
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.rewriting.result import NAMED_ONLY
from repairkit_adapters.owlrl import OwlRl
from tests import notation as n
from tests.abox.kit import data, rows, short, sparql, turtle
from tests.judging.claims import closure
from tests.notation import A, B, C, D, E, F, atom, facts, graph, iris, r, rule, s, some, sub, t, x, y

RULE = rule([atom(A, x), atom(r, x, y)], [atom(s, y, x)])
AXIOMS = RULE, ax.ObjectPropertyDomain(s, B), sub(C, some(r, D)), sub(C, A), sub(E, F)


def test_a_rule_that_the_reasoner_does_not_apply_is_a_gap_and_never_an_axiom():
    result = repairkit.repair(graph(*AXIOMS))
    assert (result.at_risk, result.axioms) == (iris("B s"), ())
    assert [(gap.axioms, gap.reason.startswith(NAMED_ONLY)) for gap in result.gaps] == [((RULE,), True)]


def test_a_rule_that_other_axioms_make_true_costs_nothing():
    assert repairkit.repair(graph(rule([atom(A, x)], [atom(B, x)]), sub(A, B))).verdict == "complete"


def test_an_axiom_is_not_left_out_because_a_rule_would_give_it():
    result = repairkit.repair(
        graph(rule([atom(A, x)], [atom(C, x)]), sub(A, some(r, B)), ax.ObjectPropertyDomain(r, C))
    )
    assert (result.verdict, result.axioms) == ("complete", (sub(A, C),))


def test_a_reasoner_that_applies_the_rule_is_complete():
    class Applying(OwlRl):
        def reason(self, source):
            for _ in range(2 * ((None, RDF.type, SWRL_TERMS.Imp) in source)):
                source.update(f"PREFIX : <{n.BASE}> INSERT {{ ?y :s ?x }} WHERE {{ ?x a :A ; :r ?y }}")
                source += super().reason(source)[0]
            return super().reason(source)

    result = repairkit.repair(graph(RULE, sub(C, A)), Applying())
    assert result.verdict == "complete"


def test_a_rule_over_a_property_that_loses_edges_is_at_risk_with_it():
    looped = rule([atom(t, x, x)], [atom(B, x)])
    result = repairkit.rewrite(graph(sub(A, ex.ObjectHasSelf(t)), looped, sub(B, C)))
    (gap,) = (gap for gap in result.gaps if looped not in gap.axioms)
    assert gap.at_risk == {t, B, C}


def test_the_exported_rule_gives_what_was_at_risk():
    result = repairkit.repair(source := graph(*AXIOMS))
    source += closure([*source, *facts("x a C, x r y")])
    source.update(repairkit.rule_file(result, ".ru").text)
    assert facts("y a B")[0] in closure(source)


def test_a_query_applies_it_to_named_individuals_only():
    named = repairkit.query(graph(*AXIOMS), data("x a C, x r y"), sparql("SELECT ?v { ?v a :B }"))
    implied = repairkit.query(graph(*AXIOMS), data("x a C"), sparql("ASK { [] a :B }"))
    assert rows(named) == ["y"] and not named.gaps and not implied.rows


def test_why_not_finds_the_fact_that_the_rule_lacks():
    result = repairkit.why_not(graph(*AXIOMS), data("x r y"), sparql("ASK { :y :s :x }"), abducibles=[A.iri])
    assert (result.cause, [short(each) for each in result.solutions]) == ("data", ["x a A"])


def test_a_rule_that_keeps_two_apart_is_a_clash_if_they_are_one():
    apart = rule([atom(r, x, y)], [atom(terms.DIFFERENT_FROM, x, y)])
    result = repairkit.repair(graph(apart))
    assert (result.at_risk, result.clashes_complete) == ((), False)


def test_a_query_takes_a_subproperty_of_rdf_type_and_of_rdfs_subclass_of():
    source = turtle(":r rdfs:subPropertyOf rdf:type . :s rdfs:subPropertyOf rdfs:subClassOf . :A rdfs:subClassOf :B .")
    assert rows(repairkit.query(source, data("x r A, y a C, C s A"), sparql("SELECT ?v { ?v a :B }"))) == ["x", "y"]


def test_a_query_takes_literals_and_individuals_as_values_of_one_property():
    source = turtle(":s rdfs:subPropertyOf rdfs:member . rdfs:member rdfs:domain :A .")
    found = repairkit.query(
        source, turtle(':x :s 1 . :y :s :z . :z rdfs:member "a" .'), sparql("SELECT ?v { ?v a :A }")
    )
    assert rows(found) == ["x", "y", "z"] and not found.gaps


def test_a_rule_that_asks_whether_two_differ_takes_that_in_either_direction_and_can_equate_them():
    source = graph(rule([atom(r, x, y), atom(terms.DIFFERENT_FROM, x, y)], [atom(B, x)]))
    given = turtle(":x :r :y ; owl:differentFrom :y . :z :r :y . :y owl:differentFrom :z . :w :r :y .")
    found = repairkit.query(source, given, sparql("SELECT ?v { ?v a :B }"))
    assert rows(found) == ["x", "z"] and found.gaps
    result = repairkit.repair(source)
    assert result.at_risk == (terms.SAME_AS.iri, B.iri)
    given.update(repairkit.rule_file(result, ".ru").text)
    assert short(given.triples((None, RDF.type, None))) == "x a B, z a B"


def test_a_value_or_a_range_that_only_a_rule_names_is_tested():
    valued = rule([atom(n.p, x, n.integer(7))], [atom(A, x), atom(n.q, x, n.TRUE)])
    ranged = rule([atom(n.p, x, n.v), atom(n.xsd("negativeInteger"), n.v)], [atom(B, x)])
    source, given = graph(valued, ranged), turtle(":x :p 7 . :y :p -1 .")
    assert repairkit.repair(source).at_risk == iris("A B q")
    asked = ["SELECT ?v { ?v a :A ; :q true }", "SELECT ?v { ?v a :B }"]
    assert [rows(repairkit.query(source, given, sparql(each))) for each in asked] == [["x"], ["y"]]


def test_a_rule_that_no_named_individual_can_meet_leaves_an_ontology_without_any_consistent():
    assert not repairkit.rewrite(graph(sub(n.THING, A), rule([atom(A, x)], []))).clashes_complete
