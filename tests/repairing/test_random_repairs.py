"""Set REPAIRKIT_EXAMPLES for a longer run, and REPAIRKIT_SEED for another."""

from hypothesis import event, given, reject, seed

from repairkit_adapters.rdfs import Rdfs
from repairkit_adapters.reasonable import Reasonable
from tests.generating.ontologies import cases
from tests.generating.seeds import FIRST
from tests.judging.claims import check_honesty, check_repair
from tests.judging.hermit import UndecidedError
from tests.notation import c, d
from tests.reasoners import Flat, Mixed


def check(case, reasoner=None, claims=check_repair, **options):
    try:
        result = claims(case.axioms, case.aboxes, reasoner, oracle_timeout=5, **options)
    except UndecidedError:
        reject()
    event("inconsistent" if result is None else result.verdict)


@seed(FIRST)
@given(cases())
def test_owlrl_with_its_repair_agrees_with_hermit_and_needs_every_axiom(case):
    check(case)


@seed(FIRST)
@given(cases(is_horn=False))
def test_a_repair_is_sound_and_honest_beyond_horn(case):
    check(case, claims=check_honesty)


@seed(FIRST)
@given(cases())
def test_rdfs_with_its_repair_loses_only_what_is_at_risk(case):
    check(case, Rdfs())


@seed(FIRST)
@given(cases() | cases(is_horn=False))
def test_reasonable_with_its_repair_loses_only_what_is_at_risk(case):
    check(case, Reasonable())


@seed(FIRST)
@given(cases())
def test_a_reasoner_that_takes_only_part_of_the_ontology_loses_only_what_is_at_risk(case):
    check(case, Mixed(), check_honesty, undeclared=(c, d))


@seed(FIRST)
@given(cases())
def test_a_reasoner_that_reads_no_nested_expression_loses_only_what_is_at_risk(case):
    check(case, Flat(), check_honesty)
