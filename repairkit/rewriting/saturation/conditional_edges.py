"""Edges that have a property only if their ends have some classes, as when a witness merges with a neighbour.

No OWL 2 RL axiom can give an edge such a property. So a rule that asks for it is repeated for each way to have it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from repairkit.rewriting.datalog.clauses import Lit, edge, unary
from repairkit.rewriting.normal.normal_form import NONE, Atoms, Step, Why
from repairkit.rewriting.normal.roles import Roles, is_inclusion
from repairkit.rewriting.normal.symbols import Symbols


@dataclass(frozen=True)
class EdgeWay:
    """An edge that the reasoner sees, and the classes at its ends that give it a role which it cannot derive."""

    role: int
    here: Atoms = NONE
    there: Atoms = NONE
    why: Why = field(default=(), compare=False)

    def between(self, source: int, target: int) -> list[Lit]:
        return [*unary(self.here, source), edge(self.role, source, target), *unary(self.there, target)]


class Ways:
    """The conditional edges, closed under the property hierarchy and under each other."""

    def __init__(self, steps: Iterable[Step], roles: Roles, symbols: Symbols) -> None:
        self._roles = roles
        conditional: dict[int, list[tuple[EdgeWay, int]]] = defaultdict(list)
        for step in steps:
            if symbols.is_role(step.head) and not is_inclusion(step, symbols):
                role = min(step.edge)
                conditional[role].append((EdgeWay(role, step.here, step.there, step.why), step.head))
                conditional[-role].append((EdgeWay(-role, step.there, step.here, step.why), -step.head))
        ways: dict[int, list[EdgeWay]] = defaultdict(list)
        for way, gained in (pending := [pair for pairs in conditional.values() for pair in pairs]):
            for role, why in roles.above(gained).items():
                if not any(self._covers(known, way) for known in (EdgeWay(role), *ways[role])):
                    found = EdgeWay(way.role, way.here, way.there, (way.why, why))
                    ways[role] = [*(known for known in ways[role] if not self._covers(way, known)), found]
                    pending += _continued(found, conditional.get(role, []))
        self._ways = ways

    def of(self, role: int) -> list[EdgeWay]:
        """The first is the edge itself."""
        return [EdgeWay(role), *self._ways.get(role, ())]

    def _covers(self, wide: EdgeWay, narrow: EdgeWay) -> bool:
        return wide.here <= narrow.here and wide.there <= narrow.there and wide.role in self._roles.above(narrow.role)


def _continued(way: EdgeWay, steps: Iterable[tuple[EdgeWay, int]]) -> Iterator[tuple[EdgeWay, int]]:
    for step, gained in steps:
        yield EdgeWay(way.role, way.here | step.here, way.there | step.there, (way.why, step.why)), gained
