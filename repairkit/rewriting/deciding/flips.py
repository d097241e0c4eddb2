"""A flip is a few changes that make a model better. These clauses keep a solver from proposing one that it improves.

Of two models, the better one has fewer of the targets. Failing that it has fewer of the atoms that can lead to them,
and failing that fewer atoms.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from copy import copy
from itertools import chain

from repairkit.rewriting.deciding.frame import Frame

GuardClauses = Mapping[int, Sequence[tuple[int, ...]]]
"""For a literal, the clauses that a model must meet if a flip has given it that literal."""


class Flips:
    def __init__(self, frame: Frame, guards: GuardClauses) -> None:
        """It starts with the flips that take one atom away, which serve for any targets."""
        self._frame, self._guards = frame, guards
        self._ranks: tuple[Set[int], ...] = (set(frame.open),)
        self._conjunctions: dict[tuple[int, ...], int] = {}
        self.variables = frame.count + len(frame.open)
        self.clauses: list[Sequence[int]] = []
        for variable in frame.open:
            self.rule_out({-variable})
        self._supports = {
            name: [-frame.known(name), *(self._all(list(map(frame.known, body))) for body in bodies)]
            for name, bodies in frame.supports.items()
        }
        self.work = 0

    def towards(self, targets: Set[int], leading: Set[int]) -> Flips:
        """A copy, in which a model is proposed only if it has a target that its closure lacks."""
        other = copy(self)
        other._ranks, other._conjunctions = (targets, leading, *self._ranks), dict(self._conjunctions)
        other.clauses = list(self.clauses)
        other.clauses.append([other._all([each, -self._frame.known(each)]) for each in sorted(targets)])
        # A target may get lemmas, which are no part of the frame.
        other.clauses += (clause for name, clause in self._supports.items() if name not in targets)
        return other

    def smallest(self, model: Set[int], better: Set[int]) -> set[int]:
        """An improvement of the model that takes as little from a better one as it can."""
        state, best = set(model), None
        for start in sorted(each for each in self._ranks[1] if each in model and -each in better):
            flip = self._flip(-start, state, better, len(best) if best else len(model))
            self.work += len(flip)
            state.difference_update(flip)
            state.update(-each for each in flip)
            if len(flip) < len(best or model) and self._removed(flip):
                best = flip
        assert best is not None
        return best

    def rule_out(self, flip: Set[int]) -> None:
        """A model is proposed only if the flip spoils it, or takes nothing away. It never takes from the closure."""
        known, obstacles = self._frame.known, list[int]()
        gained = {each for each in flip if each > 0}
        for clause in dict.fromkeys(filter(gained.isdisjoint, chain(*map(self._at_stake, sorted(flip))))):
            broken = [known(-each) if -abs(each) in flip else -each for each in clause if abs(each) not in gained]
            obstacles.append(self._all(broken))
        self.variables += 1
        self.clauses.append([-self.variables, *obstacles])
        self.clauses += ([-each, known(each), self.variables] for each in self._removed(flip))

    def _flip(self, start: int, state: set[int], better: Set[int], most: int) -> set[int]:
        """Changes the state until it is a model again, or it has taken `most` changes."""
        taken, leading = [start], self._ranks[1]
        state ^= {start, -start}
        for literal in taken:
            for clause in filter(state.isdisjoint, self._at_stake(literal)):
                taken.append(min(filter(better.__contains__, clause), key=lambda each: (each > 0, each in leading)))
                state ^= {taken[-1], -taken[-1]}
            if len(taken) >= most:
                break
        return set(taken)

    def _at_stake(self, literal: int) -> Iterable[tuple[int, ...]]:
        return chain(self._frame.containing.get(-literal, ()), self._guards.get(literal, ()))

    def _removed(self, flip: Set[int]) -> list[int]:
        """The variables whose loss makes the flip an improvement."""
        for rank in self._ranks:
            if not rank.isdisjoint(flip):
                break
            if removed := sorted(-each for each in flip if -each in rank):
                return removed
        return []

    def _all(self, literals: list[int]) -> int:
        """A literal that implies them all."""
        if len(literals) == 1:
            return literals[0]
        if (key := tuple(literals)) not in self._conjunctions:
            self._conjunctions[key] = self.variables = self.variables + 1
            self.clauses += ([-self.variables, each] for each in literals)
        return self._conjunctions[key]
