"""JSON from users' files."""

from __future__ import annotations

import json
import re
from itertools import accumulate
from typing import Any

from repairkit.formats.limits import MOST_BRACKETS

MOST_DEPTH = 2 * MOST_BRACKETS
_NO_BRACKET = re.compile(r'(?:"(?:[^"\\]++|\\.)*+"?|[^][{}"]++)++', re.DOTALL)


class TooDeepError(ValueError):
    pass


def load_json(text: str | bytes) -> Any:
    """Counts the depth first: Python 3.13's own limit comes after the end of a small stack, as beside a JVM."""
    if isinstance(text, bytes):
        text = text.decode(json.detect_encoding(text))
    depths = accumulate(1 if bracket in "[{" else -1 for bracket in _NO_BRACKET.sub("", text))
    if max(depths, default=0) > MOST_DEPTH:
        raise TooDeepError("the nesting is too deep")
    return json.loads(text)
