"""The facets that can be tested on one value, though repairkit cannot compare the ranges that they make."""

from __future__ import annotations

import re
from functools import lru_cache

from repairkit.logic.datatypes.values import Value
from repairkit.logic.expressions import FacetRestriction
from repairkit.logic.terms import RDF, XSD

_TAGGED = RDF + "langString"


def meets(restriction: FacetRestriction, value: Value) -> bool | None:
    """None for any facet but a valid `pattern` or `langRange`, and for any value but text."""
    if value.kind not in (XSD + "string", XSD + "anyURI", _TAGGED):
        return None
    text, _, tag = str(value.content).rpartition("@") if value.kind == _TAGGED else (str(value.content), "", "")
    if restriction.facet == RDF + "langRange":
        return bool(tag) and _is_in_language_range(tag, restriction.value.lexical.lower())
    if restriction.facet == XSD + "pattern" and (pattern := _compiled(restriction.value.lexical)):
        return bool(pattern.fullmatch(text))
    return None


def _is_in_language_range(tag: str, wanted: str) -> bool:
    """Extended filtering: https://www.rfc-editor.org/rfc/rfc4647#section-3.3.2"""
    first, *rest = wanted.split("-")
    later = "".join(f"(-[^-]{{2,}})*-{re.escape(each)}" for each in rest if each != "*")
    return bool(re.fullmatch(f"{'[^-]+' if first == '*' else re.escape(first)}{later}(-.*)?", tag))


@lru_cache(maxsize=1024)
def _compiled(pattern: str) -> re.Pattern[str] | None:
    # It takes a third of a second to load.
    from elementpath.regex import RegexError, translate_pattern

    try:
        return re.compile(translate_pattern(pattern, back_references=False, lazy_quantifiers=False, anchors=False))
    except (RegexError, re.error, OverflowError, RecursionError):
        return None
