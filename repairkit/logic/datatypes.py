"""The OWL 2 datatype map: the value of a literal, and which data ranges hold it.

https://www.w3.org/TR/owl2-syntax/#Datatype_Maps

The built-in datatypes cut the data values into a few dozen regions. One sample from each region, with the literals
that a set of ranges mentions, is enough to decide every inclusion and overlap between those ranges.
"""

from __future__ import annotations

import base64
import math
import re
import struct
from collections.abc import Callable, Container, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction
from functools import lru_cache
from itertools import count, pairwise

from repairkit.logic import expressions as ex
from repairkit.logic.terms import ANY_LITERAL, OWL, RDF, XSD, DataRange, Datatype, Literal

_INTEGERS: dict[str, tuple[float, float]] = {
    XSD + "integer": (-math.inf, math.inf),
    XSD + "nonNegativeInteger": (0, math.inf),
    XSD + "positiveInteger": (1, math.inf),
    XSD + "nonPositiveInteger": (-math.inf, 0),
    XSD + "negativeInteger": (-math.inf, -1),
}
for _name, _bits in (("Byte", 8), ("Short", 16), ("Int", 32), ("Long", 64)):
    _INTEGERS[XSD + _name.lower()] = (-(2 ** (_bits - 1)), 2 ** (_bits - 1) - 1)
    _INTEGERS[XSD + "unsigned" + _name] = (0, 2**_bits - 1)

_STRINGS = {
    XSD + "string": r"(?s).*",
    XSD + "normalizedString": r"[^\t\n\r]*",
    XSD + "token": r"([^ \t\n\r]+( [^ \t\n\r]+)*)?",
    XSD + "NMTOKEN": r"[\w.:-]+",
    XSD + "Name": r"([^\W\d]|:)[\w.:-]*",
    XSD + "NCName": r"[^\W\d][\w.-]*",
    XSD + "language": r"[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*",
}
_OWN_KIND = {XSD + name for name in ("float", "double", "boolean", "dateTime", "hexBinary", "base64Binary", "anyURI")}
_OWN_KIND.add(RDF + "XMLLiteral")

RL_DATATYPES = frozenset(
    {*_INTEGERS, *_STRINGS, *_OWN_KIND, XSD + "decimal", XSD + "dateTimeStamp", RDF + "PlainLiteral", ANY_LITERAL.iri}
)
SAMPLES = 8
KNOWN_DATATYPES = RL_DATATYPES | {OWL + "real", OWL + "rational", RDF + "langString"}


@dataclass(frozen=True)
class Value:
    """What a literal denotes. Two literals are the same data value just if these are equal."""

    kind: str
    content: Fraction | str | bytes | bool


@lru_cache(maxsize=1 << 16)
def value_of(literal: Literal) -> Value | None:
    """The value of a literal, or None if its datatype is not built in or its spelling is not valid."""
    if literal.language:
        return Value(RDF + "langString", f"{literal.lexical}@{literal.language.lower()}")
    datatype = literal.datatype or XSD + "string"
    try:
        value = _parse(literal.lexical, datatype)
    except (ValueError, KeyError, ArithmeticError):
        return None
    return value if value and _holds(datatype, value) else None


def _parse(lexical: str, datatype: str) -> Value | None:
    text = lexical.strip()
    if datatype in _STRINGS:
        return Value(XSD + "string", lexical)
    if datatype in _INTEGERS or datatype in (XSD + "decimal", OWL + "rational"):
        return Value(OWL + "real", Fraction(text)) if re.fullmatch(r"[+-]?[\d./]+", text) else None
    match datatype.removeprefix(XSD):
        case "float":
            return Value(datatype, struct.pack("f", float(text)))
        case "double":
            return Value(datatype, struct.pack("d", float(text)))
        case "boolean":
            return Value(datatype, {"true": True, "1": True, "false": False, "0": False}[text])
        case "dateTime" | "dateTimeStamp":
            return Value(XSD + "dateTime", datetime.fromisoformat(text).isoformat())
        case "hexBinary":
            return Value(datatype, bytes.fromhex(text))
        case "base64Binary":
            return Value(datatype, base64.b64decode(text))
    return Value(datatype, lexical) if datatype in _OWN_KIND else None


def _holds(datatype: str, value: Value) -> bool:
    content = value.content
    if datatype in (ANY_LITERAL.iri, value.kind):
        return True
    if isinstance(content, Fraction):
        if datatype in _INTEGERS:
            low, high = _INTEGERS[datatype]
            return content.denominator == 1 and low <= content <= high
        is_decimal = pow(10, content.denominator.bit_length(), content.denominator) == 0
        return datatype == OWL + "rational" or (datatype == XSD + "decimal" and is_decimal)
    if datatype == RDF + "PlainLiteral":
        return value.kind in (XSD + "string", RDF + "langString")
    if datatype == XSD + "dateTimeStamp" and value.kind == XSD + "dateTime":
        return datetime.fromisoformat(str(content)).tzinfo is not None
    return (
        datatype in _STRINGS and value.kind == XSD + "string" and bool(re.fullmatch(_STRINGS[datatype], str(content)))
    )


def is_decidable(values: DataRange | Literal) -> bool:
    """Whether `contains` knows this range. It does not know facets, nor datatypes outside the map."""
    return not any(
        isinstance(part, ex.DatatypeRestriction)
        or (isinstance(part, Datatype) and part.iri not in KNOWN_DATATYPES)
        or (isinstance(part, Literal) and value_of(part) is None)
        for part in values.walk()
    )


def contains(values: DataRange | Literal, value: Value) -> bool:
    """Whether a decidable range holds a value. A literal stands for the range of that one value."""
    match values:
        case Datatype(iri):
            return _holds(iri, value)
        case Literal():
            return value_of(values) == value
        case ex.DataOneOf(literals):
            return any(value_of(literal) == value for literal in literals)
        case ex.DataComplementOf(operand):
            return not contains(operand, value)
        case ex.DataIntersectionOf(operands):
            return all(contains(operand, value) for operand in operands)
        case ex.DataUnionOf(operands):
            return any(contains(operand, value) for operand in operands)
    raise ValueError(f"{values.text} is not decidable")


@dataclass(frozen=True)
class Region:
    """Data values that no range in play tells apart: how many, and a few of them as people write them."""

    value: Value
    size: float
    literals: tuple[Literal, ...]


def other_spellings(literal: Literal) -> list[Literal]:
    """The same value, and the same text, in each other datatype that holds it."""
    if literal.language:
        return []
    spelt = [Literal(literal.lexical, name) for name in (*_INTEGERS, *_STRINGS, XSD + "dateTimeStamp")]
    return [each for each in spelt if each != literal and value_of(each) == value_of(literal)]


def regions(ranges: Iterable[DataRange | Literal], avoid: Container[Value | None] = ()) -> list[Region]:
    """Regions that cover all data values, fine enough that each of the decidable `ranges` is a union of some.

    A region's literals are outside `avoid`, unless it is too small for that.
    """
    mentioned: dict[Value, Literal] = {}
    for literal in sorted({part for values in ranges for part in values.walk() if isinstance(part, Literal)}):
        if value := value_of(literal):
            mentioned.setdefault(value, literal)
    found = [Region(value, 1, (literal,)) for value, literal in mentioned.items()]
    for size, spell in _families():
        chosen: dict[Value, Literal] = {}
        for number in count() if math.isinf(size) else range(int(size)):
            value = value_of(spell(number))
            if value and value not in mentioned and (value not in avoid or size < 2**16):
                chosen[value] = spell(number)
            if len(chosen) == SAMPLES:
                break
        if chosen:
            left = len(chosen) if len(chosen) < SAMPLES else max(size - len(mentioned), SAMPLES)
            found.append(Region(next(iter(chosen)), left, tuple(chosen.values())))
    # No literal spells an irrational number, and OWL leaves room for values of no built-in datatype.
    return [*found, Region(Value(OWL + "real", "π"), math.inf, ()), Region(Value("", ""), math.inf, ())]


def _families() -> Iterator[tuple[float, Callable[[int], Literal]]]:
    """For each region of the built-in datatypes: its size, and how to spell its n-th value."""

    def spelt(template: str, datatype: str | None, language: str | None = None) -> Callable[[int], Literal]:
        return lambda n: Literal(template.format(n=n, third=3 * n + 1, year=2000 + n), datatype, language)

    def counted(start: float, step: int) -> Callable[[int], Literal]:
        return lambda n: Literal(str(int(start) + step * n), XSD + "integer")

    for template in ("text {n}", "en-a{n}", "a_{n}", "a:{n}", "{n}a", " a{n}", "a\t{n}"):
        yield math.inf, spelt(template, None)
    yield math.inf, spelt("text {n}", None, "en")
    cuts = sorted({cut for low, high in _INTEGERS.values() for cut in (low, high + 1)})
    for low, high in sorted(pairwise(cuts), key=lambda cut: (cut[0] < 1, abs(cut[0]))):
        yield high - low, counted(high - 1, -1) if low < 0 else counted(low, 1)
    yield math.inf, spelt("{n}.5", XSD + "decimal")
    yield math.inf, spelt("{third}/3", OWL + "rational")
    yield 2**31, spelt("{n}.5", XSD + "float")
    yield 2**63, spelt("{n}.5", XSD + "double")
    yield 2, lambda n: Literal(("true", "false")[n], XSD + "boolean")
    yield math.inf, spelt("{year}-01-01T12:00:00", XSD + "dateTime")
    yield math.inf, spelt("{year}-01-01T12:00:00+00:00", XSD + "dateTime")
    yield math.inf, spelt("{n:08d}", XSD + "hexBinary")
    yield math.inf, spelt("{n:08d}", XSD + "base64Binary")
    yield math.inf, spelt("urn:example:{n}", XSD + "anyURI")
    yield math.inf, spelt("<p>{n}</p>", RDF + "XMLLiteral")
