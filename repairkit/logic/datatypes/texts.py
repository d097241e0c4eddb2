"""The cells into which the built-in datatypes and some lengths cut the strings, the IRIs and the binary values."""

from __future__ import annotations

import base64
import math
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import partial
from itertools import chain, count, pairwise
from string import ascii_letters, digits

from repairkit.logic.datatypes.cells import Cell
from repairkit.logic.datatypes.values import STRINGS, Value, holds, value_of
from repairkit.logic.terms import XSD, Literal


def _span(first: int, last: int) -> str:
    return "".join(map(chr, range(first, last + 1)))


_IDEOGRAPHS = _span(0x4E00, 0x9FA5)
_LAYERS = {
    XSD + "token": ("text {}", "!#$%()*+,/;=?@[]^{|}~" + _span(0x2190, 0x2BFF)),
    XSD + "language": ("en-a{}", ascii_letters),
    XSD + "NCName": ("a_{}", "_" + _IDEOGRAPHS),
    XSD + "Name": ("a:{}", ":"),
    XSD + "NMTOKEN": ("{}a", digits + ".-\xb7\u203f\u2040" + _span(0x300, 0x36F)),
    XSD + "normalizedString": (" a{}", " "),
    XSD + "string": ("a\t{}", "\t\n\r"),
}
"""For the strings of a datatype that no narrower one holds: a template, and first characters that make one of them."""
_PARTLY_LISTED = {XSD + "token", XSD + "NCName", XSD + "anyURI"}
_VARIED = 3
"""How many characters after the first are varied, which gives more values than any cardinality asks for."""
_TEMPLATES = 1000


def strings(lengths: Collection[int]) -> Iterator[Cell]:
    for low, high in _spans(lengths):
        for layer, (template, firsts) in _LAYERS.items():
            yield _texts(layer, template, firsts, low, high)
        tags = (Literal("a" * low, None, f"en-x-{number}") for number in count())
        plain = (Literal(text, None, "en") for text in _filled("text {}", low, high))
        yield Cell(math.inf, chain(plain, tags))


def iris(lengths: Collection[int]) -> Iterator[Cell]:
    for low, high in _spans(lengths):
        yield _texts(XSD + "anyURI", "urn:example:{}", ascii_letters + _IDEOGRAPHS, low, high)


def binaries(datatype: str, lengths: Collection[int]) -> Iterator[Cell]:
    for low, high in _spans(lengths):
        sizes = (256 ** min(length, 8) for length in range(low, int(min(high, low + 9))))
        is_inside = partial(_is_inside, lambda value: value.kind == datatype, low, high)
        yield Cell(math.inf if high == math.inf else sum(sizes), _octets(datatype, low, high), is_inside, high <= 9)


def _spans(lengths: Collection[int]) -> Iterator[tuple[int, float]]:
    """Each given length, and each run of lengths between them, as its first and the one after its last."""
    cuts: list[float] = [*sorted({0, *lengths, *(length + 1 for length in lengths)}), math.inf]
    return ((int(low), high) for low, high in pairwise(cuts))


def _lengths(low: int, high: float) -> Iterable[int]:
    """The empty value comes last, since a reasoner may take it for no value."""
    longer = count(max(low, 1)) if high == math.inf else range(max(low, 1), int(high))
    return chain(longer, range(low, 1))


def _is_inside(is_of_kind: Callable[[Value], bool], low: int, high: float, value: Value) -> bool:
    return is_of_kind(value) and low <= value.length < high


def _filled(template: str, low: int, high: float) -> Iterator[str]:
    return (text for text in map(template.format, range(_TEMPLATES)) if low <= len(text) < high)


def _texts(layer: str, template: str, firsts: str, low: int, high: float) -> Cell:
    datatype = None if layer in STRINGS else layer
    rest = ascii_letters if layer == XSD + "language" else ascii_letters + _IDEOGRAPHS

    def is_in_layer(value: Value | None) -> bool:
        narrowest = (name for name in (*reversed(STRINGS), layer) if value and holds(name, value))
        return next(narrowest, None) == layer

    def size(length: int) -> int:
        if length == 0:
            return int(is_in_layer(value_of(Literal("", datatype))))
        return len(firsts) * int(len(rest) ** min(length - 1, _VARIED))

    def spell(length: int, number: int) -> str:
        number, first = divmod(number, len(firsts))
        varied = "".join(rest[number // len(rest) ** place % len(rest)] for place in range(_VARIED))
        # A language tag has no run of more than eight letters.
        text = (firsts[first] + varied + "aaa" + "-aaaaaaa" * (length // 8 + 1))[:length]
        return text[:-1] + "a" if length > 1 and text.endswith("-") else text

    built = (spell(length, number) for length in _lengths(low, high) for number in range(size(length)))
    return Cell(
        math.inf if high == math.inf else sum(map(size, range(low, int(min(high, low + _VARIED + 2))))),
        (Literal(text, datatype) for text in chain(_filled(template, low, high), built)),
        partial(_is_inside, is_in_layer, low, high),
        is_exact=high <= (1 if layer in _PARTLY_LISTED else 2),
    )


def _octets(datatype: str, low: int, high: float) -> Iterator[Literal]:
    for length in _lengths(low, high):
        for number in range(256 ** min(length, 8)):
            octets = number.to_bytes(length)
            text = octets.hex() if datatype == XSD + "hexBinary" else base64.b64encode(octets).decode()
            yield Literal(text, datatype)
