"""Literals for the data variables of a clause, chosen so that a probe cannot pass by the luck of its values."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from functools import reduce
from operator import and_

from repairkit.logic.datatypes import Region, other_spellings
from repairkit.logic.terms import Literal
from repairkit.rewriting.clauses import CLASH, Clause
from repairkit.rewriting.datalog import Program
from repairkit.rewriting.facts import Facts
from repairkit.rewriting.ranges import Ranges
from repairkit.rewriting.symbols import RANGES, SAME, Symbols


def compares_values(clause: Clause, symbols: Symbols) -> bool:
    """Whether the clause needs two data properties, or two individuals, to have one value."""
    return any(count > 1 for count in Counter(lit[2] for lit in clause.body if symbols.is_data_role(lit[0])).values())


class Sampler:
    def __init__(self, symbols: Symbols, ranges: Ranges, facts: Facts, program: Program) -> None:
        self._symbols, self._ranges, self._facts, self._program = symbols, ranges, facts, program

    def samples(self, clause: Clause, fixed: Mapping[int, Literal]) -> list[dict[int, Literal]]:
        """A first choice of values, then that choice with one value changed. None if no consistent data fits.

        `fixed` gives the variables that stand for one of the ontology's literals.
        """
        symbols = self._symbols
        data = {lit[-1] for lit in clause.body if symbols.is_data_role(lit[0]) or symbols.kind(lit[0]) in RANGES}
        places, first = sorted(data - fixed.keys()), dict(fixed)
        for place in places:
            if (literal := next(self._fitting(clause, place, first), None)) is None:
                return []
            first[place] = literal
        found = [first]
        for place in places:
            others = {other: literal for other, literal in first.items() if other != place}
            found += [others | {place: each} for each in self._fitting(clause, place, others) if each != first[place]]
        return found

    def _fitting(self, clause: Clause, place: int, chosen: dict[int, Literal]) -> Iterator[Literal]:
        ranges = self._ranges
        tests = [ranges.masks[lit[0]] for lit in clause.body if lit[0] in ranges.masks and lit[1] == place]
        mask = reduce(and_, tests, ranges.everything)
        equated = clause.head[1:] if clause.head[0] == SAME and place in clause.head[1:] else ()
        taken = {other: self._facts.literal(literal) for other, literal in chosen.items()}
        kinds: set[object] = set()
        # A value that the ontology mentions could set off other axioms, so it comes last.
        for region in sorted(ranges.inside(mask), key=lambda region: region.value in ranges.spellings):
            literal = self._unused(region, set(taken.values()), {taken.get(other) for other in equated})
            # With no test on the variable, one value serves for all that the ontology's ranges do not tell apart.
            kind = region if tests else ranges.holding(region)
            if literal is None or kind in kinds:
                continue
            apart = {other: each for other, each in chosen.items() if other not in equated}
            if clause.head == CLASH or self._is_consistent(clause, apart | {place: literal}):
                kinds.add(kind)
                yield from ranges.spellings.get(region.value, [literal]) if tests else [literal]
                if tests and region.value not in ranges.spellings:
                    fresh = [each for each in other_spellings(literal) if each.datatype not in kinds]
                    natural = [each for each in fresh if ranges.includes_datatype(mask, each)]
                    kinds.update(each.datatype for each in natural)
                    yield from natural

    def _unused(self, region: Region, taken: set[int | None], forbidden: set[int | None]) -> Literal | None:
        """If possible a value that no other variable has, since sharing one could help a probe."""
        allowed = [literal for literal in region.literals if self._facts.literal(literal) not in forbidden]
        return min(allowed, key=lambda literal: self._facts.literal(literal) in taken, default=None)

    def _is_consistent(self, clause: Clause, values: dict[int, Literal]) -> bool:
        constants = [(constant, place) for place, each in values.items() if (constant := self._facts.literal(each))]
        return self._program.closure((*clause.body, *constants)).clash is None
