"""What OWL 2 RL can say of a clause that tests a data range outside it: the datatypes and values within the range.

    p(x, v), integer[>= -5](v) → A(x)            p(x, v), {1, 2}(v) → A(x)
    ─────────────────────────────────────        ─────────────────────────
    p(x, v), nonNegativeInteger(v) → A(x)          p(x, v), 1(v) → A(x)

The clause itself stays, so the probes still decide whether these special cases leave anything out.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence, Set
from functools import reduce
from itertools import product
from math import prod
from operator import and_, or_

from repairkit.logic.datatypes.regions import FOREIGN
from repairkit.logic.terms import DataRange, Datatype, Literal
from repairkit.rewriting.datalog.clauses import CLASH, Clause, Use, tidy
from repairkit.rewriting.datalog.engine import Program
from repairkit.rewriting.datalog.simplify import without_redundant
from repairkit.rewriting.normal.ranges import Ranges
from repairkit.rewriting.normal.symbols import SAME

PLAIN, FORBIDDING, BEYOND = range(3)
"""OWL 2 RL can test for a clause's ranges, or can only forbid them, or cannot name them."""


class Subranges:
    def __init__(self, ranges: Ranges, program: Program) -> None:
        self._ranges, self._program = ranges, program

    def essential(self, clauses: Sequence[Clause], kept: Set[Clause], given: Sequence[Clause]) -> list[Clause]:
        """The clauses and their special cases, less each that follows from others which are as easy to write."""
        cases = [case for clause in clauses if self._rank(clause) == BEYOND for case in self._cases(clause)]
        ranks = {clause: self._rank(clause) for clause in (*clauses, *cases)}
        found: list[Clause] = []
        for rank in sorted(set(ranks.values())):
            more = [clause for clause in ranks if ranks[clause] == rank]
            found = without_redundant([*found, *more], {*kept, *found}, given, self._program.background)
        return found

    def _rank(self, clause: Clause) -> int:
        ranges = self._ranges
        beyond = [mask for mask in self._tests(clause).values() if not self._is_plain(mask)]
        if not beyond:
            return PLAIN
        is_forbidding = clause.head == CLASH and len(beyond) == 1 and ranges.everything & ~beyond[0] in ranges.plain
        return FORBIDDING if is_forbidding else BEYOND

    def _tests(self, clause: Clause) -> dict[int, int]:
        """For each tested variable, the mask of the values that pass."""
        masks, found = self._ranges.masks, dict[int, int]()
        for lit in clause.body:
            if lit[0] in masks:
                found[lit[1]] = found.get(lit[1], self._ranges.everything) & masks[lit[0]]
        return found

    def _is_plain(self, mask: int) -> bool:
        return mask in self._ranges.plain or self._ranges.has_fewer(mask, 2)

    def _cases(self, clause: Clause) -> Iterator[Clause]:
        ranges = self._ranges
        tests = {place: mask for place, mask in self._tests(clause).items() if not self._is_plain(mask)}
        # No list of datatypes makes up all that a universal forbids, and each would cost an axiom.
        is_universal = clause.head == CLASH and any(FOREIGN in ranges.inside(mask) for mask in tests.values())
        if is_universal or clause.use is Use.RESIDUAL:
            return
        equated = [place for place in clause.head[1:] if place in tests] if clause.head[0] == SAME else []
        known = [fact for fact in self._program.closure(clause.body).facts if fact[0] in ranges.masks]
        options = []
        for place, mask in tests.items():
            possible = reduce(and_, (ranges.masks[fact[0]] for fact in known if fact[1] == place), mask)
            options.append(self._parts(mask, possible, with_values=not equated))
        if prod(map(len, options)) > self._program.background.budgets.subrange_cases:
            return
        rest = [lit for lit in clause.body if lit[0] not in ranges.masks or lit[1] not in tests]
        for choice in product(*options):
            atoms = {place: atom for place, part in zip(tests, choice, strict=True) for atom in ranges.atoms(part)}
            if len({atoms[place] for place in equated}) <= 1:
                body = [*rest, *((atom, place) for place, atom in atoms.items())]
                yield Clause(*tidy(body, clause.head), clause.why, clause.use)

    def _parts(self, mask: int, possible: int, with_values: bool) -> list[DataRange | Literal]:
        """The widest datatypes in a mask, and the values that they leave of `possible` if those can all be named."""
        ranges = self._ranges
        inside = [part for part, name in ranges.plain.items() if isinstance(name, Datatype) and not part & ~mask]
        widest = [part for part in inside if part & possible and sum(not part & ~other for other in inside) == 1]
        rest = ranges.inside(possible & ~reduce(or_, widest, 0))
        is_listed = with_values and all(region.size == 1 and region.is_exact for region in rest)
        return [*(ranges.plain[part] for part in widest), *(region.literals[0] for region in rest if is_listed)]
