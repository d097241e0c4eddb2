"""Each term ends guaranteed, shown to lose a fact, or undecided."""

import json
import os
import subprocess
import sys
from dataclasses import replace
from unittest.mock import Mock

import pytest
from rdflib import OWL, RDF

import repairkit
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.probing.probes import Probe
from repairkit.reporting.json_report import repair_report
from repairkit.rewriting.examples.candidates import COUNTS
from repairkit.rewriting.result import TOO_LONG, TOO_MANY
from repairkit_adapters.reasonable import Reasonable
from tests.judging.claims import check_honesty, check_rules, closure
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
    disjoint,
    either,
    facts,
    graph,
    inv,
    iris,
    only,
    p,
    r,
    s,
    some,
    sub,
    t,
    value,
    xsd,
)
from tests.rewriting.deciding.test_random_decisions import FEW_LEMMAS, SOLVER_ALONE

COLOURS = [sub(A, either(B, C, D)), *(sub(both(each, some(r, each)), terms.NOTHING) for each in (B, C, D))]
OVERLAPPING = [
    ax.ObjectPropertyDomain(r, either(A, B, C)),
    ax.ObjectPropertyDomain(s, either(A, B, D)),
    ax.ObjectPropertyDomain(t, either(A, C, D)),
    ax.DisjointClasses(frozenset({A, B, C, D})),
]


def at_risk(rewriting):
    return {term for gap in rewriting.gaps for term in gap.at_risk}


def test_union_domains_that_narrow_each_other_are_mended_and_guaranteed():
    data = facts("x r y, x s z, x t w")
    result = check_honesty(OVERLAPPING, [data], budgets=SOLVER_ALONE)
    assert result.at_risk == ()
    assert facts("x a A")[0] in closure([*result.merged, *data])


def test_a_case_that_brings_a_witness_can_be_taken():
    axioms = [sub(A, either(B, C)), disjoint(B, C), sub(B, some(r, either(D, E))), sub(C, some(r, D)), disjoint(D, E)]
    assert not {B, C} & at_risk(check_rules(axioms, [], budgets=SOLVER_ALONE))


def test_a_case_whose_witness_cannot_exist_gives_the_other():
    axioms = [sub(A, either(B, some(r, D))), sub(C, only(r, either(E, F))), disjoint(D, E), disjoint(D, F)]
    result = check_honesty(axioms, [data := facts("x a A, x a C")], budgets=SOLVER_ALONE)
    assert facts("x a B")[0] in closure([*result.merged, *data]) and B.iri not in result.at_risk


@pytest.mark.parametrize(
    "acting",
    [sub(C, only(r, D)), sub(some(r, C), D), sub(C, value(r, c)), sub(C, ex.ObjectMaxCardinality(1, r, THING))],
    ids=["only", "some", "value", "max"],
)
def test_a_class_is_not_guaranteed_if_a_neighbour_can_rule_out_the_other_case(acting):
    axioms = [sub(A, either(B, C)), acting, disjoint(D, E), sub(F, only(inv(r), D)), sub(F, only(r, E))]
    assert B in at_risk(check_rules(axioms, [], budgets=FEW_LEMMAS))


def test_a_family_beyond_the_budget_is_shown_by_its_smallest_member():
    result = check_honesty(OVERLAPPING, [], budgets=FEW_LEMMAS)
    (loss,) = (each for each in result.losses if each.term == A)
    assert len(Probe(loss.example).data()[0]) == 3 and loss.reason == TOO_MANY


def test_a_short_rule_beyond_the_budget_says_that_there_are_too_many():
    result = check_honesty([sub(A, either(B, C)), disjoint(C, D)], [], budgets=FEW_LEMMAS)
    assert [(loss.term, loss.reason) for loss in result.losses] == [(B, TOO_MANY)]


def test_each_colour_is_shown_to_lose_a_fact_and_so_is_what_follows_from_one():
    result = check_honesty([*COLOURS, sub(both(E, some(s, B)), F)], [])
    assert tuple(loss.term.iri for loss in result.losses) == result.at_risk == iris("B C D F")
    assert {loss.reason for loss in result.losses} == {TOO_LONG}


def test_two_different_values_rule_out_a_case_that_allows_one():
    axioms = [sub(A, either(B, C)), sub(C, ex.DataMaxCardinality(1, p, terms.ANY_LITERAL))]
    (loss,) = check_honesty(axioms, []).losses
    data = Probe(loss.example).data()[0]
    assert (loss.term, loss.reason) == (B, COUNTS) and len({o for _, link, o in data if link != RDF.type}) == 2


def test_a_rule_that_an_axiom_can_state_is_added_beside_one_that_none_can():
    axioms = [sub(A, either(B, C)), sub(C, ex.DataMaxCardinality(1, p, terms.ANY_LITERAL)), disjoint(C, D)]
    result = check_honesty(axioms, [data := facts("x a A, x a D")], budgets=SOLVER_ALONE)
    assert facts("x a B")[0] in closure([*result.merged, *data]) and [e.reason for e in result.losses] == [COUNTS]


def test_a_count_of_values_whose_datatype_is_not_known_gives_no_example():
    axioms = [sub(A, either(B, C)), sub(C, ex.DataMaxCardinality(1, p, xsd("date")))]
    assert B.iri in repairkit.rewrite(graph(*axioms)).undecided


def test_an_equality_by_elimination_is_shown():
    (loss,) = check_honesty([sub(A, ex.ObjectMaxCardinality(2, r, THING))], []).losses
    assert Probe(loss.example).data()[1][1] == OWL.sameAs


def test_what_follows_from_a_rule_that_the_reasoner_lacks_is_shown_too():
    axioms = [ax.SubObjectPropertyOf(ax.ObjectPropertyChain((r, s)), t), sub(both(A, some(t, B)), C)]
    result = check_honesty(axioms, [], Reasonable())
    assert result.at_risk and result.undecided == ()


def test_a_gap_is_blamed_only_for_the_losses_that_need_it():
    other = ax.ObjectPropertyDomain(s, either(E, F))
    result = check_honesty([*COLOURS, other, sub(E, only(t, B)), disjoint(E, F)], [])
    assert {gap.axioms for gap in result.gaps if C in gap.at_risk} == {(COLOURS[0],)}


def test_an_undecided_term_is_put_down_to_the_last_choice_that_leads_to_it():
    first, second = sub(A, either(B, C)), sub(B, either(D, E))
    axioms = [first, second, disjoint(B, C), disjoint(D, E)]
    rewriting = check_rules(axioms, [], budgets=replace(SOLVER_ALONE, deciding_work=0))
    assert {gap.axioms for gap in rewriting.gaps if D in gap.at_risk} == {(second,)}


def test_the_report_lists_each_term_at_risk_once():
    report = repair_report(result := repairkit.repair(graph(*COLOURS)))
    assert sorted([*(each["term"] for each in report["losses"]), *report["undecided"]]) == report["at_risk"]
    assert all(each["missed"][2] == each["term"] and each["given"] for each in report["losses"])
    assert "Still loses answers (3 terms)" in str(result)


def test_a_result_that_hermit_had_no_time_for_is_not_cached(tmp_path):
    graph(*COLOURS).serialize(path := tmp_path / "colours.ttl")
    first, again = (repairkit.repair(path, oracle_timeout=0) for _ in range(2))
    assert first.oracle_time_outs and "not cached" in str(first) and again.undecided == first.at_risk
    progress = Mock()
    repairkit.repair(path, oracle_timeout=0, progress=progress)
    progress.stage.assert_any_call("rewriting")


def test_two_processes_write_the_same_bytes(tmp_path):
    graph(*COLOURS, *OVERLAPPING[1:3], sub(E, some(s, either(B, F)))).serialize(path := tmp_path / "cases.ttl")
    command = [sys.executable, "-c", "from repairkit.cli.app import main; main()", "rewrite", path, "--json", "-o"]
    printed = [
        subprocess.run(
            [*command, tmp_path / f"{seed}.ttl"],
            env={**os.environ, "PYTHONHASHSEED": seed},
            capture_output=True,
            check=True,
        ).stdout
        for seed in "12"
    ]
    assert json.loads(printed[0])["losses"] and printed[0] == printed[1]
    assert (tmp_path / "1.ttl").read_bytes() == (tmp_path / "2.ttl").read_bytes()


@pytest.mark.parametrize("name", ["prov", "ical", "csvw"])
def test_unions_of_domains_and_ranges_cost_a_published_vocabulary_no_class(shared, name):
    assert repairkit.rewrite(shared / "field" / "vocabularies" / f"{name}.nq", ignore_imports=True).at_risk == ()
