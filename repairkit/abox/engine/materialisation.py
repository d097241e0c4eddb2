"""A datalog engine for much data. It works on whole sets of facts at a time, and can take additions back.

A literal is a predicate and one or two terms. A term is a node, or if it is negative a variable.

>>> model = Materialisation([EngineRule(((PARENT, -1, -2),), (PERSON, -1))])
>>> with model.assuming([(PARENT, 7, 8)]):
...     (PERSON, 7) in model
True
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Set
from contextlib import contextmanager
from dataclasses import dataclass, field

from repairkit.abox.engine.relations import Fact, Relations, grouped, substituted, unified, variables
from repairkit.formats.loading.table import BITS, LOW
from repairkit.rewriting.datalog.clauses import Body, Lit
from repairkit.rewriting.normal.normal_form import Why
from repairkit.rewriting.normal.symbols import BOTTOM, SAME

CLASH: Fact = (BOTTOM, 0)
Trail = list[tuple[int, set[int]]]


@dataclass(frozen=True, slots=True)
class EngineRule:
    body: Body
    head: Lit
    why: Why = field(default=(), compare=False)


class Materialisation(Relations):
    """Facts, closed under rules. It holds no fact that says of a node that it is the same as itself."""

    def __init__(self, rules: Iterable[EngineRule] = (), facts: Mapping[int, Set[int]] | None = None) -> None:
        super().__init__()
        self.rules: dict[EngineRule, None] = {}
        self.deriving: dict[int, list[EngineRule]] = defaultdict(list)
        self._watching: dict[int, list[tuple[EngineRule, Lit]]] = defaultdict(list)
        self.add(facts or {})
        self.add_rules(rules)

    def add_rules(self, rules: Iterable[EngineRule]) -> None:
        new = [rule for rule in dict.fromkeys(rules) if rule not in self.rules]
        self.rules |= dict.fromkeys(new)
        derived: dict[int, set[int]] = defaultdict(set)
        for rule in new:
            self.deriving[rule.head[0]].append(rule)
            for lit in rule.body:
                self._watching[lit[0]].append((rule, lit))
            derived[rule.head[0]] |= self._heads(rule, rule.body[0], self.sets[rule.body[0][0]])
        self.add(derived)

    def add(self, facts: Mapping[int, Set[int]], trail: Trail | None = None) -> None:
        pending: dict[int, set[int]] = {}

        def insert(predicate: int, members: Set[int]) -> None:
            new = set(members) if predicate not in self.sets else members - self.sets[predicate]
            if new := {pair for pair in new if pair >> BITS != pair & LOW} if predicate == SAME else new:
                self.insert(predicate, new)
                pending.setdefault(predicate, set()).update(new)
                if trail is not None:
                    trail.append((predicate, set(new)))

        for predicate, members in facts.items():
            insert(predicate, members)
        while pending:
            delta = pending.pop(predicate := next(iter(pending)))
            for rule, lit in self._watching.get(predicate, ()):
                insert(rule.head[0], self._heads(rule, lit, delta))

    def undo(self, trail: Trail) -> None:
        while trail:
            self.remove(*trail.pop())

    @contextmanager
    def assuming(self, facts: Iterable[Fact]) -> Iterator[None]:
        trail: Trail = []
        try:
            self.add(grouped(facts), trail)
            yield
        finally:
            self.undo(trail)

    def derivations(self, fact: Fact) -> Iterator[tuple[EngineRule, Body]]:
        """Each rule that gives a fact from facts of the model, with those."""
        for rule in self.deriving.get(fact[0], ()):
            if all(self.sets.get(lit[0]) for lit in rule.body) and (binding := unified(rule.head, fact)) is not None:
                yield from ((rule, body) for body in self.instances(tuple(substituted(rule.body, binding))))

    def uses(self, fact: Fact) -> Iterator[tuple[Fact, Body]]:
        """Each fact that a rule gives from this one, with the other premises."""
        for rule, lit in self._watching.get(fact[0], ()):
            if (binding := unified(lit, fact)) is not None:
                head, *rest = substituted((rule.head, *(other for other in rule.body if other != lit)), binding)
                names = variables(rest)
                for row in self.matches(rest, names):
                    derived, *premises = substituted((head, *rest), dict(zip(names, row, strict=True)))
                    if derived in self:
                        yield derived, tuple(premises)

    def _heads(self, rule: EngineRule, lit: Lit, delta: Set[int]) -> Set[int]:
        """At least what a rule gives when `lit` is matched in `delta`."""
        head, sets = rule.head, self.sets
        rest = [other for other in rule.body if other is not lit]
        if not (delta and all(sets.get(other[0]) for other in rest)):
            return frozenset()
        if max(lit[1:]) < 0 and all(other[1:] == lit[1:] for other in rest) and len(set(lit[1:])) == len(lit) - 1:
            for other in rest:
                delta = delta & sets[other[0]]
            if head[1:] == lit[1:] or not delta:
                return delta
            if head[1:] == lit[1:2]:
                return {pair >> BITS for pair in delta}
            if head[1:] == lit[2:]:
                return {pair & LOW for pair in delta}
            if head[1:] == lit[:0:-1]:
                return {(pair & LOW) << BITS | pair >> BITS for pair in delta}
        is_few = all(len(delta) <= 8 * len(sets[other[0]]) for other in rest)
        rows = self.matches(rest, head[1:], (lit, delta)) if is_few else self.matches(rule.body, head[1:])
        return {one << BITS | other for one, other in rows} if len(head) == 3 else {one for (one,) in rows}
