"""At-most-one restrictions, which make a witness the same individual as a sibling, its parent or a named neighbour.

All three cases are one step: whichever neighbour the restriction counts gets the witness's classes and role.

    X ⊑ ∃r.B    A ⊑ ≤1 f.C    under X ⊓ L, the witness is an f-neighbour in C
    ─────────────────────────────────────────────────────────────────────────
             X ⊓ A ⊓ L (x),  f(x, y),  C(y)   →   B(y),  r(x, y)
"""

from __future__ import annotations

from collections import defaultdict

from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.rewriting.normal.normal_form import AtMostOne, Atoms, Existential, Origin, Step, Why
from repairkit.rewriting.normal.roles import Roles
from repairkit.rewriting.normal.symbols import BOTTOM, CHILD, Kind
from repairkit.rewriting.saturation.saturate import Node, Saturation


class Merging:
    def __init__(self, saturation: Saturation, roles: Roles) -> None:
        self._saturation, self._roles, self._symbols = saturation, roles, saturation.form.symbols
        self._restrictions: dict[int, list[AtMostOne]] = defaultdict(list)
        for restriction in saturation.form.at_most:
            self._restrictions[restriction.role].append(restriction)
        self._joins: dict[int, tuple[int, int]] = {}
        self._done: set[tuple[Existential, AtMostOne]] = set()

    def extend(self) -> None:
        """Adds the steps for each witness that a restriction has come to count."""
        for node in self._saturation.witnesses:
            assert node.existential is not None
            for role in sorted(self._own_roles(node, node.existential) & self._restrictions.keys()):
                for restriction in self._restrictions[role]:
                    is_counted = role in node.facts and node.facts.keys() >= restriction.qualifiers
                    if is_counted and (node.existential, restriction) not in self._done:
                        self._done.add((node.existential, restriction))
                        self._merge(node.existential, restriction)

    def _own_roles(self, node: Node, existential: Existential) -> set[int]:
        """The roles of a witness's edge, but for those that it has from a sibling, whose own steps serve for both."""
        roles = set(self._roles.above(existential.role))
        for marker in self._joins.keys() & node.facts.keys():
            counted, gained = self._joins[marker]
            if -counted in node.facts:
                roles.update(self._roles.above(-gained))
        return roles

    def _merge(self, existential: Existential, restriction: AtMostOne) -> None:
        saturation, edge = self._saturation, frozenset({restriction.role})
        here, why = self._marker(existential, restriction)
        if existential.count > 1 and not saturation.is_lenient:
            saturation.imply(here, BOTTOM, why, Origin.DERIVED)
            return
        for filler in existential.fillers - restriction.qualifiers:
            saturation.add_step(Step(here, edge, restriction.qualifiers, filler, why))
        if existential.role not in self._roles.above(restriction.role):
            meaning = ex.intersection([self._some(existential.role), self._symbols.expression(restriction.name)])
            joins = self._symbols.intern(Kind.JOINS, meaning)
            self._joins[joins] = restriction.role, existential.role
            saturation.imply(here, joins, why, Origin.DERIVED)
            saturation.add_step(Step(frozenset({joins}), edge, restriction.qualifiers, existential.role))

    def _marker(self, existential: Existential, restriction: AtMostOne) -> tuple[Atoms, Why]:
        """The atoms that an individual has when the restriction counts its witness."""
        here, above = restriction.trigger | {existential.trigger}, self._roles.above(existential.role)
        if restriction.role in above and restriction.qualifiers <= existential.fillers:
            return here, (restriction.why, above[restriction.role])
        meaning = ex.intersection(map(self._symbols.expression, (existential.trigger, restriction.name)))
        marker = self._symbols.intern(Kind.MERGES, meaning)
        witness = restriction.qualifiers | {self._saturation.tag(existential)}
        edge = frozenset({-restriction.role, -CHILD})
        self._saturation.add_step(Step(witness, edge, restriction.trigger, marker, restriction.why, Origin.ANONYMOUS))
        return frozenset({marker}), ()

    def _some(self, role: int) -> terms.ClassExpression:
        name = self._symbols.meaning(abs(role))
        if isinstance(name, terms.DataProperty):
            return ex.DataSomeValuesFrom(name, terms.ANY_LITERAL)
        return ex.ObjectSomeValuesFrom(self._symbols.role(role), terms.THING)
