"""The witnesses of data existentials. They are saturated like any others, with data ranges for their classes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import reduce
from math import inf
from operator import and_, or_

from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.rewriting.normal.normal_form import NONE, Atoms, Existential, HasValue, Omission, Origin, Step
from repairkit.rewriting.normal.ranges import Ranges
from repairkit.rewriting.normal.symbols import BOTTOM, RANGES, Kind
from repairkit.rewriting.saturation.saturate import Node, Saturation

SPLIT = "what follows from its data value depends on a case split"
UNKNOWN = "what follows from its data value depends on a range that is not known"
FORCED = "so few data values fit it that they can be found by elimination"


class DataWitnesses:
    def __init__(self, saturation: Saturation, ranges: Ranges) -> None:
        self._saturation, self._ranges = saturation, ranges
        self._form, self._symbols = saturation.form, saturation.form.symbols
        self._nodes = [
            (node, node.existential)
            for node in saturation.witnesses
            if node.existential and self._symbols.is_data_role(node.existential.role)
        ]
        self._done: set[tuple[int, int]] = set()
        self._meets: set[int] = set()

    def extend(self) -> None:
        """Relates the ranges that have come to meet on one witness."""
        ranges = self._ranges
        for node, existential in self._nodes:
            held, tests = [atom for atom in node.facts if atom in ranges.masks], self._tests(node)
            given = [atom for atom in self._given(node, existential) if atom in ranges.masks]
            for atom in held:
                for test in tests:
                    if test in ranges.masks and ranges.includes(test, atom):
                        self._imply({atom}, test)
                if atom in tests and atom not in given and atom not in self._meets:
                    # The witness passes this test by a narrower range, which says more.
                    continue
                for other in given:
                    if other != atom and self._is_new(min(atom, other), max(atom, other)):
                        self._meets.add(meet := ranges.intersection(atom, other))
                        self._imply({atom, other}, meet)
                if existential.count > 1 and ranges.has_fewer(ranges.masks[atom], existential.count):
                    self._imply({atom, self._saturation.tag(existential)}, BOTTOM)
                if self._symbols.kind(atom) is Kind.LITERAL and self._is_new(-existential.role, atom):
                    self._reveal(existential.role, atom)

    def omissions(self) -> Iterator[Omission]:
        for node, existential in self._nodes:
            # Whichever case of its cover holds, that witness serves for a split one too.
            if existential not in self._form.split and BOTTOM not in existential.fillers:
                yield from self._omissions(node, existential)

    def _omissions(self, node: Node, existential: Existential) -> Iterator[Omission]:
        why, given = self._form.blame(existential.trigger), self._given(node, existential)
        if all(atom in self._ranges.masks for atom in given):
            reason, (split, is_forced) = SPLIT, self._choices(node, existential, given)
            if split and existential.count == 1 and not (self._is_key(node) or self._is_kept_apart(node)):
                self._form.unsplit[existential] = frozenset(split)
        else:
            reason, (split, is_forced) = UNKNOWN, self._unknown_choices(node, existential, given)
        heads = NONE if split is None else self._resting_on(node, split, existential.role)
        if heads:
            yield Omission(heads, reason, why)
        if is_forced and existential.role not in heads:
            yield Omission(frozenset({existential.role}), reason if heads else FORCED, why, roles_only=True)

    def _choices(self, node: Node, existential: Existential, given: list[int]) -> tuple[set[int] | None, bool]:
        """The tests that need a case split, or None if nothing does, and whether the witness may be forced to a value.

        No split is needed if the witness has enough values to choose from that pass only the tests which all pass.
        """
        ranges, tests, count = self._ranges, self._tests(node), existential.count
        split: set[int] | None = None
        is_forced, is_disjoint = False, self._is_kept_apart(node)
        is_compared = is_disjoint or self._is_key(node)
        for mask in self._masks(node, existential, given):
            if ranges.has_fewer(mask, count) or (ranges.has_fewer(mask, 2) and not is_disjoint):
                continue
            cuts = {test: mask & ranges.masks[test] for test in tests if test in ranges.masks}
            cuts = {test: cut for test, cut in cuts.items() if cut not in (0, mask)}
            neutral = ranges.size(mask & ~reduce(or_, cuts.values(), 0))
            if neutral < count or (neutral < inf and is_compared):
                split = {*(split or ()), *cuts}
                is_forced |= any(ranges.size(piece) <= count for piece in _pieces(mask, cuts.values()))
            is_forced |= neutral == count
        return split, is_forced

    def _unknown_choices(self, node: Node, existential: Existential, given: list[int]) -> tuple[set[int] | None, bool]:
        """As `_choices`. A range that is not known may be empty, or one value, or within any test."""
        tests = set(self._tests(node))
        if len(given) > 1 or not self._ranges.is_foreign(given[0]):
            return tests, True
        # A named value that the witness merges with may be outside the datatype.
        is_counted = any(each.role in node.facts for each in self._form.at_most)
        others = tests - {*given}
        return (others if others or is_counted or existential.count > 1 else None), False

    def _masks(self, node: Node, existential: Existential, given: list[int]) -> set[int]:
        """The sets of values that the witness can be confined to, depending on its parent."""
        masks = self._ranges.masks
        # A lenient program takes all cases of a union at once, so a range that it always gives may be absent.
        sure = existential.fillers if self._saturation.is_lenient else {a for a in given if NONE in node.facts[a]}
        found = {reduce(and_, (masks[atom] for atom in given if atom in sure), self._ranges.everything)}
        for atom in given:
            found |= {mask & masks[atom] for mask in found}
        return found

    def _resting_on(self, node: Node, tests: set[int], role: int) -> Atoms:
        """What a case split over some tests can give: their conclusions, unless the value can meet another value."""
        limits = [each for each in self._form.at_most if each.role in node.facts]
        if self._is_key(node) or self._is_kept_apart(node) or any(each.qualifiers & tests for each in limits):
            return frozenset({role, BOTTOM})
        return frozenset({BOTTOM, *(step.head for step in self._testing(node) if step.here & tests)})

    def _is_key(self, node: Node) -> bool:
        """Keys and disjoint properties compare values, so a finite range may run out of different ones."""
        return any(not key.roles.isdisjoint(node.facts) for key in self._form.keys)

    def _is_kept_apart(self, node: Node) -> bool:
        return any(len(step.edge) > 1 and step.origin is Origin.STATED for step in self._steps(node, 1))

    def _given(self, node: Node, existential: Existential) -> list[int]:
        """The ranges that the witness has from an axiom, and not from its other ranges."""
        atoms = existential.fillers.union(step.head for step in self._steps(node, 1))
        return sorted(atom for atom in atoms if atom in node.facts and self._symbols.kind(atom) in RANGES)

    def _tests(self, node: Node) -> list[int]:
        """The ranges that some clause looks for on the witness."""
        tests = [step.here for step in self._testing(node)]
        tests += [each.qualifiers for each in self._form.at_most if each.role in node.facts]
        return sorted(atom for atom in NONE.union(*tests) if self._symbols.kind(atom) in RANGES)

    def _testing(self, node: Node) -> list[Step]:
        return [step for step in self._steps(node, -1) if step.origin is not Origin.ANONYMOUS]

    def _steps(self, node: Node, direction: int) -> list[Step]:
        """The steps down the witness's edge, or with -1, up it."""
        return [step for fact in node.facts for step in self._saturation.steps_over.get(direction * fact, ())]

    def _reveal(self, role: int, literal: int) -> None:
        """A witness that can only be one value gives its parent a fact."""
        attribute, value = self._symbols.meaning(role), self._symbols.meaning(literal)
        assert isinstance(attribute, terms.DataProperty) and isinstance(value, terms.Literal)
        atom = self._symbols.intern(Kind.IMPLIES, ex.DataHasValue(attribute, value))
        self._form.values.setdefault(HasValue(atom, role, literal))
        self._saturation.add_step(Step(frozenset({literal}), frozenset({-role}), NONE, atom, (), Origin.ANONYMOUS))

    def _imply(self, body: set[int], head: int) -> None:
        self._saturation.imply(frozenset(body), head, (), Origin.ANONYMOUS)

    def _is_new(self, one: int, other: int) -> bool:
        is_new = (one, other) not in self._done
        self._done.add((one, other))
        return is_new


def _pieces(mask: int, cuts: Iterable[int]) -> set[int]:
    """The parts of a mask that no cut tells apart."""
    pieces = {mask}
    for cut in cuts:
        pieces = {part for piece in pieces for part in (piece & cut, piece & ~cut) if part}
    return pieces
