"""The reasons of gaps and the conditions of a verdict, for a reader in a hurry. JSON has the exact ones."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

from repairkit.reporting.lines import counted
from repairkit.rewriting.completeness.behaviour import MISREAD
from repairkit.rewriting.completeness.between_bounds import NOT_HORN
from repairkit.rewriting.completeness.conditions import IN_VOCABULARY, SPELT, SPELT_ALIKE, UNREAD
from repairkit.rewriting.completeness.equality import NAMES_DIFFER, UNLESS_FOUND
from repairkit.rewriting.examples.candidates import COUNTS
from repairkit.rewriting.result import NO_RL_FORM, OUT_OF_BUDGET, TOO_LONG, TOO_MANY

_REASONS = {
    NOT_HORN: 'an axiom offers a choice, as "or", "only" and "max" can, and a rule reasoner cannot try each case',
    COUNTS: "OWL 2 RL cannot count, or test whether two things differ",
    NO_RL_FORM: "no OWL 2 RL axiom can state the rule that is needed",
    TOO_LONG: "the fact follows only from many others together, in more ways than axioms can list",
    TOO_MANY: "the fact follows in more ways than axioms can list",
    OUT_OF_BUDGET: "some axioms imply more individuals without a name than repairkit can follow",
    MISREAD: "does not apply the axiom, nor any other that says the same",
}
_NO_EQUALS = 'your data never forces two names to be one thing, as three values under "max 2" would'
_CONDITIONS = {
    NAMES_DIFFER + UNLESS_FOUND: f"{_NO_EQUALS}, unless it states that owl:sameAs or the reasoner derives it",
    NAMES_DIFFER: _NO_EQUALS,
    SPELT: "literals are written as in the ontology, or in their shortest form and usual datatype: 9.9, and not 9.90",
    SPELT_ALIKE: 'the same literal is always written the same way: not once as "a" and once as "a"^^xsd:string',
}


def plain_reason(reason: str) -> str:
    """A reason may begin with the reasoner's name."""
    exact = next((each for each in _REASONS if reason.endswith(each)), None)
    if exact:
        return reason.removesuffix(exact) + _REASONS[exact]
    return re.sub(r"^it(s?) ", lambda found: "the axiom's " if found[1] else "the axiom ", reason)


def plain_cause(reason: str, of_its_gaps: Collection[str]) -> str:
    """Of a loss. A rule that is hard to state is only the symptom, if each gap of the term is a choice."""
    return plain_reason(NOT_HORN if reason != COUNTS and set(of_its_gaps) == {NOT_HORN} else reason)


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
