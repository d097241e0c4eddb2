"""Data ranges as the few tests on a literal that rule engines agree on: its kind, its spelling and its language.

A literal of an OWL 2 datatype passes just if it is in the range. Others pass only as members of rdfs:Literal.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from repairkit.formats.rules import number_patterns as numbers
from repairkit.formats.rules.unwritable import UNTESTED, UnwritableError
from repairkit.logic import expressions as ex
from repairkit.logic.datatypes.values import INTEGERS, KNOWN_DATATYPES, STRINGS, Value, contains, value_of
from repairkit.logic.terms import ANY_LITERAL, OWL, RDF, XSD, Construct, DataRange, Datatype, Literal

NUMBER, STRING, TAGGED, BOOLEAN = XSD + "decimal", XSD + "string", RDF + "langString", XSD + "boolean"
FLOAT, DOUBLE, MOMENT = XSD + "float", XSD + "double", XSD + "dateTime"
ZONED = r".*(Z|[+-][0-9]{2}:[0-9]{2})"

_SPELLINGS = {XSD + name: STRINGS[XSD + name] for name in ("normalizedString", "token", "language")}
_SPELLINGS[XSD + "dateTimeStamp"] = ZONED
# Dialects of regular expressions disagree on the letters outside ASCII, so these have no exact test.
_NAMES = XSD + "NMTOKEN", XSD + "Name", XSD + "NCName"
_ORDERS = {
    XSD + "minExclusive": (numbers.greater_than, True),
    XSD + "maxExclusive": (numbers.less_than, True),
    XSD + "minInclusive": (numbers.less_than, False),
    XSD + "maxInclusive": (numbers.greater_than, False),
}
_LENGTHS = {XSD + "length": "{}", XSD + "minLength": "{},", XSD + "maxLength": "0,{}"}
_LONGEST = 1000
"""Some engines refuse a regular expression that repeats more often."""
# Letters, digits and simple classes of them, in groups, choices and repeats, mean the same in every dialect.
_PORTABLE = re.compile(
    r"(\|?\(*([A-Za-z0-9 @_,:/-]|\\\.|\[([A-Za-z0-9](-[A-Za-z0-9])?|[ @_,:/.])+\])"
    r"([?*+]|\{[0-9]{1,2}(,[0-9]{0,2})?\})?(\)([?*+]|\{[0-9](,[0-9]?)?\})?)*)+"
)

KINDS: dict[str, tuple[str, ...]] = {
    NUMBER: (NUMBER, *INTEGERS),
    STRING: (STRING, XSD + "normalizedString", XSD + "token", XSD + "language", *_NAMES),
    MOMENT: (MOMENT, XSD + "dateTimeStamp"),
    **{kind: (kind,) for kind in (TAGGED, BOOLEAN, FLOAT, DOUBLE, RDF + "XMLLiteral")},
    **{XSD + name: (XSD + name,) for name in ("anyURI", "hexBinary", "base64Binary")},
}
"""The datatypes of each kind of literal. No two kinds have a value in common."""
_KIND_OF = {datatype: kind for kind, datatypes in KINDS.items() for datatype in datatypes}


@dataclass(frozen=True)
class LiteralCheck(Construct):
    argument: str
    holds: bool = True


@dataclass(frozen=True)
class Matches(LiteralCheck):
    """The whole spelling matches a regular expression."""


@dataclass(frozen=True)
class Spelt(LiteralCheck):
    """The spelling is this text."""


@dataclass(frozen=True)
class Tagged(LiteralCheck):
    """The language tag, in lower case, is this one."""


@dataclass(frozen=True)
class ValueTest:
    kind: str | None
    """A key of `KINDS`, or None for any literal."""
    checks: tuple[LiteralCheck, ...] = ()


Choices = list[frozenset[LiteralCheck]]
"""Holds if all the checks of some member do."""
_ALWAYS: Choices = [frozenset()]


def value_tests(ranges: Iterable[DataRange | Literal]) -> list[ValueTest]:
    """Tests of which a literal passes one just if it is in all the ranges. Raises `UnwritableError` if none do that."""
    wanted = sorted(set(ranges) - {ANY_LITERAL})
    if not wanted:
        return [ValueTest(None)]
    tests = []
    for kind in KINDS:
        for checks in _all(_RangeReader(kind).choices(each, True) for each in wanted):
            # Engines spell some numbers with an exponent, which the patterns for bounds would misread.
            is_open = kind == NUMBER and checks and Matches(numbers.INTEGER) not in checks
            tests.append(ValueTest(kind, tuple(sorted(checks | {Matches(numbers.NUMBER)} if is_open else checks))))
    return tests


def _all(parts: Iterable[Choices]) -> Choices:
    joined = (frozenset[LiteralCheck]().union(*picked) for picked in product(*parts))
    return _any([[checks for checks in joined if len(checks) == len({(type(c), c.argument) for c in checks})]])


def _any(parts: Iterable[Choices]) -> Choices:
    choices = list(dict.fromkeys(checks for part in parts for checks in part))
    return _ALWAYS if frozenset() in choices else choices


def _every(checks: Iterable[LiteralCheck], inside: bool) -> Choices:
    """That all the checks hold, or else that one fails."""
    if inside:
        return [frozenset(checks)]
    return [frozenset({type(check)(check.argument, not check.holds)}) for check in checks]


class _RangeReader:
    """Finds when a literal of one kind is inside a range, or outside it."""

    def __init__(self, kind: str) -> None:
        self._kind = kind

    def choices(self, values: DataRange | Literal, inside: bool) -> Choices:
        every, some = (_all, _any) if inside else (_any, _all)
        match values:
            case Datatype(iri):
                return self._datatype(iri, inside)
            case Literal():
                return self._literal(values, inside)
            case ex.DataComplementOf(operand):
                return self.choices(operand, not inside)
            case ex.DataOneOf(literals):
                return some(self._literal(each, inside) for each in sorted(literals))
            case ex.DataUnionOf(operands):
                return some(self.choices(each, inside) for each in sorted(operands))
            case ex.DataIntersectionOf(operands):
                return every(self.choices(each, inside) for each in sorted(operands))
            case ex.DatatypeRestriction(base, facets) if not self._datatype(base.iri, True):
                return self._datatype(base.iri, inside)
            case ex.DatatypeRestriction(base, facets):
                return every([self._datatype(base.iri, inside), *(self._facet(f, inside) for f in sorted(facets))])
        raise UnwritableError(UNTESTED)

    def _datatype(self, iri: str, inside: bool) -> Choices:
        kinds = {OWL + "real": [NUMBER], OWL + "rational": [NUMBER], RDF + "PlainLiteral": [STRING, TAGGED]}
        if iri in (ANY_LITERAL.iri, self._kind) or self._kind in kinds.get(iri, ()):
            return _every([], inside)
        if iri not in KNOWN_DATATYPES:
            # Nothing is known of the values that a datatype outside OWL 2 shares with another.
            raise UnwritableError(UNTESTED)
        if _KIND_OF.get(iri) != self._kind:
            return _every([], not inside)
        if iri in _SPELLINGS:
            return _every([Matches(_SPELLINGS[iri])], inside)
        if iri in _NAMES:
            raise UnwritableError(UNTESTED)
        ends = zip((numbers.less_than, numbers.greater_than), INTEGERS[iri], strict=True)
        within = [Matches(beyond(Fraction(end)), False) for beyond, end in ends if math.isfinite(end)]
        return _every([Matches(numbers.INTEGER), *within], inside)

    def _literal(self, literal: Literal, inside: bool) -> Choices:
        value = value_of(literal)
        if value is None:
            raise UnwritableError(UNTESTED)
        if self._kind != (NUMBER if isinstance(value.content, Fraction) else value.kind):
            return _every([], not inside)
        if self._kind == NUMBER:
            bound = _decimal(value)
            return _every([], not inside) if bound is None else _every([Matches(numbers.equal_to(bound))], inside)
        if self._kind == BOOLEAN:
            return [frozenset({Matches("true|1" if value.content == inside else "false|0")})]
        if literal.language:
            return _every([Spelt(literal.lexical), Tagged(literal.language.lower())], inside)
        if self._kind in (STRING, XSD + "anyURI"):
            return _every([Spelt(literal.lexical)], inside)
        # The value has other spellings, and an engine may prefer one of them.
        raise UnwritableError(UNTESTED)

    def _facet(self, facet: ex.FacetRestriction, inside: bool) -> Choices:
        bound, text = _decimal(value_of(facet.value)), facet.value.lexical
        if self._kind == NUMBER and facet.facet in _ORDERS and bound is not None:
            compare, holds = _ORDERS[facet.facet]
            return _every([Matches(compare(bound), holds)], inside)
        if self._kind in (STRING, TAGGED, XSD + "anyURI"):
            if facet.facet in _LENGTHS and bound is not None and bound.denominator == 1 and 0 <= bound <= _LONGEST:
                return _every([Matches(rf"[\s\S]{{{_LENGTHS[facet.facet].format(bound)}}}")], inside)
            if facet.facet == XSD + "pattern" and _is_portable(text):
                return _every([Matches(text)], inside)
        raise UnwritableError(UNTESTED)


def _decimal(value: Value | None) -> Fraction | None:
    is_decimal = value is not None and contains(Datatype(NUMBER), value)
    return value.content if is_decimal and value and isinstance(value.content, Fraction) else None


def _is_portable(pattern: str) -> bool:
    try:
        return bool(_PORTABLE.fullmatch(pattern) and re.compile(pattern))
    except re.error:
        return False
