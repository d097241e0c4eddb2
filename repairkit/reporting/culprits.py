"""What a loss or a gap is about, and which of its axioms show that best."""

from __future__ import annotations

from collections.abc import Container, Iterable

from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic.rules import Rule
from repairkit.logic.terms import DataRange
from repairkit.rewriting.examples.candidates import COUNTS
from repairkit.rewriting.result import Gap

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


def is_about_datatypes(gap: Gap) -> bool:
    if gap.rule:
        return gap.rule.head is None and any(isinstance(atom.predicate, DataRange) for atom in gap.rule.body)
    return bool(gap.axioms) and all(isinstance(each, ax.DataPropertyRange) for each in gap.axioms)
