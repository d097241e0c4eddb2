"""Clauses on a type that hold just if its existentials can have witnesses, whichever cases those take.

    A ⊑ ∃r.B    C ⊑ ∀r.(D ⊔ E)    B ⊓ D ⊑ ⊥    E ⊑ ∀r⁻.F
    ────────────────────────────────────────────────────
                        A ⊓ C ⊑ F

The solver proposes a type. If it has no witnesses, the reason becomes a clause. If it has, all types that the same
witnesses would serve are left out of the search. In the end each type has witnesses whose own types have some too.

Where the witnesses might be named individuals, or the budget runs out, the clause concludes `Types.hard` instead.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, field
from functools import cache
from itertools import product

from repairkit.logic.minimal import minimal_subset
from repairkit.rewriting.deciding.neighbours import Demand, Neighbour, Placing, TypeSolver
from repairkit.rewriting.deciding.openness import Openness
from repairkit.rewriting.deciding.siblings import Siblings
from repairkit.rewriting.deciding.solver import Allowance, Constraint, OutOfWorkError
from repairkit.rewriting.deciding.types import Types, denied
from repairkit.rewriting.deciding.value_edges import ValueEdges
from repairkit.rewriting.normal.normal_form import NONE, AtMostOne, Existential, Why
from repairkit.rewriting.normal.symbols import TOP, Kind
from repairkit.rewriting.saturation.program import HornProgram


@dataclass(eq=False)
class _Task:
    """Demands that are checked together."""

    demands: list[Demand]
    limits: list[AtMostOne]
    hard: int | None
    needless: list[list[int]] = field(default_factory=list)
    """With all variables of one of these, a value serves as the witness."""
    served: list[set[int]] = field(default_factory=list)
    """The variables that hold of each neighbour that was found."""
    is_done: bool = False

    def is_stale(self, clauses: Sequence[Constraint]) -> bool:
        return any(
            all((abs(literal) in held) != (literal > 0) for literal in clause.literals)
            for held in self.served
            for clause in clauses
        )


class Witnesses:
    """Adds the clauses to `types.cases`."""

    def __init__(self, types: Types, openness: Openness, lower: HornProgram, allowance: Allowance) -> None:
        self._types, self._variables = types, types.variables
        self._top = types.variables.atom(TOP)
        self._value_edges = ValueEdges(types, openness, lower)
        types.horn += self._value_edges.rules()
        self._tasks = self._listed(openness)
        types.cases += self._hard_cases(openness)
        self._solver = TypeSolver(types, openness.old_only, self._value_edges.inherited(), allowance)
        self._sat = self._solver.sat
        self._complete(allowance)

    def type_with(self, assumed: Sequence[int], allowance: Allowance) -> set[int] | None:
        """A type with these literals. It is checked against the counts for which not all clauses are known."""
        self._sat.allowance = allowance
        while (found := self._sat.model([self._top, *assumed])) is not None:
            if not any(self._refutes(task, found) for task in self._tasks if task.limits and not task.is_done):
                break
        return found

    def why_none(self, assumed: Sequence[int]) -> Why:
        return self._solver.reasons.why([self._top, *assumed])

    def _listed(self, openness: Openness) -> list[_Task]:
        """Each demand alone, and then those that share a count. The ones that cases bear on come first."""
        types, variables, tasks = self._types, self._variables, list[_Task]()
        edges = [Demand(variable, role) for variable, role in variables.edges.items()]
        for group in sorted(types.siblings, key=lambda group: not openness.is_open(group)):
            demands = list(map(self._demand, group.existentials))
            is_plain = all(types.merges(*pair) for pair in product(group.existentials, group.limits))
            values = product((each for each in demands if each.is_value and is_plain), group.limits)
            needless = [[each.variable, *variables.each(limit.trigger)] for each, limit in values]
            tasks += [_Task([each], [], types.hard(group), needless * each.is_witness) for each in demands]
            # In a plain group, the steps give each witness what the others ask for.
            if not is_plain:
                counted = {limit.role for limit in group.limits}
                tasks.append(
                    _Task(demands + [e for e in edges if e.role in counted], group.limits, self._types.hard(group))
                )
        for each in edges:
            above = types.above([each.role])
            steps = *types.over(above), *types.over(frozenset(denied(above)))
            tasks += [_Task([each], [], None)] * any(step.here for step in steps)
        return sorted(tasks, key=lambda task: bool(task.limits))

    def _demand(self, each: Existential) -> Demand:
        is_value = self._is_value(each)
        return Demand(self._variables.atom(each.trigger), each.role, each.fillers, each.count, not is_value, is_value)

    def _hard_cases(self, openness: Openness) -> Iterator[Constraint]:
        for group in self._types.siblings:
            for each in group.existentials:
                trigger, hard = self._variables.atom(each.trigger), self._types.hard(group)
                yield from (Constraint((-trigger, *rest, hard)) for rest in self._unless(each, group, openness))

    def _unless(self, existential: Existential, group: Siblings, openness: Openness) -> Iterator[tuple[int, ...]]:
        """Clauses on a type with which new witnesses of an existential bear on no individual but their parent."""
        types, is_data = self._types, self._types.symbols.is_data_role(existential.role)
        is_many = existential.count > types.budgets.counted_witnesses and (is_data or bool(group.limits))
        if is_many or openness.is_tied(existential.role, self._is_value(existential)):
            yield ()
        if self._is_value(existential):
            yield from self._value_edges.unless(existential, group)
        for limit in group.limits:
            if not types.passes_on(existential, limit):
                trigger = self._variables.each(limit.trigger)
                yield from (denied([*trigger, edge]) for edge in openness.edges(limit.role))

    def _is_value(self, existential: Existential) -> bool:
        names = (each for each in existential.fillers if self._types.symbols.kind(each) is Kind.INDIVIDUAL)
        return existential not in self._types.form.existentials and any(names)

    def _complete(self, allowance: Allowance) -> None:
        pending, constraints = self._tasks, self._solver.constraints
        while pending:
            checked = len(constraints)
            for done, task in enumerate(pending):
                self._sat.allowance = allowance.fair(len(pending) - done, 0, self._types.budgets.work_per_witness)
                task.served, task.is_done = [], False
                try:
                    self._enumerate(task)
                except OutOfWorkError:
                    self._give_up(task)
            pending = [task for task in self._tasks if task.is_done and task.is_stale(constraints[checked:])]

    def _give_up(self, task: _Task) -> None:
        for each in (each for each in task.demands if each.is_witness):
            assert task.hard is not None
            for atoms in [limit.trigger for limit in task.limits] or [NONE]:
                self._solver.learn(Constraint((-each.variable, *denied(self._variables.each(atoms)), task.hard)))

    def _enumerate(self, task: _Task) -> None:
        sat, searching = self._sat, self._sat.variable()
        sat.add([-searching, *(each.variable for each in task.demands)])
        sat.add_all([-searching, *denied(each)] for each in task.needless)
        if task.limits:
            sat.add([-searching, *(self._solver.having(limit.trigger) for limit in task.limits)])
        try:
            while (parent := sat.model([searching, self._top])) is not None:
                if (served := self._served(task, parent)) is not None:
                    sat.add([-searching, *denied(served)])
            task.is_done = True
        finally:
            sat.add([-searching])

    def _served(self, task: _Task, parent: Set[int]) -> list[int] | None:
        """Literals of the parent with which any type has neighbours. If it has none, a clause is learnt."""
        placing = self._placing(task, parent, is_new=task.hard is not None and task.hard not in parent)
        if placing.found is None:
            if not self._refutes(task, parent):
                assert task.hard is not None
                self._solver.learn(Constraint((*denied(self._cause(task, placing)), task.hard)))
            return None
        atom, having = self._variables.atom, self._solver.having
        asking = [*(having(limit.trigger) for limit in task.limits), *(each.variable for each in task.demands)]
        literals = [each for each in (*denied(asking), task.hard or 0) if each in parent]
        for neighbour in placing.found:
            widest, (down, up) = self._widest(neighbour, parent, placing.is_new), self._solver.steps(neighbour)
            task.served.append({each for each in widest if each > 0})
            literals += [-having(step.here) for step in down if atom(step.head) not in widest]
            literals += [atom(step.head) for step in up if having(step.here) in widest]
        return literals

    def _widest(self, neighbour: Neighbour, parent: Set[int], is_new: bool) -> Set[int]:
        """A type for the neighbour that gives a parent as little as it can, and takes as much."""
        solver = self._solver
        assumed, (down, up) = list(solver.asked_of(neighbour, parent, is_new)), solver.steps(neighbour)
        wanted = [*(-solver.having(step.here) for step in up), *(self._variables.atom(step.head) for step in down)]
        self._sat.prefer(wanted)
        found = self._sat.model(assumed)
        assert found is not None
        for literal in dict.fromkeys(wanted):
            if literal not in found:
                found = self._sat.model([*assumed, literal]) or found
            assumed += [literal] * (literal in found)
        return found

    def _refutes(self, task: _Task, parent: Set[int]) -> bool:
        if (placing := self._placing(task, parent, is_new=False)).found is not None:
            return False
        cause = self._cause(task, placing)
        self._solver.learn(Constraint(denied(cause), cache(self._placing(task, set(cause), is_new=False).why)))
        return True

    def _cause(self, task: _Task, failed: Placing) -> list[int]:
        """The fewest literals of a parent with which it has no neighbours."""
        used = sorted(failed.used)
        return minimal_subset(used, lambda some: self._placing(task, set(some), failed.is_new).found is None)

    def _placing(self, task: _Task, parent: Set[int], is_new: bool) -> Placing:
        return Placing(self._solver, task.demands, task.limits, parent, is_new)
