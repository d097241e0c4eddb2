"""Valid Manchester syntax that py-horned-owl refuses or misreads, respelt so that it does not. No line is added.

https://www.w3.org/TR/owl2-manchester-syntax/#The_Grammar
"""

from __future__ import annotations

import re
from collections.abc import Callable

from rdflib import XSD, Literal

from repairkit.formats.mapping.vocabulary import Triple

OPAQUE = r'"(?:[^"\\]|\\.)*+"|<[^<>\s]*+>|#[^\n]*+'
"""Strings, IRIs and comments."""
_SPACE = r"(?:\s|#[^\n]*+)++"
_WORD = r'[^\s(),<>"{}\[\]#^]'
_NAME = rf"(?:<[^<>\s]*+>|(?<!{_WORD}){_WORD}++(?<!:))"
_PROPERTY = rf"(?:(?<!{_WORD})inverse(?:\s*+\(\s*+{_NAME}\s*+\)|{_SPACE}{_NAME})|{_NAME})"
_KEYWORDS = {"that": "and", **{name: f"<{XSD[name]}>" for name in ("integer", "decimal", "float", "string")}}


def respelt(text: str) -> str:
    # Older versions of Protégé write `some Self`.
    text = _replaced(text, rf"(?<=\s)some(?={_SPACE}Self(?!{_WORD}))", lambda _: "")
    # The grammar's keywords are no names, but a file that has a frame for one means its own entity by it.
    own = set(re.findall(rf"(?:Class|Property|Individual|Datatype):\s+([a-z]+)(?!{_WORD})", text))
    if keywords := "|".join(each for each in _KEYWORDS if each not in own):
        text = _replaced(text, rf"(?<!{_WORD})(?:{keywords})(?!{_WORD})", _KEYWORDS.__getitem__)
    # The parser would take the `and` of `r max 1 and …` for the class that is counted.
    counted = rf"{_PROPERTY}{_SPACE}(?:min|max|exactly){_SPACE}\d++(?={_SPACE}(?:and|or)(?!{_WORD}))"
    text = _replaced(text, counted, lambda found: f"({found})")
    return _replaced(text, rf"(?<=HasKey:)(?:{_SPACE}{_PROPERTY}){{2,}}+", _with_commas)


def with_floats_mended(triple: Triple) -> Triple:
    """The parser leaves the `f` of `1.5f` in the literal, which makes it no float."""
    subject, predicate, target = triple
    if isinstance(target, Literal) and target.datatype == XSD.float and re.search(r"\d[fF]\Z", target):
        return subject, predicate, Literal(target[:-1], datatype=XSD.float, normalize=False)
    return triple


def _replaced(text: str, pattern: str, replace: Callable[[str], str]) -> str:
    """Outside strings, IRIs and comments."""
    return re.sub(rf"({pattern})|{OPAQUE}", lambda found: replace(found[1]) if found[1] else found[0], text, flags=re.S)


def _with_commas(properties: str) -> str:
    return ",".join(re.findall(rf"{_SPACE}{_PROPERTY}", properties))
