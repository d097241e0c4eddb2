"""Which predicates can have a fact in the upper program that the lower one lacks, whatever the data.

Such a fact is in excess. Each predicate keeps a few contexts: sets of facts that the lower program has about the same
individuals. The invariant is that every excess fact has all of one context. A clause of the upper program is then tried
with each excess premise replaced by a context, and if the lower program derives the head from that, it is no excess.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from itertools import product
from math import prod
from typing import TypeAlias

import networkx as nx

from repairkit.rewriting.datalog.clauses import CLASH, Body, Clause, Lit, rename
from repairkit.rewriting.datalog.engine import Closure, Program
from repairkit.rewriting.normal.symbols import BOTTOM, SAME, TOP

Context: TypeAlias = frozenset[Lit]


class ExcessFacts:
    def __init__(
        self,
        lower: Program,
        upper: Sequence[Clause],
        seeds: Iterable[Clause],
        possible: Set[int],
        undecided: Mapping[int, Sequence[int]],
    ) -> None:
        """`seeds` are the clauses of the upper program that the lower lacks, and `possible` what that can derive.

        A body with an `undecided` atom says that the lower program has none of that atom's cases there.
        """
        self.flow: nx.DiGraph[int | Clause] = nx.DiGraph()
        """Leads from each seed, through the predicates whose excess facts it causes."""
        self._lower, self._symbols, self._budgets = lower, lower.background.symbols, lower.background.budgets
        self._end = lower.work + self._budgets.comparison_work
        """Past it, contexts are empty and nothing more is cleared."""
        self._possible, self._undecided = possible, undecided
        self._contexts: dict[int, list[Context]] = defaultdict(list)
        self._pending: deque[tuple[int, Context]] = deque()
        self._tried: dict[tuple[Body, Lit], bool] = {}
        using: dict[int, list[tuple[Lit, Clause]]] = defaultdict(list)
        for clause in upper:
            for lit in clause.body:
                using[lit[0]].append((lit, clause))
        for seed in seeds:
            if all(lit[0] in possible for lit in seed.body):
                self._try(seed.body, seed, [seed])
        while self._pending:
            predicate, context = self._pending.popleft()
            for lit, clause in using[predicate] if context in self._contexts[predicate] else ():
                for body, causes in self._bodies(clause, lit, context):
                    self._try(body, clause, causes)

    def _bodies(self, clause: Clause, excess: Lit, context: Context) -> Iterator[tuple[list[Lit], list[int]]]:
        """What the lower program has when one premise is in excess, for each way in which the others can hold."""
        options = [self._ways(lit) for lit in clause.body if lit != excess]
        if prod(map(len, options)) > self._budgets.context_combinations:
            options = [
                ways if len(ways) == 1 else [([], [cause for _, its in ways for cause in its])] for ways in options
            ]
        for ways in product(*options):
            body = [*(rename(lit, excess[1:]) for lit in context), *(lit for lits, _ in ways for lit in lits)]
            yield body, [excess[0], *(cause for _, causes in ways for cause in causes)]

    def _ways(self, lit: Lit) -> list[tuple[list[Lit], list[int]]]:
        ways = [([rename(each, lit[1:]) for each in context], [lit[0]]) for context in self._contexts.get(lit[0], ())]
        return [([lit], []), *ways] if lit[0] in self._possible else ways

    def _try(self, lits: Iterable[Lit], clause: Clause, causes: Iterable[int | Clause]) -> None:
        head = clause.head
        if head[0] == SAME and any(self._symbols.is_data_role(lit[0]) and lit[2] == head[1] for lit in clause.body):
            head = CLASH
        key = tuple(sorted({*lits, *((TOP, node) for node in head[1:2])})), head
        if key not in self._tried:
            self._tried[key] = self._is_excess(*key)
        if self._tried[key]:
            self.flow.add_edges_from((cause, head[0]) for cause in causes)

    def _is_excess(self, body: Body, head: Lit) -> bool:
        if self._lower.work > self._end:
            self._add(head[0], frozenset())
            return True
        closure = self._lower.closure(body)
        decided = ((case, lit[1]) for lit in body for case in self._undecided.get(lit[0], ()))
        if any(closure.why(fact) is not None for fact in (CLASH, head, *decided)):
            return False
        self._add(head[0], _context(closure, head))
        return True

    def _add(self, predicate: int, context: Context) -> None:
        known = self._contexts[predicate]
        if predicate in (BOTTOM, SAME) or any(other <= context for other in known):
            return
        if len(known) >= self._budgets.contexts:
            context &= max(known, key=lambda other: len(other & context))
        known[:] = [*(other for other in known if not context <= other), context]
        self._pending.append((predicate, context))


def _context(closure: Closure, head: Lit) -> Context:
    """The facts about the head's own individuals, numbered by their places in it."""
    places = {node: place for place, node in enumerate(head[1:])}
    facts = [fact for node in places for fact in closure.about(node) if all(end in places for end in fact[1:])]
    if len(places) < len(head[1:]):
        return frozenset(rename(fact, {head[1]: place}) for fact in facts for place in (0, 1))
    return frozenset(rename(fact, places) for fact in facts)
