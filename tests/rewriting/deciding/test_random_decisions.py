"""The solver's guarantees and examples, judged by HermiT. Set REPAIRKIT_EXAMPLES for a longer run."""

import os
from dataclasses import replace

import pytest
from hypothesis import given, reject, seed

from repairkit.budgets import BUDGETS
from tests.generating.choices import exclusive_cases
from tests.judging.claims import check_rules
from tests.judging.hermit import UndecidedError

SEED = int(os.environ.get("REPAIRKIT_SEED", "0"))
SOLVER_ALONE = replace(BUDGETS, lemma_rounds=0, upper_bounds=0, comparison_work=-1)
"""The bounds find no lemma, and clear no class that a case can reach."""
FEW_LEMMAS = replace(SOLVER_ALONE, lemmas_per_class=0)


@pytest.mark.parametrize("budgets", [SOLVER_ALONE, FEW_LEMMAS], ids=["mending", "showing"])
@seed(SEED)
@given(case=exclusive_cases())
def test_no_guaranteed_class_loses_a_fact_and_each_example_does(budgets, case):
    try:
        check_rules(case.axioms, case.aboxes, budgets=budgets, tries=3)
    except UndecidedError:
        reject()
