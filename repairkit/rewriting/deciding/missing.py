"""The entailed clauses that a program lacks, as a search turns them up."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import dataclass
from functools import cache, partial
from itertools import product

from repairkit.logic.minimal import minimal_subset
from repairkit.rewriting.datalog.clauses import CLASH, Body, Clause, Lit
from repairkit.rewriting.datalog.engine import Closure
from repairkit.rewriting.datalog.simplify import entails
from repairkit.rewriting.deciding.frame import Frame
from repairkit.rewriting.deciding.lemmas import lemma
from repairkit.rewriting.deciding.plain_data import PlainData, PlainFacts
from repairkit.rewriting.deciding.search import Shortfall, ShortfallSearch
from repairkit.rewriting.deciding.solver import Allowance
from repairkit.rewriting.saturation.program import HornProgram


@dataclass(frozen=True)
class MissingClause:
    clause: Clause
    frame: Frame
    body: list[int]
    target: int


class MissingClauses:
    def __init__(self, lower: HornProgram, singles: Sequence[Clause]) -> None:
        """`singles` are lemmas with one premise, which the program is sure to get."""
        self._lower, self._symbols, self._singles = lower, lower.symbols, singles
        self._plain = PlainData(lower.clauses, lower.symbols, lower.budgets.unfoldings)
        self._generality = cache(lambda lit: len(lower.whole.closure([lit]).facts))
        self._void: list[list[int]] = []
        """Variables that no consistent data gives one individual together."""

    def of(self, search: ShortfallSearch, earlier: Iterable[MissingClause]) -> Iterator[MissingClause | Shortfall]:
        """Those that the earlier ones do not give. A shortfall that is not entailed comes as it is."""
        frame = search.frame
        undefined = {atom for each in search.targets if self._symbols.is_fresh(atom := frame.meanings[each][0])}
        self._load(search, earlier, self._void if not undefined else ())
        while (shortfall := search.next()) is not None:
            if not shortfall.is_entailed:
                yield shortfall
                search.close(shortfall.closure, shortfall.target)
                continue
            search.close(body := self._general(search, shortfall), shortfall.target)
            lits, head = lemma(frame.body(body), frame.meanings[shortfall.target])
            if not self._data(lits, head, undefined, search.allowance).are_none:
                yield MissingClause(
                    Clause(lits, head, frame.reasons.why([*body, -shortfall.target])), frame, body, shortfall.target
                )
            elif len(frame.nodes) == 1 and (is_void := partial(self._is_void, search, undefined))(body):
                self._void.append(minimal_subset(body, is_void))
                search.close(self._void[-1], None)

    def is_possible(self, atom: int) -> bool:
        def check(facts: Body) -> Closure | None:
            return closure if (closure := self._lower.whole.closure(facts)).clash is None else None

        return not self._plain.find([(atom, 0)], check).are_none

    def _load(self, search: ShortfallSearch, earlier: Iterable[MissingClause], void: Iterable[list[int]]) -> None:
        frame = search.frame
        for body, node in product(void, frame.nodes):
            search.close([frame.moved(each, node) for each in body], None)
        for each in earlier:
            if len(each.frame.nodes) <= 2 and not self._symbols.is_fresh(each.clause.head[0]):
                for *body, head in frame.images(each.frame, [*each.body, each.target]):
                    search.close(body, head)

    def _general(self, search: ShortfallSearch, shortfall: Shortfall) -> list[int]:
        """The most specific facts are dropped first, so that one lemma stands for many."""

        def specific(variable: int) -> tuple[int, int]:
            lit = search.frame.meanings.get(variable)
            return (4, 0) if lit is None else (len(lit), self._generality((lit[0], *range(len(lit) - 1))))

        ordered = sorted(shortfall.closure, key=specific)
        return minimal_subset(ordered, partial(search.entails, target=shortfall.target))

    def _is_void(self, search: ShortfallSearch, undefined: Set[int], body: list[int]) -> bool:
        return self._data(tuple(search.frame.body(body)), CLASH, undefined, search.allowance).are_none

    def _data(self, body: Body, head: Lit, undefined: Set[int], allowance: Allowance) -> PlainFacts:
        """Data that gives the body, and on which the rules give neither the head nor a clash."""
        given = [each.body[0] for each in self._singles if each.head == head and len(each.body[0]) == 2]

        def check(facts: Body) -> Closure | None:
            closure = allowance.closure(self._lower.whole, facts)
            return None if entails(closure, head) or not closure.facts.keys().isdisjoint(given) else closure

        return self._plain.find(body, check, undefined)
