"""Reasoners that apply each rule, but not to all that other rules give."""

from itertools import pairwise

import owlrl
import pytest

import repairkit
from repairkit.logic import axioms as ax
from repairkit.logic import terms
from repairkit_adapters.owlrl import OwlRl
from tests.judging.claims import check_honesty, closure
from tests.logic.facets import typed, within
from tests.notation import (
    A,
    B,
    C,
    chain,
    disjoint,
    equivalent,
    facts,
    graph,
    integer,
    iris,
    names,
    p,
    r,
    s,
    some,
    sub,
    t,
    value,
    xsd,
)


class Rounds:
    """owlrl's rules about individuals, applied a fixed number of times."""

    name, version = "rounds", "1"

    def __init__(self, count):
        self._count = count

    def reason(self, graph):
        engine = owlrl.OWLRL_Semantics(graph, False, False)
        engine._schema_vocabulary = lambda *_: None
        for number in range(self._count):
            engine.empty_stored_triples()
            for triple in list(graph):
                engine.rules(triple, number + 1)
            graph += engine.added_triples
        return graph, bool(engine.error_messages)


LADDER = [sub(low, high) for low, high in pairwise(names(terms.Class, "A B C D E F"))]
MIXED = [chain(r, s), ax.InverseObjectProperties(s, t), ax.ObjectPropertyDomain(t, A), sub(A, B)]


@pytest.mark.parametrize("count", [1, 2, 4])
def test_a_reasoner_that_stops_early_gets_the_composed_axioms(count):
    assert facts("x a F")[0] not in closure([*graph(*LADDER), *facts("x a A")], Rounds(count))
    result = check_honesty(LADDER, [facts("x a A, y a B")], Rounds(count))
    assert result.at_risk == () and "does not always apply one rule" in result.warnings[0]


def test_axioms_of_different_kinds_are_composed():
    result = check_honesty(MIXED, [facts("x r y"), facts("x s y, y t z")], Rounds(1))
    # An axiom with the inverse of a property takes owlrl two rounds.
    assert result.at_risk == iris("t") and ax.ObjectPropertyRange(r, B) in result.axioms
    assert "the data asserts no owl:sameAs" in result.conditions


def test_a_term_with_endlessly_many_derivations_is_at_risk():
    axioms = [ax.TransitiveObjectProperty(r), sub(A, B), sub(B, C)]
    result = check_honesty(axioms, [facts("v r w, w r x, x r y, y r z, x a A")], Rounds(1))
    assert result.at_risk == iris("r")


def test_a_reasoner_that_chains_gets_no_composed_axiom():
    result = repairkit.repair(graph(*LADDER, *MIXED), OwlRl())
    assert (result.axioms, result.warnings, result.conditions) == ((), (), ())


def test_a_spelling_that_a_reasoner_misses_is_not_taken_for_a_broken_chain():
    axioms = [sub(value(p, integer(1)), A), sub(A, B), ax.DataPropertyRange(p, xsd("int"))]
    checks = repairkit.gate(graph(*axioms), OwlRl(), update=True).checks.values()
    assert {each.kind for each in checks if not each.holds} == {"probe"}


def test_a_value_that_is_out_of_range_is_not_taken_for_a_broken_chain():
    large = within("float", ge=typed("1.0", "float"))
    axioms = [ax.DataPropertyRange(p, large), equivalent(B, some(p, xsd("float"))), disjoint(B, C)]
    assert repairkit.repair(graph(*axioms), OwlRl()).warnings == ()


def test_gate_and_compare_see_a_broken_chain():
    source, reasoner = graph(*LADDER), Rounds(1)
    assert not repairkit.gate(source, reasoner).passed
    assert repairkit.gate(source, reasoner, repair=repairkit.repair(source, reasoner).graph).passed
    (standing,) = repairkit.compare(source, [reasoner]).standings
    assert standing.unaided.at_risk == iris("C D E F")
