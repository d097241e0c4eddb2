"""Conjunctive queries whose variables may match implied individuals, as queries over the data's own.

A variable with one neighbour is folded into a new class of that neighbour, defined by a new axiom. The rewriter then
finds the rules for that class as for any other, so no implied individual is ever built, and none can match falsely.

    r(x, y), s(x, y), B(y)        becomes        Q(x),  with  ∃(r ⊓ s).B ⊑ Q

Implied individuals form trees. So if any other variable matches one, the deepest such variable has all its neighbours
at its parent. Each way to make them one is a further query, in which that variable can be folded.
"""

from __future__ import annotations

from collections.abc import Iterator, Set
from dataclasses import dataclass

from repairkit.abox.engine.facts import Facts
from repairkit.abox.engine.relations import DISTINCT, substituted, variables
from repairkit.rewriting.datalog.clauses import Body, Lit
from repairkit.rewriting.normal.normal_form import NONE, NormalForm, Omission, Origin, Step
from repairkit.rewriting.normal.roles import Roles
from repairkit.rewriting.normal.symbols import CHILD, SAME, TOP

MOST_QUERIES = 2000
JOINED = "the query joins in an implied individual over a property that is transitive, chained, or has a fixed value"
COMPARED = "the query compares a variable with != that could match an implied individual"


@dataclass(frozen=True)
class Conjunction:
    body: Body
    head: tuple[int | None, ...] = ()
    """None for a selected variable that this branch leaves unbound."""


class TooManyQueriesError(Exception):
    pass


class Folding:
    def __init__(self, form: NormalForm, facts: Facts) -> None:
        self._form, self._facts, self._symbols = form, facts, form.symbols
        self._roles = roles = Roles(form)
        self._witnesses = [each.role for each in form.existentials]
        self._has_witnesses = any(not self._symbols.is_data_role(role) for role in self._witnesses)
        fixed = [*(value.role for value in form.values), *form.loops]
        implied = [*self._witnesses, *fixed]
        chained = set(map(abs, roles.chained_from(implied)))
        self._unseen = chained.union(abs(sup) for role in implied for sup in roles.above(role))
        self._unusual = chained.union(abs(sup) for role in fixed for sup in roles.above(role))
        self.omissions: list[Omission] = []

    def unfoldings(self, query: Conjunction, can_equate: bool) -> list[Conjunction]:
        """Adds axioms to the form."""
        found = {self._folded(query): None}
        for each in (pending := list(found)):
            self._omit(each)
            for variable in self._free(each):
                if self._may_be_deepest(each.body, variable):
                    for merged in _merged(each, sorted(_neighbours(each.body, variable)), can_equate):
                        if (folded := self._folded(merged)) not in found:
                            found[folded] = None
                            pending.append(folded)
            if len(found) > MOST_QUERIES:
                raise TooManyQueriesError
        return [
            Conjunction(tuple(sorted({self._anywhere(each, lit) for lit in each.body})), each.head) for each in found
        ]

    def _free(self, query: Conjunction) -> list[int]:
        compared = variables(lit for lit in query.body if lit[0] in (SAME, DISTINCT))
        return [each for each in variables(query.body) if each not in query.head and each not in compared]

    def _folded(self, query: Conjunction) -> Conjunction:
        body = set(query.body)
        while leaf := next((each for each in self._free(query) if self._is_leaf(query.body, each)), None):
            (parent,) = _neighbours(query.body, leaf)
            tests, roles = _tests(query.body, leaf), _roles(query.body, leaf)
            name = self._facts.own_class(f"query:{sorted(tests)}{sorted(roles)}")
            self._form.steps.setdefault(Step(tests, roles, NONE, name))
            if len(roles) > 1:
                self._note(JOINED, self._unusual.intersection(map(abs, roles)), name)
            body = {(name, parent), *(lit for lit in body if leaf not in lit[1:])}
            query = Conjunction(tuple(sorted(body)), query.head)
        return Conjunction(tuple(sorted(body)), query.head)

    def _is_leaf(self, body: Body, variable: int) -> bool:
        others, roles = _neighbours(body, variable), _roles(body, variable)
        if len(others) != 1 or variable in others or not self._unseen.issuperset(map(abs, roles)):
            return False
        return not any(role > 0 and self._symbols.is_data_role(role) for role in roles)

    def _may_be_deepest(self, body: Body, variable: int) -> bool:
        others, down = _neighbours(body, variable), {-role for role in _roles(body, variable)}
        if len(others) < 2 or variable in others or any(r < 0 and self._symbols.is_data_role(r) for r in down):
            return False
        if self._form.at_most:
            return self._unseen.issuperset(map(abs, down))
        return any(down <= self._roles.above(role).keys() for role in self._witnesses)

    def _anywhere(self, query: Conjunction, lit: Lit) -> Lit:
        """A variable that is tied to nothing can match anywhere below any individual."""
        variable = lit[1]
        if not self._has_witnesses or variable not in self._free(query) or _neighbours(query.body, variable):
            return lit
        if not (tests := _tests(query.body, variable)):
            return lit
        name = self._facts.own_class(f"below:{sorted(tests)}")
        self._form.imply(tests, name)
        self._form.steps.setdefault(Step(frozenset({name}), frozenset({-CHILD}), NONE, name, (), Origin.ANONYMOUS))
        return name, variable

    def _omit(self, query: Conjunction) -> None:
        """Where implied individuals are not in a tree, or are compared, the queries here may miss a match."""
        free = self._free(query)
        for variable in variables(query.body) if self._witnesses else ():
            roles = _roles(query.body, variable)
            if variable not in query.head and self._unseen.issuperset(map(abs, roles)):
                if variable not in free:
                    is_compared = any(lit[0] == DISTINCT and variable in lit[1:] for lit in query.body)
                    self._note(COMPARED, set(map(abs, roles or self._witnesses)) if is_compared else set(), SAME)
                else:
                    values = {abs(role) for role in roles if role > 0 and self._symbols.is_data_role(role)}
                    self._note(JOINED, values | self._unusual.intersection(map(abs, roles)), SAME)

    def _note(self, reason: str, roles: Set[int], head: int) -> None:
        def matters(role: int) -> bool:
            reached = {*self._roles.above(role), *self._roles.chained_from([role])}
            return not roles.isdisjoint(map(abs, reached))

        form = self._form
        triggers = [each.trigger for each in form.existentials if matters(each.role)]
        triggers += [each.trigger for each in form.values if matters(each.role)]
        triggers += [atom for role, atom in form.loops.items() if matters(role)]
        if triggers and (self._has_witnesses or reason == COMPARED):
            self.omissions.append(Omission(frozenset({head}), reason, form.blame(*triggers)))


def _edges(body: Body) -> list[Lit]:
    return [lit for lit in body if len(lit) == 3 and lit[0] not in (SAME, DISTINCT)]


def _neighbours(body: Body, variable: int) -> set[int]:
    return {lit[1] if lit[2] == variable else lit[2] for lit in _edges(body) if variable in lit[1:]}


def _roles(body: Body, variable: int) -> frozenset[int]:
    """Those that lead away from the variable."""
    return frozenset(lit[0] if lit[1] == variable else -lit[0] for lit in _edges(body) if variable in lit[1:])


def _tests(body: Body, variable: int) -> frozenset[int]:
    return frozenset(lit[0] for lit in body if lit[1:] == (variable,)) - {TOP}


def _merged(query: Conjunction, terms: list[int], can_equate: bool) -> Iterator[Conjunction]:
    """Each way to make some terms one individual. Two that stand for names may also be two names of one."""
    if len(terms) < 2:
        yield query
        return

    def rank(term: int) -> tuple[bool, bool, int]:
        return term >= 0, term in query.head, term

    lost, kept = sorted(terms[:2], key=rank)
    if lost < 0:
        head = tuple(kept if term == lost else term for term in query.head)
        yield from _merged(
            Conjunction(tuple(substituted(query.body, {lost: kept})), head), [kept, *terms[2:]], can_equate
        )
    if can_equate and (lost >= 0 or lost in query.head):
        moved = [lit if lit[0] in (SAME, DISTINCT) else substituted([lit], {lost: kept})[0] for lit in query.body]
        yield from _merged(Conjunction((*moved, (SAME, lost, kept)), query.head), [kept, *terms[2:]], can_equate)
