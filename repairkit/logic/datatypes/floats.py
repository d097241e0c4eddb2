"""The values of xsd:float and xsd:double, numbered in their order so that an interval can be counted.

https://www.w3.org/TR/xmlschema11-2/#float
"""

from __future__ import annotations

import math
import re
import struct
from dataclasses import dataclass
from fractions import Fraction

from repairkit.logic.terms import XSD

_NUMERAL = re.compile(r"[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|inf)", re.ASCII | re.IGNORECASE)


@dataclass(frozen=True)
class Floats:
    """Positive zero has the rank 0 and negative zero -1: they are two values, though neither is less. NaN has none."""

    _code: str
    _sign: int

    def rank(self, number: float) -> int:
        """The rank of the nearest value."""
        bits = int.from_bytes(struct.pack(self._code, number))
        return bits if bits < self._sign else self._sign - bits - 1

    def number(self, rank: int) -> float:
        bits = rank if rank >= 0 else self._sign - rank - 1
        return float(struct.unpack(self._code, bits.to_bytes(struct.calcsize(self._code)))[0])

    def parse(self, text: str) -> int:
        if not _NUMERAL.fullmatch(text):
            raise ValueError(text)
        rank = self.rank(number := float(text))
        if self.number(rank) == number:
            return rank
        # Rounding to a double first may have made a tie of what was none.
        near = [each for each in (rank, rank - 1, rank + 1) if math.isfinite(self.number(each))]
        return min(near, key=lambda each: abs(Fraction(self.number(each)) - Fraction(text)))

    def spell(self, rank: int) -> str:
        """A short numeral for the value."""
        number = self.number(rank)
        if math.isinf(number):
            return "INF" if number > 0 else "-INF"
        largest = self.number(self.rank(math.inf) - 1)
        rounded = (float(f"{number:.{digits}e}") for digits in range(17))
        return next(repr(each) for each in rounded if abs(each) <= largest and self.parse(repr(each)) == rank)


FLOATS = {XSD + "float": Floats(">f", 1 << 31), XSD + "double": Floats(">d", 1 << 63)}
