"""How a result looks in a terminal and in a notebook."""

from __future__ import annotations

import html
from collections.abc import Callable
from typing import ClassVar

MOST_LINES = 200


class Shown:
    """`str` gives what the command prints."""

    _text_of: ClassVar[Callable[[Shown], str]]
    """Results lie below the package that words them, so repairkit/__init__.py, which is above both, supplies this."""

    def __str__(self) -> str:
        return Shown._text_of(self)

    def __repr__(self) -> str:
        lines = str(self).splitlines()
        half = MOST_LINES // 2
        return "\n".join([*lines[:half], "…", *lines[-half:]] if len(lines) > MOST_LINES else lines)

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(repr(self))}</pre>"


def word_results_with(text_of: Callable[[Shown], str]) -> None:
    Shown._text_of = staticmethod(text_of)
