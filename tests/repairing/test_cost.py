"""What a repair costs the reasoner, and leaving out what only finds clashes."""

from dataclasses import replace

import repairkit
from repairkit.budgets import BUDGETS
from repairkit.reporting.json_report import repair_report
from repairkit.reporting.lines import cost_sentence
from repairkit_adapters.owlrl import OwlRl
from repairkit_adapters.reasonable import Reasonable
from tests.budgeted import repair_within
from tests.judging.claims import closure
from tests.notation import A, B, C, D, E, disjoint, facts, graph, r, some, sub

MIXED = sub(A, some(r, B)), sub(some(r, B), C), disjoint(C, D), disjoint(D, E)


def test_the_report_says_how_much_more_the_reasoner_derives(university):
    result = repairkit.repair(university, OwlRl())
    cost = repair_report(result)["cost"]
    assert len(closure(result.ontology.logical_triples)) < cost["triples_without"] < cost["triples_with"]
    assert f"derive {cost['triples_with'] / cost['triples_without']:.2f} times as many triples.\n" in str(result)


def test_a_run_that_is_large_enough_is_timed_too_but_not_in_the_json(university):
    result = repair_within(replace(BUDGETS, timed_closure=0), university, "owlrl")
    assert cost_sentence("owlrl", result.cost.growth, result.cost.slowdown) in str(result) and " time.\n" in str(result)
    assert repair_report(result)["cost"].keys() == {"triples_without", "triples_with"}


def test_no_repair_has_no_cost():
    result = repairkit.repair(graph(sub(A, B)), OwlRl())
    assert repair_report(result)["cost"] is None and "cost" not in str(result)


def test_without_clashes_every_answer_stays_and_the_verdict_owns_up():
    whole, lean = (repairkit.repair(graph(*MIXED), Reasonable(), clashes=each) for each in (True, False))
    assert (whole.verdict, len(whole.axioms)) == ("complete", 3)
    assert (lean.verdict, lean.axioms, lean.at_risk, lean.clashes_complete) == ("partial", (sub(A, C),), (), False)
    assert all("--no-clashes" in gap.reason and not gap.is_beyond_reasoner for gap in lean.gaps)
    assert closure([*graph(*MIXED), *lean.graph, *facts("x a D, x a E")], Reasonable()) is not None


def test_a_reasoner_that_needs_no_axiom_for_clashes_is_still_complete():
    assert repairkit.repair(graph(*MIXED), OwlRl(), clashes=False).verdict == "complete"


def test_a_gate_asks_such_a_repair_for_answers_only():
    lean = repairkit.repair(graph(*MIXED), Reasonable(), clashes=False).graph
    assert repairkit.gate(graph(*MIXED), Reasonable(), repair=lean).passed
    assert not repairkit.gate(graph(*MIXED), Reasonable(), repair=graph(sub(A, C))).passed
    assert not repairkit.gate(graph(*MIXED, sub(B, some(r, B))), Reasonable(), repair=lean).passed


def test_the_cache_keeps_the_two_apart(tmp_path):
    graph(*MIXED).serialize(path := tmp_path / "mixed.ttl")
    sizes = [len(repairkit.repair(path, "reasonable", clashes=each).axioms) for each in (False, True, False)]
    assert sizes == [1, 3, 1]
