"""Axioms without transitivity and property chains that give the same class facts, equalities and clashes.

HermiT compiles chains into automata by itself, but wrongly: it loses facts once a transitive property has an
equivalent one, and on some nested chains. This is the construction of Horrocks, Kutz and Sattler (2006), with a fresh
class for each state. `chains` puts the missing edges back into a model.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import networkx as nx

from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.logic.nnf import inclusions, nnf, role_inclusions
from repairkit.logic.terms import ClassExpression, ObjectPropertyExpression, inverse, named

STATE_NAMESPACE = "urn:repairkit:state:"

_Path = tuple[ObjectPropertyExpression, ...]


class NoAutomatonError(Exception):
    """The axioms use chains in a way that OWL 2 DL forbids, or their automata are too large."""


class Hierarchy:
    """The inclusions between properties, in both directions of reading."""

    def __init__(self, axioms: Iterable[ax.Axiom]) -> None:
        self._paths: dict[ObjectPropertyExpression, list[_Path]] = defaultdict(list)
        self._above: nx.DiGraph[ObjectPropertyExpression] = nx.DiGraph()
        for links, whole in (each for axiom in axioms for each in role_inclusions(axiom)):
            for path, role in (links, whole), (tuple(map(inverse, reversed(links))), inverse(whole)):
                self._paths[role].append(path)
                self._above.add_edge(role if path[1:] else path[0], role)
        chained = [role for role, paths in self._paths.items() if any(path[1:] for path in paths)]
        self.composite = {named(each) for role in chained for each in (role, *nx.descendants(self._above, role))}
        """The properties that a chain can build."""
        self.equals = {role: group for group in nx.strongly_connected_components(self._above) for role in group}

    def paths(self, role: ObjectPropertyExpression) -> list[_Path]:
        return [path for each in sorted(self.equals[role]) for path in self._paths[each]]


def without_chains(axioms: Sequence[ax.Axiom], hierarchy: Hierarchy, prefix: str, most_states: int) -> list[ax.Axiom]:
    """Calls with different prefixes share no fresh class."""
    if not hierarchy.composite:
        return list(axioms)
    automata = _ChainElimination(hierarchy, prefix, most_states)
    try:
        return [*(each for axiom in axioms for each in automata.rewritten(axiom)), *automata.moves]
    except RecursionError:
        raise NoAutomatonError from None


class _ChainElimination:
    def __init__(self, hierarchy: Hierarchy, prefix: str, most_states: int) -> None:
        self._hierarchy, self._prefix, self._most_states = hierarchy, prefix, most_states
        self._states = 0
        self._starts: dict[tuple[ObjectPropertyExpression, ClassExpression], terms.Class] = {}
        self._unfinished: set[ObjectPropertyExpression] = set()
        self.moves: list[ax.Axiom] = []

    def rewritten(self, axiom: ax.Axiom) -> Iterator[ax.Axiom]:
        if isinstance(axiom, ax.ObjectPropertyAssertion) or self._hierarchy.composite.isdisjoint(axiom.signature):
            yield axiom
        elif stated := role_inclusions(axiom):
            if any(links[1:] for links, _ in stated) and terms.TOP_OBJECT_PROPERTY in axiom.signature:
                raise NoAutomatonError
            yield from (ax.SubObjectPropertyOf(links[0], whole) for links, whole in stated if not links[1:])
        elif isinstance(axiom, ax.ReflexiveObjectProperty | ax.EquivalentObjectProperties):
            yield axiom
        elif isinstance(axiom, ax.ClassAssertion):
            yield ax.ClassAssertion(self._named(nnf(axiom.type), True), axiom.individual)
        elif (pairs := inclusions(axiom)) is not None:
            yield from (ax.SubClassOf(self._named(nnf(sub), False), self._named(nnf(sup), True)) for sub, sup in pairs)
        else:
            raise NoAutomatonError

    def _named(self, expression: ClassExpression, is_positive: bool) -> ClassExpression:
        """The expression, with a state in place of each restriction that must follow a chain."""
        composite = self._hierarchy.composite
        if composite.isdisjoint(expression.signature):
            return expression
        match expression:
            case ex.ObjectIntersectionOf(operands) | ex.ObjectUnionOf(operands):
                return type(expression)(frozenset(self._named(each, is_positive) for each in sorted(operands)))
            case ex.ObjectAllValuesFrom(role, filler) if is_positive and named(role) in composite:
                return self._start(role, self._named(filler, True))
            case ex.ObjectSomeValuesFrom(role, filler) if not is_positive and named(role) in composite:
                # ∃r.A ⊑ X is A ⊑ ∀r⁻.X.
                reached = self._state()
                self.moves.append(ax.SubClassOf(self._named(filler, False), self._start(inverse(role), reached)))
                return reached
            case ex.ObjectAllValuesFrom(role, filler) | ex.ObjectSomeValuesFrom(role, filler):
                return type(expression)(role, self._named(filler, is_positive))
            case ex.ObjectMinCardinality(count, role, filler) if named(role) not in composite:
                return ex.ObjectMinCardinality(count, role, self._named(filler, is_positive))
            case ex.ObjectMaxCardinality(count, role, filler) if named(role) not in composite:
                return ex.ObjectMaxCardinality(count, role, self._named(filler, not is_positive))
        raise NoAutomatonError

    def _start(self, role: ObjectPropertyExpression, filler: ClassExpression) -> terms.Class:
        """A class that implies ∀role.filler, along every path that builds the role."""
        if (role, filler) not in self._starts:
            start, end = self._state(), self._state()
            step = ax.SubClassOf(start, ex.ObjectAllValuesFrom(role, end))
            if role != named(role):
                # This says the same, and an inverse would switch HermiT to its slower blocking.
                step = ax.SubClassOf(ex.ObjectSomeValuesFrom(named(role), start), end)
            self.moves += [step, ax.SubClassOf(end, filler)]
            if named(role) in self._hierarchy.composite:
                self._add_paths(role, start, end)
            self._starts[role, filler] = start
        return self._starts[role, filler]

    def _add_paths(self, role: ObjectPropertyExpression, start: terms.Class, end: terms.Class) -> None:
        equals = self._hierarchy.equals[role]
        if role in self._unfinished:
            raise NoAutomatonError
        self._unfinished |= equals
        for path in self._hierarchy.paths(role):
            if not path[1:] and (path[0] in equals or named(path[0]) not in self._hierarchy.composite):
                continue
            if path[0] in equals and path[-1] in equals:
                source, links, target = end, path[1:-1], start
                if links:
                    raise NoAutomatonError
            elif path[0] in equals:
                source, links, target = end, path[1:], end
            elif path[-1] in equals:
                source, links, target = start, path[:-1], start
            else:
                source, links, target = start, path, end
            for link in reversed(links):
                target = self._start(link, target)
            self.moves.append(ax.SubClassOf(source, target))
        self._unfinished -= equals

    def _state(self) -> terms.Class:
        self._states += 1
        if self._states > self._most_states:
            raise NoAutomatonError
        return terms.Class(f"{STATE_NAMESPACE}{self._prefix}:{self._states}")
