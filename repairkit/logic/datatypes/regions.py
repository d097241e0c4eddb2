"""Regions of data values, of which each of some data ranges is a union.

The built-in datatypes cut the values into a few dozen regions, and each literal or facet adds a few. One value from
each region is enough to decide every inclusion and overlap between the ranges.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Container, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from typing import TypeVar

from repairkit.logic import expressions as ex
from repairkit.logic.datatypes import cells, texts
from repairkit.logic.datatypes.cells import Cell
from repairkit.logic.datatypes.floats import FLOATS
from repairkit.logic.datatypes.instants import Instant
from repairkit.logic.datatypes.values import INTEGERS, LENGTHS, STRINGS, Value, value_of
from repairkit.logic.terms import OWL, RDF, XSD, DataRange, Literal

SAMPLES = 16
"""The values kept for each region. A range with no more than these can be written out, at one axiom for each."""
Content = TypeVar("Content")
_FRACTIONS = XSD + "decimal", OWL + "rational", OWL + "real"


@dataclass(frozen=True, eq=False)
class Region:
    """Data values that no range in play tells apart: how many, and a few of them as people write them."""

    value: Value
    size: float
    literals: tuple[Literal, ...]
    """All the values, if the size is exact and at most SAMPLES."""
    is_exact: bool = True
    """If not, the size is a lower bound."""


FOREIGN = Region(Value("", ""), math.inf, ())
"""OWL leaves room for values of no built-in datatype. Only a complement, or rdfs:Literal, holds them."""


def _listed(values: DataRange | Literal) -> list[Literal]:
    """The literals that a range enumerates. Those of its facets are not among them."""
    if isinstance(values, Literal):
        return [values]
    return sorted(each for part in values.walk() if isinstance(part, ex.DataOneOf) for each in part.literals)


def regions(ranges: Collection[DataRange | Literal], avoid: Container[Value | None] = ()) -> list[Region]:
    """Regions that cover all data values, fine enough that each of the decidable `ranges` is a union of some.

    A region's literals are outside `avoid`, as far as its size allows. FOREIGN is the last region.
    """
    mentioned: dict[Value, Literal] = {}
    for literal in sorted({each for values in ranges for each in _listed(values)}):
        if value := value_of(literal):
            mentioned.setdefault(value, literal)
    limits = _Limits(ranges)
    found = [Region(value, 1, (literal,)) for value, literal in mentioned.items()]
    found += filter(None, (_region(cell, mentioned, avoid) for cell in _cells(limits)))
    found += [Region(value, math.inf, ()) for value in cells.irrationals(limits.of(Fraction, _FRACTIONS))]
    return [*found, FOREIGN]


class _Limits:
    """The values of the facets in some ranges."""

    def __init__(self, ranges: Iterable[DataRange | Literal]) -> None:
        self._contents: dict[str, set[object]] = defaultdict(set)
        for part in (part for values in ranges for part in values.walk() if isinstance(part, ex.DatatypeRestriction)):
            for each in part.restrictions:
                value = value_of(each.value)
                assert value is not None
                limit = value.content
                if each.facet in LENGTHS and isinstance(limit, Fraction):
                    limit = int(limit)
                self._contents[part.datatype.iri].add(limit)

    def of(self, kind: type[Content], datatypes: Iterable[str]) -> set[Content]:
        return {each for datatype in datatypes for each in self._contents[datatype] if isinstance(each, kind)}


def _cells(limits: _Limits) -> Iterator[Cell]:
    yield from texts.strings(limits.of(int, [*STRINGS, RDF + "PlainLiteral"]))
    yield from cells.integers(limits.of(Fraction, [*INTEGERS, *_FRACTIONS]))
    yield from cells.fractions(limits.of(Fraction, _FRACTIONS))
    for datatype in FLOATS:
        yield from cells.floats(datatype, limits.of(int, [datatype]))
    booleans = [Literal(text, XSD + "boolean") for text in ("true", "false")]
    yield Cell(2, booleans, lambda value: value.kind == XSD + "boolean")
    yield from cells.instants(limits.of(Instant, [XSD + "dateTime", XSD + "dateTimeStamp"]))
    for datatype in (XSD + "hexBinary", XSD + "base64Binary"):
        yield from texts.binaries(datatype, limits.of(int, [datatype]))
    yield from texts.iris(limits.of(int, [XSD + "anyURI"]))
    yield Cell(math.inf, (Literal(f"<p>{number}</p>", RDF + "XMLLiteral") for number in count()))


def _region(cell: Cell, mentioned: Collection[Value], avoid: Container[Value | None]) -> Region | None:
    """What the mentioned values leave of a cell, if anything."""
    fresh: dict[Value, Literal] = {}
    avoided: dict[Value, Literal] = {}
    for literal in cell.literals:
        if (value := value_of(literal)) and value not in mentioned:
            (avoided if value in avoid else fresh).setdefault(value, literal)
        if len(fresh) == SAMPLES:
            break
    if not (chosen := fresh | avoided):
        return None
    size = cell.size if cell.size == math.inf else max(cell.size - sum(map(cell.holds, mentioned)), len(chosen))
    return Region(next(iter(chosen)), size, tuple(chosen.values())[:SAMPLES], cell.is_exact)
