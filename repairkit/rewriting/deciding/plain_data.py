"""Facts over the ontology's own terms from which a body with fresh names follows.

A fresh name holds only where one of its clauses gives it. So if every way to unfold the names fails, no data will do.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Sequence
from itertools import count
from typing import NamedTuple

from repairkit.rewriting.datalog.clauses import Body, Clause, Lit, Use, rename, variables
from repairkit.rewriting.datalog.engine import Closure
from repairkit.rewriting.deciding.lemmas import as_state
from repairkit.rewriting.normal.symbols import TOP, Kind, Symbols

Check = Callable[[Body], Closure | None]
"""What follows from some facts, or None if neither they nor any more will do."""


class PlainFacts(NamedTuple):
    facts: Body | None
    are_none: bool = False
    """Whether it is sure that there are none."""


def beside(data: Sequence[Lit], lits: Iterable[Lit], names: dict[int, int]) -> list[Lit]:
    """The literals with these names for some variables, and names that the data lacks for the others."""
    listed, fresh = list(lits), count(max([-1, *variables(data), *names.values()]) + 1)
    names = {each: names[each] if each in names else next(fresh) for each in variables(listed)}
    return [rename(lit, names) for lit in listed]


class PlainData:
    def __init__(self, clauses: Iterable[Clause], symbols: Symbols, tries: int) -> None:
        self._symbols, self._tries = symbols, tries
        self._definitions: dict[int, list[Clause]] = defaultdict(list)
        """For a fresh name, the clauses that data can set off, the one that needs the least first."""
        sizes: dict[int, int] = {}
        waiting: dict[int, list[Clause]] = defaultdict(list)
        offers: list[tuple[int, int, Clause]] = []
        numbers = count()

        def offer(clause: Clause) -> None:
            names = [self._name(lit) for lit in clause.body if symbols.is_fresh(lit[0])]
            if (lacking := next((each for each in names if each not in sizes), None)) is not None:
                waiting[lacking].append(clause)
            else:
                size = len(clause.body) - len(names) + sum(map(sizes.__getitem__, names))
                heapq.heappush(offers, (size, next(numbers), clause))

        for clause in clauses:
            is_test = any(symbols.kind(lit[0]) in (Kind.START, Kind.END) for lit in clause.body)
            if symbols.is_fresh(clause.head[0]) and clause.use is not Use.GIVEN and not is_test:
                offer(clause)
        while offers:
            size, _, clause = heapq.heappop(offers)
            self._definitions[name := self._name(clause.head)].append(clause)
            sizes.setdefault(name, size)
            for each in waiting.pop(name, ()):
                offer(each)

    def find(self, body: Sequence[Lit], check: Check, undefined: Container[int] = ()) -> PlainFacts:
        """The body's variables keep their names. The `undefined` names may have clauses that are not known here."""
        plain, fresh = self._split(body)
        pending = [(plain, [(lit, Body()) for lit in fresh])]
        is_sure, own = True, variables(body)
        for _ in range(self._tries):
            if not pending:
                return PlainFacts(None, is_sure)
            plain, rest = pending.pop()
            if (closure := check((*plain, *(lit for lit, _ in rest)))) is None:
                continue
            if not rest:
                names = {each: each if each in own else closure.representative(each) for each in variables(plain)}
                return PlainFacts(tuple(dict.fromkeys(rename(lit, names) for lit in plain)))
            (lit, above), *rest = sorted(rest, key=lambda each: len(self._definitions[self._name(each[0])]))
            name, taken = self._name(lit), [*body, *plain, *(each for each, _ in rest)]
            # The closure has a state only where the rules need it.
            is_sure &= name not in undefined and self._symbols.kind(name) is not Kind.STATE
            for clause in reversed(self._definitions[name]):
                more, fresh = self._split(beside(taken, clause.body, {clause.head[1]: lit[1]}))
                if {(self._name(each), each[1]) for each in fresh}.isdisjoint(path := (*above, (name, lit[1]))):
                    if {*map(self._name, fresh)}.isdisjoint(each for each, _ in path):
                        pending.append(((*plain, *more), [*((each, path) for each in fresh), *rest]))
                    else:
                        is_sure = False
        return PlainFacts(None, is_sure and not pending)

    def _split(self, body: Sequence[Lit]) -> tuple[Body, Body]:
        is_fresh = self._symbols.is_fresh
        plain = tuple(lit for lit in body if not is_fresh(lit[0]) and (lit[0] != TOP or len(body) == 1))
        return plain, tuple(lit for lit in body if is_fresh(lit[0]))

    def _name(self, lit: Lit) -> int:
        return as_state(lit, self._symbols)[0]
