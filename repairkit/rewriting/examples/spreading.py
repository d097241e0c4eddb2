"""From a rule that is not applied to data for each term that loses a fact by it, the smallest first.

    B(x), C(x) → D(x) is not applied      D(x), r(y, x) → E(y)
    ──────────────────────────────────────────────────────────
              B(x), C(x), r(y, x) loses E(y)

The closure of the data under all rules shows what is entailed, and that under the applied ones what is derived.
"""

from __future__ import annotations

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field
from itertools import count

from repairkit.logic.fixpoints import needed
from repairkit.logic.minimal import minimal_subset
from repairkit.rewriting.datalog.clauses import CLASH, Body, Clause, Lit, Use, rename, tidy, variables
from repairkit.rewriting.datalog.engine import Closure, Program
from repairkit.rewriting.deciding.plain_data import PlainData, beside
from repairkit.rewriting.normal.symbols import CONSTANTS, SAME, TOP
from repairkit.rewriting.saturation.lowering import by_any_path
from repairkit.rewriting.saturation.program import HornProgram


@dataclass(frozen=True)
class LosingData:
    """A clause whose body is data that loses its head, and the rule that is to blame."""

    clause: Clause
    seed: Clause


@dataclass(frozen=True, order=True)
class _Data:
    size: int
    number: int
    facts: Body = field(compare=False)
    seed: Clause = field(compare=False)
    """Its variables are those of the facts."""


class Spreading:
    def __init__(self, lower: HornProgram, rules: Sequence[Clause], applied: Sequence[Clause]) -> None:
        """`rules` are those of a rewriting, of which the reasoner has only the `applied` ones."""
        self._symbols, self._budgets, background = lower.symbols, lower.budgets, lower.facts.background
        self._true = Program(lower.clauses, background)
        self._applied = Program([*applied, *(each for each in lower.clauses if each.use is Use.GIVEN)], background)
        self._plain = PlainData(lower.clauses, lower.symbols, self._budgets.unfoldings)
        self._rules = [each for each in rules if each.head != CLASH and each.head[0] != SAME]
        self._using: dict[int, list[tuple[Lit, Clause]]] = defaultdict(list)
        for rule in sorted(self._rules, key=lambda each: len(each.body)):
            for lit in rule.body if len(rule.body) > 1 else ():
                self._using[lit[0]].append((lit, rule))
        self._numbers = count()

    def examples(self, seeds: Iterable[Clause], wanted: Set[int]) -> Mapping[int, list[LosingData]]:
        """Each seed is entailed. The wanted predicates get a few examples each, as far as the budget goes."""
        found: dict[int, list[LosingData]] = {each: [] for each in wanted}
        leading = needed((([lit[0] for lit in each.body], each.head[0]) for each in self._rules), wanted)
        most, spread, sown = self._budgets.examples_per_term, Counter[int](), Counter[int]()
        pending: list[_Data] = []
        for seed in sorted(seeds, key=lambda seed: len(seed.body)):
            if sown[seed.head[0]] < most and self._has_work(0.5):
                facts = self._plainly(seed.body, seed.head)
                sown[seed.head[0]] += facts is not None
                pending += [] if facts is None else [self._data(facts, seed)]
        heapq.heapify(pending)
        while pending and self._has_work(1):
            data = heapq.heappop(pending)
            for fact in self._lost(data):
                if fact[0] in found and len(found[fact[0]]) < most:
                    found[fact[0]] += self._smallest(data, fact)
                if spread[fact[0]] < most and fact[0] != SAME:
                    spread[fact[0]] += 1
                    leading -= {fact[0]} if spread[fact[0]] == most else set()
                    for wider in self._wider(data, fact, leading) if fact[0] in self._using else ():
                        heapq.heappush(pending, wider)
        return {term: sorted(its, key=lambda each: len(each.clause.body)) for term, its in found.items()}

    def misses(self, facts: Iterable[Lit], fact: Lit) -> bool:
        return self._applied.closure(facts).why(fact) is None

    def _has_work(self, share: float) -> bool:
        return self._true.work + self._applied.work < share * self._budgets.example_work

    def _data(self, facts: Body, seed: Clause) -> _Data:
        return _Data(len(facts), next(self._numbers), facts, seed)

    def _plainly(self, body: Body, goal: Lit) -> Body | None:
        """Data for the body that is consistent, keeps its individuals apart, and does not give the goal away."""
        own = [each for each in variables(body) if goal[0] != SAME or each != goal[2]]

        def check(facts: Body) -> Closure | None:
            closure = self._true.closure(facts)
            is_plain = closure.clash is None and len(set(map(closure.representative, own))) == len(own)
            return closure if is_plain and self.misses(facts, goal) else None

        return self._plain.find(body, check).facts

    def _entailed(self, facts: Sequence[Lit], seed: Clause) -> Closure:
        """The seed's own variables must be kept apart for it to apply, which the caller has seen to."""
        return Closure(self._true, [*((fact, ()) for fact in facts), (seed.head, seed.why)])

    def _lost(self, data: _Data) -> list[Lit]:
        entailed, applied = self._entailed(data.facts, data.seed), self._applied.closure(data.facts)
        if entailed.clash is not None:
            return []
        if data.seed.head[0] == SAME:
            return [data.seed.head]
        if entailed.merges:
            return []
        own = set(variables(data.facts))
        return [
            fact
            for fact in entailed.facts
            if fact[0] != TOP and not own.isdisjoint(fact[1:]) and applied.why(fact) is None
            if self._symbols.kind(fact[0]) not in CONSTANTS
        ]

    def _wider(self, data: _Data, fact: Lit, goals: Set[int]) -> Iterator[_Data]:
        """The data with the other premises of each rule that the lost fact is one of."""
        tries, facts = Counter[int](), (*data.facts, *self._names(fact))
        entailed = self._entailed(data.facts, data.seed)
        for lit, rule in self._using[fact[0]]:
            head, names = rule.head[0], dict(zip(lit[1:], fact[1:], strict=True))
            is_match = rename(lit, names) == fact
            if is_match and head in goals and tries[head] < self._budgets.examples_per_term and self._has_work(1):
                goal, *body = beside([*facts, *data.seed.body], [rule.head, *rule.body], names)
                if lacking := [each for each in body if entailed.why(each) is None]:
                    wider = self._plainly((*facts, *lacking), goal)
                    tries[head] += wider is not None
                    yield from [] if wider is None else [self._data(wider, data.seed)]

    def _names(self, fact: Lit) -> list[Lit]:
        """A negative node is a constant."""
        return [(-node, node) for node in fact[1:] if node < 0]

    def _smallest(self, data: _Data, fact: Lit) -> list[LosingData]:
        def suffice(some: list[Lit]) -> bool:
            closure = self._true.closure(some := [*some, *names])
            is_whole = set(variables(some)) >= set(fact[1:]) and all(self._has(closure, e) for e in data.seed.body)
            return is_whole and self._entailed(some, data.seed).why(fact) is not None

        names = [lit for lit in (*data.facts, *self._names(fact)) if self._symbols.kind(lit[0]) in CONSTANTS]
        if not suffice(rest := [lit for lit in data.facts if lit not in names]):
            return []
        facts = minimal_subset(rest, suffice)
        facts += [lit for lit in names if lit[1] in variables([*facts, fact]) or lit in data.seed.body]
        closure, entailed = self._true.closure(facts), self._entailed(facts, data.seed)
        if (why := entailed.why(fact)) is None or not all(self._has(closure, lit) for lit in data.seed.body):
            return []
        premises = tuple(closure.why(lit) or () for lit in data.seed.body)
        return [LosingData(Clause(*tidy(facts, fact), (why, premises)), data.seed)]

    def _has(self, closure: Closure, lit: Lit) -> bool:
        return lit[0] == TOP or closure.why(lit) is not None or closure.why(by_any_path(lit, self._symbols)) is not None
