"""What is known of the individuals that a flag can reach.

A flag says that an individual has a request, or has a neighbour that refuses one. It is raised along an edge, by a
neighbour that is like one of the flag's sources. An invariant is a clause that holds wherever its flag is raised.

As in IC3, invariants are guessed from flags that have come only a few steps, on a frame of two individuals. In the end
they are proved together by induction: all of them may be assumed of the neighbour that raises a flag.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence, Set
from dataclasses import dataclass, field
from itertools import chain, compress
from math import inf
from typing import NamedTuple, TypeAlias

from repairkit.rewriting.deciding.flips import Flips
from repairkit.rewriting.deciding.frame import Frame
from repairkit.rewriting.deciding.solver import Allowance, Sat
from repairkit.rewriting.deciding.types import denied

Cnf: TypeAlias = list[tuple[int, ...]]
"""Clauses on one individual: its type, its closure and its flags."""


class Trace(NamedTuple):
    """A neighbour that raises a flag, and those that raise the flags that it needs for that."""

    role: int
    point: Set[int]
    behind: list[Trace]
    sources: Sequence[int] = ()
    """Those that it is like."""

    def all_sources(self) -> list[int]:
        return [*self.sources, *chain(*(each.all_sources() for each in self.behind))]


@dataclass
class _Flag:
    role: int
    """From the neighbour that raises it."""
    is_raised: int
    is_returned: int
    """Says that the second individual is like a source."""
    switch: int
    """Turns on the clauses which say that it is, if the first one has the flag and no other such neighbour."""
    sources: dict[int, list[int]] = field(default_factory=dict)
    """For a variable which says that the neighbour is like a source, the flags that it then has."""


@dataclass
class _Invariant:
    flags: list[int]
    literals: list[int]
    """No individual with the flags has them all."""
    steps: float
    """It is known to hold where the flags have come no further than this."""


class _Numbers(dict[int, int]):
    def __init__(self, new_variable: Callable[[], int], known: dict[int, int]) -> None:
        super().__init__(known)
        self._new_variable = new_variable

    def __missing__(self, literal: int) -> int:
        self[abs(literal)] = self._new_variable()
        self[-abs(literal)] = -self[abs(literal)]
        return self[literal]


class Flags:
    def __init__(self, single: Frame, pair: Frame, flips: Flips, allowance: Allowance) -> None:
        """Flags are variables of `flips`, which is given each invariant as a clause with a switch."""
        self._single, self._pair, self._flips, self._allowance = single, pair, flips, allowance
        self.traces: dict[int, Trace] = {}
        """Of the flags of the individual that was last found to be possible."""
        self._flags: dict[int, _Flag] = {}
        self._invariants: dict[int, _Invariant] = {}
        """By the variables that switch them on."""
        self._steps, self._has_grown = 0, False
        self._variables = pair.width
        self._there = {each: pair.like(single, each, 1) for each in single.by_strength}
        """The number here of each literal on the second individual."""
        self._here = _Numbers(self._variable, {each: pair.like(single, each, 0) for each in single.by_strength})
        """The same for the first, which also has flags."""
        self._lacking = [self._here[each] for each in single.by_strength if each < 0]
        self._clauses: list[Sequence[int]] = []
        self._sat: Sat | None = None

    def close(self, other: Frame, body: Sequence[int], head: int | None) -> None:
        self._clauses += self._pair.closings(other, body, head)

    def hold(self, clause: Iterable[int], *unless: int) -> None:
        """Of each neighbour that raises a flag."""
        self._clauses.append([*map(self._here.__getitem__, clause), *unless])

    def add(self, flag: int, role: int) -> None:
        self._lacking.append(-self._here[flag])
        self._flags[flag] = _Flag(role, never := self._variable(), never, self._variable())
        self._clauses.append([-never])

    def constant(self) -> int:
        """A variable that has the same value on all individuals."""
        variable = self._flips.variable()
        self._there |= {each: self._here[each] for each in (variable, -variable)}
        return variable

    def add_source(self, flag: int, like: Cnf) -> int:
        is_like, is_raised, its = self._variable(), self._variable(), self._flags[flag]
        for clause in like:
            self.hold(clause, -is_like)
        self._clauses.append([-is_raised, is_like, its.is_raised])
        its.sources[is_like] = [each[0] for each in like if each and each[0] in self._flags]
        its.is_raised, self._has_grown = is_raised, True
        if ways := self._pair.only(-its.role):
            is_back, is_returned, its.switch = self._variable(), self._variable(), self._variable()
            plain = (clause for clause in like if all(map(self._there.__contains__, clause)))
            self._clauses += ([-is_back, *map(self._there.__getitem__, clause)] for clause in plain)
            self._clauses.append([-is_returned, is_back, its.is_returned])
            self._clauses += ([-its.switch, -self._here[flag], *denied(way), is_returned] for way in ways)
            its.is_returned = is_returned
        return is_like

    def exclude(self, flag: int, like: Cnf) -> None:
        """No such individual has the flag."""
        unlike = [self._variable() for _ in like]
        for variable, clause in zip(unlike, like, strict=True):
            for literal in clause:
                self.hold([-literal], -variable)
        self.hold([-flag], *unlike)

    def switches(self, steps: float | None = None) -> list[int]:
        """Those of the invariants that hold so far out, or as far as they are now sought."""
        least = self._steps if steps is None else steps
        return [key for key, each in self._invariants.items() if each.steps >= least]

    def about(self, flag: int) -> Cnf:
        """Its invariants, but for those with a constant, which a source must not deny."""
        own = (each.literals for each in map(self._invariants.__getitem__, self.switches()) if each.flags == [flag])
        return [denied(each) for each in own if max(map(abs, each), default=0) <= self._single.width]

    def refutes(self, point: Set[int]) -> bool:
        """Whether the individual has a flag that nothing can raise on it. A new invariant then says so."""
        self.traces = {}
        for flags in self._together(filter(point.__contains__, self._flags)):
            if (found := self._trace(flags, point, self._steps)) is None:
                return True
            self.traces |= dict.fromkeys(flags, found)
        return False

    def confirm(self) -> bool:
        """Drops the invariants that induction does not prove. True if all those that were in use are left."""
        used, count = self.switches(), -1
        while count != (count := len(self._invariants)):
            switches = self._switched(0)
            for switch, each in list(self._invariants.items()):
                asked = [*self._raising(each.flags), *switches, *map(self._there.__getitem__, each.literals)]
                if self._solver().allows(asked):
                    del self._invariants[switch]
                    switches.remove(self._here[switch])
                each.steps = inf
        self._steps = min(self._steps + (not self._has_grown), self._single.budgets.flag_steps)
        self._has_grown = False
        return self._invariants.keys() >= set(used)

    def _together(self, flags: Iterable[int]) -> list[list[int]]:
        """Those that one neighbour raises. That is known only if there can be no second one in its role."""
        groups = defaultdict(list)
        for flag in flags:
            role = self._flags[flag].role
            groups[role, 0 if self._pair.is_functional(-role) else flag].append(flag)
        return list(groups.values())

    def _trace(self, flags: list[int], point: Set[int], steps: int) -> Trace | None:
        own = list(filter(point.__contains__, self._there))
        literals = list(map(self._there.__getitem__, own))
        # Past the budget, a flag may come from anywhere.
        is_last = steps == 0 and self._steps < self._single.budgets.flag_steps
        raising = [*self._raising(flags), *(-self._here[each] for each in self._flags if is_last)]
        while True:
            given, sat = [*raising, *self._switched(steps - 1)], self._solver()
            sat.prefer(self._lacking)
            if (model := sat.model([*given, *literals])) is None:
                core = set(sat.core(literals, given))
                self._add_invariant(_Invariant(flags, list(compress(own, map(core.__contains__, literals))), steps))
                return None
            source = set(compress(self._there, map(model.__contains__, map(self._here.__getitem__, self._there))))
            behind = list[Trace]()
            likes = {each: next(filter(model.__contains__, self._flags[each].sources)) for each in flags}
            needed = (self._flags[each].sources[like] for each, like in likes.items())
            for others in self._together(dict.fromkeys(chain(*needed))) if steps else ():
                if (found := self._trace(others, source, steps - 1)) is None:
                    break
                behind.append(found)
            else:
                return Trace(-self._flags[flags[0]].role, source, behind, list(likes.values()))

    def _add_invariant(self, invariant: _Invariant) -> None:
        self._invariants[switch := self._flips.variable()] = invariant
        self.hold(clause := [-switch, *denied(invariant.flags), *denied(invariant.literals)])
        self._flips.clauses.append(clause)

    def _raising(self, flags: list[int]) -> list[int]:
        return [self._pair.link(0, self._flags[flags[0]].role), *(self._flags[each].is_raised for each in flags)]

    def _switched(self, steps: int) -> list[int]:
        return [*(each.switch for each in self._flags.values()), *map(self._here.__getitem__, self.switches(steps))]

    def _solver(self) -> Sat:
        """Most proofs need none."""
        pair = self._pair
        self._sat = self._sat or Sat([*pair.kept_clauses, *pair.closure_clauses], pair.width, self._allowance)
        self._sat.extend(self._clauses, self._variables)
        self._clauses = []
        return self._sat

    def _variable(self) -> int:
        self._variables += 1
        return self._variables
