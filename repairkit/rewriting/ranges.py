"""Data ranges as atoms. Each known range is a set of regions, kept as a bit mask, and equal ranges share one atom."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from repairkit.logic import expressions as ex
from repairkit.logic.axioms import Axiom, DatatypeDefinition
from repairkit.logic.datatypes import Region, Value, contains, is_decidable, regions, value_of
from repairkit.logic.nnf import other_values
from repairkit.logic.terms import DataRange, Datatype, Literal
from repairkit.rewriting.normal_form import NONE, Atoms
from repairkit.rewriting.symbols import BOTTOM, Kind, Symbols


class Ranges:
    def __init__(self, symbols: Symbols, schema: Sequence[Axiom], facts: Sequence[Axiom]) -> None:
        self._symbols = symbols
        self._defined = {axiom.datatype for axiom in schema if isinstance(axiom, DatatypeDefinition)}
        mentioned, asserted = _literals(schema), _literals(facts)
        self.regions = regions(mentioned, avoid=set(map(value_of, asserted)))
        self.everything = (1 << len(self.regions)) - 1
        self.masks: dict[int, int] = {}
        self.spellings: dict[Value | None, list[Literal]] = {value_of(literal): [] for literal in mentioned}
        """For each value in an axiom, every way in which the ontology spells it."""
        for literal in dict.fromkeys([*mentioned, *asserted]):
            self.spellings.get(value_of(literal), []).append(literal)
        self._atoms: dict[int, int] = {0: BOTTOM}
        self.mask = cache(self._mask)

    def atoms(self, values: DataRange | Literal) -> Atoms:
        """No atom for the range of all values, BOTTOM for an empty one, and otherwise one atom."""
        if not is_decidable(values):
            return frozenset({self._symbols.intern(Kind.UNKNOWN_RANGE, values)})
        mask = self.mask(values)
        return NONE if mask == self.everything else frozenset({self._atom(mask, values)})

    def intersection(self, one: int, other: int) -> int:
        both = ex.DataIntersectionOf(frozenset({self._range(one), self._range(other)}))
        return self._atom(self.masks[one] & self.masks[other], both)

    def complement(self, atom: int) -> int:
        return self._atom(self.everything & ~self.masks[atom], other_values(self._range(atom)))

    def includes(self, wide: int, narrow: int) -> bool:
        return not self.masks[narrow] & ~self.masks[wide]

    def includes_datatype(self, mask: int, literal: Literal) -> bool:
        """Whether every value of the literal's datatype is in the mask."""
        return literal.datatype is not None and not self.mask(Datatype(literal.datatype)) & ~mask

    def is_foreign(self, atom: int) -> bool:
        """Whether an unknown range is a datatype such as xsd:date, which has many values and no definition to heed."""
        meaning = self._symbols.meaning(atom)
        return isinstance(meaning, Datatype) and meaning not in self._defined

    def holding(self, region: Region) -> frozenset[int]:
        """The ranges in play that hold a region, apart from single values."""
        bit = 1 << self.regions.index(region)
        return frozenset(
            atom for atom, mask in self.masks.items() if mask & bit and self._symbols.kind(atom) is Kind.RANGE
        )

    def inside(self, mask: int) -> list[Region]:
        return [region for place, region in enumerate(self.regions) if mask >> place & 1]

    def size(self, mask: int) -> float:
        return sum(region.size for region in self.inside(mask))

    def _mask(self, values: DataRange | Literal) -> int:
        return sum(contains(values, region.value) << place for place, region in enumerate(self.regions))

    def _atom(self, mask: int, values: DataRange | Literal) -> int:
        if mask not in self._atoms:
            region = self.regions[mask.bit_length() - 1]
            if mask.bit_count() == 1 and region.size == 1:
                self._atoms[mask] = self._symbols.intern(Kind.LITERAL, region.literals[0])
            else:
                self._atoms[mask] = self._symbols.intern(Kind.RANGE, values)
            self.masks[self._atoms[mask]] = mask
        return self._atoms[mask]

    def _range(self, atom: int) -> DataRange:
        meaning = self._symbols.meaning(atom)
        if isinstance(meaning, Literal):
            return ex.DataOneOf(frozenset({meaning}))
        assert isinstance(meaning, DataRange)
        return meaning


def _literals(axioms: Sequence[Axiom]) -> list[Literal]:
    return sorted({part for axiom in axioms for part in axiom.walk() if isinstance(part, Literal)})
