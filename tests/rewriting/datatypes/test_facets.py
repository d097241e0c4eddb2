"""What follows from facets, and what they leave at risk."""

from dataclasses import replace

import pytest

import repairkit
from repairkit.budgets import BUDGETS
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.rewriting.rewriter import Rewriter
from tests.judging.rule_engine import apply_rules
from tests.logic.facets import any_of, one_of, typed, within
from tests.notation import (
    BASE,
    A,
    B,
    C,
    D,
    E,
    c,
    disjoint,
    either,
    facts,
    graph,
    integer,
    iris,
    only,
    ontology,
    p,
    r,
    some,
    sub,
    value,
    xsd,
)

ADULT, MINOR, INTEGER = within("integer", ge=18), within("integer", lt=18), xsd("integer")
AGE = terms.Datatype(BASE + "age")
DATE, PATTERN = xsd("date"), within("string", pattern="a+")
HAS_INTEGER, FUNCTIONAL = sub(A, some(p, INTEGER)), ax.FunctionalDataProperty(p)


def classes(axioms, data="x a A"):
    """The classes that the rules give x, or None for a clash."""
    found = apply_rules([each.rule for each in Rewriter(ontology(*axioms)).rewrite().consequences], facts(data))
    return found and " ".join(name for name in "ABCDE" if facts(f"x a {name}")[0] in found)


def beyond_rules(*axioms, budgets=BUDGETS):
    """What is at risk, and whether clashes are, for an engine that applies every rule."""
    gaps = Rewriter(ontology(*axioms), budgets=budgets).rewrite().gaps
    names = sorted({term.iri.removeprefix(BASE) for gap in gaps for term in gap.at_risk})
    return " ".join(names), any(gap.hides_clashes for gap in gaps)


@pytest.mark.parametrize(
    ("given", "tested", "follows"),
    [
        (ADULT, within("integer", ge=10), True),
        (ADULT, within("integer", gt=19), False),
        (within("integer", gt=17), within("decimal", ge=18), True),
        (within("decimal", gt=17), within("decimal", ge=18), False),
        (within("integer", ge=0, le=255), xsd("unsignedByte"), True),
        (within("integer", ge=1, le=2), one_of(1, 2), True),
        (any_of(ADULT, one_of(12)), ex.DataComplementOf(within("integer", lt=12)), True),
        (within("double", ge="18"), within("decimal", ge=10), False),
        (within("string", length=3), within("string", longest=5), True),
        (within("dateTime", ge="2020-01-02T00:00:00Z"), within("dateTime", gt="2020-01-01T23:00:00Z"), True),
        (within("dateTime", ge="2020-01-02T00:00:00"), within("dateTime", gt="2020-01-01T23:00:00Z"), False),
    ],
)
def test_a_witness_passes_the_tests_that_include_its_range(given, tested, follows):
    axioms = [sub(A, some(p, given)), sub(some(p, tested), B)]
    assert classes(axioms) == ("A B" if follows else "A")
    assert beyond_rules(*axioms) == ("", False)


@pytest.mark.parametrize(
    ("literal", "expected"), [(integer(20), "A B"), (typed("18.0", "decimal"), "A B"), (integer(17), "A")]
)
def test_a_stated_value_is_tested(literal, expected):
    assert classes([sub(A, value(p, literal)), sub(some(p, ADULT), B)]) == expected


@pytest.mark.parametrize(
    "axioms",
    [
        [sub(A, some(p, within("integer", gt=1, lt=2)))],
        [sub(A, some(p, ADULT)), ax.DataPropertyRange(p, MINOR)],
        [sub(A, some(p, ADULT)), sub(A, some(p, MINOR)), FUNCTIONAL],
        [sub(A, ex.DataMinCardinality(4, p, within("integer", ge=1, le=3)))],
    ],
)
def test_a_range_with_too_few_values_is_a_clash(axioms):
    assert classes(axioms) is None


def test_a_value_outside_a_defined_range_makes_the_ontology_inconsistent():
    axioms = [ax.DatatypeDefinition(AGE, ADULT), ax.DataPropertyRange(p, AGE)]
    with pytest.raises(repairkit.InconsistentOntologyError):
        Rewriter(ontology(*axioms, ax.DataPropertyAssertion(p, c, integer(3))))


def test_a_rule_cites_the_definition_that_it_rests_on():
    axioms = [ax.DatatypeDefinition(AGE, ADULT), sub(A, some(p, AGE)), sub(some(p, xsd("positiveInteger")), B)]
    assert set(axioms) in [set(each.because) for each in Rewriter(ontology(*axioms)).rewrite().consequences]


SPLIT = [sub(some(p, ADULT), C), sub(some(p, MINOR), D), sub(C, B), sub(D, B)]


def test_ranges_that_cover_a_witness_give_their_common_conclusion():
    assert classes([HAS_INTEGER, *SPLIT]) == "A B"
    assert "B" not in beyond_rules(HAS_INTEGER, *SPLIT)[0]
    assert classes([sub(A, some(p, xsd("decimal"))), *SPLIT]) == "A"


def test_a_case_split_serves_anonymous_individuals_and_conditional_ranges():
    assert classes([sub(E, some(r, A)), sub(some(r, B), C), HAS_INTEGER, *SPLIT], "x a E") == "B C E"
    axioms = [sub(A, some(p, terms.ANY_LITERAL)), sub(E, only(p, INTEGER)), *SPLIT]
    assert (classes(axioms), classes(axioms, "x a A, x a E")) == ("A", "A B E")


def test_a_case_that_clashes_leaves_the_other():
    assert classes([HAS_INTEGER, *SPLIT, disjoint(C, E)], "x a A, x a E") == "A B D E"


def test_an_empty_range_is_not_split():
    axioms = [sub(A, some(p, within("integer", gt=1, lt=2))), ax.DataPropertyRange(p, INTEGER), *SPLIT]
    assert (classes(axioms), beyond_rules(*axioms)) == (None, ("", False))


def test_at_most_one_of_a_single_value_says_nothing():
    assert not Rewriter(ontology(sub(A, ex.DataMaxCardinality(1, p, one_of(0))))).rewrite().consequences


def test_a_split_into_too_many_cases_is_a_gap():
    assert beyond_rules(HAS_INTEGER, *SPLIT, budgets=replace(BUDGETS, data_cases=1)) == ("B C D", True)


def test_cases_of_a_union_that_exclude_each_other_do_not_hide_a_split():
    low, high = within("integer", ge=10, le=30), within("integer", ge=100, le=130)
    axioms = [HAS_INTEGER, sub(some(p, INTEGER), either(only(p, low), only(p, high)))]
    axioms += [sub(some(p, within("integer", ge=first, le=first + 15)), B) for first in (10, 25, 100, 115)]
    assert "B" in classes(axioms) + beyond_rules(*axioms)[0]


def test_a_facet_on_the_datas_own_values_is_a_gap_that_carries_its_rule():
    result = repairkit.rewrite(graph(sub(A, some(p, ADULT)), sub(some(p, ADULT), B), sub(B, C), sub(D, E)))
    (gap,) = result.gaps
    assert {atom.predicate for atom in gap.rule.body} == {p, ADULT} and gap.rule.head.predicate == B
    assert (result.at_risk, result.clashes_complete) == (iris("B C"), True)
    assert sub(A, B) in result.added


def test_a_small_interval_is_written_value_by_value():
    result = repairkit.rewrite(graph(sub(some(p, within("integer", ge=1, le=2)), B)))
    assert {sub(value(p, integer(1)), B), sub(value(p, integer(2)), B)} <= set(result.added)


@pytest.mark.parametrize(
    ("axioms", "expected"),
    [
        ([ax.DataPropertyRange(p, DATE), ax.DataPropertyDomain(p, B), sub(A, some(p, terms.ANY_LITERAL))], ("", True)),
        ([sub(A, some(p, DATE)), ax.DataPropertyDomain(p, B)], ("", False)),
        ([sub(A, some(p, DATE)), FUNCTIONAL], ("", True)),
        ([sub(A, some(p, DATE)), sub(some(p, INTEGER), B), sub(C, D)], ("B", True)),
        ([sub(some(p, PATTERN), B), sub(C, D)], ("B", False)),
        ([sub(A, some(p, PATTERN)), sub(C, D)], ("p", True)),
    ],
)
def test_a_range_that_is_not_known_costs_only_what_rests_on_it(axioms, expected):
    assert beyond_rules(*axioms) == expected
