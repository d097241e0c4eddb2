"""Families of data properties: those whose values an axiom can pass on or compare."""

from __future__ import annotations

from collections.abc import Iterable

from repairkit.logic import axioms as ax
from repairkit.logic.terms import TOP_DATA_PROPERTY, DataProperty


class Families:
    def __init__(self, axioms: Iterable[ax.Axiom]) -> None:
        self._members: dict[DataProperty, frozenset[DataProperty]] = {}
        for axiom in axioms:
            if isinstance(axiom, ax.SubDataPropertyOf | ax.EquivalentDataProperties | ax.DisjointDataProperties):
                tied = [each for each in axiom.signature - {TOP_DATA_PROPERTY} if isinstance(each, DataProperty)]
                family = frozenset[DataProperty]().union(*map(self.of, tied))
                self._members |= dict.fromkeys(family, family)

    def of(self, attribute: DataProperty) -> frozenset[DataProperty]:
        return self._members.get(attribute) or frozenset({attribute})
