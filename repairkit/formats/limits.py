"""Limits on input, each far above any real ontology. docs/reading.md states them."""

from __future__ import annotations

from repairkit.errors import InputError

MOST_BYTES = 512 * 2**20
"""For one document, after unpacking."""
MOST_EXPANSION = 20
"""How many times larger XML entities, or shared blank nodes, may make a document, beyond `FREE_EXPANSION`."""
FREE_EXPANSION = 1_000_000
MOST_NESTING = 100
"""For class expressions."""
MOST_TWO_SIDED = 4
"""Properties in one statement that may be object or data properties. It is read once for each choice."""
MOST_BRACKETS = 250
"""For the text of a syntax whose parser calls itself. One level of an expression can take two brackets."""
MOST_ELEMENTS = 50_000
"""For the depth of RDF/XML, where a list of literals takes two levels for each member."""


def too_large(name: str) -> InputError:
    return InputError(
        f"{name} is larger than {MOST_BYTES >> 20} MiB.", "Extract a module of the ontology, and name that."
    )


def too_deep(name: str, line: int | None = None) -> InputError:
    where = f"{name}, line {line}" if line else name
    return InputError(f"{where}: the nesting is too deep.", "Give the inner expressions names of their own.")
