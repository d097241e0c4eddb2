"""The OWL 2 datatype map: the value of a literal, and which data ranges hold it.

https://www.w3.org/TR/owl2-syntax/#Datatype_Maps
"""

from __future__ import annotations

import base64
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from repairkit.logic import expressions as ex
from repairkit.logic.datatypes.floats import FLOATS
from repairkit.logic.datatypes.instants import Instant, decimal_text
from repairkit.logic.terms import ANY_LITERAL, OWL, RDF, XSD, DataRange, Datatype, Literal

INTEGERS: dict[str, tuple[float, float]] = {
    XSD + "integer": (-math.inf, math.inf),
    XSD + "nonNegativeInteger": (0, math.inf),
    XSD + "positiveInteger": (1, math.inf),
    XSD + "nonPositiveInteger": (-math.inf, 0),
    XSD + "negativeInteger": (-math.inf, -1),
}
for _name, _bits in (("Byte", 8), ("Short", 16), ("Int", 32), ("Long", 64)):
    INTEGERS[XSD + _name.lower()] = (-(2 ** (_bits - 1)), 2 ** (_bits - 1) - 1)
    INTEGERS[XSD + "unsigned" + _name] = (0, 2**_bits - 1)

_NAME_START = (
    r"A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d\u2070-\u218f\u2c00-\u2fef"
    r"\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\U00010000-\U000effff"
)
_NAME_REST = _NAME_START + r"\-.0-9\xb7\u0300-\u036f\u203f\u2040"
STRINGS = {
    XSD + "string": r"(?s).*",
    XSD + "normalizedString": r"[^\t\n\r]*",
    XSD + "token": r"([^ \t\n\r]+( [^ \t\n\r]+)*)?",
    XSD + "NMTOKEN": f"[:{_NAME_REST}]+",
    XSD + "Name": f"[:{_NAME_START}][:{_NAME_REST}]*",
    XSD + "NCName": f"[{_NAME_START}][{_NAME_REST}]*",
    XSD + "language": r"[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*",
}
"""Each of these holds the next. https://www.w3.org/TR/xml/#NT-NameStartChar has the characters of names."""
_OWN_KIND = {XSD + name for name in ("float", "double", "boolean", "dateTime", "hexBinary", "base64Binary", "anyURI")}
_OWN_KIND.add(RDF + "XMLLiteral")

RL_DATATYPES = frozenset(
    {*INTEGERS, *STRINGS, *_OWN_KIND, XSD + "decimal", XSD + "dateTimeStamp", RDF + "PlainLiteral", ANY_LITERAL.iri}
)
KNOWN_DATATYPES = RL_DATATYPES | {OWL + "real", OWL + "rational", RDF + "langString"}
IRRATIONAL = "irrational"
"""The kind of a value that stands for the irrational numbers near it, with no bound in between."""

BOUNDS = {
    XSD + "minInclusive": (0, 1),
    XSD + "minExclusive": (1,),
    XSD + "maxInclusive": (-1, 0),
    XSD + "maxExclusive": (-1,),
}
"""For each facet, the signs that it allows for a value less the facet's own."""
LENGTHS = {XSD + "length": (0,), XSD + "minLength": (0, 1), XSD + "maxLength": (-1, 0)}
LONGEST = 10_000
"""A probe must hold a value on each side of a length, so a greater one is not decided."""

_ORDERED = {
    **dict.fromkeys([*INTEGERS, XSD + "decimal", OWL + "rational", OWL + "real"], OWL + "real"),
    **dict.fromkeys([XSD + "dateTime", XSD + "dateTimeStamp"], XSD + "dateTime"),
    **{name: name for name in FLOATS},
}
_MEASURED = {*STRINGS, RDF + "PlainLiteral", XSD + "anyURI", XSD + "hexBinary", XSD + "base64Binary"}


@dataclass(frozen=True)
class Value:
    """What a literal denotes. Two literals are the same data value just if these are equal."""

    kind: str
    content: Fraction | Instant | str | bytes | int
    """For a floating-point number, its rank or "NaN"."""

    @property
    def length(self) -> int:
        """In characters or octets. A language tag does not count."""
        assert isinstance(self.content, str | bytes)
        return str(self.content).rindex("@") if self.kind == RDF + "langString" else len(self.content)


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
    return value if value and holds(datatype, value) else None


def _parse(lexical: str, datatype: str) -> Value | None:
    text = lexical.strip()
    if datatype in STRINGS:
        return Value(XSD + "string", lexical)
    if datatype in INTEGERS or datatype in (XSD + "decimal", OWL + "rational"):
        return Value(OWL + "real", Fraction(text)) if re.fullmatch(r"[+-]?[\d./]+", text) else None
    match datatype.removeprefix(XSD):
        case "float" | "double":
            return Value(datatype, "NaN" if text.lower() == "nan" else FLOATS[datatype].parse(text))
        case "boolean":
            return Value(datatype, {"true": True, "1": True, "false": False, "0": False}[text])
        case "dateTime" | "dateTimeStamp":
            return Value(XSD + "dateTime", Instant.parse(text))
        case "hexBinary":
            return Value(datatype, bytes.fromhex(text))
        case "base64Binary":
            return Value(datatype, base64.b64decode(text))
    return Value(datatype, lexical) if datatype in _OWN_KIND else None


def holds(datatype: str, value: Value) -> bool:
    content = value.content
    if datatype in (ANY_LITERAL.iri, value.kind):
        return True
    if value.kind == IRRATIONAL:
        return datatype == OWL + "real"
    if isinstance(content, Fraction):
        if datatype in INTEGERS:
            low, high = INTEGERS[datatype]
            return content.denominator == 1 and low <= content <= high
        is_decimal = pow(10, content.denominator.bit_length(), content.denominator) == 0
        return datatype == OWL + "rational" or (datatype == XSD + "decimal" and is_decimal)
    if datatype == RDF + "PlainLiteral":
        return value.kind in (XSD + "string", RDF + "langString")
    if isinstance(content, Instant):
        return datatype == XSD + "dateTimeStamp" and content.offset is not None
    return datatype in STRINGS and value.kind == XSD + "string" and bool(re.fullmatch(STRINGS[datatype], str(content)))


def is_decidable(values: DataRange | Literal) -> bool:
    """Whether `contains` knows this range. It knows bounds and lengths, but no other facet or datatype."""
    return not any(
        (isinstance(part, ex.DatatypeRestriction) and not all(_fits(each, part.datatype) for each in part.restrictions))
        or (isinstance(part, Datatype) and part.iri not in KNOWN_DATATYPES)
        or (isinstance(part, Literal) and value_of(part) is None)
        for part in values.walk()
    )


def _fits(restriction: ex.FacetRestriction, datatype: Datatype) -> bool:
    """Whether a facet has a plain meaning for a datatype. An integer is no bound for a double, nor is NaN."""
    if (limit := value_of(restriction.value)) is None:
        return False
    if restriction.facet in LENGTHS:
        is_count = isinstance(count := limit.content, Fraction) and count.denominator == 1 and 0 <= count <= LONGEST
        return is_count and datatype.iri in _MEASURED
    return restriction.facet in BOUNDS and _ORDERED.get(datatype.iri) == limit.kind and limit.content != "NaN"


def _meets(restriction: ex.FacetRestriction, value: Value) -> bool:
    limit = value_of(restriction.value)
    assert limit is not None
    if restriction.facet in LENGTHS:
        return _compare(Value(limit.kind, Fraction(value.length)), limit) in LENGTHS[restriction.facet]
    return _compare(value, limit) in BOUNDS[restriction.facet]


def _compare(one: Value, other: Value) -> int | None:
    """The sign of the difference between two values of one kind, or None if they have no order."""
    match one.content, other.content:
        case Instant() as left, Instant() as right:
            return left.compare(right)
        case int(left), int(right) if {left, right} == {-1, 0}:
            return 0
        case int() | Fraction() as left, int() | Fraction() as right:
            return (left > right) - (left < right)
    return None


def contains(values: DataRange | Literal, value: Value) -> bool:
    """Whether a decidable range holds a value. A literal stands for the range of that one value."""
    match values:
        case Datatype(iri):
            return holds(iri, value)
        case ex.DatatypeRestriction(datatype, restrictions):
            return holds(datatype.iri, value) and all(_meets(each, value) for each in restrictions)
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


def other_spellings(literal: Literal) -> list[Literal]:
    """The same value, and the same text, in each other datatype that holds it."""
    if literal.language:
        return []
    spelt = [Literal(literal.lexical, name) for name in (*INTEGERS, *STRINGS, XSD + "dateTimeStamp")]
    return [each for each in spelt if each != literal and value_of(each) == value_of(literal)]


def spellings_in(literal: Literal, datatypes: Iterable[str]) -> list[Literal]:
    """The value as people write it: in its usual datatype, and in each of the given ones that holds it."""
    value = value_of(literal)
    if value is None or literal.language:
        return []
    texts, usual = [literal.lexical], [value.kind]
    if isinstance(number := value.content, Fraction) and holds(XSD + "decimal", value):
        is_whole = number.denominator == 1
        texts = [decimal_text(number), *[f"{number}.0"] * is_whole]
        usual = [XSD + ("integer" if is_whole else "decimal")]
    elif value.kind == XSD + "boolean":
        texts = ["true" if value.content else "false"]
    spelt = [Literal(literal.lexical)] * (value.kind == XSD + "string")
    for name in dict.fromkeys([*usual, *sorted(RL_DATATYPES.intersection(datatypes))]):
        spelt += [Literal(text, name) for text in (texts if name == XSD + "decimal" else texts[:1])]
    return [each for each in spelt if value_of(each) == value]
