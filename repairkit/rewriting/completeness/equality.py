"""What a missed equality costs."""

from __future__ import annotations

from collections.abc import Set
from typing import TypeVar

from repairkit.logic.axioms import Axiom
from repairkit.logic.terms import NOTHING, SAME_AS, Construct, Term
from repairkit.rewriting.result import Gap

Predicate = TypeVar("Predicate")


def with_equality(reached: Set[Predicate], terms: Set[Predicate], same: Predicate, clash: Predicate) -> Set[Predicate]:
    """Whatever holds of an individual holds of its equals, so an equality reaches every term, and clashes too."""
    return {*terms, same, clash} if same in reached else reached


def gap_reaching(reached: Set[Construct], terms: frozenset[Term], axioms: tuple[Axiom, ...], reason: str) -> Gap:
    """The gap that some predicates leave if they lack facts. owl:Nothing among them stands for a clash."""
    lost = with_equality(reached, terms, SAME_AS, NOTHING)
    return Gap(axioms, reason, frozenset(each for each in (*terms, SAME_AS) if each in lost), NOTHING in lost)
