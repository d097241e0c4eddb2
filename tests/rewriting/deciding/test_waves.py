"""Guarantees that need neighbours, values or witnesses to change too. The solver alone must find each."""

import pytest

from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.probing.probes import Probe
from repairkit.rewriting.result import NO_RL_FORM, TOO_LONG
from repairkit.rewriting.rewriter import Rewriter
from tests.judging.claims import check_honesty, check_rules
from tests.notation import (
    NOTHING,
    THING,
    A,
    B,
    C,
    D,
    E,
    F,
    atom,
    both,
    c,
    chain,
    d,
    disjoint,
    either,
    equivalent,
    f,
    facts,
    integer,
    inv,
    names,
    only,
    ontology,
    p,
    q,
    r,
    rule,
    s,
    some,
    sub,
    t,
    value,
    x,
    xsd,
    y,
)
from tests.rewriting.deciding.test_decisions import at_risk
from tests.rewriting.deciding.test_random_decisions import FEW_LEMMAS, SOLVER_ALONE

G, H, J, K, L, M = names(terms.Class, "G H J K L M")
u, w = names(terms.ObjectProperty, "u w")
CHOICE = [sub(A, either(B, C)), disjoint(B, C)]


def spreading(kind):
    return sub(kind, both(only(r, kind), only(inv(r), kind)))


def one_of(individual):
    return ex.ObjectOneOf(frozenset({individual}))


def exactly_one(role, filler):
    kind = ex.DataExactCardinality if isinstance(role, terms.DataProperty) else ex.ObjectExactCardinality
    return kind(1, role, filler)


@pytest.mark.parametrize(
    ("axioms", "term"),
    [
        pytest.param([*CHOICE, spreading(B), spreading(C)], B, id="a whole component changes"),
        pytest.param([*CHOICE, sub(B, only(r, D))], D, id="the sender changes"),
        pytest.param(
            [*CHOICE, ax.FunctionalObjectProperty(f), sub(B, some(f, D)), sub(C, some(f, E)), disjoint(D, E)],
            B,
            id="the only neighbour is the witness",
        ),
        pytest.param([*CHOICE, sub(C, some(r, D)), sub(THING, ex.ObjectMaxCardinality(1, r, D))], B, id="or may be"),
        pytest.param([equivalent(B, both(A, exactly_one(p, xsd("string"))))], B, id="two new values"),
        pytest.param([*CHOICE, sub(B, value(r, c))], r, id="a property"),
        pytest.param(
            [*CHOICE, sub(C, some(r, value(s, c))), sub(some(s, one_of(d)), D), sub(D, E)],
            B,
            id="a witness with a value",
        ),
        pytest.param([*CHOICE, sub(C, some(r, D)), ax.ReflexiveObjectProperty(s)], B, id="a witness with a loop"),
    ],
)
def test_the_term_is_guaranteed(axioms, term):
    assert term not in at_risk(check_rules(axioms, [], budgets=SOLVER_ALONE, tries=3))


def test_a_swrl_rule_does_not_see_a_new_witness():
    axioms = [*CHOICE, sub(C, some(r, THING)), rule([atom(r, x, y)], [atom(terms.DIFFERENT_FROM, x, y)])]
    assert B not in at_risk(Rewriter(ontology(*axioms), budgets=SOLVER_ALONE).rewrite())


def test_a_union_that_lists_its_own_subclass_says_nothing():
    assert Rewriter(ontology(sub(A, either(A, B)), disjoint(A, B)), budgets=FEW_LEMMAS).rewrite().gaps == ()


@pytest.mark.parametrize(
    "axioms",
    [
        [sub(A, either(value(r, c), value(r, d))), ax.SameIndividual(frozenset({c, d}))],
        [sub(A, either(value(r, c), B)), sub(B, some(r, D)), sub(D, ex.ObjectOneOf(frozenset({c})))],
        [sub(A, either(value(r, c), value(s, c))), ax.SubObjectPropertyOf(s, r)],
    ],
    ids=["two names", "a named witness", "a subproperty"],
)
def test_a_value_that_each_case_gives_is_derived_or_at_risk(axioms):
    assert check_rules(axioms, [facts("x a A")], budgets=FEW_LEMMAS) is not None


def test_a_refusal_from_far_away_is_the_example():
    axioms = [sub(A, either(B, C)), sub(C, only(r, only(s, only(t, only(r, D))))), disjoint(D, E)]
    (loss,) = (each for each in check_honesty(axioms, [], budgets=SOLVER_ALONE).losses if each.term == B)
    assert len(Probe(loss.example).data()[0]) == 6 and loss.reason == TOO_LONG


def test_a_fact_that_needs_a_loop_is_shown():
    (loss,) = check_honesty([sub(A, either(B, C)), sub(C, only(r, B))], []).losses
    assert (loss.term, loss.reason, len(loss.example.rule.variables)) == (B, NO_RL_FORM, 1)


def test_an_example_has_no_value_that_lets_another_rule_give_its_fact():
    one = both(value(q, integer(-1)), ex.DataMaxCardinality(1, q, terms.ANY_LITERAL))
    axioms = [
        ax.ObjectPropertyDomain(r, either(B, value(r, c))),
        sub(B, some(q, terms.ANY_LITERAL)),
        sub(B, either(only(p, xsd("boolean")), one)),
        sub(E, either(A, D)),
        sub(F, either(B, E)),
        sub(both(D, E), NOTHING),
    ]
    assert check_rules(axioms, []) is not None


def test_values_that_the_ontology_equates_or_tells_apart_ask_nothing_of_the_data():
    axioms = [sub(A, some(r, value(s, c))), sub(some(r, value(s, d)), B), ax.FunctionalObjectProperty(f)]
    same, different = (
        check_rules([*axioms, kind(frozenset({c, d}))], [facts("x a A")])
        for kind in (ax.SameIndividual, ax.DifferentIndividuals)
    )
    giving = [[each.rule for each in its.consequences if {A, B} <= each.rule.signature] for its in (same, different)]
    assert [len(each.body) for each in giving[0]] == [1] and giving[1] == []


def test_a_witness_that_its_own_value_makes_a_named_one_gives_a_property_fact():
    axioms = [ax.InverseFunctionalObjectProperty(t), sub(D, some(t, value(inv(t), c))), sub(A, either(B, C))]
    axioms += [sub(B, some(r, both(D, G))), sub(C, some(r, both(D, H))), sub(E, either(F, value(r, c)))]
    assert r in at_risk(check_rules(axioms, [facts("x a A")]))


def test_an_atom_that_only_a_lemma_has_is_mistaken_for_no_other():
    axioms = [chain(r, s, t, t), sub(J, some(s, THING)), sub(A, either(B, C)), sub(B, only(t, D)), disjoint(D, E)]
    axioms += [sub(K, either(L, M)), sub(M, only(w, L)), sub(both(L, F), only(u, G))]
    rewriting = check_rules(axioms, [facts("x s y, y t z, z a E")])
    assert not any({L, E} <= each.rule.signature for each in rewriting.consequences)


def test_what_a_value_tells_a_named_individual_does_not_put_that_value_in_the_closure():
    axioms = [sub(some(inv(r), THING), D), sub(D, either(only(r, A), value(s, c))), disjoint(A, D)]
    axioms += [sub(A, some(s, E)), ax.ObjectPropertyRange(s, either(D, E))]
    assert check_rules(axioms, [facts("x r y, y r z")], budgets=SOLVER_ALONE) is not None


def test_a_rule_cites_the_axioms_that_equate_the_individuals_which_it_rests_on():
    axioms = [sub(A, some(r, either(E, F))), sub(E, one_of(c)), sub(F, one_of(d)), sub(B, only(r, D)), disjoint(C, D)]
    axioms += [ax.ClassAssertion(C, d), ax.SameIndividual(frozenset({c, d}))]
    for same in (axioms, [*axioms[:-2], ax.ClassAssertion(C, c), axioms[-1]]):
        assert check_rules([*same, sub(A, B)], [], budgets=SOLVER_ALONE) is not None


def test_data_that_a_key_makes_inconsistent_is_no_example():
    axioms = [ax.HasKey(A, frozenset({s})), ax.SubObjectPropertyOf(s, r), equivalent(B, both(C, some(s, C)))]
    axioms += [sub(some(r, both(A, C)), B), sub(B, only(r, C)), disjoint(A, B), disjoint(A, E)]
    axioms += [ax.ObjectPropertyRange(s, either(C, E)), ax.ObjectPropertyDomain(r, either(A, B))]
    assert check_rules(axioms, []) is not None
