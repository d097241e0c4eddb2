"""Axioms that are not Horn: what is recovered from them, and what stays at risk."""

from dataclasses import replace

import pytest
from hypothesis import given, reject
from rdflib import OWL

import repairkit
from repairkit.budgets import BUDGETS
from repairkit.formats.mapping.write_axioms import to_node
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.probing.probes import Probe
from repairkit.rewriting.completeness.equality import NAMES_DIFFER
from tests.formats.rules.rule_engines import rdflib_update
from tests.generating.ontologies import cases
from tests.judging.claims import check_honesty, check_rules, closure
from tests.judging.hermit import Judge, UndecidedError
from tests.notation import (
    THING,
    A,
    B,
    C,
    D,
    E,
    F,
    both,
    c,
    d,
    disjoint,
    either,
    equivalent,
    facts,
    graph,
    integer,
    iris,
    only,
    p,
    r,
    s,
    some,
    sub,
    t,
)

ONE_OF = ex.ObjectOneOf(frozenset({c, d}))
COLOURING = [
    sub(A, either(B, C)),
    *(sub(both(colour, some(r, colour)), terms.NOTHING) for colour in (B, C)),
]
THREE_COLOURS = [
    sub(A, either(B, C, D)),
    *(sub(both(colour, some(r, colour)), terms.NOTHING) for colour in (B, C, D)),
]
NO_IDLE_RULES = replace(BUDGETS, many_rules=0, idle_rules_per_axiom=0)
RECOVERED = {
    "a cover with a common parent": ([sub(A, either(B, C)), sub(B, D), sub(C, D)], "x a A", "x a D"),
    "a cover with an excluded case": ([sub(A, either(B, C)), disjoint(B, D)], "x a A, x a D", "x a C"),
    "a union range": ([ax.ObjectPropertyRange(r, either(B, C)), sub(either(B, C), D)], "x r y", "y a D"),
    "a disjoint union": ([ax.DisjointUnion(A, frozenset({B, C})), disjoint(D, B)], "x a A, x a D", "x a C"),
    "a complement": ([equivalent(A, ex.ObjectComplementOf(B)), disjoint(B, C)], "x a C", "x a A"),
    "only on the left": ([sub(only(r, A), B), sub(C, only(r, D)), sub(D, A)], "x a C", "x a B"),
    "a cover on a witness": ([sub(A, some(r, either(B, C))), sub(some(r, B), D), sub(some(r, C), D)], "x a A", "x a D"),
    "at least two on the left": (
        [sub(ex.ObjectMinCardinality(2, r, THING), A), sub(B, both(some(r, C), some(r, D))), disjoint(C, D)],
        "x a B",
        "x a A",
    ),
    "an enumeration": ([sub(A, ONE_OF), ax.ClassAssertion(B, c), ax.ClassAssertion(B, d)], "x a A", "x a B"),
}


@pytest.mark.parametrize("name", RECOVERED)
def test_a_consequence_of_an_axiom_that_is_not_horn_is_recovered(name):
    axioms, data, fact = RECOVERED[name]
    result = check_honesty(axioms, [facts(data)])
    assert facts(fact)[0] in closure([*result.merged, *facts(data)])


def test_a_universal_on_the_left_that_no_data_can_satisfy_costs_nothing():
    assert repairkit.rewrite(graph(sub(only(r, A), B))).verdict == "complete"


def test_only_the_terms_that_a_case_split_can_decide_are_at_risk():
    result = repairkit.rewrite(graph(*COLOURING, sub(either(B, C), D), sub(E, F), sub(some(s, A), E)))
    assert (result.at_risk, result.clashes_complete) == (iris("B C"), False)
    assert [gap.axioms for gap in result.gaps] == [(COLOURING[0],)]


@pytest.mark.parametrize("axiom", [sub(A, ex.ObjectMaxCardinality(2, r, THING)), sub(A, ONE_OF)], ids=["≤2", "one of"])
def test_an_equality_by_cases_is_a_condition_and_spares_the_other_terms(axiom):
    result = repairkit.rewrite(graph(axiom, sub(D, E)))
    assert str(OWL.sameAs) in result.at_risk and not set(iris("D E")) & set(result.at_risk)
    assert not result.clashes_complete and any(each.startswith(NAMES_DIFFER) for each in result.conditions)


def test_a_value_that_two_witnesses_must_share_is_at_risk():
    def one_of(*numbers):
        return some(p, ex.DataOneOf(frozenset(map(integer, numbers))))

    axioms = [sub(A, both(ex.DataMaxCardinality(2, p, terms.ANY_LITERAL), one_of(1, 2), one_of(2, 3)))]
    (x, *_), (y, *_) = data = facts("x a A, y a A")
    values = [(x, to_node(p), to_node(integer(7))), (y, to_node(p), to_node(integer(2)))]
    assert any(p in gap.at_risk for gap in check_rules(axioms, [[*data, *values]]).gaps)


def test_a_gap_shows_data_that_loses_a_fact_and_needs_all_of_its_own():
    (gap,) = check_honesty(THREE_COLOURS, []).gaps
    (data, fact), judge = Probe(gap.example).data(), Judge(graph(*THREE_COLOURS))
    assert data and not any(judge.entailed([each for each in data if each != gone], [fact]) for gone in data)


def test_counting_different_neighbours_is_a_gap_that_the_rule_file_closes():
    result = check_honesty([equivalent(A, both(B, ex.ObjectMinCardinality(2, r, C)))], [])
    data, question = next(Probe(gap.example).data() for gap in result.gaps if gap.example and gap.example.rule.head)
    assert question == (data[0][0], *facts("x a A")[0][1:]) and OWL.differentFrom in {fact[1] for fact in data}
    assert question in rdflib_update(repairkit.rule_file(result, ".ru").text.encode(), data)


def test_data_that_clashes_is_no_example_of_a_lost_fact():
    axioms = [equivalent(A, both(B, ex.ObjectMinCardinality(2, r, THING))), sub(B, ex.ObjectMaxCardinality(1, r, C))]
    result = check_honesty([*axioms, ax.ObjectPropertyRange(r, C), sub(A, either(D, E)), sub(F, either(A, E))], [])
    assert all(closure([*result.merged, *Probe(gap.example).data()[0]]) for gap in result.gaps if gap.example)


def test_an_ontology_that_clashes_in_every_case_is_refused():
    axioms = [*COLOURING, ax.ClassAssertion(A, c), ax.ObjectPropertyAssertion(r, c, c)]
    with pytest.raises(repairkit.InconsistentOntologyError):
        repairkit.rewrite(graph(*axioms, sub(D, E)))


def test_without_time_for_hermit_only_the_examples_are_missing_and_the_result_says_so():
    hurried, result = (repairkit.rewrite(graph(*THREE_COLOURS), oracle_timeout=seconds) for seconds in (0, 60))
    assert hurried.undecided == result.at_risk == iris("B C D") and hurried.added == result.added
    assert hurried.oracle_time_outs > 0 and (result.oracle_time_outs, result.undecided) == (0, ())


def test_helper_rules_that_guarantee_nothing_are_left_out_once_they_dwarf_the_ontology():
    axioms = [*THREE_COLOURS, sub(some(s, some(t, B)), some(t, B)), sub(both(E, some(t, B)), F)]
    whole, cut = (check_rules(axioms, [], budgets=each) for each in (BUDGETS, NO_IDLE_RULES))
    assert whole.labels and not cut.labels
    assert {term for gap in cut.gaps for term in gap.at_risk} == {term for gap in whole.gaps for term in gap.at_risk}


def test_hermit_is_not_started_for_a_horn_ontology(monkeypatch):
    monkeypatch.setattr("repairkit.oracle.hermit._worker", pytest.fail)
    assert repairkit.repair(graph(sub(A, some(r, B)), sub(some(r, B), C))).verdict == "complete"


@pytest.mark.parametrize("seconds", [-1, float("nan"), float("inf")])
def test_a_time_limit_that_is_none_is_refused(seconds):
    with pytest.raises(repairkit.InputError, match="no time limit"):
        repairkit.rewrite(graph(sub(A, B)), oracle_timeout=seconds)


@given(cases(is_horn=False))
def test_random_rules_stay_honest_when_all_that_can_be_is_trimmed(case):
    try:
        check_rules(case.axioms, case.aboxes, budgets=replace(NO_IDLE_RULES, short_rule=1, few_long_rules=0))
    except UndecidedError:
        reject()
