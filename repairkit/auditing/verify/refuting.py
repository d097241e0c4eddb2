"""Deciding facts by refutation: a fact is entailed just if no model denies it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from repairkit.logic.datatypes.values import Value
from repairkit.logic.terms import Literal
from repairkit.oracle.facts import Fact
from repairkit.oracle.hermit import ModelFinder


class Refuter:
    """Facts that hold in every model seen so far. Each leaves `open` once it is proved or refuted."""

    def __init__(self, finder: ModelFinder, facts: Iterable[Fact], literals: Mapping[Value, Literal]) -> None:
        self._finder, self._literals = finder, literals
        self.open = set(facts)
        self.proved: set[Fact] = set()

    def deny(self, group: list[Fact]) -> bool | None:
        """Whether all of the group can be false at once. The model that shows it refutes other facts too."""
        model = self._finder.find(group, self._literals)
        if model:
            self.open = set(filter(model.allows, self.open)).difference(group)
        elif model is False and len(group) == 1:
            self.accept(group)
        return None if model is None else bool(model)

    def accept(self, facts: Iterable[Fact]) -> None:
        proved = self.open.intersection(facts)
        self.proved |= proved
        self.open -= proved

    def settle(self) -> None:
        """Denies all the facts, and then each half of a group that cannot be denied. A failure leaves a group open."""
        pending = [sorted(self.open, key=str)]
        while pending:
            group = [fact for fact in pending.pop() if fact in self.open]
            if group and self.deny(group) is False and group[1:]:
                pending += [group[len(group) // 2 :], group[: len(group) // 2]]
