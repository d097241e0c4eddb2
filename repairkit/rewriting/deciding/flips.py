"""A flip is a few changes that make a model better. These clauses keep a solver from proposing one that it improves.

Of two models, the better one has fewer of the targets. Failing that it has fewer of the atoms that can lead to them,
and failing that fewer atoms.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence, Set
from copy import copy
from itertools import chain

from repairkit.rewriting.deciding.frame import Frame
from repairkit.rewriting.deciding.guards import Guard, Request


class Flips:
    def __init__(self, frame: Frame, guards: Mapping[int, Sequence[Guard]]) -> None:
        """It starts with the flips that take one atom away, which serve for any targets."""
        self._frame, self._guards = frame, guards
        self._ranks: tuple[Set[int], ...] = (set(frame.open),)
        self._conjunctions: dict[tuple[int, ...], int] = {}
        self.variables = frame.width
        self.clauses: list[Sequence[int]] = []
        for variable in frame.open:
            self.rule_out({-variable})
        self._supports = {
            name: [-frame.known(name), *(self.all(list(map(frame.known, body))) for body in bodies)]
            for name, bodies in frame.supports.items()
        }
        self.work = 0

    def towards(self, targets: Set[int], leading: Set[int]) -> Flips:
        """A copy for these targets."""
        other = copy(self)
        other._ranks, other._conjunctions = (targets, leading, *self._ranks), dict(self._conjunctions)
        other.clauses = list(self.clauses)
        # A target may get lemmas, which are no part of the frame.
        other.clauses += (clause for name, clause in self._supports.items() if name not in targets)
        return other

    def smallest(self, model: Set[int], better: Set[int]) -> set[int]:
        """An improvement of the model that takes as little from a better one as it can."""
        state, best = set(model), None
        for start in sorted(each for each in self._ranks[1] if each in model and -each in better):
            flip = self._flip([-start], state, better, len(best) if best else len(model))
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
            obstacles.append(self.all(broken))
        self.clauses.append([-self.variable(), *obstacles])
        self.clauses += ([-each, known(each), self.variables] for each in self._removed(flip))

    def patch(
        self, starts: Sequence[int], model: Set[int], better: Set[int], passed: Container[Request]
    ) -> tuple[set[int], list[Request]]:
        """Changes that give the model these literals, and the requests that they send."""
        patch = self._flip(list(dict.fromkeys(starts)), state := set(model), better, len(model), passed)
        self.work += len(patch)
        guards = (guard for literal in sorted(patch) for guard in self._guards.get(literal, ()))
        return patch, list(dict.fromkeys(g.request for g in guards if g.request and state.isdisjoint(g.clause)))

    def conditions(self, patch: Set[int], sent: Container[Request]) -> Iterator[tuple[int, ...]]:
        """Clauses on a model and its closure, under which the patch leaves a model and sends no other requests."""
        for literal in sorted(patch):
            yield from [(self._frame.known(literal),)] * (literal < 0)
            for clause in filter(patch.isdisjoint, self._frame.containing.get(-literal, ())):
                yield tuple(each for each in clause if -each not in patch)
            for _, clause, request in self._guards.get(literal, ()):
                if request not in sent and patch.isdisjoint(clause):
                    yield literal, *(each for each in clause if -each not in patch)

    def _flip(
        self, taken: list[int], state: set[int], better: Set[int], most: int, passed: Container[Request] = ()
    ) -> set[int]:
        """Changes the state until it is a model again, or it has taken `most` changes."""
        leading = self._ranks[1]
        state ^= {*taken, *(-each for each in taken)}
        for literal in taken:
            for clause in filter(state.isdisjoint, self._at_stake(literal, passed)):
                taken.append(min(filter(better.__contains__, clause), key=lambda each: (each > 0, each in leading)))
                state ^= {taken[-1], -taken[-1]}
            if len(taken) >= most:
                break
        return set(taken)

    def _at_stake(self, literal: int, passed: Container[Request] = ()) -> Iterable[tuple[int, ...]]:
        guards = (guard.clause for guard in self._guards.get(literal, ()) if guard.request not in passed)
        return chain(self._frame.containing.get(-literal, ()), guards)

    def _removed(self, flip: Set[int]) -> list[int]:
        """The variables whose loss makes the flip an improvement."""
        for rank in self._ranks:
            if not rank.isdisjoint(flip):
                break
            if removed := sorted(-each for each in flip if -each in rank):
                return removed
        return []

    def variable(self) -> int:
        self.variables += 1
        return self.variables

    def all(self, literals: list[int]) -> int:
        """A literal that implies them all."""
        if len(literals) == 1:
            return literals[0]
        if (key := tuple(literals)) not in self._conjunctions:
            self._conjunctions[key] = self.variable()
            self.clauses += ([-self.variables, each] for each in literals)
        return self._conjunctions[key]
