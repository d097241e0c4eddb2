"""The witnesses of data existentials. They are saturated like any others, with data ranges for their classes."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from math import inf
from operator import or_

from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.rewriting.normal_form import NONE, Doubt, Existential, Origin, Step, Value
from repairkit.rewriting.ranges import Ranges
from repairkit.rewriting.saturate import Node, Saturation
from repairkit.rewriting.symbols import BOTTOM, RANGES, Kind


class Literals:
    def __init__(self, saturation: Saturation, ranges: Ranges) -> None:
        self._saturation, self._ranges = saturation, ranges
        self._form, self._symbols = saturation.form, saturation.form.symbols
        self._nodes = [
            (node, node.existential)
            for node in saturation.witnesses
            if node.existential and self._symbols.is_data_role(node.existential.role)
        ]
        self._done: set[tuple[int, int]] = set()

    def extend(self) -> None:
        """Relates the ranges that have come to meet on one witness."""
        ranges = self._ranges
        for node, existential in self._nodes:
            held, tests = [atom for atom in node.facts if atom in ranges.masks], self._tests(node)
            for atom in held:
                for other in held:
                    if other < atom and self._is_new(atom, other):
                        self._imply({atom, other}, ranges.intersection(atom, other))
                for test in tests:
                    if test in ranges.masks and ranges.includes(test, atom):
                        self._imply({atom}, test)
                if self._symbols.kind(atom) is Kind.LITERAL and self._is_new(-existential.role, atom):
                    self._reveal(existential.role, atom)

    def doubts(self) -> Iterator[Doubt]:
        for node, existential in self._nodes:
            spare, why = self._spare_values(node, existential), self._form.blame(existential.trigger)
            if spare < 0:
                reason = "what follows from its data value depends on a case split, or on a range that is not known"
                yield Doubt(frozenset({existential.role, BOTTOM}), reason, why)
            elif spare == 0:
                reason = "so few data values fit it that they can be found by elimination"
                yield Doubt(frozenset({existential.role}), reason, why, roles_only=True)

    def _spare_values(self, node: Node, existential: Existential) -> float:
        """How many more values than it needs a witness can choose from, each passing only the tests that all pass."""
        ranges, tests = self._ranges, self._tests(node)
        held = [atom for atom in node.facts if self._symbols.kind(atom) in RANGES]
        if unknown := [atom for atom in held if atom not in ranges.masks]:
            return inf if ranges.is_foreign(unknown[0]) and len({*held, *tests}) == 1 and existential.count == 1 else -1
        # Keys and disjoint properties compare values, so a finite range may run out of different ones.
        is_key = any(not key.roles.isdisjoint(node.facts) for key in self._form.keys)
        steps = [step for role in node.facts for step in self._saturation.steps_over.get(role, ())]
        is_disjoint = any(len(step.edge) > 1 and step.origin is Origin.STATED for step in steps)
        spare = inf
        for mask in [ranges.masks[atom] for atom in held] + [ranges.everything]:
            if ranges.size(mask) == existential.count == 1 and not is_disjoint:
                continue
            splitting = [ranges.masks[test] for test in tests if test in ranges.masks and mask & ~ranges.masks[test]]
            neutral = ranges.size(mask & ~reduce(or_, splitting, 0))
            spare = min(spare, -1 if neutral < inf and (is_key or is_disjoint) else neutral - existential.count)
        return spare

    def _tests(self, node: Node) -> list[int]:
        """The ranges that some clause looks for on the witness."""
        steps = [step for fact in node.facts for step in self._saturation.steps_over.get(-fact, ())]
        tests = [step.here for step in steps if step.origin is not Origin.ANONYMOUS]
        tests += [each.qualifiers for each in self._form.at_most if each.role in node.facts]
        return sorted(atom for atom in NONE.union(*tests) if self._symbols.kind(atom) in RANGES)

    def _reveal(self, role: int, literal: int) -> None:
        """A witness that can only be one value gives its parent a fact."""
        attribute, value = self._symbols.meaning(role), self._symbols.meaning(literal)
        assert isinstance(attribute, terms.DataProperty) and isinstance(value, terms.Literal)
        atom = self._symbols.intern(Kind.IMPLIES, ex.DataHasValue(attribute, value))
        self._form.values.setdefault(Value(atom, role, literal))
        self._saturation.add_step(Step(frozenset({literal}), frozenset({-role}), NONE, atom, (), Origin.ANONYMOUS))

    def _imply(self, body: set[int], head: int) -> None:
        self._saturation.imply(frozenset(body), head, (), Origin.ANONYMOUS)

    def _is_new(self, one: int, other: int) -> bool:
        is_new = (one, other) not in self._done
        self._done.add((one, other))
        return is_new
