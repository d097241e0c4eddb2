"""Data values for the tests' own judge. It shares no code with the product's datatypes, and knows nothing of regions.

A value is a pair of a value space and something of Python's. `POOL` has every value of each small range that the
random tests can draw, and many of each other.
"""

import math
import struct
from datetime import UTC, datetime, timedelta
from fractions import Fraction
from operator import ge, gt, le, lt

from repairkit.logic import expressions as ex
from repairkit.logic import terms

_WHOLE = {
    "integer": (-math.inf, math.inf),
    "nonNegativeInteger": (0, math.inf),
    "positiveInteger": (1, math.inf),
    "int": (-(2**31), 2**31 - 1),
    "byte": (-128, 127),
}
_ORDERS = {"minInclusive": ge, "minExclusive": gt, "maxInclusive": le, "maxExclusive": lt}
_LENGTHS = {"minLength": ge, "maxLength": le}


def denoted(literal):
    name, text = terms.local_name(literal.datatype or "string"), literal.lexical
    if literal.language:
        return "tagged", (text, literal.language)
    if name in (*_WHOLE, "decimal"):
        return "decimal", Fraction(text)
    if name in ("float", "double"):
        return _floating(name, float(text))
    if name in ("dateTime", "dateTimeStamp"):
        return _moment(datetime.fromisoformat(text))
    return (name, text in ("true", "1")) if name == "boolean" else (name, text)


def _floating(space, number):
    """As text, since the two zeros are different values and NaN is itself."""
    return space, repr(struct.unpack("f", struct.pack("f", number))[0] if space == "float" else number)


def _moment(time):
    """One moment in two zones is two values."""
    return "dateTime", time.isoformat()


def holds(values, value):
    space, content = value
    match values:
        case terms.Datatype(iri):
            name = terms.local_name(iri)
            if name in _WHOLE:
                return space == "decimal" and content.denominator == 1 and _WHOLE[name][0] <= content <= _WHOLE[name][1]
            if name == "dateTimeStamp":
                return space == "dateTime" and datetime.fromisoformat(content).tzinfo is not None
            return name in ("Literal", space)
        case ex.DatatypeRestriction(datatype, facets):
            return holds(datatype, value) and all(_meets(each, value) for each in facets)
        case ex.DataOneOf(literals):
            return value in map(denoted, literals)
        case ex.DataComplementOf(operand):
            return not holds(operand, value)
    return (any if isinstance(values, ex.DataUnionOf) else all)(holds(each, value) for each in values.operands)


def _meets(restriction, value):
    (space, content), (_, limit), name = value, denoted(restriction.value), terms.local_name(restriction.facet)
    if name in _LENGTHS:
        return _LENGTHS[name](len(content), limit)
    if space != "dateTime":
        return _ORDERS[name](*((content, limit) if space == "decimal" else (float(content), float(limit))))
    time, bound = datetime.fromisoformat(content), datetime.fromisoformat(limit)
    if time.tzinfo:
        return _ORDERS[name](time, bound)
    # With no zone it could be in any, and must be strictly beyond the bound in all of them.
    ends = [time.replace(tzinfo=UTC) + timedelta(hours=hours) for hours in (-14, 14)]
    return all(end != bound and _ORDERS[name](end, bound) for end in ends)


def _pool():
    whole = [*range(-140, 270), *(sign * (2**31 + step) for sign in (1, -1) for step in range(1, 12))]
    yield from (("decimal", Fraction(each)) for each in whole)
    yield from (("decimal", Fraction(each, 32)) for each in range(-96, 320))
    for space in ("float", "double"):
        yield from (_floating(space, each / 32) for each in range(-96, 320))
        yield from (_floating(space, each) for each in (-0.0, math.nan, math.inf, -math.inf))
    for hours in range(-96, 24 * 23):
        time = datetime(2020, 1, 1, 12) + timedelta(hours=hours)
        yield from map(_moment, (time, time.replace(tzinfo=UTC)))
        for zone in range(1, 12) if hours % 24 == 0 else ():
            yield _moment(datetime.fromisoformat(f"{(time + timedelta(hours=zone)).isoformat()}+{zone:02}:00"))
    yield from (("string", letter * length) for letter in "abcdefghijkl" for length in range(7))
    yield from (("boolean", each) for each in (True, False))
    yield from ((space, f"no. {each}") for space in ("date", "another") for each in range(12))


POOL = list(dict.fromkeys(_pool()))
