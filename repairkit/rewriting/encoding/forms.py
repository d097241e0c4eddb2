"""The single axioms that say what a rule of some shape says."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.logic.nnf import other_values
from repairkit.logic.rules import Atom
from repairkit.logic.terms import NOTHING, THING, ClassExpression, DataProperty, ObjectInverseOf, inverse
from repairkit.rewriting.encoding.rollup import Shape, far_end, role_from


def domain(role: terms.ObjectPropertyExpression, head: ClassExpression) -> ax.Axiom:
    return (ax.ObjectPropertyRange if isinstance(role, ObjectInverseOf) else ax.ObjectPropertyDomain)(
        terms.named(role), head
    )


def inclusions(shape: Shape, root: int, head: ClassExpression) -> Iterator[ax.Axiom]:
    """Axioms which say that the root of a tree is in `head`."""
    sub, edges = shape.roll(root), shape.edges(root)
    is_leaf = len(edges) == 1 and not shape.tests(root)
    if head == NOTHING:
        yield from _forbidden_values(shape, root)
        if len(parts := ex.conjuncts(sub)) == 2:
            yield ax.DisjointClasses(frozenset(parts))
    if is_leaf and isinstance(attribute := edges[0].predicate, DataProperty):
        if len(shape.atoms) == 1:
            yield ax.DataPropertyDomain(attribute, head)
        is_leaf = False
    if is_leaf and len(shape.atoms) == 1:
        yield domain(role_from(edges[0], root), head)
    stated: list[ax.Axiom] = [ax.SubClassOf(sub, head)]
    if isinstance(sub, ex.ObjectOneOf):
        stated.insert(0, ax.ClassAssertion(head, *sub.individuals))
    turned: list[ax.Axiom] = []
    if is_leaf and len(shape.atoms) > 1:
        other = far_end(edges[0], root)
        universal = ex.ObjectAllValuesFrom(role_from(edges[0], other), head)
        turned = list(inclusions(shape.without(edges[0]), other, universal))
    # An anonymous inverse is harder to read, and fewer reasoners know it.
    yield from sorted(
        [*stated, *turned], key=lambda axiom: sum(isinstance(part, ObjectInverseOf) for part in axiom.walk())
    )
    if head == NOTHING and len(parts := ex.conjuncts(sub)) > 1:
        yield ax.SubClassOf(parts[0], ex.ObjectComplementOf(ex.intersection(parts[1:])))


def _forbidden_values(shape: Shape, root: int) -> Iterator[ax.Axiom]:
    for edge in shape.edges(root):
        rest, value = shape.without(edge), edge.variables[1]
        if isinstance(edge.predicate, DataProperty) and len(tests := rest.tests(value)) == 1:
            allowed = other_values(rest.values(value))
            if (sub := rest.without(*tests).roll(root)) == THING:
                yield ax.DataPropertyRange(edge.predicate, allowed)
            yield ax.SubClassOf(sub, ex.DataAllValuesFrom(edge.predicate, allowed))


def any_values(axiom: ax.Axiom) -> list[ex.DataSomeValuesFrom]:
    return sorted(
        {part for part in axiom.walk() if isinstance(part, ex.DataSomeValuesFrom) and part.filler == terms.ANY_LITERAL}
    )


def property_clashes(shape: Shape) -> Iterator[ax.Axiom]:
    match shape.atoms:
        case [Atom(terms.ObjectProperty() as role, (x, y))] if x == y:
            yield ax.IrreflexiveObjectProperty(role)
        case [Atom(DataProperty() as one, ends), Atom(DataProperty() as other, other_ends)] if ends == other_ends:
            yield ax.DisjointDataProperties(frozenset({one, other}))
        case [Atom(terms.ObjectProperty(), (x, y)) as one_edge, Atom(terms.ObjectProperty(), ends) as other_edge]:
            roles = role_from(one_edge, x), role_from(other_edge, x)
            if x != y and {x, y} == set(ends):
                if roles[0] == inverse(roles[1]):
                    yield ax.AsymmetricObjectProperty(roles[0])
                yield ax.DisjointObjectProperties(frozenset(roles))
        case [Atom(terms.NamedIndividual() as one_name, ends), Atom(terms.NamedIndividual() as name, other_ends)]:
            if ends == other_ends:
                yield ax.DifferentIndividuals(frozenset({one_name, name}))


def property_inclusions(shape: Shape, head: Atom) -> Iterator[ax.Axiom]:
    """Axioms for a body that is one path from the head's subject to its object."""
    if isinstance(head.predicate, DataProperty):
        match shape.atoms:
            case [Atom(DataProperty() as sub, ends)] if ends == head.variables:
                yield ax.SubDataPropertyOf(sub, head.predicate)
        return
    (here, goal), links = head.variables, []
    while (
        here != goal and len(edges := shape.edges(here)) == 1 and isinstance(edges[0].predicate, terms.ObjectProperty)
    ):
        links.append(role_from(edges[0], here))
        shape, here = shape.without(edges[0]), far_end(edges[0], here)
    if shape.atoms or here != goal or not links:
        return
    whole = role_from(head, head.variables[0])
    if links == [inverse(whole)]:
        yield ax.SymmetricObjectProperty(whole)
    if links == [whole, whole]:
        yield ax.TransitiveObjectProperty(whole)
    for path, sup in ((links, whole), ([*map(inverse, reversed(links))], inverse(whole))):
        yield ax.SubObjectPropertyOf(ax.ObjectPropertyChain(tuple(path)) if path[1:] else path[0], sup)


def keys(shape: Shape, one: int, other: int) -> Iterator[ax.Axiom]:
    shared = [
        (first, second)
        for first, second in product(shape.edges(one), shape.edges(other))
        if second == Atom(first.predicate, tuple(other if each == one else each for each in first.variables))
        and not shape.without(first, second).part(far_end(first, one)).atoms
    ]
    rest = shape.without(*(edge for pair in shared for edge in pair))
    parts = rest.part(one), rest.part(other)
    if shared and other not in parts[0].variables and not rest.without(*parts[0].atoms, *parts[1].atoms).atoms:
        roles = frozenset(
            edge.predicate if isinstance(edge.predicate, DataProperty) else role_from(edge, one) for edge, _ in shared
        )
        if (keyed := rest.roll(one)) == rest.roll(other):
            # OWL 2 RL has no key on owl:Thing, and a key is only ever used on those who have it.
            yield ax.HasKey(Shape([shared[0][0]]).roll(one) if keyed == THING else keyed, roles)
