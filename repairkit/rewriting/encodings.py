"""The ways to write a rule as OWL 2 RL axioms. They mean the same, but a reasoner may know only some of them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import combinations_with_replacement, product

from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.logic.profile import is_rl
from repairkit.logic.rules import Atom, Rule
from repairkit.logic.terms import NOTHING, THING, ClassExpression, DataProperty, ObjectInverseOf
from repairkit.rewriting import forms
from repairkit.rewriting.helper_terms import HelperTerms
from repairkit.rewriting.rollup import NotATreeError, Shape, far_end, role_from

Encoding = tuple[ax.Axiom, ...]


class Encoder:
    def __init__(self, entails: Callable[[Rule], bool], helpers: HelperTerms | None) -> None:
        """`entails` decides the wider rules that an axiom would also state. With no `helpers`, none are used."""
        self._entails, self._helpers = entails, helpers

    def encodings(self, rule: Rule) -> list[Encoding]:
        """Plainest first. There are none if the rule has no OWL 2 RL form."""
        found: list[Encoding] = []
        with suppress(NotATreeError):
            for encoding in self._all(rule):
                if all(map(is_rl, encoding)) and encoding not in found:
                    found.append(encoding)
        return found

    def _all(self, rule: Rule) -> Iterator[Encoding]:
        shape, head = Shape(rule.body), rule.head
        if head is None:
            yield from ((axiom,) for axiom in forms.property_clashes(shape))
            roots = [variable for variable in rule.variables if variable not in rule.data_variables]
            for root in sorted(roots, key=lambda root: sum(atom.variables[1:] == (root,) for atom in rule.body)):
                yield from self._concluding(shape, root, NOTHING)
        elif isinstance(head.predicate, terms.Class):
            yield from self._concluding(shape, head.variables[0], head.predicate)
        elif head.predicate == terms.SAME_AS:
            yield from self._at_most_one(rule, *head.variables)
            yield from ((axiom,) for axiom in forms.keys(shape, *head.variables))
            yield from self._naming(shape, *head.variables)
        else:
            yield from ((axiom,) for axiom in forms.property_inclusions(shape, head))
            yield from self._values(shape, head)

    def _concluding(self, shape: Shape, root: int, head: ClassExpression) -> Iterator[Encoding]:
        if (joined := self._joined(shape, root)) is not None:
            shape, links = joined
            for axiom in forms.inclusions(shape, root, head):
                yield (*links, axiom)
                # Some reasoners know that a value is a literal only when they are told.
                if told := [ax.DataPropertyRange(each.property, each.filler) for each in forms.any_values(axiom)]:
                    yield (*links, axiom, *told)

    def _joined(self, shape: Shape, root: int) -> tuple[Shape, Encoding] | None:
        """Ties the separate parts of a body together through one individual, with the axioms that give those edges."""
        tops, rest = [root], shape.without(*shape.part(root).atoms)
        while rest.atoms:
            tops.append(min(rest.variables, key=lambda variable: rest.constant(variable) is None))
            rest = rest.without(*rest.part(tops[-1]).atoms)
        if len(tops) == 1:
            return shape, ()
        if self._helpers is None:
            return None
        hub = next((top for top in tops if shape.constant(top)), None)
        constant = None if hub is None else shape.constant(hub)
        individual = constant.predicate if constant else self._helpers.anchor()
        if not isinstance(individual, terms.NamedIndividual):
            return None
        link, center = self._helpers.link(individual), max(shape.variables) + 1 if hub is None else hub
        spokes = [top for top in tops if top != hub]
        links = tuple(ax.SubClassOf(shape.roll(top), ex.ObjectHasValue(link, individual)) for top in spokes)
        return Shape([*shape.atoms, *(Atom(link, (top, center)) for top in spokes)]), links

    def _values(self, shape: Shape, head: Atom) -> Iterator[Encoding]:
        """A property fact with a constant at one end."""
        for root, other in (head.variables, head.variables[::-1]):
            constant = shape.constant(other)
            if constant is None or root == other:
                continue
            rest = shape.without(constant) if shape.part(other).atoms == (constant,) else shape
            if isinstance(head.predicate, DataProperty) and isinstance(constant.predicate, terms.Literal):
                yield from self._concluding(rest, root, ex.DataHasValue(head.predicate, constant.predicate))
            elif isinstance(head.predicate, terms.ObjectProperty) and isinstance(
                constant.predicate, terms.NamedIndividual
            ):
                yield from self._concluding(rest, root, ex.ObjectHasValue(role_from(head, root), constant.predicate))

    def _naming(self, shape: Shape, *ends: int) -> Iterator[Encoding]:
        """Equality with a constant: both get an edge to it, and only one individual can have such an edge."""
        for root, other in (ends, ends[::-1]):
            constant = shape.constant(other)
            if self._helpers and constant and isinstance(individual := constant.predicate, terms.NamedIndividual):
                role = self._helpers.identity(individual)
                own = ax.ObjectPropertyAssertion(role, individual, individual), ax.InverseFunctionalObjectProperty(role)
                rest = shape.without(constant) if shape.part(other).atoms == (constant,) else shape
                for encoding in self._concluding(rest, root, ex.ObjectHasValue(role, individual)):
                    yield *encoding, *own

    def _at_most_one(self, rule: Rule, *ends: int) -> Iterator[Encoding]:
        shape = Shape(rule.body)
        for edges in product(*map(shape.edges, ends)):
            center, other = (far_end(edge, end) for edge, end in zip(edges, ends, strict=True))
            rest = shape.without(*edges)
            branches = [rest.part(end) for end in ends]
            if center != other or ends[1] in branches[0].variables or any(center in b.variables for b in branches):
                continue
            trunk = rest.without(*branches[0].atoms, *branches[1].atoms)
            if self._counts_all(
                trunk, center, list(zip(edges, ends, strict=True)), list(zip(branches, ends, strict=True))
            ):
                yield from self._counting(trunk, center, edges, rest, ends)

    def _counts_all(
        self, trunk: Shape, center: int, edges: list[tuple[Atom, int]], branches: list[tuple[Shape, int]]
    ) -> bool:
        """A cardinality counts each of the edges with each of the fillers, so all those rules must hold."""
        size = 1 + max(
            variable
            for atom in (*trunk.atoms, *(a for b, _ in branches for a in b.atoms), *(e for e, _ in edges))
            for variable in atom.variables
        )
        for pair in combinations_with_replacement(list(product(edges, branches)), 2):
            body, tips = list(trunk.atoms), []
            for copy, ((edge, edge_end), (branch, end)) in enumerate(pair, start=1):
                tips.append(end + copy * size)
                body.append(
                    Atom(edge.predicate, tuple(tips[-1] if each == edge_end else center for each in edge.variables))
                )
                body += [
                    Atom(atom.predicate, tuple(each + copy * size for each in atom.variables)) for atom in branch.atoms
                ]
            if not self._entails(Rule(tuple(body), Atom(terms.SAME_AS, tuple(tips)))):
                return False
        return True

    def _counting(
        self, trunk: Shape, center: int, edges: tuple[Atom, ...], rest: Shape, ends: tuple[int, ...]
    ) -> Iterator[Encoding]:
        attributes = sorted({edge.predicate for edge in edges if isinstance(edge.predicate, DataProperty)})
        support: Encoding = ()
        if attributes:
            attribute, (values, *others) = attributes[0], sorted({rest.values(end) for end in ends})
            if attributes[1:] and self._helpers:
                attribute = DataProperty(self._helpers.either(*attributes))
                support = tuple(ax.SubDataPropertyOf(sub, attribute) for sub in attributes)
            if others or (attributes[1:] and not support):
                return
            if not trunk.atoms and values == terms.ANY_LITERAL:
                yield *support, ax.FunctionalDataProperty(attribute)
            limit: ClassExpression = ex.DataMaxCardinality(1, attribute, values)
            everywhere: ax.Axiom = ax.DataPropertyDomain(attribute, limit)
        else:
            role, *others_roles = roles = sorted({role_from(edge, center) for edge in edges})
            if others_roles:
                if self._helpers is None:
                    return
                role = terms.ObjectProperty(self._helpers.either(*roles))
                support = tuple(ax.SubObjectPropertyOf(sub, role) for sub in roles)
            filler = ex.union(map(rest.roll, ends))
            if not trunk.atoms and filler == THING:
                kind = (
                    ax.InverseFunctionalObjectProperty
                    if isinstance(role, ObjectInverseOf)
                    else ax.FunctionalObjectProperty
                )
                yield *support, kind(terms.named(role))
            limit = ex.ObjectMaxCardinality(1, role, filler)
            everywhere = forms.domain(role, limit)
        if not trunk.atoms:
            yield *support, everywhere
        for encoding in self._concluding(trunk, center, limit) if trunk.atoms else ():
            yield *support, *encoding
