"""From the body of a rule to a class expression, where the body is a tree."""

from __future__ import annotations

from collections.abc import Iterable

from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.logic.rules import Atom
from repairkit.logic.terms import ClassExpression, DataProperty, ObjectPropertyExpression


class NotATreeError(Exception):
    """No class expression can say that two paths meet."""


class Shape:
    def __init__(self, atoms: Iterable[Atom]) -> None:
        self.atoms = tuple(atoms)

    @property
    def variables(self) -> list[int]:
        return sorted({variable for atom in self.atoms for variable in atom.variables})

    def without(self, *atoms: Atom) -> Shape:
        return Shape(atom for atom in self.atoms if atom not in atoms)

    def tests(self, variable: int) -> list[Atom]:
        return [atom for atom in self.atoms if atom.variables == (variable,)]

    def edges(self, variable: int) -> list[Atom]:
        return [atom for atom in self.atoms if len(atom.variables) == 2 and variable in atom.variables]

    def part(self, variable: int) -> Shape:
        """The atoms that edges tie to a variable."""
        found = {variable}
        while more := {other for each in found for atom in self.edges(each) for other in atom.variables} - found:
            found |= more
        return Shape(atom for atom in self.atoms if atom.variables[0] in found)

    def constant(self, variable: int) -> Atom | None:
        kinds = terms.NamedIndividual | terms.Literal
        return next((atom for atom in self.tests(variable) if isinstance(atom.predicate, kinds)), None)

    def roll(self, root: int) -> ClassExpression:
        """What the atoms tied to `root` say of it."""
        part = self.part(root)
        if sum(len(atom.variables) == 2 for atom in part.atoms) >= max(len(part.variables), 1):
            raise NotATreeError
        parts = [_as_class(atom) for atom in self.tests(root)]
        for atom in self.edges(root):
            rest, other = self.without(atom), far_end(atom, root)
            if isinstance(atom.predicate, DataProperty):
                constant = rest.constant(other)
                if constant and isinstance(constant.predicate, terms.Literal) and not rest.edges(other):
                    parts.append(ex.DataHasValue(atom.predicate, constant.predicate))
                else:
                    parts.append(ex.DataSomeValuesFrom(atom.predicate, rest.values(other)))
            elif isinstance(filler := rest.roll(other), ex.ObjectOneOf):
                parts.append(ex.ObjectHasValue(role_from(atom, root), *filler.individuals))
            else:
                parts.append(ex.ObjectSomeValuesFrom(role_from(atom, root), filler))
        return ex.intersection(parts)

    def values(self, variable: int) -> terms.DataRange:
        """The range that a data variable is tested for."""
        if self.edges(variable):
            raise NotATreeError
        ranges = frozenset(map(_as_range, self.tests(variable)))
        return ex.DataIntersectionOf(ranges) if len(ranges) > 1 else next(iter(ranges), terms.ANY_LITERAL)


def far_end(edge: Atom, near: int) -> int:
    return edge.variables[edge.variables[0] == near]


def role_from(edge: Atom, near: int) -> ObjectPropertyExpression:
    if not isinstance(edge.predicate, terms.ObjectProperty):
        raise NotATreeError
    return edge.predicate if edge.variables[0] == near else terms.ObjectInverseOf(edge.predicate)


def _as_class(atom: Atom) -> ClassExpression:
    if isinstance(atom.predicate, terms.NamedIndividual):
        return ex.ObjectOneOf(frozenset({atom.predicate}))
    if not isinstance(atom.predicate, terms.Class):
        raise NotATreeError
    return atom.predicate


def _as_range(atom: Atom) -> terms.DataRange:
    if isinstance(atom.predicate, terms.Literal):
        return ex.DataOneOf(frozenset({atom.predicate}))
    assert isinstance(atom.predicate, terms.DataRange)
    return atom.predicate
