"""Whether one type can have the neighbours that it asks for, and no more of them than its restrictions allow."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import dataclass
from itertools import combinations
from math import inf

from repairkit.rewriting.deciding.solver import Allowance, Constraint, Reasons, Sat
from repairkit.rewriting.deciding.types import Types, denied
from repairkit.rewriting.normal.normal_form import NONE, AtMostOne, Atoms, Step, Why
from repairkit.rewriting.normal.symbols import TOP


@dataclass(frozen=True)
class Demand:
    """A neighbour that a variable asks for: the witness of an existential, or the far end of an edge."""

    variable: int
    role: int
    fillers: Atoms = NONE
    count: int = 1
    is_witness: bool = False
    """Whether it can be a new individual."""
    is_value: bool = False
    """Whether it is an individual that the ontology names. `value_edges` says when an edge to that does no harm."""


@dataclass(frozen=True)
class Neighbour:
    demands: tuple[Demand, ...]
    uncounted: tuple[AtMostOne, ...]
    """The restrictions whose class it stays out of."""


class TypeSolver:
    """The clauses of a type, for individuals and data values alike."""

    def __init__(
        self, types: Types, old_only: Iterable[int], inherited: tuple[list[Step], list[Step]], allowance: Allowance
    ) -> None:
        """The `inherited` steps lead to each neighbour, and back from each, whatever its edge."""
        self.types, self._variables, self._inherited = types, types.variables, inherited
        types.variables.is_closed = True
        self._first, self._own = len(types.variables) + 1, dict[object, int]()
        self.constraints = [*types.horn, *types.cases, *self._definitions(old_only), *self._regions()]
        self.sat = Sat([each.literals for each in self.constraints], self._first + len(self._own), allowance)
        self.reasons = Reasons(self.constraints, self._first + len(self._own))

    def learn(self, constraint: Constraint) -> None:
        self.types.cases.append(constraint)
        self.constraints.append(constraint)
        self.sat.add(constraint.literals)

    def having(self, atoms: Atoms) -> int:
        """A variable that holds just if all the atoms do."""
        return self._variables.atom(min(atoms)) if len(atoms) == 1 else self._variable("all", atoms)

    def steps(self, neighbour: Neighbour) -> tuple[list[Step], list[Step]]:
        """Those that lead to it, and those that lead back."""
        roles = self.types.above(each.role for each in neighbour.demands)
        down, up = ([], []) if self.types.symbols.is_data_role(min(roles)) else self._inherited
        return [*self.types.over(roles), *down], [*self.types.over(frozenset(denied(roles))), *up]

    def asked_of(self, neighbour: Neighbour, parent: Set[int], is_new: bool) -> dict[int, tuple[list[int], Why]]:
        """The literals that a neighbour must have, each with those of the parent that ask for it, and why."""
        variables, roles = self._variables, [each.role for each in neighbour.demands]
        is_data = self.types.symbols.is_data_role(roles[0])
        own = [self._variable("value")] if is_data else [variables.atom(TOP), *map(variables.edge, denied(roles))]
        own += [each for demand in neighbour.demands for each in variables.each(demand.fillers)]
        is_new &= not any(each.is_value for each in neighbour.demands)
        own += [-self.having(limit.qualifiers) for limit in neighbour.uncounted] + [self._variable("new")] * is_new
        own += [self._variable("many")] * (is_new and is_data and any(each.count > 1 for each in neighbour.demands))
        asked: dict[int, tuple[list[int], Why]] = {literal: ([], ()) for literal in own}
        above = {sup: why for role in roles for sup, why in self.types.roles.above(role).items()}
        down, up = self.steps(neighbour)
        for step in down:
            if parent >= set(here := variables.each(step.here)):
                asked.setdefault(variables.atom(step.head), (here, (step.why, *(above[role] for role in step.edge))))
        for step in up:
            if (lacking := -variables.atom(step.head)) in parent:
                asked.setdefault(
                    -self.having(step.here), ([lacking], (step.why, *(above[-role] for role in step.edge)))
                )
        return asked

    def _variable(self, *key: object) -> int:
        return self._own.setdefault(key, self._first + len(self._own))

    def _definitions(self, old_only: Iterable[int]) -> Iterator[Constraint]:
        types, each = self.types, self._variables.each
        counts = (atoms for limit in types.limits for atoms in (limit.trigger, limit.qualifiers))
        for atoms in dict.fromkeys([*(step.here for step in types.steps), *counts]):
            if len(atoms) != 1:
                yield Constraint((*denied(each(atoms)), self.having(atoms)))
                yield from (Constraint((-self.having(atoms), variable)) for variable in each(atoms))
        for variable in (*each(old_only), *(types.hard(group) for group in types.siblings)):
            yield Constraint((-self._variable("new"), -variable))
        self._variable("new")

    def _regions(self) -> Iterator[Constraint]:
        """A data value is in one region, and in just the ranges that hold it."""
        ranges = self.types.ranges
        masks = {each: ranges.masks[atom] for each, atom in self._variables.atoms.items() if atom in ranges.masks}
        kinds: dict[tuple[int, ...], int] = defaultdict(int)
        for place in range(len(ranges.regions)):
            kinds[tuple(each if mask >> place & 1 else -each for each, mask in masks.items())] |= 1 << place
        many = [kind for kind, mask in kinds.items() if ranges.size(mask) == inf]
        for name, some in (("value", kinds), ("many", many)):
            yield Constraint((-self._variable(name), *(self._variable("region", kind) for kind in some)))
        yield from (Constraint((-self._variable("region", kind), literal)) for kind in kinds for literal in kind)


class Placing:
    """Tries each way to share neighbours among a parent's demands. The parent may be only part of a type.

    With `is_new`, the neighbours must be ones that can be added to any model.
    """

    def __init__(
        self, solver: TypeSolver, demands: Sequence[Demand], limits: Sequence[AtMostOne], parent: Set[int], is_new: bool
    ) -> None:
        self._solver, self._types, self._parent = solver, solver.types, parent
        each, above = solver.types.variables.each, solver.types.roles.above
        self._limits = [limit for limit in limits if parent >= set(each(limit.trigger))]
        counted = {limit.role for limit in self._limits}
        self._demands = [
            one for one in demands if one.variable in parent and not (limits and counted.isdisjoint(above(one.role)))
        ]
        self.is_new = is_new and any(demand.is_witness for demand in self._demands)
        self.used = {*(one.variable for one in self._demands), *(v for e in self._limits for v in each(e.trigger))}
        """The literals of the parent that the failures rest on."""
        self._whys: list[Why] = []
        self._cores: list[list[int]] = []
        self._count = len(solver.constraints)
        self._known: dict[Neighbour, bool] = {}
        most = solver.types.budgets.counted_witnesses if limits else 1
        self.found = self._placed([one for one in self._demands for _ in range(min(one.count, most))], ())

    def why(self) -> Why:
        """Why none were found."""
        form, atoms, above = self._types.form, self._types.variables.atoms, self._types.roles.above
        demanded = form.blame(*(atoms[each.variable] for each in self._demands if each.variable in atoms))
        counts = [
            (limit.why, form.blame(limit.name), *(above(each.role).get(limit.role, ()) for each in self._demands))
            for limit in self._limits
        ]
        return demanded, *counts, *self._whys, *(self._solver.reasons.why(core, self._count) for core in self._cores)

    def _placed(self, demands: list[Demand], placed: tuple[Neighbour, ...]) -> tuple[Neighbour, ...] | None:
        if not demands:
            return placed
        for neighbour, others in self._options(demands[0], placed):
            fits = self._are_few([*others, neighbour]) and self._exists(neighbour)
            if fits and (found := self._placed(demands[1:], (*others, neighbour))) is not None:
                return found
        return None

    def _options(self, demand: Demand, placed: tuple[Neighbour, ...]) -> Iterator[tuple[Neighbour, list[Neighbour]]]:
        qualified = [limit for limit in self._limits if limit.qualifiers]
        for size in range(len(qualified) + 1):
            yield from ((Neighbour((demand,), some), list(placed)) for some in combinations(qualified, size))
        for place, each in enumerate(placed):
            if demand not in each.demands:
                yield Neighbour((*each.demands, demand), each.uncounted), [*placed[:place], *placed[place + 1 :]]

    def _are_few(self, neighbours: list[Neighbour]) -> bool:
        self._solver.sat.allowance.spend(len(neighbours) * len(self._limits) * 50)
        roles = [(self._types.above(demand.role for demand in each.demands), each.uncounted) for each in neighbours]
        return all(
            sum(limit.role in its and limit not in uncounted for its, uncounted in roles) <= self._types.most(limit)
            for limit in self._limits
        )

    def _exists(self, neighbour: Neighbour) -> bool:
        if neighbour not in self._known:
            asked = self._solver.asked_of(neighbour, self._parent, self.is_new)
            self._known[neighbour] = self._solver.sat.allows(asked)
            if not self._known[neighbour]:
                self._cores.append(core := self._solver.sat.core(list(asked)))
                self.used.update(each for literal in core for each in asked[literal][0])
                self._whys += (asked[literal][1] for literal in core)
        return self._known[neighbour]
