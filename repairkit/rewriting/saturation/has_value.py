"""Edges from an anonymous individual to a named one, which hasValue makes, or a witness that is a named one.

Each step is applied to such an edge ahead of time. What it needs to know of the named individual is an ASKED atom,
which every witness inherits from its parent. What it concludes of it is a TOLD atom, which every parent gets from its
witness.
"""

from __future__ import annotations

from collections import defaultdict

from repairkit.logic import expressions as ex
from repairkit.logic.terms import TOP_OBJECT_PROPERTY
from repairkit.rewriting.normal.normal_form import (
    NONE,
    AtMostOne,
    Atoms,
    Existential,
    HasValue,
    Omission,
    Origin,
    Step,
    Why,
)
from repairkit.rewriting.normal.symbols import BOTTOM, CHILD, Kind
from repairkit.rewriting.saturation.ontology_facts import OntologyFacts
from repairkit.rewriting.saturation.saturate import Saturation

NO_SAME_AS = "the data does not make two individuals of the ontology the same with owl:sameAs"


class HasValueEdges:
    def __init__(self, saturation: Saturation, derives_equality: bool, facts: OntologyFacts) -> None:
        self._saturation, self._form, self._symbols = saturation, saturation.form, saturation.form.symbols
        self._derives_equality, self._facts = derives_equality, facts
        self._edges: dict[int, tuple[int, int]] = {}
        self._applied: dict[tuple[int, int], int] = defaultdict(int)
        self._counted: dict[AtMostOne, list[int]] = defaultdict(list)
        self._named: set[tuple[Existential, int]] = set()
        for value in self._form.values:
            saturation.imply(frozenset({value.trigger}), self._edge(value.role, value.constant), (), Origin.ANONYMOUS)

    def extend(self) -> None:
        """Applies the steps to each edge that a witness has come to have."""
        for constant in self._symbols.having(Kind.INDIVIDUAL):
            for existential in filter(None, (node.existential for node in self._saturation.holders.get(constant, ()))):
                if (existential, constant) not in self._named:
                    self._named.add((existential, constant))
                    self._name(existential, constant)
        for atom, (role, constant) in self._present():
            for direction in (role, -role):
                steps = self._saturation.steps_over[direction]
                fresh, self._applied[atom, direction] = steps[self._applied[atom, direction] :], len(steps)
                for step in fresh:
                    if len(step.edge) == 1 and step.origin is not Origin.ANONYMOUS:
                        self._apply(step, atom, constant, outward=direction == role)
            for restriction in self._form.at_most:
                if restriction.role == role and constant not in self._counted[restriction]:
                    self._count(restriction, constant)

    def omissions(self) -> list[Omission]:
        form, found = self._form, []
        for role in sorted({role for _, (role, _) in self._present()}):
            reason = "it applies to an edge from an anonymous individual to a named one"
            found += [
                Omission(frozenset({each.name}), reason, (each.why, form.blame(each.name)))
                for each in form.at_most
                if each.role == -role
            ]
            found += [
                Omission(frozenset({BOTTOM}), reason, step.why)
                for step in (*self._saturation.steps_over[role], *self._saturation.steps_over[-role])
                if len(step.edge) > 1 and step.origin is Origin.STATED
            ]
        return found

    def _name(self, existential: Existential, constant: int) -> None:
        """A witness that is a named individual gives its parent an edge to that one, which gets the filler.

        A ⊑ ∃r.B    under A ⊓ L, the witness is c
        ─────────────────────────────────────────
                 A ⊓ L ⊑ ∃r.({c} ⊓ B)
        """
        saturation, symbols, role = self._saturation, self._symbols, existential.role
        witness = frozenset({constant, saturation.tag(existential)})
        if existential.count > 1 and not saturation.is_lenient:
            saturation.imply(witness, BOTTOM, (), Origin.ANONYMOUS)
            return
        filler = ex.intersection(map(symbols.expression, (constant, *existential.fillers)))
        atom = symbols.intern(Kind.IMPLIES, ex.ObjectSomeValuesFrom(symbols.role(role), filler))
        self._form.mentions[atom] = [*self._form.mentions[atom], *self._form.mentions[existential.trigger]]
        saturation.add_step(Step(witness, frozenset({-CHILD}), NONE, atom, (), Origin.ANONYMOUS))
        self._form.values.setdefault(HasValue(atom, role, constant))
        saturation.imply(frozenset({atom}), self._edge(role, constant), (), Origin.ANONYMOUS)
        for each in sorted(existential.fillers - {constant}):
            saturation.imply(frozenset({atom}), self._about(Kind.TOLD, each, constant), (), Origin.DERIVED)

    def _present(self) -> list[tuple[int, tuple[int, int]]]:
        return [(atom, edge) for atom, edge in self._edges.items() if self._saturation.holders.get(atom)]

    def _apply(self, step: Step, edge: int, constant: int, outward: bool) -> None:
        own, others = (step.here, step.there) if outward else (step.there, step.here)
        equals = self._facts.equals(constant)
        if any(self._facts.differing(atom, constant) for atom in others):
            return
        if (asked := self._asked(others.difference(equals), constant)) is None:
            return
        body, head = own | asked | {edge}, step.head
        why = step.why, *(equals[atom] for atom in sorted(others) if atom in equals)
        if self._symbols.is_role(head):
            self._saturation.imply(body, self._edge(head if outward else -head, constant), why, Origin.ANONYMOUS)
        elif outward and head != BOTTOM:
            self._tell(body, head, constant, why)
        else:
            self._saturation.imply(body, head, why, Origin.ANONYMOUS)

    def _tell(self, body: Atoms, atom: int, constant: int, why: Why) -> None:
        if differing := self._facts.differing(atom, constant):
            self._saturation.imply(body, BOTTOM, (why, differing), Origin.ANONYMOUS)
        elif atom not in self._facts.equals(constant):
            self._saturation.imply(body, self._about(Kind.TOLD, atom, constant), why, Origin.ANONYMOUS)

    def _count(self, restriction: AtMostOne, constant: int) -> None:
        """A named value that a restriction counts is the parent, and any other value, that it counts too."""
        here = self._counting(restriction, constant)
        to_parent = frozenset({restriction.role, -CHILD})
        self._saturation.add_step(
            Step(here, to_parent, restriction.qualifiers, constant, restriction.why, Origin.ANONYMOUS)
        )
        for other in self._counted[restriction]:
            self._tell(here | self._counting(restriction, other), other, constant, restriction.why)
        self._counted[restriction].append(constant)

    def _counting(self, restriction: AtMostOne, constant: int) -> Atoms:
        asked = self._asked(restriction.qualifiers, constant)
        assert asked is not None
        return restriction.trigger | asked | {self._edge(restriction.role, constant)}

    def _asked(self, atoms: Atoms, constant: int) -> Atoms | None:
        """Atoms for "the constant has these classes", or None if that needs an equality that nothing derives."""
        atoms -= {constant}
        if not self._derives_equality and any(self._symbols.kind(atom) is Kind.INDIVIDUAL for atom in atoms):
            self._form.conditions[NO_SAME_AS] = None
            return None
        return frozenset(self._about(Kind.ASKED, atom, constant) for atom in sorted(atoms))

    def _about(self, kind: Kind, atom: int, constant: int) -> int:
        fact = ex.intersection(map(self._symbols.expression, (atom, constant)))
        name = self._symbols.intern(kind, ex.ObjectSomeValuesFrom(TOP_OBJECT_PROPERTY, fact), atom, constant)
        edge = frozenset({CHILD if kind is Kind.ASKED else -CHILD})
        self._saturation.add_step(Step(frozenset({name}), edge, NONE, name, (), Origin.ANONYMOUS))
        return name

    def _edge(self, role: int, constant: int) -> int:
        meaning = ex.ObjectSomeValuesFrom(self._symbols.role(role), self._symbols.expression(constant))
        atom = self._symbols.intern(Kind.VALUE, meaning)
        self._edges[atom] = role, constant
        return atom
