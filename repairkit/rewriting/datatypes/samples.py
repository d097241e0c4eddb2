"""Literals for the data variables of a clause, chosen so that a probe cannot pass by the luck of its values."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Mapping, Set
from functools import lru_cache, reduce
from itertools import islice
from operator import and_

from repairkit.logic.datatypes.regions import Region
from repairkit.logic.datatypes.values import other_spellings, value_of
from repairkit.logic.rules import Rule
from repairkit.logic.terms import Entity, Literal
from repairkit.rewriting.datalog.clauses import CLASH, Clause
from repairkit.rewriting.datalog.engine import Program
from repairkit.rewriting.normal.ranges import Ranges
from repairkit.rewriting.normal.symbols import RANGES, SAME, Symbols
from repairkit.rewriting.saturation.ontology_facts import OntologyFacts

Sample = dict[int, Literal]


def compares_values(clause: Clause, symbols: Symbols) -> bool:
    """Whether the clause needs two data properties, or two individuals, to have one value."""
    return any(count > 1 for count in Counter(lit[2] for lit in clause.body if symbols.is_data_role(lit[0])).values())


def literal_samples(rule: Rule, first: Mapping[int, Literal], mixed: Set[Entity]) -> list[Mapping[int, Literal]]:
    """The `first` sample with a literal for each value of a mixed property that could be one, singly and together."""
    atoms = [*rule.body, *filter(None, [rule.head])]
    free = {atom.variables[1] for atom in rule.body if atom.predicate in mixed} - first.keys()
    for atom in atoms if free else ():
        free.difference_update(atom.variables[:1] if atom.predicate in mixed else atom.variables)
    texts = {variable: Literal(f"some text {variable}") for variable in sorted(free)}
    choices = [texts, *({variable: text} for variable, text in texts.items() if len(texts) > 1)]
    return [{**first, **each} for each in choices if each]


def _equated(clause: Clause, places: Container[int]) -> list[int]:
    return [place for place in clause.head[1:] if place in places] if clause.head[0] == SAME else []


class Sampler:
    def __init__(self, symbols: Symbols, ranges: Ranges, facts: OntologyFacts, program: Program) -> None:
        self._symbols, self._ranges, self._facts, self._program = symbols, ranges, facts, program
        self._has_model = lru_cache(maxsize=10_000)(program.is_consistent)

    def samples(self, clause: Clause, fixed: Mapping[int, Literal]) -> list[Sample]:
        """A first choice of values, then that choice with one value changed. None if no values can match its body.

        `fixed` gives the variables that stand for one of the ontology's literals.
        """
        found = self._samples(clause, fixed)
        if found or clause.head == CLASH or self._compares(clause):
            return found
        # A rule that fits only inconsistent data may be the step by which that data's clash is found.
        return self._samples(Clause(clause.body, CLASH), fixed)

    def _compares(self, clause: Clause) -> bool:
        """Whether its head equates two values, which is a clash if they differ."""
        return bool(_equated(clause, self._data_variables(clause)))

    def _data_variables(self, clause: Clause) -> set[int]:
        symbols = self._symbols
        return {lit[-1] for lit in clause.body if symbols.is_data_role(lit[0]) or symbols.kind(lit[0]) in RANGES}

    def _samples(self, clause: Clause, fixed: Mapping[int, Literal]) -> list[Sample]:
        if _equated(clause, fixed) and not self._fits(clause, dict(fixed)):
            return []
        groups = self._groups(clause, fixed)
        # This spares the search below from trying every choice of the others before a group that nothing fits.
        if len(groups) > 1 and not all(any(self._fitting(clause, group, fixed)) for group in groups):
            return []
        if (first := self._completed(clause, groups, dict(fixed))) is None:
            return []
        found = [first]
        for group in groups:
            rest = [other for other in groups if other != group]
            for literal in self._fitting(clause, group, fixed):
                changed = dict.fromkeys(group, literal)
                # The others keep their values if they can.
                if not rest or self._can_change(clause, first, changed):
                    found.append(first | changed)
                elif completed := self._completed(clause, rest, {**fixed, **changed}):
                    found.append(completed)
        return list({frozenset(each.items()): each for each in found}.values())

    def _can_change(self, clause: Clause, first: Sample, changed: Sample) -> bool:
        kept = {self._facts.literal(each) for place, each in first.items() if place not in changed}
        return kept.isdisjoint(map(self._facts.literal, changed.values())) and self._fits(clause, first | changed)

    def _groups(self, clause: Clause, fixed: Mapping[int, Literal]) -> list[list[int]]:
        """The free data variables. Those that consistent data gives one value, as a functional property does, share."""
        places = sorted(self._data_variables(clause) - fixed.keys())
        if len(places) < 2 or clause.head == CLASH or _equated(clause, places):
            return [[place] for place in places]
        closure, groups = self._program.closure(clause.body), defaultdict(list)
        for place in places:
            groups[next(other for other in places if closure.why((SAME, other, place)) is not None)].append(place)
        return list(groups.values())

    def _completed(self, clause: Clause, groups: list[list[int]], chosen: Sample) -> Sample | None:
        if not groups:
            return chosen
        choices = (chosen | dict.fromkeys(groups[0], each) for each in self._fitting(clause, groups[0], chosen))
        return next(filter(None, (self._completed(clause, groups[1:], each) for each in choices)), None)

    def _fitting(self, clause: Clause, group: list[int], chosen: Mapping[int, Literal]) -> Iterator[Literal]:
        ranges = self._ranges
        tests = [ranges.masks[lit[0]] for lit in clause.body if lit[0] in ranges.masks and lit[1] in group]
        mask = reduce(and_, tests, ranges.everything)
        taken = {self._facts.literal(literal) for literal in chosen.values()}
        kinds: set[object] = set()
        # A value that the ontology mentions could set off other axioms, so it comes last.
        for region in sorted(ranges.inside(mask), key=lambda region: region.value in ranges.spellings):
            # With no test on the variable, one value serves for all that the ontology's ranges do not tell apart.
            kind = region if tests else ranges.holding(region)
            if kind in kinds:
                continue
            options = self._options(region, taken)
            literal = next(
                (each for each in options if self._fits(clause, {**chosen, **dict.fromkeys(group, each)})), None
            )
            if literal is not None:
                kinds.add(kind)
                expected = ranges.expected(literal, clause.body, group[0]) if tests else [literal]
                yield from dict.fromkeys([*expected, *(self._spellings(literal, mask, kinds) if tests else ())])

    def _options(self, region: Region, taken: set[int | None]) -> Iterator[Literal]:
        """First a value that no other variable has, since sharing one could help a probe."""
        yield from islice((each for each in region.literals if self._facts.literal(each) not in taken), 1)
        if taken:
            yield from (each for each in region.literals if self._facts.literal(each) in taken)

    def _spellings(self, literal: Literal, mask: int, kinds: set[object]) -> list[Literal]:
        """As a facet spells it, and in each datatype that lies inside the mask and has not been tried."""
        ranges = self._ranges
        if value_of(literal) in ranges.spellings:
            return []
        fresh = [each for each in other_spellings(literal) if each.datatype not in kinds]
        natural = [each for each in fresh if ranges.includes_datatype(mask, each)]
        kinds.update(each.datatype for each in natural)
        return [*ranges.bounds.get(value_of(literal), ()), *natural]

    def _fits(self, clause: Clause, values: Sample) -> bool:
        """Whether the values can make a probe: one for a fact has no clash, and one for a clash has only that."""
        if clause.head == CLASH:
            return True
        equated = _equated(clause, values)
        if len(equated) == 2 and len({self._facts.literal(values[place]) for place in equated}) == 1:
            return False
        parts = [{place: each for place, each in values.items() if place != other} for other in equated]
        return all(self._is_consistent(clause, part) for part in (parts if len(parts) == 2 else [values]))

    def _is_consistent(self, clause: Clause, values: Sample) -> bool:
        constants = [(constant, place) for place, each in values.items() if (constant := self._facts.literal(each))]
        return self._has_model((*clause.body, *constants))
