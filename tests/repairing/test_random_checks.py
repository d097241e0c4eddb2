"""Set REPAIRKIT_EXAMPLES for a longer run, and REPAIRKIT_SEED for another."""

from random import Random

import pytest

import repairkit
from repairkit_adapters.owlrl import OwlRl
from repairkit_adapters.rdfs import Rdfs
from repairkit_adapters.reasonable import Reasonable
from tests import notation as n
from tests.budgeted import tiny
from tests.generating.mixtures import Mixtures
from tests.generating.ontologies import Generator
from tests.generating.published import Gaps
from tests.generating.seeds import seeds
from tests.judging.alarms import check_alarms, check_vocabulary
from tests.judging.hermit import UndecidedError
from tests.judging.small_models import with_small_models

REASONERS = OwlRl, OwlRl, Reasonable, OwlRl, Rdfs


def ordinary(random, reasoner):
    print(case := Generator(random, is_horn=random.random() < 0.3).case(8))
    return check_alarms(case.axioms, case.aboxes, reasoner, clashes=random.random() < 0.9)


def tiny_budgets(random, reasoner):
    print(case := Generator(random, is_horn=random.random() < 0.5).case(8))
    return check_alarms(case.axioms, case.aboxes, reasoner, budgets=tiny(random), helpers=random.random() < 0.7)


def mixtures(random, reasoner):
    print(case := Mixtures(random, is_horn=random.random() < 0.5).case(), case.undeclared)
    return with_small_models(check_alarms, case.axioms, case.aboxes, reasoner=reasoner, undeclared=case.undeclared)


def gaps(random, reasoner):
    print(case := Gaps(random, random.random() < 0.5).case())
    return with_small_models(check_alarms, case.axioms, case.aboxes, reasoner=reasoner)


@pytest.mark.parametrize("kind", [ordinary, tiny_budgets, mixtures, gaps])
@pytest.mark.parametrize("seed", seeds(6))
def test_with_no_row_nothing_is_missed(seed, kind):
    try:
        kind(Random(f"{kind.__name__} {seed}"), REASONERS[seed % 5]())
    except UndecidedError as error:
        pytest.skip(str(error))


@pytest.mark.parametrize("seed", seeds(6))
def test_a_repair_for_some_data_serves_all_data_with_its_terms(seed):
    print(case := Generator(Random(f"vocabulary {seed}"), is_horn=seed % 2 == 0).case(8))
    try:
        result = check_vocabulary(case.axioms, case.aboxes, reasoner := REASONERS[seed % 5]())
    except UndecidedError as error:
        pytest.skip(str(error))
    if result and result.rules:
        assert repairkit.gate(n.graph(*case.axioms), reasoner, repair=result.graph, oracle_timeout=5).passed
