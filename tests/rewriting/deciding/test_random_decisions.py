"""The solver's guarantees and examples, judged by HermiT. Set REPAIRKIT_EXAMPLES for a longer run."""

from contextlib import suppress
from dataclasses import replace
from random import Random

import pytest
from hypothesis import given, reject, seed
from hypothesis import strategies as st

from repairkit.budgets import BUDGETS
from repairkit.errors import InconsistentOntologyError
from repairkit.logic.terms import Class
from repairkit.rewriting.rewriter import Rewriter
from tests.generating.choices import exclusive_cases, with_messages
from tests.generating.seeds import FIRST
from tests.judging.claims import check_rules
from tests.judging.groundings import Grounding
from tests.judging.hermit import UndecidedError
from tests.notation import A, B, C, either, only, ontology, r, sub

SOLVER_ALONE = replace(BUDGETS, lemma_rounds=0, upper_bounds=0, comparison_work=-1)
"""The bounds find no lemma, and clear no class that a case can reach."""
FEW_LEMMAS = replace(SOLVER_ALONE, lemmas_per_class=0)


@pytest.mark.parametrize("budgets", [SOLVER_ALONE, FEW_LEMMAS], ids=["mending", "showing"])
@seed(FIRST)
@given(case=exclusive_cases())
def test_no_guaranteed_class_loses_a_fact_and_each_example_does(budgets, case):
    try:
        check_rules(case.axioms, case.aboxes, budgets=budgets, tries=3)
    except UndecidedError:
        reject()


def check_on_larger_data(random, budgets, tries):
    axioms = with_messages(random)
    rewriter = Rewriter(ontology(*axioms), budgets=budgets)
    at_risk = {term for gap in rewriter.rewrite().gaps for term in gap.at_risk}
    judge = Grounding(axioms)
    for goal in sorted(each for each in rewriter.terms - at_risk if isinstance(each, Class)):
        for _ in range(tries):
            assert judge.lost_fact(goal, rewriter.entailment.holds, random) is None, axioms


@seed(FIRST)
@given(random=st.randoms(use_true_random=True))
def test_no_class_that_a_wave_guarantees_loses_a_fact_on_data_with_cycles(random):
    with suppress(InconsistentOntologyError):
        check_on_larger_data(random, SOLVER_ALONE, tries=30)


def test_the_judge_of_larger_data_finds_a_fact_that_needs_a_loop():
    axioms, random = [sub(A, either(B, C)), sub(C, only(r, B))], Random(0)
    gives = Rewriter(ontology(*axioms)).entailment.holds
    assert any(Grounding(axioms).lost_fact(B, gives, random) for _ in range(50))
