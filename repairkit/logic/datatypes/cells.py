"""The cells into which the built-in datatypes and some bounds cut the numbers and the times."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, count, pairwise

from repairkit.logic.datatypes.floats import FLOATS
from repairkit.logic.datatypes.instants import WIDEST_OFFSET, Instant, decimal_text
from repairkit.logic.datatypes.values import INTEGERS, IRRATIONAL, Value, holds
from repairkit.logic.terms import OWL, XSD, Literal

_HOUR = 60 * 60
_USUAL_TIME = Instant.parse("2000-01-01T12:00:00").seconds


@dataclass(frozen=True)
class Cell:
    """Values that no datatype and no facet tells apart."""

    size: float
    literals: Iterable[Literal]
    """The plainest first. They may repeat, and are read once."""
    holds: Callable[[Value], bool] = lambda _: False
    """Needed only if the size is finite."""
    is_exact: bool = True
    """If not, the size is a lower bound."""


def integers(bounds: Collection[Fraction]) -> Iterator[Cell]:
    cuts = {cut for low, high in INTEGERS.values() for cut in (low, high + 1)}
    cuts |= {cut for bound in bounds for cut in (math.ceil(bound), math.floor(bound) + 1)}
    for low, high in sorted(pairwise(sorted(cuts)), key=lambda cut: (cut[0] < 1, abs(cut[0]))):
        yield _integers(low, high)


def _integers(low: float, high: float) -> Cell:
    def is_inside(value: Value) -> bool:
        return isinstance(number := value.content, Fraction) and number.denominator == 1 and low <= number < high

    start, step = (int(high) - 1, -1) if low < 0 else (int(low), 1)
    size = math.inf if low == -math.inf or high == math.inf else int(high) - int(low)
    steps = count() if size == math.inf else range(int(size))
    return Cell(size, (_number(Fraction(start + step * each)) for each in steps), is_inside)


def fractions(bounds: Collection[Fraction]) -> Iterator[Cell]:
    """The rational numbers that are no integers."""
    for low, high in _gaps(bounds):
        yield Cell(math.inf, (_number(each) for each in _decimals(low, high, Fraction(1, 2)) if each.denominator > 1))
        thirds = ((2 * one + other) / 3 for one, other in pairwise(_decimals(low, high, Fraction(0))))
        yield Cell(math.inf, (_number(each) for each in thirds if each.denominator % 3 == 0))
    for bound in sorted(bounds):
        if bound.denominator > 1:
            yield Cell(1, [_number(bound)], Value(OWL + "real", bound).__eq__)


def irrationals(bounds: Collection[Fraction]) -> Iterator[Value]:
    """One number from each gap between the bounds, which no literal spells."""
    return (Value(IRRATIONAL, next(_decimals(low, high, Fraction(0)))) for low, high in _gaps(bounds))


def _number(number: Fraction) -> Literal:
    if holds(XSD + "decimal", Value(OWL + "real", number)):
        return Literal(decimal_text(number), XSD + ("integer" if number.denominator == 1 else "decimal"))
    return Literal(str(number), OWL + "rational")


def _gaps(bounds: Collection[Fraction]) -> Iterator[tuple[Fraction | None, Fraction | None]]:
    return pairwise([None, *sorted(bounds), None])


def _decimals(low: Fraction | None, high: Fraction | None, usual: Fraction, unit: int = 1) -> Iterator[Fraction]:
    """Endlessly many decimals strictly between two ends, with few digits."""
    if low is None and high is None:
        yield from (usual + unit * each for each in count())
    elif low is None:
        assert high is not None
        yield from (-each for each in _decimals(-high, None, -usual, unit))
    elif high is None:
        first = usual + ((low - usual) // unit + 1) * unit
        yield from (first + unit * each for each in count())
    else:
        step, last = Fraction(unit), low
        while True:
            while (following := (last // step + 1) * step) + step <= high:
                yield (last := following)
                # Whole steps could go on for long without a fraction among them.
                if step >= 1:
                    break
            step /= 2


def floats(datatype: str, bounds: Collection[int]) -> Iterator[Cell]:
    top = FLOATS[datatype].rank(math.inf)
    # A bound at one zero is a bound at the other too.
    points = {*bounds, *((-1, 0) if {-1, 0} & {*bounds} else ())}
    for low, high in pairwise(sorted({-top - 1, top + 1, *points, *(point + 1 for point in points)})):
        yield _floats(datatype, range(low, high), has_nan=not bounds)
    if bounds:
        yield _floats(datatype, range(0), has_nan=True)


def _floats(datatype: str, ranks: range, has_nan: bool) -> Cell:
    def is_inside(value: Value) -> bool:
        return value.kind == datatype and (has_nan if value.content == "NaN" else value.content in ranks)

    line = FLOATS[datatype]
    ends = [line.number(rank) for rank in (0, ranks.start, ranks.stop - 1)]
    near = [math.floor(end) + 0.5 + step for end in ends if abs(end) < 2**22 for step in (*range(20), -1)]
    plain = [rank for rank in map(line.rank, near) if rank in ranks]
    spellings = chain(map(line.spell, chain(plain, ranks)), ["NaN"] * has_nan)
    return Cell(ranks.stop - ranks.start + has_nan, (Literal(each, datatype) for each in spellings), is_inside)


def instants(bounds: Collection[Instant]) -> Iterator[Cell]:
    for offset in (None, 0):
        cuts = {
            bound.seconds + 60 * shift
            for bound in bounds
            for shift in ((0,) if (bound.offset is None) == (offset is None) else (-WIDEST_OFFSET, WIDEST_OFFSET))
        }
        for low, high in _gaps(cuts):
            moments = _decimals(low, high, _USUAL_TIME, 24 * _HOUR)
            yield Cell(math.inf, _times(moments, [offset]))
        yield from (_moment(cut, offset is not None) for cut in sorted(cuts))


def _moment(seconds: Fraction, is_zoned: bool) -> Cell:
    def is_inside(value: Value) -> bool:
        time = value.content
        return isinstance(time, Instant) and time.seconds == seconds and (time.offset is not None) == is_zoned

    offsets = sorted(range(-WIDEST_OFFSET, WIDEST_OFFSET + 1), key=lambda each: (each % 60, abs(each)))
    return Cell(len(offsets) if is_zoned else 1, _times([seconds], offsets if is_zoned else [None]), is_inside)


def _times(moments: Iterable[Fraction], offsets: Collection[int | None]) -> Iterator[Literal]:
    return (Literal(Instant(each, offset).spell(), XSD + "dateTime") for each in moments for offset in offsets)
