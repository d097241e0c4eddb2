"""Replacing each fresh name by the bodies that derive it, which are called its definitions.

A name with endlessly many definitions, or with so many that the clauses would multiply, becomes a helper class.
A definition that entails another is dropped, and the clauses that prove the entailment are kept in its place.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, product
from math import prod

import networkx as nx

from repairkit.rewriting.datalog.clauses import CLASH, Body, Clause, Lit, Use, rename, tidy, variables
from repairkit.rewriting.datalog.engine import Background
from repairkit.rewriting.datalog.simplify import Simplifier
from repairkit.rewriting.normal.normal_form import Omission, Why
from repairkit.rewriting.normal.symbols import BOTTOM, CONSTANTS, SAME, TOP, Kind


@dataclass(frozen=True, slots=True, eq=False)
class _Definition:
    """A body that derives a name at variable 0."""

    body: Body
    why: Why = ()
    nesting: Mapping[int, int] = field(default_factory=dict)


@dataclass(frozen=True)
class Unfolding:
    clauses: list[Clause]
    omissions: list[Omission]


class _Overflow(Exception):
    def __init__(self, *names: int) -> None:
        self.names = names


def unfold(
    clauses: Sequence[Clause], background: Background, simplifier: Simplifier, extra_rules: int, helpers: bool
) -> Unfolding:
    """`extra_rules` is how many more clauses an unfolding may cost than a helper class would."""
    return _Unfolder(clauses, background, simplifier, extra_rules, helpers).run()


class _Unfolder:
    def __init__(
        self, clauses: Sequence[Clause], background: Background, simplifier: Simplifier, extra_rules: int, helpers: bool
    ) -> None:
        symbols, self._budgets = background.symbols, background.budgets
        self._symbols, self._simplifier, self._extra_rules, self._allows_helpers = (
            symbols,
            simplifier,
            extra_rules,
            helpers,
        )
        self._deriving: dict[int, list[Clause]] = defaultdict(list)
        self._goals: list[Clause] = []
        self._graph: nx.DiGraph[int] = nx.DiGraph()
        for clause in clauses:
            if clause.use is not Use.GIVEN:
                name = clause.head[0]
                is_goal = not symbols.is_fresh(name) and symbols.kind(name) is not Kind.END
                (self._goals if is_goal else self._deriving[name]).append(clause)
                self._graph.add_edges_from((used, BOTTOM if is_goal else name) for used in self._names(clause))
        self._graph.add_edges_from((end, BOTTOM) for end in symbols.having(Kind.END))
        self._graph.add_node(BOTTOM)
        self._needed = nx.ancestors(self._graph, BOTTOM)
        users = [*self._goals, *(clause for name in self._needed for clause in self._deriving[name])]
        self._uses = Counter(name for clause in users for name in self._names(clause))
        self._definitions: dict[int, list[_Definition]] = {}
        self._cut_short: set[int] = set()
        self._found: dict[tuple[Body, Lit], Clause] = {}
        self._omissions: dict[frozenset[int], Omission] = {}

    def run(self) -> Unfolding:
        # A name that holds of everything needs no other definition, and would be costly as a helper.
        everything = ((TOP, 0),)
        for fact, why in self._simplifier.closure(everything).facts.items():
            if fact[1:] == (0,) and fact[0] in self._needed:
                self._definitions[fact[0]] = [_Definition(everything, why)]
        pending = self._components(self._needed - self._definitions.keys())
        while pending:
            names = pending.pop()
            try:
                self._define(names)
            except _Overflow as overflow:
                for name in names:
                    self._definitions.pop(name, None)
                for name in overflow.names:
                    self._give_up(name)
                pending += self._components(set(names) - self._definitions.keys())
        for clause in self._goals:
            self._unfold_goal(clause)
        for end in self._symbols.having(Kind.END):
            self._report_paths(end)
        return Unfolding(
            [each for each in self._found.values() if not self._is_trivial(each)], list(self._omissions.values())
        )

    def _is_trivial(self, clause: Clause) -> bool:
        """Whether it says that a constant is itself, as `r max 1 {c}` does."""
        ends = ({lit[0] for lit in clause.body if lit[1:] == (end,)} for end in clause.head[1:])
        return clause.head[0] == SAME and any(self._symbols.kind(each) in CONSTANTS for each in set.intersection(*ends))

    def _names(self, clause: Clause) -> list[int]:
        return [lit[0] for lit in clause.body if self._symbols.is_fresh(lit[0])]

    def _components(self, names: set[int]) -> list[list[int]]:
        """The groups of names that define each other, with those that depend on no others last."""
        graph: nx.DiGraph[int] = nx.DiGraph()
        graph.add_nodes_from(sorted(names))
        graph.add_edges_from((name, user) for name in sorted(names) for user in self._graph[name] if user in names)
        groups = nx.condensation(graph)
        return [sorted(groups.nodes[group]["members"]) for group in nx.topological_sort(groups)][::-1]

    def _define(self, names: list[int]) -> None:
        self._definitions |= {name: [] for name in names}
        tried: set[tuple[object, ...]] = set()
        lessons: list[Clause] = []
        clauses = sorted((clause for name in names for clause in self._deriving[name]), key=lambda c: len(c.body))
        count = -1
        while count < len(tried):
            count = len(tried)
            for clause in clauses:
                for parts in self._choices(clause, open_names=names):
                    if (clause, *parts) not in tried:
                        tried.add((clause, *parts))
                        lessons += self._offer(clause, parts, names)
        for lesson in lessons:
            self._emit(lesson)
        for name in names:
            if (len(self._definitions[name]) - 1) * (self._uses[name] - 1) > self._extra_rules and self._may_help(name):
                self._promote(name)

    def _offer(self, clause: Clause, parts: tuple[_Definition, ...], group: list[int]) -> list[Clause]:
        """Adds a definition unless it entails a known one. Returns the clauses that dropping definitions relies on."""
        if self._simplifier.is_exhausted:
            raise _Overflow(*group)
        name, known = clause.head[0], self._definitions[clause.head[0]]
        body, head, why = self._simplifier.shrink(*self._substitute(clause, parts))
        if head == CLASH:
            return [Clause(body, head, why)]
        for other in known:
            if (lessons := self._simplifier.lessons(body, other.body)) is not None:
                return lessons
        nesting = {other: max((part.nesting.get(other, 0) for part in parts), default=0) for other in group}
        nesting[name] += 1
        recursive = sum(max(other.nesting.values()) > 1 for other in known) if max(nesting.values()) > 1 else 0
        is_endless = nesting[name] > self._budgets.nesting or recursive >= self._budgets.recursive_definitions
        if is_endless or len(known) >= self._budgets.definitions or len(body) > self._budgets.body_size:
            if name not in self._cut_short:
                raise _Overflow(name)
            return []
        replaced = {other: self._simplifier.lessons(other.body, body) for other in known}
        known[:] = [other for other in known if replaced[other] is None]
        known.append(_Definition(body, why, {other: depth for other, depth in nesting.items() if depth}))
        return [lesson for lessons in replaced.values() for lesson in lessons or ()]

    def _choices(self, clause: Clause, open_names: Sequence[int] = ()) -> Iterator[tuple[_Definition, ...]]:
        """Each way to pick a definition for the clause's names, once helpers have made the ways few enough."""
        names = self._names(clause)
        self._extra_rules = 0 if self._simplifier.is_exhausted else self._extra_rules
        sizes = {name: len(self._definitions[name]) for name in names}
        if prod(sizes[name] for name in names) - sum(sizes.values()) > self._extra_rules:
            wide = []
            for name in sorted(filter(self._may_help, sizes), key=lambda name: -sizes[name]):
                total = prod(1 if other in wide else sizes[other] for other in names)
                if total - total / sizes[name] ** names.count(name) > sizes[name]:
                    wide.append(name)
            for name in wide:
                if name not in open_names:
                    self._promote(name)
            if unfinished := [name for name in wide if name in open_names]:
                raise _Overflow(*unfinished)
        choices = [list(self._definitions[name]) for name in names]
        most = self._extra_rules + sum(map(len, choices)) + self._budgets.definitions
        if prod(map(len, choices)) > most:
            self._omit(clause.head[0], (clause.why, *(each.why for choice in choices for each in choice)))
            most = self._extra_rules
        return islice(product(*choices), most)

    def _substitute(self, clause: Clause, parts: Iterable[_Definition]) -> tuple[Body, Lit, Why]:
        body = [lit for lit in clause.body if not self._symbols.is_fresh(lit[0])]
        places = [lit[1] for lit in clause.body if self._symbols.is_fresh(lit[0])]
        offset, why = len(variables(clause.body)), [clause.why]
        for place, part in zip(places, parts, strict=True):
            size = len(variables(part.body))
            body += [rename(lit, [place, *range(offset, offset + size)]) for lit in part.body]
            offset += size
            why.append(part.why)
        return *tidy(body, clause.head), tuple(why)

    def _may_help(self, name: int) -> bool:
        return self._allows_helpers and self._symbols.tested_role(name) is None

    def _promote(self, name: int) -> None:
        """Makes a helper class of a name whose definitions are complete."""
        for definition in self._definitions[name]:
            self._emit(Clause(definition.body, (name, 0), definition.why))
        self._definitions[name] = [_Definition(((name, 0),))]

    def _give_up(self, name: int) -> None:
        if self._may_help(name):
            self._definitions[name] = [_Definition(((name, 0),))]
            self._goals += self._deriving[name]
        else:
            self._cut_short.add(name)
            if self._symbols.tested_role(name) or self._simplifier.is_exhausted:
                self._definitions[name] = []
            self._omit(name, tuple(clause.why for clause in self._deriving[name]))

    def _omit(self, name: int, why: Why) -> None:
        if role := self._symbols.tested_role(name):
            reason = "its facts may follow from endless or too many paths through anonymous individuals"
            omission = Omission(frozenset({role}), reason, why, roles_only=True)
        else:
            omission = Omission(frozenset({name}), "without helper classes, its rewriting is endless or too large", why)
        self._omissions.setdefault(omission.heads, omission)

    def _unfold_goal(self, clause: Clause) -> None:
        if not self._names(clause) and not isinstance(clause.why, tuple):
            self._found.setdefault((clause.body, clause.head), clause)
            return
        for parts in self._choices(clause):
            self._emit(Clause(*self._substitute(clause, parts), clause.use))

    def _emit(self, clause: Clause) -> None:
        body, head = tidy([lit for lit in clause.body if self._symbols.kind(lit[0]) is not Kind.START], clause.head)
        why = clause.why
        if clause.use is Use.PLAIN and head not in body:
            body, head, why = self._simplifier.shrink(body, head, why)
        if head not in body:
            self._found.setdefault((body, head), Clause(body, head, why, clause.use))

    def _report_paths(self, end: int) -> None:
        """Each definition of END is a path from START, and so gives a fact of the tested property."""
        for definition in self._definitions.get(end, ()):
            start = next(lit for lit in definition.body if self._symbols.kind(lit[0]) is Kind.START)
            self._emit(Clause(definition.body, (*self._symbols.parts(end), start[1], 0), definition.why, Use.RESIDUAL))
