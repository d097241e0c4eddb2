"""The individuals in axioms: which axioms are mere data about them, and how to put others in their place."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

from repairkit.logic import axioms as ax
from repairkit.logic import terms
from repairkit.logic.terms import Construct, Individual

Changed = TypeVar("Changed", bound=Construct)
BLANK = "urn:repairkit:blank:"
"""Before the label of a blank node, this makes a name for it."""


def is_fact(axiom: ax.Axiom) -> bool:
    """Whether the axiom is plain data, which a repair must serve like any other data."""
    if axiom.signature & terms.SPECIAL_PROPERTIES:
        return False
    if isinstance(axiom, ax.ClassAssertion):
        return isinstance(axiom.type, terms.Class)
    kinds = ax.ObjectPropertyAssertion | ax.DataPropertyAssertion | ax.SameIndividual | ax.DifferentIndividuals
    return isinstance(axiom, kinds)


def bulk_data(axioms: Sequence[ax.Axiom], few: int) -> set[ax.Axiom]:
    """The facts about individuals that no other axiom mentions, if they are so many that they would slow a reasoner."""
    named = frozenset[terms.Entity]().union(*(axiom.signature for axiom in axioms if not is_fact(axiom)))
    constants = {each for each in named if isinstance(each, terms.NamedIndividual)}
    data = {axiom for axiom in axioms if is_fact(axiom) and constants.isdisjoint(axiom.signature)}
    return data if len(data) > few else set()


def descriptions(axioms: Iterable[ax.Axiom], signature: Iterable[terms.Entity]) -> set[ax.Axiom]:
    """The property facts about the ontology's classes and properties, such as a comment, or about blank nodes.

    Those are mostly parts of a header or of such a comment, as an editor with a name and an address is.
    """
    own = {each.iri for each in signature if not isinstance(each, terms.NamedIndividual)}
    facts = (each for each in axioms if isinstance(each, ax.DataPropertyAssertion | ax.ObjectPropertyAssertion))
    return {each for each in facts if not isinstance(each.source, terms.NamedIndividual) or each.source.iri in own}


def individuals_of(construct: Construct) -> list[Individual]:
    return [part for part in construct.walk() if isinstance(part, Individual)]


def replaced(construct: Changed, substitute: Callable[[Construct], Construct | None]) -> Changed:
    """The construct with a substitute in place of each part that has one."""

    def change(part: Any) -> Any:
        if isinstance(part, frozenset | tuple):
            return type(part)(map(change, part))
        if not isinstance(part, Construct):
            return part
        return substitute(part) or (part if isinstance(part, terms.Entity) else type(part)(*map(change, part.parts)))

    changed: Changed = change(construct)
    return changed


def with_blanks_named(construct: Changed) -> Changed:
    """HermiT takes anonymous individuals only in trees. Names change nothing but what keys apply to."""

    def name(part: Construct) -> Construct | None:
        is_blank = isinstance(part, terms.AnonymousIndividual)
        return terms.NamedIndividual(BLANK + part.parts[0]) if is_blank else None

    return replaced(construct, name)
