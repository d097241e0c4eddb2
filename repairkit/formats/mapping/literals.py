"""rdflib's literals as ours, and keeping rdflib from changing them."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import rdflib

from repairkit.logic import terms
from repairkit.quiet import quiet_literals


def from_rdflib(node: rdflib.Literal) -> terms.Literal:
    return terms.Literal(str(node), str(node.datatype) if node.datatype else None, node.language)


@contextmanager
def exact_literals() -> Iterator[None]:
    """Stops rdflib from respelling literals."""
    before, rdflib.NORMALIZE_LITERALS = rdflib.NORMALIZE_LITERALS, False
    try:
        with quiet_literals():
            yield
    finally:
        rdflib.NORMALIZE_LITERALS = before
