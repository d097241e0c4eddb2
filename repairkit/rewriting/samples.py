"""Literals for the data variables of a clause: one from each region of its ranges, in each usual spelling."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from operator import and_

from repairkit.logic.datatypes import Region
from repairkit.logic.terms import XSD, Literal
from repairkit.rewriting.clauses import CLASH, Clause
from repairkit.rewriting.facts import Facts
from repairkit.rewriting.ranges import Ranges
from repairkit.rewriting.simplify import Simplifier
from repairkit.rewriting.symbols import RANGES, SAME, Symbols


class Sampler:
    def __init__(self, symbols: Symbols, ranges: Ranges, facts: Facts, simplifier: Simplifier) -> None:
        self._symbols, self._ranges, self._facts, self._simplifier = symbols, ranges, facts, simplifier

    def samples(self, clause: Clause) -> list[dict[int, Literal]]:
        """A first choice of values, then that choice with one value changed. None if no consistent data fits."""
        symbols = self._symbols
        places = sorted(
            {lit[-1] for lit in clause.body if symbols.is_data_role(lit[0]) or symbols.kind(lit[0]) in RANGES}
        )
        equated = [place for place in places if clause.head[0] == SAME and place in clause.head[1:]]
        first: dict[int, Literal] = {}
        for place in places:
            if (literal := next(self._fitting(clause, place, first, equated), None)) is None:
                return []
            first[place] = literal
        found = [first]
        for place in places:
            # A variable that no range tests stands for any value, just as one for individuals does.
            if any(lit[0] in self._ranges.masks and lit[1] == place for lit in clause.body):
                others = {other: literal for other, literal in first.items() if other != place}
                fitting = self._fitting(clause, place, others, equated)
                found += [others | {place: literal} for literal in fitting if literal != first[place]]
        return found

    def _fitting(self, clause: Clause, place: int, chosen: dict[int, Literal], equated: list[int]) -> Iterator[Literal]:
        ranges, constant = self._ranges, self._facts.literal
        tests = [ranges.masks[lit[0]] for lit in clause.body if lit[0] in ranges.masks and lit[1] == place]
        regions = ranges.inside(reduce(and_, tests, ranges.everything))
        rivals = {constant(chosen[other]) for other in equated if other in chosen and place in equated}
        # A value that the ontology mentions could set off other axioms, so it comes last.
        for region in sorted(regions, key=lambda region: region.value in ranges.spellings):
            for literal in self._spellings(region, rivals):
                if clause.head == CLASH or self._is_consistent(clause, {**chosen, place: literal}, place, equated):
                    yield literal

    def _spellings(self, region: Region, rivals: set[int | None]) -> list[Literal]:
        literals = [literal for literal in region.literals if self._facts.literal(literal) not in rivals][:1]
        if literals and region.value in self._ranges.spellings:
            return self._ranges.spellings[region.value]
        typed = [Literal(each.lexical, XSD + "string") for each in literals if not (each.datatype or each.language)]
        return [*literals, *typed]

    def _is_consistent(self, clause: Clause, values: dict[int, Literal], place: int, equated: list[int]) -> bool:
        """Whether the body allows these values. Two that the head equates are tried one at a time."""
        kept = {other: literal for other, literal in values.items() if other == place or other not in equated}
        constants = [(constant, other) for other, literal in kept.items() if (constant := self._facts.literal(literal))]
        return self._simplifier.closure((*clause.body, *constants)).clash is None
