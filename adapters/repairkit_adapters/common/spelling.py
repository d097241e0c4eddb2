"""Giving literals back the spelling that they had before an engine printed `01` as `1`."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from decimal import Decimal

from rdflib import XSD, Literal
from rdflib.term import Node

from repairkit_adapters.common.ntriples import Triple


def respelled(found: Iterable[Triple], given: Iterable[Triple]) -> set[Triple]:
    """A given spelling that the engine never prints is restored wherever it prints that value in that datatype."""
    found = set(found)
    printed = {target for _, _, target in found}
    literals = {target for _, _, target in given if isinstance(target, Literal)}
    lost: dict[Hashable, list[Node]] = {}
    for literal in literals - printed:
        lost.setdefault(_value(literal), []).append(literal)

    def spellings(node: Node) -> list[Node]:
        if not (isinstance(node, Literal) and (originals := lost.get(_value(node)))):
            return [node]
        return [node, *originals] if node in literals else originals

    return {(subject, predicate, each) for subject, predicate, target in found for each in spellings(target)}


def _value(literal: Literal) -> Hashable:
    datatype, value = literal.datatype or XSD.string, literal.value
    if literal.ill_typed or not isinstance(value, (int, float, Decimal)):
        return datatype, (literal.language or "").lower(), str(literal)
    # 0.0 and -0.0 are equal, but are two values.
    return datatype, repr(value) if isinstance(value, float) else value
