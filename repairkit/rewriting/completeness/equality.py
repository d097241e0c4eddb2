"""What a missed equality costs: owl:sameAs, some clashes, and one condition on the data.

Data that meets the condition has a model in which only the names that the reasoner equates are equal. So no other
equality is entailed, none is needed to derive a fact, and every rule for an equality holds of the reasoner's result.
"""

from __future__ import annotations

from collections.abc import Iterable, Set

from repairkit.logic.axioms import Axiom
from repairkit.logic.terms import NOTHING, SAME_AS, Construct, Term
from repairkit.rewriting.result import Gap

NAMES_DIFFER = "the data stays consistent if all names are taken for different things"
UNLESS_FOUND = ", except those that the reasoner finds to be owl:sameAs"


def gap_reaching(reached: Set[Construct], terms: frozenset[Term], axioms: tuple[Axiom, ...], reason: str) -> Gap:
    """The gap that some predicates leave if they lack facts. owl:Nothing among them stands for a clash."""
    at_risk = frozenset(each for each in (*terms, SAME_AS) if each in reached)
    return Gap(axioms, reason, at_risk, NOTHING in reached or SAME_AS in reached)


def with_equality_condition(
    conditions: Iterable[str], gaps: Iterable[Gap], follows_equality: bool = True, equal: str = ""
) -> tuple[str, ...]:
    """`equal` names the individuals whose equality the ontology itself entails, and the reasoner does not follow."""
    others = [each for each in dict.fromkeys(conditions) if not each.startswith(NAMES_DIFFER)]
    if not any(SAME_AS in gap.at_risk for gap in gaps):
        return tuple(others)
    exception = f", and it mentions none of {equal}, among which the ontology has equal ones" if equal else ""
    return *others, NAMES_DIFFER + UNLESS_FOUND * follows_equality + exception
