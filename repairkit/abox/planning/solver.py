"""Potential solutions (section 5), with clingo: sets of facts whose deletion satisfies every answer."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import clingo

from repairkit.abox.engine.relations import Fact
from repairkit.abox.planning.goals import Goal


@dataclass(frozen=True)
class Necessary:
    false: frozenset[Fact]
    """Every potential solution deletes these."""
    nonfalse: frozenset[Fact]
    """None deletes these."""


class Solver:
    def __init__(self, goals: Sequence[Goal]) -> None:
        self._goals = goals
        self.facts = sorted(set().union(*(goal.facts for goal in goals)))
        self._control = clingo.Control(["--models=0", "--warn=none"])
        with self._control.backend() as backend:
            # A fact's number is shown if it is deleted, and the complement of that number if it stays.
            self._deleted = {fact: backend.add_atom(_shown(place)) for place, fact in enumerate(self.facts)}
            backend.add_rule(list(self._deleted.values()), choice=True)
            for place, atom in enumerate(self._deleted.values()):
                backend.add_rule([backend.add_atom(_shown(~place))], [-atom])
            self._met = [self._encode(goal, backend) for goal in goals]

    def necessary(self, gone: Iterable[Fact] = (), staying: Iterable[Fact] = ()) -> Necessary | None:
        """What holds of all potential solutions that agree with this, or None if there is none."""
        if (symbols := self._consequences(gone, staying)) is None:
            return None
        numbers = [symbol.arguments[0].number for symbol in symbols]
        return Necessary(
            frozenset(self.facts[each] for each in numbers if each >= 0),
            frozenset(self.facts[~each] for each in numbers if each < 0),
        )

    def count_necessary(self, gone: Iterable[Fact] = (), staying: Iterable[Fact] = ()) -> int:
        """With no potential solution, every fact counts."""
        return len(self.facts if (symbols := self._consequences(gone, staying)) is None else symbols)

    def corrections(self) -> Iterator[list[Goal]]:
        """The MCSWs: minimal sets of wanted answers without which there is a potential solution. It ends the solver."""
        unwanted = [atom for goal, atom in zip(self._goals, self._met, strict=True) if not goal.is_wanted]
        wanted = {atom: goal for goal, atom in zip(self._goals, self._met, strict=True) if goal.is_wanted}
        self._mode("auto")
        while (met := self._solve(unwanted, wanted)) is not None:
            for atom in wanted:
                met = met if atom in met else self._solve([*unwanted, *met, atom], wanted) or met
            yield [goal for atom, goal in wanted.items() if atom not in met]
            with self._control.backend() as backend:
                backend.add_rule([], [-atom for atom in wanted if atom not in met])

    def _encode(self, goal: Goal, backend: clingo.Backend) -> int:
        met = backend.add_atom()
        for way in sorted(goal.ways, key=lambda way: sorted(way.keep)):
            broken = backend.add_atom()
            for fact in sorted(way.keep):
                backend.add_rule([broken], [self._deleted[fact]])
            for facts in sorted(map(sorted, way.hit)):
                backend.add_rule([broken], [-self._deleted[fact] for fact in facts])
            backend.add_rule([met], [-broken])
        return met

    def _solve(self, assumptions: list[int], atoms: Iterable[int]) -> list[int] | None:
        with self._control.solve(assumptions, yield_=True) as models:
            return next(([atom for atom in atoms if model.is_true(atom)] for model in models), None)

    def _consequences(self, gone: Iterable[Fact], staying: Iterable[Fact]) -> Sequence[clingo.Symbol] | None:
        deleted, found = self._deleted, []
        assumptions = [*(deleted[fact] for fact in gone if fact in deleted), *(-deleted[fact] for fact in staying)]
        self._mode("cautious")
        self._control.solve([*self._met, *assumptions], on_last=lambda model: found.append(model.symbols(shown=True)))
        return found[0] if found else None

    def _mode(self, mode: str) -> None:
        self._control.configuration.solve.enum_mode = mode  # type: ignore[union-attr]


def _shown(number: int) -> clingo.Symbol:
    return clingo.Function("fact", [clingo.Number(number)])
