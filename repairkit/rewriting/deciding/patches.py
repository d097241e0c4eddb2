"""Finds a patch for one individual: changes to its type that meet its requests, and trouble few neighbours."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from typing import NamedTuple

from repairkit.rewriting.deciding.frame import Frame
from repairkit.rewriting.deciding.guards import Guard, Request
from repairkit.rewriting.deciding.solver import Sat


class Reason(NamedTuple):
    """Why an individual has no patch, or none that sends no request."""

    flags: list[int]
    """Of the requests that it has."""
    literals: list[int]
    """Of its closure and its type."""
    held: list[Request]
    """Those that it could not send."""


class BetterType(NamedTuple):
    better: set[int] | None
    passed: set[Request]
    """The requests that the better type may need."""
    reason: Reason


class Patcher:
    def __init__(self, frame: Frame, checker: Sat, guards: Mapping[int, Sequence[Guard]]) -> None:
        self._frame, self._checker = frame, checker
        listed = [guard for its in guards.values() for guard in its]
        self.had = {literal: checker.variable() for literal in guards}
        """Variables which say that the old type has a literal, so that its guards do not apply."""
        self._holds = {each: checker.variable() for each in dict.fromkeys(guard.request for guard in listed) if each}
        self._asks: dict[int, int] = {}
        self._known = sorted({each for guard in listed for each in guard.clause if each > frame.count})
        for literal, clause, request in listed:
            checker.add([-literal, self.had[literal], *clause, *([-self._holds[request]] if request else [])])

    def add(self, flag: int, wanted: Iterable[int]) -> None:
        self._asks[flag] = self._checker.variable()
        self._checker.add([-self._asks[flag], *wanted])

    def assumed(self, point: Set[int]) -> list[int]:
        """What the checker must know of an individual, beside its closure."""
        found = [each if each in point else -each for each in self._known]
        found += [had if literal in point else -had for literal, had in self.had.items()]
        return found + [asks for flag, asks in self._asks.items() if flag in point]

    def alone(self, assumed: Sequence[int]) -> set[int] | None:
        """A better type that needs no neighbour to change."""
        return self._checker.model([*assumed, *self._holds.values()])

    def sending(
        self, assumed: Sequence[int], refused: Sequence[Request], cost: Callable[[Request], tuple[float, ...]]
    ) -> BetterType:
        if not self._checker.allows(asked := [*assumed, *map(self._holds.__getitem__, refused)]):
            return BetterType(None, set(), self._reason(set(self._checker.core(asked))))
        held, blamed = dict(self._holds), set[int]()
        while (better := self._checker.model(asked := [*assumed, *held.values()])) is None:
            blamed.update(core := self._checker.core(asked))
            del held[min((each for each in held if held[each] in core and each not in refused), key=cost)]
        return BetterType(better, self._holds.keys() - held, self._reason(blamed))

    def _reason(self, core: Set[int]) -> Reason:
        literals = [self._frame.known(each) for each in sorted(core) if abs(each) <= self._frame.width]
        literals += [-literal for literal, had in self.had.items() if -had in core]
        flags = [flag for flag, asks in self._asks.items() if asks in core]
        return Reason(flags, literals, [each for each, holds in self._holds.items() if holds in core])
