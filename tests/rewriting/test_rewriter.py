from dataclasses import replace

import pytest
from hypothesis import given, reject, settings
from rdflib import Literal, URIRef

import repairkit
from repairkit.budgets import BUDGETS
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.logic.profile import is_rl
from repairkit.rewriting.rewriter import Rewriter
from repairkit_adapters.owlrl import OwlRl
from tests.budgeted import repair_within
from tests.generating.ontologies import cases
from tests.judging.claims import check_rules, closure, compare
from tests.judging.hermit import Judge, UndecidedError
from tests.judging.rule_engine import apply_rules
from tests.notation import (
    BASE,
    THING,
    A,
    B,
    C,
    D,
    E,
    F,
    both,
    c,
    chain,
    d,
    equivalent,
    f,
    facts,
    graph,
    integer,
    inv,
    iris,
    only,
    ontology,
    p,
    q,
    r,
    s,
    some,
    sub,
    t,
    value,
    xsd,
)

at_most, at_least, functional = ex.ObjectMaxCardinality, ex.ObjectMinCardinality, ax.FunctionalObjectProperty
domain = ax.ObjectPropertyDomain

# Axioms, data, and a fact that only reasoning about anonymous individuals gives. None stands for a clash.
FOLLOWS = {
    "two witnesses deep": ([sub(A, some(r, some(s, B))), sub(B, only(inv(s), only(inv(r), C)))], "x a A", "x a C"),
    "siblings merge": (
        [sub(A, some(r, B)), sub(C, some(r, D)), functional(r), sub(some(r, both(B, D)), E)],
        "x a A, x a C",
        "x a E",
    ),
    "a witness merges with its grandparent": ([sub(A, some(r, some(inv(r), B))), functional(inv(r))], "x a A", "x a B"),
    "an edge gains a role from below": (
        [sub(A, some(f, some(inv(r), THING))), chain(r, f), functional(inv(f)), domain(r, B)],
        "x a A",
        "x a B",
    ),
    "a conditional edge joins a chain": (
        [sub(A, some(r, THING)), chain(r, f), functional(f), chain(r, s, t), sub(some(t, B), C)],
        "x a A, x f y, y s z, z a B",
        "x a C",
    ),
    "a conditional edge is counted": (
        [sub(A, some(r, THING)), chain(r, f), chain(r, s), functional(f), functional(s)],
        "x a A, x f y, x s z",
        "y = z",
    ),
    "two witnesses are one too many": ([sub(A, at_least(2, r, B)), sub(C, at_most(1, r, B))], "x a A, x a C", None),
    "a path leaves and comes back": (
        [sub(A, some(r, THING)), chain(s, r, inv(r), s, t), sub(B, only(t, C))],
        "x a B, x s y, y a A, y s z",
        "z a C",
    ),
    "a left-recursive chain": (
        [sub(A, some(t, B)), chain(r, t, t), sub(some(t, B), C)],
        "x r y, y r z, z a A",
        "x a C",
    ),
    "a right-recursive chain": ([sub(A, some(r, B)), chain(t, r, t), sub(some(t, B), C)], "x t y, y a A", "x a C"),
    "a loop": ([sub(A, ex.ObjectHasSelf(r)), sub(B, only(r, C))], "x a A, x a B", "x a C"),
    "two values on one witness": ([sub(A, some(r, both(value(f, c), value(f, d)))), functional(f)], "x a A", "c = d"),
    "ranges that meet": (
        [
            sub(A, some(p, xsd("nonNegativeInteger"))),
            sub(B, only(p, xsd("nonPositiveInteger"))),
            sub(value(p, integer(0)), C),
        ],
        "x a A, x a B",
        "x a C",
    ),
    "values that cannot merge": (
        [sub(A, some(p, xsd("boolean"))), sub(B, some(p, xsd("integer"))), ax.FunctionalDataProperty(p)],
        "x a A, x a B",
        None,
    ),
}


@pytest.mark.parametrize("name", FOLLOWS)
def test_the_rules_give_what_needs_anonymous_individuals(name):
    axioms, data, answer = FOLLOWS[name]
    rewriting = check_rules(axioms, [facts(data)])
    derived = apply_rules([each.rule for each in rewriting.consequences], facts(data))
    assert not rewriting.gaps
    assert derived is None if answer is None else facts(answer)[0] in derived


def test_what_a_witness_shows_of_its_parent_is_not_taken_to_hold_of_its_other_neighbours():
    axioms = [
        sub(A, some(inv(r), at_least(2, r, B))),
        sub(A, at_most(1, r, C)),
        equivalent(B, both(C, some(r, A))),
        sub(B, both(at_most(1, r), some(inv(r), B))),
        ax.ObjectPropertyRange(r, B),
    ]
    rewriting = check_rules(axioms, [facts("x a A")])
    assert apply_rules([each.rule for each in rewriting.consequences], facts("x a A")) is not None


GAPS = {
    "an unknown datatype": ([sub(some(p, xsd("date")), B), sub(A, C)], "B"),
    "an irregular chain": ([chain(r, s, t), chain(t, s, r), sub(A, some(s, B)), domain(t, C)], "C r t"),
}


@pytest.mark.parametrize("name", GAPS)
def test_what_the_rules_cannot_capture_is_a_gap(name):
    axioms, at_risk = GAPS[name]
    result = repairkit.rewrite(graph(*axioms))
    assert result.at_risk == iris(at_risk)
    assert all(gap.axioms for gap in result.gaps)


def test_a_saturation_that_outgrows_its_budget_says_where_and_keeps_what_it_has():
    hard, easy = sub(A, some(r, B)), sub(E, some(s, THING))
    source = graph(hard, sub(C, only(r, D)), sub(some(r, D), C), easy, domain(s, E), domain(s, F))
    result = repair_within(replace(BUDGETS, conclusions=0), source, OwlRl())
    assert [gap.axioms for gap in result.gaps] == [(hard,)]
    assert BASE + "C" in result.at_risk and BASE + "F" not in result.at_risk and sub(E, F) in result.axioms


@given(cases())
def test_random_rules_stay_honest_when_the_budgets_run_out(case):
    budgets = replace(BUDGETS, conclusions=10 * len(case.axioms), simplifying_work=100)
    try:
        check_rules(case.axioms, case.aboxes, budgets=budgets, helpers=len(case.axioms) % 3 > 0)
    except UndecidedError:
        reject()


def test_data_facts_in_the_ontology_can_make_it_inconsistent():
    values = [ax.DataPropertyAssertion(p, c, integer(1)), ax.DataPropertyAssertion(q, c, integer(2))]
    with pytest.raises(repairkit.InconsistentOntologyError):
        Rewriter(ontology(*values, ax.SubDataPropertyOf(p, q), ax.FunctionalDataProperty(q)))
    same = ax.DataPropertyAssertion(p, c, terms.Literal("01", xsd("int").iri))
    assert not Rewriter(ontology(values[0], same, ax.FunctionalDataProperty(p))).rewrite().gaps


def test_a_value_that_is_the_only_one_left_becomes_a_fact():
    result = repairkit.rewrite(
        graph(sub(A, some(p, xsd("nonNegativeInteger"))), sub(A, only(p, xsd("nonPositiveInteger"))))
    )
    fact = URIRef(BASE + "x"), URIRef(p.iri), Literal(0)
    assert fact in closure([*result.graph, *facts("x a A")])


@settings(max_examples=3 * settings.default.max_examples)
@given(cases())
def test_random_rules_agree_with_hermit(case):
    try:
        check_rules(case.axioms, case.aboxes)
    except UndecidedError:
        reject()


@given(cases())
def test_random_rules_agree_with_hermit_when_helpers_are_cheap(case):
    try:
        check_rules(case.axioms, case.aboxes, budgets=replace(BUDGETS, extra_rules=0))
    except UndecidedError:
        reject()


@given(cases())
def test_a_random_rewriting_is_in_rl_and_entails_the_same_facts(case):
    try:
        result = repairkit.rewrite(graph(*case.axioms))
        source, rewritten = Judge(graph(*case.axioms)), Judge(result.graph)
        assert all(map(is_rl, [*result.kept, *result.added]))
        for data in case.aboxes:
            compare(
                source, data, rewritten.entailed(data, source.questions(data)), result.at_risk, result.clashes_complete
            )
    except (UndecidedError, repairkit.InconsistentOntologyError):
        reject()
