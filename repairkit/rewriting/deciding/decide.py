"""The loop for one class: ask for data on which the rules miss a fact of it, add that rule, and ask again.

It ends when there is no such data, or when the rules grow too many or too long. Those are then the class's examples.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, partial

from repairkit.rewriting.datalog.clauses import CLASH, Clause, variables
from repairkit.rewriting.deciding.flips import Flips
from repairkit.rewriting.deciding.frame import Frame, Shape
from repairkit.rewriting.deciding.guards import Guards
from repairkit.rewriting.deciding.lemmas import is_readable
from repairkit.rewriting.deciding.missing import MissingClause, MissingClauses
from repairkit.rewriting.deciding.openness import Openness
from repairkit.rewriting.deciding.search import Shortfall, ShortfallSearch
from repairkit.rewriting.deciding.singles import single_lemmas
from repairkit.rewriting.deciding.solver import Allowance, OutOfWorkError
from repairkit.rewriting.deciding.types import Types
from repairkit.rewriting.deciding.witnesses import Witnesses
from repairkit.rewriting.normal.symbols import Kind
from repairkit.rewriting.result import TOO_LONG, TOO_MANY
from repairkit.rewriting.saturation.program import HornProgram, Normalised

_SHAPES: dict[str, Shape] = {
    "pair": ((0, 1),),
    "path": ((0, 1), (1, 2)),
    "fork": ((0, 1), (0, 2)),
    "triangle": ((0, 1), (0, 2), (1, 2)),
    "long path": ((0, 1), (1, 2), (2, 3)),
}
"""On which data is sought beyond one individual. Each individual can have further edges of which less is known."""


@dataclass
class Decisions:
    lemmas: list[Clause] = field(default_factory=list)
    guaranteed: set[int] = field(default_factory=set)
    """Once the program has all the lemmas."""
    unmended: dict[Clause, str] = field(default_factory=dict)
    """Entailed clauses that the program still lacks, each with the reason."""


class _NoGuaranteeError(Exception):
    def __init__(self, atom: int, held: Sequence[int] = ()) -> None:
        """The atom that could not be made exact, and those that neighbours kept on the way."""
        self.atom, self.held = atom, held


class Decider:
    def __init__(self, source: Normalised, lower: HornProgram, room: int, with_edges: bool) -> None:
        """It may add `room` lemmas. Without `with_edges`, none of them may ask for an edge."""
        self._lower, self._symbols, self._budgets = lower, lower.symbols, lower.budgets
        self._room, self._with_edges = room, with_edges
        self._allowance = Allowance(self._budgets.deciding_work, self._budgets.conflicts)
        self._types = types = Types(source, lower)
        self._openness = Openness(types, lower)
        self._witnesses = Witnesses(types, self._openness, lower, self._allowance.share(4))
        self._frame = cache(partial(Frame, types, self._openness, lower))
        self._unguarded = cache(lambda shape: Flips(self._frame(shape), {}))
        self._singles: list[Clause] = []
        self._missing = MissingClauses(lower, self._singles)
        self._guards = Guards(types, self._openness, lower, self._missing.is_possible)
        self._added: list[MissingClause] = []
        self._decisions = Decisions()

    def decide(self, goals: Iterable[int]) -> Decisions:
        """Each goal is an atom. Those that others rest on come first. Only those that are left get larger data."""
        listed = sorted(set(goals) & self._openness.atoms & set(self._types.variables.atoms.values()))
        self._add_singles(listed)
        frame, left = self._frame(()), dict[int, list[MissingClause]]()
        listed.sort(key=lambda goal: len(frame.leading([frame.at(0, goal)])))
        for done, goal in enumerate(listed):
            if not self._settles(goal, found := list[MissingClause](), self._share(len(listed) - done)):
                left[goal] = found
        for shape in _SHAPES.values():
            for done, (goal, found) in enumerate(goals_left := list(left.items())):
                with suppress(OutOfWorkError):
                    self._mend(goal, shape, found, self._share(2 * len(goals_left) - done))
                if not self._fit(found):
                    self._keep(left.pop(goal))
        for found in left.values():
            self._keep(found)
        return self._decisions

    def _share(self, goals: int) -> Allowance:
        """Most need far less than an equal share. With very many goals, some get enough and the rest nothing."""
        most = self._budgets.work_per_class
        return self._allowance.part(min(most, max(most // 8, 3 * self._allowance.left // (goals + 2))))

    def _add_singles(self, goals: Sequence[int]) -> None:
        """They are kept whatever becomes of the longer ones."""
        known, allowance = self._types.variables, self._allowance.share(4)
        with suppress(OutOfWorkError):
            for each in single_lemmas(self._lower, known, self._witnesses, goals, self._with_edges, allowance):
                if each.head == CLASH or self._room > 0:
                    self._room -= each.head != CLASH
                    self._singles.append(each)
        self._decisions.lemmas += self._singles

    def _settles(self, goal: int, found: list[MissingClause], allowance: Allowance) -> bool:
        """Whether one individual is enough to guarantee the goal, or to show that its rules are beyond the budget."""
        with suppress(OutOfWorkError):
            self._mend(goal, (), found, allowance.share(2))
            if self._fit(found) and self._guarantees(goal, found, allowance):
                self._decisions.guaranteed.add(goal)
        if is_settled := goal in self._decisions.guaranteed or not self._fit(found):
            self._keep(found)
        return is_settled

    def _keep(self, found: list[MissingClause]) -> None:
        """Part of a large family would cost a reasoner much, and guarantee nothing."""
        lemmas = list(filter(self._is_lemma, found))
        self._decisions.unmended |= {each.clause: TOO_LONG for each in found if each not in lemmas}
        if self._fit(lemmas):
            self._added += lemmas
            self._room -= len(lemmas)
            self._decisions.lemmas += (each.clause for each in lemmas)
        else:
            self._decisions.unmended |= {each.clause: TOO_MANY for each in lemmas}

    def _mend(self, goal: int, shape: Shape, found: list[MissingClause], allowance: Allowance) -> None:
        """Adds the clauses that data of one shape needs, until there are enough beyond the budget for examples."""
        allowance.spend(0)
        frame = self._frame(shape)
        search = ShortfallSearch(frame, self._unguarded(shape), {}, [frame.at(0, goal)], allowance)
        for variable in frame.unreadable:
            search.close([variable], None)
        for each in self._missing.of(search, [*self._added, *found]):
            found += [each] if isinstance(each, MissingClause) else []
            lemmas = sum(map(self._is_lemma, found))
            beyond = len(found) - min(lemmas, self._room, self._budgets.lemmas_per_class)
            if beyond >= max(self._budgets.examples_per_term, 1):
                return

    def _fit(self, found: Sequence[MissingClause]) -> bool:
        is_few = len(found) <= min(self._room, self._budgets.lemmas_per_class)
        return is_few and all(map(self._is_lemma, found))

    def _is_lemma(self, found: MissingClause) -> bool:
        body = found.clause.body
        edges = sum(len(lit) == 3 for lit in body)
        most = self._budgets.lemma_edges if self._with_edges else 0
        return edges == len(variables(body)) - 1 and edges <= most and len(found.frame.nodes) <= 2

    def _guarantees(self, goal: int, found: list[MissingClause], allowance: Allowance) -> bool:
        """Starts with the goal alone. The atoms of neighbours that stand in the way join it, unless they prove hard."""
        if not self._openness.allows_changes or self._symbols.kind(goal) is not Kind.CLASS:
            return False
        exact, tried = [goal], {goal}
        while True:
            try:
                found += self._keep_exact(exact, found, allowance)
                return True
            except _NoGuaranteeError as error:
                senders = dict.fromkeys(each for atom in error.held for each in self._guards.senders(atom))
                if new := [each for each in senders if each not in tried and is_readable(each, self._symbols)]:
                    exact += new
                    tried.update(new)
                elif error.atom == goal:
                    return False
                else:
                    exact.remove(error.atom)

    def _keep_exact(self, exact: list[int], found: list[MissingClause], allowance: Allowance) -> list[MissingClause]:
        """The further lemmas with which some model has these atoms only where the closure does."""
        frame, guards, atoms = self._frame(()), self._guards.of(set(exact)), self._types.variables.atoms
        search = ShortfallSearch(frame, Flips(frame, guards), guards, [frame.at(0, each) for each in exact], allowance)
        for variable in (each for each, atom in atoms.items() if self._symbols.kind(atom) is Kind.INDIVIDUAL):
            # The data has a model with no equality but those of the closure.
            search.know(variable)
        more: list[MissingClause] = []
        for each in self._missing.of(search, [*self._added, *found]):
            if isinstance(each, Shortfall):
                raise _NoGuaranteeError(atoms[each.target], [atoms[variable] for variable in each.held])
            more.append(each)
            is_fresh = self._symbols.is_fresh(atoms[each.target])
            if not self._fit([*found, *more]) or (is_fresh and self._guards.ruled_out(set(exact))):
                raise _NoGuaranteeError(atoms[each.target])
        return more
