"""Datatypes that an ontology defines: https://www.w3.org/TR/owl2-syntax/#Datatype_Definitions"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from repairkit.logic import expressions as ex
from repairkit.logic.axioms import Axiom, DatatypeDefinition
from repairkit.logic.terms import DataRange, Datatype, Entity

LARGEST, DEEPEST = 10_000, 50
"""Definitions that use each other can double at each step. One that grows past these limits is not expanded."""


class Definitions:
    """OWL 2 allows a datatype one definition, which must not lead back to it. Any other is left unexpanded."""

    def __init__(self, axioms: Iterable[Axiom]) -> None:
        self._stated: dict[Entity, set[DatatypeDefinition]] = defaultdict(set)
        for axiom in axioms:
            if isinstance(axiom, DatatypeDefinition):
                self._stated[axiom.datatype].add(axiom)
        self._expanded: dict[Entity, DataRange] = {}
        pending = {name: next(iter(own)) for name, own in self._stated.items() if len(own) == 1 and not name.is_builtin}
        for _ in range(DEEPEST):
            for name in [name for name, axiom in pending.items() if pending.keys().isdisjoint(axiom.range.signature)]:
                expanded = self.expand(pending.pop(name).range)
                if sum(1 for _ in expanded.walk()) <= LARGEST:
                    self._expanded[name] = expanded
        unexpanded = (axiom for name, own in self._stated.items() if name not in self._expanded for axiom in own)
        self.unheeded = {entity for axiom in unexpanded for entity in axiom.signature}
        """The datatypes of which a definition says more than `expand` shows."""

    def expand(self, values: DataRange) -> DataRange:
        """An equal range. A defined datatype has no facets in OWL 2, so a restriction of one stays as it is."""
        match values:
            case Datatype():
                return self._expanded.get(values, values)
            case ex.DataComplementOf(operand):
                return ex.DataComplementOf(self.expand(operand))
            case ex.DataIntersectionOf(operands) | ex.DataUnionOf(operands):
                return type(values)(frozenset(map(self.expand, operands)))
        return values

    def added_to(self, axioms: tuple[Axiom, ...]) -> tuple[Axiom, ...]:
        """The axioms, with the definitions that their meaning rests on."""
        if not self._expanded:
            return axioms
        found = set(pending := list(axioms))
        while pending:
            for name in self._expanded.keys() & pending.pop().signature:
                pending += self._stated[name] - found
                found |= self._stated[name]
        return tuple(sorted(found))
