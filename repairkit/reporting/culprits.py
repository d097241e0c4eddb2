"""Of the axioms behind a loss or a gap, those that show best what is wrong."""

from __future__ import annotations

from collections.abc import Container, Iterable

from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic.rules import Rule
from repairkit.rewriting.examples.candidates import COUNTS

_COUNTING = (
    *(ex.ObjectMinCardinality, ex.ObjectMaxCardinality, ex.ObjectExactCardinality, ex.ObjectOneOf),
    *(ex.DataMinCardinality, ex.DataMaxCardinality, ex.DataExactCardinality),
    *(ax.FunctionalObjectProperty, ax.InverseFunctionalObjectProperty, ax.FunctionalDataProperty),
)


def culprits(axioms: Iterable[ax.Axiom], reason: str, rule: Rule | None, blamed: Container[ax.Axiom]) -> list[ax.Axiom]:
    """The most telling first. `rule` is the example, and `blamed` has the axioms with a gap."""
    used = rule.signature if rule else frozenset()

    def fit(axiom: ax.Axiom) -> tuple[bool, bool, int]:
        counted = (part for part in axiom.walk() if reason == COUNTS and isinstance(part, _COUNTING))
        return any(used & each.signature for each in counted), axiom in blamed, len(axiom.signature & used)

    return sorted(axioms, key=fit, reverse=True)
