"""Making clauses smaller and fewer, by asking the whole program what their bodies entail."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from functools import cache, lru_cache

from repairkit.rewriting.datalog.clauses import CLASH, Body, Clause, Lit, Use, connected, rename, tidy, variables
from repairkit.rewriting.datalog.engine import Background, Closure, Program
from repairkit.rewriting.normal.normal_form import Why, sources
from repairkit.rewriting.normal.symbols import CONSTANTS, RANGES, SAME, TOP, Kind


def is_role_clause(clause: Clause) -> bool:
    """Whether the clause is a property inclusion or chain."""
    return clause.head[0] != SAME and all(len(lit) == 3 for lit in (clause.head, *clause.body))


class Simplifier:
    def __init__(self, clauses: Sequence[Clause], background: Background) -> None:
        self._symbols, self._budgets = background.symbols, background.budgets
        self._program = program = Program(
            [clause for clause in clauses if clause.use in (Use.PLAIN, Use.GIVEN)], background
        )
        roles = Program(
            [clause for clause in clauses if clause.use is Use.PLAIN and is_role_clause(clause)], background
        )
        self.closure = lru_cache(maxsize=5000)(program.closure)
        self._role_closure = lru_cache(maxsize=1000)(roles.closure)
        self._shrunk: dict[tuple[Body, Lit], tuple[Body, Lit, Why] | None] = {}

    @property
    def is_exhausted(self) -> bool:
        return self._program.work > self._budgets.simplifying_work

    def shrink(self, body: Body, head: Lit, why: Why) -> tuple[Body, Lit, Why]:
        """Drops every literal that the head follows without. A contradictory body gets a clash for its head."""
        if self.is_exhausted:
            return body, head, why
        if (body, head) not in self._shrunk:
            self._shrunk[body, head] = self._shrink(body, head)
        return self._shrunk[body, head] or (body, head, why)

    def _shrink(self, body: Body, head: Lit) -> tuple[Body, Lit, Why] | None:
        found = None
        if head != CLASH and (clash := self.closure(body).clash) is not None:
            body, head = tidy(body, CLASH)
            found = body, head, clash
        # An equality can be written as an axiom only in the symmetric shape that it has.
        if head[0] == SAME or len(body) > self._budgets.body_size_to_shrink:
            return found
        while True:
            for smaller, goal in self._smaller(body, head):
                if (why := self.closure(smaller).why(goal)) is not None:
                    body, head, _ = found = smaller, goal, why
                    break
            else:
                return found

    def _smaller(self, body: Body, head: Lit) -> Iterator[tuple[Body, Lit]]:
        """The body without one literal, and without what that cuts off."""
        for lit in sorted(body, key=len, reverse=True):
            if lit[0] == TOP or (self._symbols.kind(lit[0]) in CONSTANTS and len(head) == 3):
                continue
            rest = [other for other in body if other != lit]
            if len(lit) == 2 or lit[2] in connected(rest, [lit[1]]):
                yield tidy(rest, head)
                continue
            for end in lit[1:]:
                cut = connected(rest, [end])
                if cut.isdisjoint(head[1:]):
                    yield tidy([other for other in rest if other[1] not in cut], head)

    def lessons(self, body: Body, other: Body) -> list[Clause] | None:
        """Clauses that take every match of `body` to a match of `other` with the same root, if there are any."""
        self._program.work += 1
        closure = self.closure(body)
        if closure.merges and closure.merges > self._role_closure(body).merges:
            return None
        for binding, _ in closure.matches(other, {0: 0}):
            lits = [rename(lit, binding) for lit in other]
            wanted = [lit for lit in lits if not self._is_given(body, lit)]
            if all(self._can_learn(body, lit) for lit in wanted):
                uses = {2: Use.PLAIN, 3: Use.RESIDUAL}
                return [Clause(*tidy(body, lit), closure.facts[lit], uses[len(lit)]) for lit in wanted]
        return None

    def _is_given(self, body: Body, lit: Lit) -> bool:
        if lit in body or lit[0] == TOP or self._symbols.kind(lit[0]) in RANGES:
            return True
        return lit in self._role_closure(body).facts

    def _can_learn(self, body: Body, lit: Lit) -> bool:
        """A rule for an edge may have no axiom, so no class may rely on one. A path from a START is no class."""
        kinds = {self._symbols.kind(other[0]) for other in body}
        is_allowed = Kind.START in kinds if len(lit) == 3 else self._symbols.kind(lit[0]) is not Kind.INDIVIDUAL
        return is_allowed and set(lit[1:]) <= set(variables(body))


def without_redundant(
    clauses: Sequence[Clause], kept: Container[Clause], given: Sequence[Clause], background: Background
) -> list[Clause]:
    """Drops each clause outside `kept` that the others entail, the most derived first."""
    programs = {
        use: Program([*given, *(each for each in clauses if each.use in (Use.PLAIN, Use.GIVEN, use))], background)
        for use in {each.use for each in clauses}
    }
    depth = {clause: len(sources(clause.why)) for clause in clauses}
    dropped: set[Clause] = set()
    for clause in sorted(clauses, key=lambda clause: (depth[clause], len(clause.body)), reverse=True):
        work = sum(program.work for program in programs.values())
        if clause not in kept and work < background.budgets.simplifying_work // 2:
            dropped.add(clause)
            closure = programs[clause.use].closure(clause.body, dropped)
            if not entails(closure, clause.head):
                dropped.remove(clause)
    return [clause for clause in clauses if clause not in dropped]


def without_void(clauses: Sequence[Clause], given: Sequence[Clause], background: Background) -> list[Clause]:
    """Drops each clause on whose body the others find a clash. It would fire on no consistent data.

    The budget is large, since the probe of each one that is left spoils a batch.
    """
    if all(clause.head != CLASH for clause in clauses):
        return list(clauses)
    program = Program([*given, *(clause for clause in clauses if clause.use is Use.PLAIN)], background)
    dropped: set[Clause] = set()
    may_clash = cache(lambda body: program.closure(body, dropped).clash is not None)
    for clause in clauses:
        if clause.head != CLASH and program.work < 2 * background.budgets.simplifying_work and may_clash(clause.body):
            dropped.add(clause)
            if program.closure(clause.body, dropped).clash is None:
                dropped.remove(clause)
    return [clause for clause in clauses if clause not in dropped]


def entails(closure: Closure, head: Lit) -> bool:
    return closure.clash is not None or closure.why(head) is not None
