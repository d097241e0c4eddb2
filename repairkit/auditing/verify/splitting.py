"""Splitting data into parts that cannot affect each other. docs/verify.md has the argument."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import combinations
from typing import TypeGuard

from networkx.utils import UnionFind

from repairkit.auditing.verify.parts import Part, joined
from repairkit.auditing.verify.schema import Schema
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.logic.individuals import individuals_of, replaced
from repairkit.logic.terms import Construct, Individual, ObjectProperty

SMALL_CORE = 200
"""A core of more assertions is too costly to load again beside each part that points at it."""


def split(schema: Schema, assertions: Sequence[ax.Axiom]) -> tuple[Part, list[Part]]:
    """The core, which holds all that the schema can tie together, and the other parts."""
    constants = frozenset(each for axiom in schema.axioms for each in individuals_of(axiom))
    everyone = constants.union(each for axiom in assertions for each in individuals_of(axiom))
    if any(terms.TOP_OBJECT_PROPERTY in axiom.signature for axiom in (*schema.axioms, *assertions)):
        return Part(everyone, tuple(assertions)), []
    differences = list(filter(_is_difference, assertions))
    tags = _Tags(schema, assertions, constants, differences)
    ties = {axiom for axiom in tags.schema.axioms if isinstance(axiom, ax.HasKey) or individuals_of(axiom)}
    tied, free = [], []
    for part in _components(everyone, [axiom for axiom in assertions if not _is_difference(axiom)], tags):
        module = tags.schema.module(map(tags.as_class, part.assertions))
        if not (constants.isdisjoint(part.individuals) and ties.isdisjoint(module)):
            tied.append(part)
        else:
            needs_core = any(map(tags.is_tagging, part.assertions)) or not tags.edges.isdisjoint(module)
            free.append(Part(part.individuals, part.assertions, needs_core))
    if sum(len(part.assertions) for part in tied) > SMALL_CORE:
        tied += [part for part in free if part.needs_core]
        free = [part for part in free if not part.needs_core]
    core = joined(tied)
    core, *free = _with_differences([Part(core.individuals, core.assertions), *free], differences)
    return core, free


class _Tags:
    """Finds the properties that only tag individuals with constants, and so carry nothing to those constants.

    For such a property, `r value c` behaves as a class. `schema` has a class in its place.
    """

    def __init__(
        self,
        schema: Schema,
        assertions: Sequence[ax.Axiom],
        constants: Collection[Individual],
        differences: Sequence[ax.DifferentIndividuals],
    ) -> None:
        targets: dict[ObjectProperty, set[Individual]] = defaultdict(set)
        for part in (part for axiom in schema.axioms for part in axiom.walk()):
            if isinstance(part, ex.ObjectHasValue) and isinstance(part.property, ObjectProperty):
                targets[part.property].add(part.value)
        for axiom in assertions:
            if (
                isinstance(axiom, ax.ObjectPropertyAssertion)
                and axiom.property in targets
                and axiom.target in constants
            ):
                targets[terms.named(axiom.property)].add(axiom.target)
        self._targets = targets
        said = [axiom.type for axiom in assertions if isinstance(axiom, ax.ClassAssertion)]
        said_of_all = (each.domain if _is_plain_domain(each) else each for each in map(self.as_class, schema.axioms))
        used = {entity for each in (*said, *said_of_all) for entity in each.signature}
        self._targets = {
            role: ends
            for role, ends in targets.items()
            if role not in used and not role.is_builtin and _are_different(ends, differences)
        }
        self.edges = frozenset(
            ax.SubClassOf(_tag(role, end), ex.ObjectSomeValuesFrom(role, terms.THING))
            for role, ends in self._targets.items()
            for end in ends
        )
        self.schema = Schema([*map(self.as_class, schema.axioms), *self.edges]) if self.edges else schema

    def is_tagging(self, axiom: ax.Axiom) -> bool:
        return isinstance(axiom, ax.ObjectPropertyAssertion) and self._is_tag(axiom.property, axiom.target)

    def as_class(self, axiom: ax.Axiom) -> ax.Axiom:
        if isinstance(axiom, ax.ObjectPropertyAssertion) and self.is_tagging(axiom):
            return ax.ClassAssertion(_tag(axiom.property, axiom.target), axiom.source)
        return axiom if isinstance(axiom, ax.Assertion) else replaced(axiom, self._class_for)

    def _class_for(self, part: Construct) -> Construct | None:
        if isinstance(part, ex.ObjectHasValue) and self._is_tag(part.property, part.value):
            return _tag(part.property, part.value)
        return None

    def _is_tag(self, role: Construct, end: Individual) -> bool:
        return isinstance(role, ObjectProperty) and end in self._targets.get(role, ())


def _tag(role: Construct, end: Individual) -> terms.Class:
    return terms.Class(f"urn:repairkit:tag:{role.text}:{end.text}")


def _is_plain_domain(axiom: ax.Axiom) -> TypeGuard[ax.ObjectPropertyDomain]:
    return isinstance(axiom, ax.ObjectPropertyDomain) and isinstance(axiom.property, ObjectProperty)


def _is_difference(axiom: ax.Axiom) -> TypeGuard[ax.DifferentIndividuals]:
    return isinstance(axiom, ax.DifferentIndividuals) and len(axiom.operands) > 1


def _are_different(individuals: set[Individual], differences: Sequence[ax.DifferentIndividuals]) -> bool:
    groups = [group for axiom in differences if len(group := axiom.operands & individuals) > 1]
    return all(any(one in group and other in group for group in groups) for one, other in combinations(individuals, 2))


def _components(everyone: Iterable[Individual], assertions: Sequence[ax.Axiom], tags: _Tags) -> list[Part]:
    groups = UnionFind(everyone)
    members = [individuals_of(tags.as_class(axiom)) for axiom in assertions]
    for each in members:
        groups.union(*each)
    stated = defaultdict(list)
    for axiom, each in zip(assertions, members, strict=True):
        stated[groups[each[0]]].append(axiom)
    found = sorted(groups.to_sets(), key=min)
    return [Part(frozenset(group), tuple(stated[groups[min(group)]])) for group in found]


def _with_differences(parts: list[Part], differences: Iterable[ax.DifferentIndividuals]) -> list[Part]:
    """Individuals of different parts can always be different, so each part gets only those among its own."""
    owner = {each: part for part in parts for each in part.individuals}
    added: dict[Part, list[ax.Axiom]] = defaultdict(list)
    for axiom in differences:
        shares = defaultdict(list)
        for each in axiom.operands:
            shares[owner[each]].append(each)
        for part, share in shares.items():
            added[part] += [ax.DifferentIndividuals(frozenset(share))] if share[1:] else []
    return [Part(part.individuals, (*part.assertions, *added[part]), part.needs_core) for part in parts]
