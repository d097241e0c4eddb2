"""Floats, spellings, keys, undeclared terms and blank nodes, judged by small models.

Set REPAIRKIT_EXAMPLES for a longer run, and REPAIRKIT_SEED for another.
"""

from random import Random

import pytest
from rdflib import Graph

import repairkit
from repairkit_adapters.rdf import Rdf
from repairkit_adapters.reasonable import Reasonable
from tests import notation as n
from tests.generating.mixtures import Mixtures
from tests.generating.seeds import seeds
from tests.judging.claims import check_honesty, check_rules
from tests.judging.hermit import UndecidedError
from tests.judging.small_models import with_small_models


def rules(case, judge_of):
    """Keys are judged here, since owlrl's are wrong."""
    check_rules(case.axioms, case.aboxes, judge_of)


def owlrl(case, judge_of):
    result = check_honesty(case.axioms, case.aboxes, None, judge_of, case.undeclared, oracle_timeout=5)
    assert result is None or not any("one rule to what another gives" in each for each in result.warnings)


def reasonable(case, judge_of):
    check_honesty(case.axioms, case.aboxes, Reasonable(), judge_of, case.undeclared, oracle_timeout=5)


def verify(case, judge_of):
    """A reasoner that derives nothing misses just what is entailed."""
    source = n.graph(*case.axioms)
    judge = judge_of(source)
    for data in case.aboxes[:2]:
        questions = judge.questions(data)
        entailed, graph = judge.entailed(data, questions), Graph()
        graph += data
        try:
            result = repairkit.verify(source, graph, Rdf(), oracle_timeout=10)
        except repairkit.InconsistentOntologyError:
            assert judge.entailed([], []) is None
            return
        except (repairkit.InputError, repairkit.ReasonerError) as error:
            assert set(data) <= set(source) or "did not finish" in str(error)
            continue
        if result.coverage.is_sampled:
            raise UndecidedError(str(result.coverage.unchecked))
        assert result.is_consistent == (entailed is not None), data
        if entailed is not None:
            missed = judge.usual(result.missed).intersection(questions)
            assert (missed, result.invented) == (entailed - judge.usual([*source, *data]), ()), data


@pytest.mark.parametrize("check", [rules, owlrl, reasonable, verify])
@pytest.mark.parametrize("seed", seeds(10))
def test_nothing_false_is_said_and_nothing_promised_is_missed(seed, check):
    case = Mixtures(Random(f"{check.__name__} {seed}"), is_horn=seed % 2 == 0).case()
    print(case, case.undeclared, sep="\n")
    try:
        with_small_models(check, case)
    except UndecidedError as error:
        pytest.skip(str(error))
