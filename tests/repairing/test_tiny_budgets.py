"""Running out of a budget may cost guarantees, never truth.

Set REPAIRKIT_EXAMPLES for a longer run, and REPAIRKIT_SEED for another.
"""

from dataclasses import asdict
from random import Random

import pytest

from repairkit.budgets import BUDGETS
from repairkit_adapters.reasonable import Reasonable
from tests.budgeted import tiny
from tests.generating.mixtures import Mixtures
from tests.generating.ontologies import Generator
from tests.generating.seeds import seeds
from tests.judging.claims import check_honesty, check_rules
from tests.judging.hermit import UndecidedError
from tests.judging.small_models import with_small_models


def rules(random, budgets):
    print(case := Generator(random, is_horn=random.random() < 0.5).case())
    check_rules(case.axioms, case.aboxes, budgets=budgets, helpers=random.random() < 0.7)


def repair(random, budgets):
    print(case := Generator(random, is_horn=random.random() < 0.5).case())
    check_honesty(case.axioms, case.aboxes, Reasonable(), budgets=budgets, oracle_timeout=5)


def mixtures(random, budgets):
    print(drawn := Mixtures(random, is_horn=random.random() < 0.5).case())
    with_small_models(lambda case, judge_of: check_rules(case.axioms, case.aboxes, judge_of, budgets), drawn)


@pytest.mark.parametrize("check", [rules, repair, mixtures])
@pytest.mark.parametrize("seed", seeds(10))
def test_nothing_false_is_said_and_nothing_promised_is_missed(seed, check):
    budgets = tiny(random := Random(f"{check.__name__} {seed}"))
    print(dict(asdict(budgets).items() - asdict(BUDGETS).items()))
    try:
        check(random, budgets)
    except UndecidedError as error:
        pytest.skip(str(error))
