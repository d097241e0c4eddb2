"""The reasons of gaps and the conditions of a verdict, for a reader in a hurry. JSON has the exact ones."""

from __future__ import annotations

from collections.abc import Sequence

from repairkit.reporting.lines import counted
from repairkit.rewriting.completeness.behaviour import MISREAD
from repairkit.rewriting.completeness.between_bounds import NOT_HORN
from repairkit.rewriting.completeness.conditions import IN_VOCABULARY, SPELT, SPELT_ALIKE, UNREAD
from repairkit.rewriting.completeness.equality import NAMES_DIFFER, UNLESS_FOUND
from repairkit.rewriting.examples.candidates import COUNTS
from repairkit.rewriting.result import NO_RL_FORM, TOO_LONG, TOO_MANY

_REASONS = {
    NOT_HORN: 'an axiom offers a choice, as "or", "only" and "max" can, and a rule reasoner cannot try each case',
    COUNTS: "it takes counting, or knowing that two things differ, which no OWL 2 RL axiom can ask for",
    NO_RL_FORM: "it takes a rule that no OWL 2 RL axiom can state",
    TOO_LONG: "it follows only from many facts together, in more ways than axioms can list",
    TOO_MANY: "it follows in more ways than axioms can list",
    MISREAD: "does not apply the axiom, nor any other that says the same",
}
_CONDITIONS = {
    NAMES_DIFFER
    + UNLESS_FOUND: "two names for one thing are always stated, or found by the reasoner, to be owl:sameAs",
    NAMES_DIFFER: "no two names in your data stand for one thing",
    SPELT: 'your data spells values as the ontology does, or in their shortest form: 7, and not "07"^^xsd:int',
    SPELT_ALIKE: 'your data and the ontology write each value in one way, and not both as "a" and as "a"^^xsd:string',
}


def plain_reason(reason: str) -> str:
    """A reason may begin with the reasoner's name."""
    exact = next((each for each in _REASONS if reason.endswith(each)), None)
    return reason.removesuffix(exact) + _REASONS[exact] if exact else reason


def plain_conditions(conditions: Sequence[str]) -> list[str]:
    unread = [each for each in conditions if each.startswith(UNREAD)]
    merged = [f"the {counted(len(unread), 'import')} that were not read change no answer"] if unread[1:] else unread
    return [*merged, *(_plain_condition(each) for each in conditions if each not in unread)]


def _plain_condition(condition: str) -> str:
    """What follows the known words is a further demand, and stays."""
    if condition.startswith(IN_VOCABULARY):
        return "your data uses no classes and properties of the ontology but those in the --data files"
    exact = next((each for each in _CONDITIONS if condition.startswith(each)), None)
    return _CONDITIONS[exact] + condition.removeprefix(exact) if exact else condition
