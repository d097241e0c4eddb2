"""Data ranges as atoms. Each known range is a set of regions, kept as a bit mask, and equal ranges share one atom."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache, cached_property
from itertools import combinations
from math import inf

from repairkit.logic import expressions as ex
from repairkit.logic.axioms import Axiom, RuleAtom
from repairkit.logic.datatypes.definitions import Definitions
from repairkit.logic.datatypes.families import Families
from repairkit.logic.datatypes.regions import SAMPLES, Region, regions
from repairkit.logic.datatypes.values import (
    BOUNDS,
    INTEGERS,
    RL_DATATYPES,
    Value,
    contains,
    is_decidable,
    spellings_in,
    value_of,
)
from repairkit.logic.nnf import other_values
from repairkit.logic.terms import Construct, DataProperty, DataRange, Datatype, Entity, Literal
from repairkit.rewriting.normal.normal_form import NONE, Atoms
from repairkit.rewriting.normal.symbols import BOTTOM, Kind, Symbols


class Ranges:
    def __init__(self, symbols: Symbols, schema: Sequence[Axiom], facts: Sequence[Axiom]) -> None:
        self._symbols = symbols
        self.definitions = Definitions(schema)
        stated = {self.definitions.expand(part) for part in _parts(schema) if isinstance(part, DataRange)}
        mentioned, asserted = _constants(schema), _constants(facts)
        self.regions = _regions([*filter(is_decidable, stated)], mentioned, set(map(value_of, asserted)))
        self.everything = (1 << len(self.regions)) - 1
        self.masks: dict[int, int] = {}
        self._written = _by_value([*mentioned, *asserted])
        self.spellings = {value: self._written[value] for value in map(value_of, mentioned)}
        """For each value that an axiom or a rule names, every way in which the ontology spells it."""
        facets = [part for part in _parts(stated) if isinstance(part, ex.FacetRestriction)]
        self.bounds = _by_value(sorted(each.value for each in facets if each.facet in BOUNDS))
        """The spellings of the values that facets compare with."""
        self._families = Families(schema)
        self._named: dict[frozenset[DataProperty], set[str]] = defaultdict(set)
        for part in (part for axiom in schema for part in axiom.walk()):
            if isinstance(attribute := getattr(part, "property", None), DataProperty):
                self._named[self._families.of(attribute)].update(self._datatypes_in(part))
        self._atoms: dict[int, int] = {0: BOTTOM}
        self._constants: dict[Value, int] = {}
        self._bits = {region: 1 << place for place, region in enumerate(self.regions)}
        self.mask = cache(self._mask)

    def atoms(self, values: DataRange | Literal) -> Atoms:
        """No atom for the range of all values, BOTTOM for an empty one, and otherwise one atom."""
        values = values if isinstance(values, Literal) else self.definitions.expand(values)
        if not is_decidable(values):
            return frozenset({self._symbols.intern(Kind.UNKNOWN_RANGE, values)})
        mask = self.mask(values)
        return NONE if mask == self.everything else frozenset({self._atom(mask, values)})

    def constant(self, literal: Literal) -> int | None:
        """The one atom for a literal's value, or None if that is not known."""
        if (value := value_of(literal)) is None:
            return None
        if value not in self._constants:
            self._constants[value] = self._symbols.intern(Kind.LITERAL, literal)
        return self._constants[value]

    def expected(self, literal: Literal, body: Iterable[tuple[int, ...]], variable: int) -> list[Literal]:
        """Each spelling in which data is expected to give a value for a variable of a clause."""
        symbols = self._symbols
        meanings = (symbols.meaning(lit[0]) for lit in body if lit[2:] == (variable,))
        families = (self._families.of(each) for each in meanings if isinstance(each, DataProperty))
        named = {datatype for each in families for datatype in self._named[each]}
        written = self.spellings.get(value_of(literal), [literal])
        return list(dict.fromkeys([*written, *spellings_in(literal, named)]))

    def _datatypes_in(self, restriction: Construct) -> Iterator[str]:
        """Those that a restriction or a range axiom names, by themselves or in a literal."""
        for values in (self.definitions.expand(e) if isinstance(e, DataRange) else e for e in restriction.parts):
            for part in values.walk() if isinstance(values, DataRange | Literal) else ():
                if isinstance(part, Datatype) or (isinstance(part, Literal) and part.datatype):
                    yield part.iri if isinstance(part, Datatype) else str(part.datatype)

    def intersection(self, one: int, other: int) -> int:
        both = ex.DataIntersectionOf(frozenset({self.meaning(one), self.meaning(other)}))
        return self._atom(self.masks[one] & self.masks[other], both)

    def complement(self, atom: int) -> int:
        return self._atom(self.everything & ~self.masks[atom], other_values(self.meaning(atom)))

    def meaning(self, atom: int) -> DataRange:
        meaning = self._symbols.meaning(atom)
        if isinstance(meaning, Literal):
            return ex.DataOneOf(frozenset({meaning}))
        assert isinstance(meaning, DataRange)
        return meaning

    def includes(self, wide: int, narrow: int) -> bool:
        return not self.masks[narrow] & ~self.masks[wide]

    def includes_datatype(self, mask: int, literal: Literal) -> bool:
        """Whether every value of the literal's datatype is in the mask."""
        return literal.datatype is not None and not self.mask(Datatype(literal.datatype)) & ~mask

    def is_foreign(self, atom: int) -> bool:
        """Whether an unknown range is a datatype such as xsd:date, which has many values and no definition to heed."""
        meaning = self._symbols.meaning(atom)
        return isinstance(meaning, Datatype) and meaning not in self.definitions.unheeded

    def holding(self, region: Region) -> frozenset[int]:
        """The ranges in play that hold a region, apart from single values."""
        bit = self._bits[region]
        return frozenset(
            atom for atom, mask in self.masks.items() if mask & bit and self._symbols.kind(atom) is Kind.RANGE
        )

    def inside(self, mask: int) -> list[Region]:
        return [region for region, bit in self._bits.items() if mask & bit]

    def size(self, mask: int) -> float:
        """At least this many values are in the mask."""
        return _size(self.inside(mask))

    def has_fewer(self, mask: int, count: int) -> bool:
        return self.size(mask) < count and all(region.is_exact for region in self.inside(mask))

    @cached_property
    def plain(self) -> dict[int, DataRange]:
        """The data ranges of OWL 2 RL, by their masks. Only those of integers overlap without being nested."""
        found: dict[int, DataRange] = {self.mask(each): each for each in map(Datatype, sorted(RL_DATATYPES))}
        for one, other in combinations(map(Datatype, INTEGERS), 2):
            found.setdefault(self.mask(one) & self.mask(other), ex.DataIntersectionOf(frozenset({one, other})))
        return found

    def _mask(self, values: DataRange | Literal) -> int:
        return sum(bit for region, bit in self._bits.items() if contains(values, region.value))

    def _atom(self, mask: int, values: DataRange | Literal) -> int:
        if mask not in self._atoms:
            region = self.regions[mask.bit_length() - 1]
            if mask.bit_count() == 1 and region.size == 1 and region.is_exact:
                self._atoms[mask] = self._single(region)
            else:
                outside = self.plain.get(self.everything & ~mask)
                values = self.plain.get(mask) or (other_values(outside) if outside else values)
                self._atoms[mask] = self._symbols.intern(Kind.RANGE, values)
            self.masks[self._atoms[mask]] = mask
        return self._atoms[mask]

    def _single(self, region: Region) -> int:
        """The atom for a region of one value, which a rule must then match in each spelling that data may have."""
        value, usual = region.value, region.literals[0]
        spellings = [usual, *self.bounds.get(value, ()), *self._written.get(value, ())]
        self.spellings.setdefault(value, list(dict.fromkeys(spellings)))
        atom = self.constant(usual)
        assert atom is not None
        return atom


def _regions(stated: list[DataRange], mentioned: list[Literal], avoid: Collection[Value | None]) -> list[Region]:
    """Each value of a small interval gets a region of its own, since rules may come to name them all."""
    coarse = regions([*stated, *mentioned], avoid)
    singled: list[Literal] = []
    for values in stated:
        if any(isinstance(part, ex.DatatypeRestriction) for part in values.walk()):
            inside = [region for region in coarse if contains(values, region.value)]
            if _size(inside) <= SAMPLES and all(region.is_exact for region in inside):
                singled += [literal for region in inside if region.size > 1 for literal in region.literals]
    return regions([*stated, *mentioned, *singled], avoid) if singled else coarse


def _size(inside: list[Region]) -> float:
    sizes = [region.size for region in inside]
    # Python cannot add an integer of hundreds of digits to infinity.
    return inf if inf in sizes else sum(sizes)


def _parts(constructs: Iterable[Construct]) -> set[Construct]:
    kinds = DataRange | ex.FacetRestriction
    return {part for each in constructs for part in each.walk() if isinstance(part, kinds)}


def _constants(axioms: Sequence[Axiom]) -> list[Literal]:
    """The literals that stand for a value of a property, and so not those of facets."""
    found: set[Literal] = set()
    for part in (part for axiom in axioms for part in axiom.walk()):
        if isinstance(part, ex.DataOneOf):
            found |= part.literals
        elif isinstance(part, RuleAtom):
            found.update(each for each in part.arguments if isinstance(each, Literal))
        elif not isinstance(part, Entity | Literal | ex.FacetRestriction):
            found.update(each for each in part.parts if isinstance(each, Literal))
    return sorted(found)


def _by_value(literals: Iterable[Literal]) -> dict[Value | None, list[Literal]]:
    found = defaultdict(list)
    for literal in dict.fromkeys(literals):
        found[value_of(literal)].append(literal)
    return dict(found)
