"""Edges to an individual that the ontology names, from one that may be new.

The same two kinds of atom serve as in the saturation. An ASKED atom says that the named one has some atom, and so may
send something back. A TOLD atom says that it has what the edge would give it, so that the edge changes nothing there.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from repairkit.rewriting.deciding.openness import Openness
from repairkit.rewriting.deciding.siblings import Siblings
from repairkit.rewriting.deciding.solver import Constraint
from repairkit.rewriting.deciding.types import Types, denied
from repairkit.rewriting.normal.normal_form import NONE, Existential, Step
from repairkit.rewriting.normal.symbols import Kind
from repairkit.rewriting.saturation.program import HornProgram


class ValueEdges:
    def __init__(self, types: Types, openness: Openness, lower: HornProgram) -> None:
        self._types, self._each, self._closure, symbols = types, types.variables.each, lower.own_closure, types.symbols
        self._equals = lower.facts.equals
        self._asked = {symbols.parts(each): each for each in symbols.having(Kind.ASKED) if each not in openness.atoms}
        """By the atom and the individual. One that cases can change would have to change everywhere at once."""
        self._told = {symbols.parts(each): each for each in symbols.having(Kind.TOLD)}

    def rules(self) -> Iterator[Constraint]:
        types = self._types
        for value in types.form.values:
            above, blamed = types.roles.above(value.role), types.form.blame(value.trigger)
            for step in types.over(frozenset(denied(above))):
                equals = self._equals(value.constant)
                if len(asked := self._asking(step, value.constant)) == len(step.here.difference(equals)):
                    same = (equals[atom] for atom in sorted(step.here) if atom in equals)
                    why = step.why, blamed, *same, *(above[-role] for role in step.edge)
                    yield Constraint((*denied(self._each([value.trigger, *asked])), *self._each([step.head])), why)
            for step in types.over(frozenset(above)):
                if told := self._told.get((step.head, value.constant)):
                    why = step.why, blamed, *(above[role] for role in step.edge)
                    yield Constraint((*denied(self._each({value.trigger, *step.here})), *self._each([told])), why)

    def inherited(self) -> tuple[list[Step], list[Step]]:
        """The atoms that a witness has from its parent, and those that the parent has from it."""
        used = set(self._types.variables.atoms.values())
        down, up = (
            [Step(frozenset({atom}), NONE, NONE, atom) for atom in atoms.values() if atom in used]
            for atoms in (self._asked, self._told)
        )
        return down, up

    def unless(self, value: Existential, group: Siblings) -> Iterator[tuple[int, ...]]:
        """Clauses with which the rules here say all that a new edge does, whatever the data says of its far end."""
        types, (constant,), roles = self._types, value.fillers, self._types.above([value.role])
        compared = {*types.form.loop_tests, *(abs(r) for step in types.steps if len(step.edge) > 1 for r in step.edge)}
        if types.roles.chained_from([value.role]) or not compared.isdisjoint(map(abs, group.roles)):
            yield ()
        for limit, other in product(group.limits, group.existentials):
            if other != value and not (types.passes_on(value, limit) and types.passes_on(other, limit)):
                yield denied(self._each(limit.trigger | {other.trigger}))
        for step in types.over(roles):
            is_known = step.head == constant or self._closure.why((step.head, -constant)) is not None
            if not is_known and (step.head, constant) not in self._told:
                yield denied(self._each(step.here))
        for step in types.over(frozenset(denied(roles))):
            if not any(types.apart(atom, constant) for atom in step.here):
                yield *denied(self._each(self._asking(step, constant))), *self._each([step.head])

    def _asking(self, step: Step, constant: int) -> list[int]:
        asked = product(sorted(step.here.difference(self._equals(constant))), [constant])
        return [self._asked[each] for each in asked if each in self._asked]
