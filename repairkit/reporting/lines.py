"""The pieces of plain text. Nothing in a label or an IRI can act on the terminal."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Sequence

MOST_SOURCES, MOST_TERMS, WIDTH = 6, 20, 200
_UNSAFE = set("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069\ufffe\uffff")


def printable(text: str) -> str:
    """Spells out control characters, those that reorder text, and those that XML forbids."""
    if text.isprintable():
        return text
    return "".join(ascii(c)[1:-1] if c in _UNSAFE or unicodedata.category(c) in ("Cc", "Cs") else c for c in text)


def fitted(line: str, rows: int = 1) -> list[str]:
    """In so many rows of WIDTH characters, broken between words. What is left over is cut."""
    found, indent = list[str](), " " * (len(line) - len(line.lstrip(" ")) + 4)
    while len(line) > WIDTH:
        end = space if (space := line.rfind(" ", WIDTH // 2, WIDTH - 1)) > 0 else WIDTH - 2
        if len(found) + 1 == rows:
            return [*found, line[:end] + " …"]
        found.append(line[:end].rstrip(" "))
        line = indent + line[end:].lstrip(" ")
    return [*found, line]


def some_of(items: Sequence[str], most: int, separator: str) -> str:
    return separator.join(shortened(items, most))


def shortened(items: Sequence[str], most: int) -> list[str]:
    return [*items[:most], *([f"… {len(items) - most} more"] if len(items) > most + 1 else items[most:])]


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def as_text(lines: Iterable[str]) -> str:
    return "".join(f"{printable(line)}\n" for line in lines)


def cost_sentence(reasoner: str, growth: float, slowdown: float | None = None) -> str:
    start = f"on generated test data, the repair makes {reasoner} derive {growth:.2f} times as many triples"
    if slowdown is None:
        return start
    return f"{start}, in {f'{slowdown:.1f} times the' if round(slowdown, 1) > 1 else 'no more'} time"
