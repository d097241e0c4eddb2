"""The values of xsd:dateTime and their partial order: https://www.w3.org/TR/owl2-syntax/#Time_Instants"""

from __future__ import annotations

import re
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

WIDEST_OFFSET = 14 * 60
"""In minutes. A time with no zone could be in any, so it has no order with the zoned times that are this near."""

_DAY, _DAYS_IN_400_YEARS = 24 * 60 * 60, 146_097
_LEXICAL = re.compile(
    r"(-?\d{4,})-(\d\d)-(\d\d)T([01]\d|2[0-4]):([0-5]\d):([0-5]\d(?:\.\d+)?)(Z|[+-]\d\d:[0-5]\d)?", re.ASCII
)


def decimal_text(number: Fraction) -> str:
    """The digits of a number that has finitely many."""
    places = next(each for each in range(number.denominator.bit_length()) if 10**each % number.denominator == 0)
    whole, rest = divmod(int(abs(number) * 10**places), 10**places)
    return f"{'-' * (number < 0)}{whole}" + (f".{rest:0{places}d}" if places else "")


@dataclass(frozen=True)
class Instant:
    """One moment in two zones is two values, though neither is earlier."""

    seconds: Fraction
    """The place on the time line, with no zone taken for UTC."""
    offset: int | None

    @classmethod
    def parse(cls, text: str) -> Instant:
        if not (found := _LEXICAL.fullmatch(text)):
            raise ValueError(text)
        year, month, day, hour, minute = map(int, found.groups()[:5])
        clock, zone = hour * 3600 + minute * 60 + Fraction(found[6]), found[7]
        offset = None if zone is None else 0 if zone == "Z" else int(zone[:3]) * 60 + int(zone[0] + zone[4:])
        if clock > _DAY or abs(offset or 0) > WIDEST_OFFSET:
            raise ValueError(text)
        # Python has only the years 1 to 9999, but the calendar repeats itself.
        cycles, year = divmod(year - 1, 400)
        days = cycles * _DAYS_IN_400_YEARS + date(year + 1, month, day).toordinal() - 1
        return cls(days * _DAY + clock - 60 * (offset or 0), offset)

    def spell(self) -> str:
        days, clock = divmod(self.seconds + 60 * (self.offset or 0), _DAY)
        cycles, days = divmod(days, _DAYS_IN_400_YEARS)
        day, (minutes, seconds) = date.fromordinal(days + 1), divmod(clock, 60)
        year = day.year + 400 * cycles
        text = f"{'-' * (year < 0)}{abs(year):04d}-{day.month:02d}-{day.day:02d}T{_clock(minutes)}"
        text += f":{'0' * (seconds < 10)}{decimal_text(seconds)}"
        return text if self.offset is None else f"{text}{'-' if self.offset < 0 else '+'}{_clock(abs(self.offset))}"

    def compare(self, other: Instant) -> int | None:
        """The sign of the difference, or None if the two have no order."""
        gap = self.seconds - other.seconds
        if (self.offset is None) != (other.offset is None) and abs(gap) <= 60 * WIDEST_OFFSET:
            return None
        return (gap > 0) - (gap < 0)


def _clock(minutes: int) -> str:
    return f"{minutes // 60:02d}:{minutes % 60:02d}"
