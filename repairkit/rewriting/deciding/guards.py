"""When the type of one named individual can change in a model, and leave a model. That is what makes a guarantee.

Take a model that the rules' closure leads to, and improve it one individual at a time (`search`). A new type must meet
its own clauses, and those here, which keep the edges right:

- It gains no atom that acts on a neighbour, unless it has none of that kind, or nothing can come of the act.
- It loses no atom that a neighbour may have given it, unless the closure has that atom too.
- If a change bears on its witnesses, it gets new ones, which `witnesses` has shown to exist. Otherwise they are
  made again as the old model has them.

All individuals are rid of the `exact` atoms together, wherever the closure lacks them. So what those give a neighbour
is in the closure as well.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Set
from functools import cache

from repairkit.rewriting.deciding.openness import Openness
from repairkit.rewriting.deciding.siblings import Siblings
from repairkit.rewriting.deciding.types import Types, denied
from repairkit.rewriting.normal.normal_form import AtMostOne, Step
from repairkit.rewriting.normal.symbols import BOTTOM, SAME, TOP, Kind
from repairkit.rewriting.saturation.program import HornProgram

Guard = tuple[int, tuple[int, ...]]
"""A literal, and a clause that the new type must meet if only it has that literal."""


class Guards:
    def __init__(
        self, types: Types, openness: Openness, lower: HornProgram, is_possible: Callable[[int], bool]
    ) -> None:
        """`is_possible` is false only of an atom that the rules give to no individual of consistent data."""
        self._types, self._openness, self._variables = types, openness, types.variables
        self._is_possible = cache(is_possible)
        self._reached = cache(openness.reach.from_atoms)
        self._on_edge = cache(lambda role: lower.whole.closure([(role, 0, 1) if role > 0 else (-role, 1, 0)]))
        self._fixed = [*self._on_constants(), *self._on_counts()]

    def of(self, exact: Set[int]) -> dict[int, list[tuple[int, ...]]]:
        types, atoms = self._types, self._variables.atoms
        harmful = {BOTTOM, SAME, *exact, *self._openness.unread}
        if self._openness.has_unread_axioms:
            harmful.update(abs(each.role) for each in types.existentials)
        harms = cache(lambda atom: not harmful.isdisjoint(self._reached(atom)))
        acting = {step for step in types.steps if self._is_open(step.here) and harms(step.head) and self._adds(step)}
        guards = [*self._fixed, *self._on_edges(acting, exact), *self._on_merges(exact)]
        guards += (each for group in types.siblings for each in self._on_witnesses(group, acting))
        found = defaultdict(list)
        for literal, clause in dict.fromkeys(guards):
            if (atom := atoms[abs(literal)]) in self._openness.atoms and (literal < 0 or harms(atom)):
                found[literal].append(clause)
        return found

    def senders(self, atom: int) -> list[int]:
        """The atoms of a neighbour that would have to be exact for an individual to be free to lose this one."""
        found = [each for step in self._types.steps if step.head == atom for each in step.here]
        for group in self._types.siblings:
            if any(atom in each.fillers for each in group.existentials):
                found += (each for limit in group.limits for each in limit.trigger)
                is_merging = any(all(map(self._is_possible, limit.trigger)) for limit in group.limits)
                found += (each.trigger for each in group.existentials if is_merging)
        return [each for each in dict.fromkeys(found) if each in self._openness.atoms]

    def ruled_out(self, exact: Set[int]) -> set[AtMostOne]:
        """The restrictions that no named individual is left with, as long as no rule comes to give them."""
        return {limit for limit in self._types.limits if not all(map(self._is_possible, limit.trigger & exact))}

    def _is_open(self, atoms: Iterable[int]) -> bool:
        return not self._openness.atoms.isdisjoint(atoms)

    def _adds(self, step: Step) -> bool:
        """Whether it says more than the range of its property."""
        return len(step.edge) > 1 or self._on_edge(min(step.edge)).why((step.head, 1)) is None

    def _gaining(self, atoms: Iterable[int], obstacles: Iterable[int]) -> Iterator[Guard]:
        """None of the atoms may be gained, if all of them and one of the obstacles then hold."""
        own = self._variables.each(atoms)
        return ((each, denied([*own, obstacle])) for obstacle in obstacles for each in own)

    def _losing(self, atoms: Iterable[int], obstacles: Iterable[int]) -> Iterator[Guard]:
        own = self._variables.each(atoms)
        return ((-each, (-obstacle,)) for obstacle in obstacles for each in own)

    def _edge(self, role: int) -> list[int]:
        """One of these holds if an individual has such a neighbour, other than a witness of its own."""
        if self._types.symbols.is_data_role(role) and role < 0:
            return []
        return self._openness.causes.get(role) or [self._variables.edge(role)]

    def _on_edges(self, acting: Set[Step], exact: Set[int]) -> Iterator[Guard]:
        for step in self._types.steps:
            role = min(step.edge)
            if step in acting:
                yield from self._gaining(step.here, self._edge(role))
            if self._is_open(step.here - exact) or -role in self._openness.causes:
                yield from self._losing([step.head], self._edge(-role))

    def _on_witnesses(self, group: Siblings, acting: Set[Step]) -> Iterator[Guard]:
        types, back = self._types, group.back
        inputs = {each.trigger for each in group.existentials}.union(*(limit.trigger for limit in group.limits))
        inputs.update(*(step.here for step in types.over(group.roles) if step in acting))
        inputs.update(*(limit.qualifiers for limit in types.limits if limit.role in back))
        for atom in sorted(inputs):
            yield from self._gaining([atom], [self._types.hard(group)])
        is_open = self._openness.is_open(group)
        heads = (step.head for step in types.over(back) if is_open or self._is_open(step.here))
        yield from self._losing(heads, [self._types.hard(group)])

    def _on_counts(self) -> Iterator[Guard]:
        """A restriction counts named neighbours too, and that of a witness counts its parent."""
        types = self._types
        for limit in types.limits:
            yield from self._gaining(limit.trigger, self._edge(limit.role))
            yield from self._gaining(limit.qualifiers, self._edge(-limit.role))
        for group in (group for group in types.siblings if group.limits and self._openness.is_open(group)):
            yield from self._losing(
                group.fillers, [self._types.hard(other) for other in types.siblings if group in other.below]
            )

    def _on_merges(self, exact: Set[int]) -> Iterator[Guard]:
        """A named individual may be serving a neighbour as a witness. The closure knows, unless cases decide that."""
        types, openness, gone = self._types, self._openness, self.ruled_out(exact)
        for group in types.siblings:
            limits = [limit for limit in group.limits if limit not in gone]
            asking = {each.trigger for each in group.existentials}.union(*(limit.trigger for limit in limits))
            is_open = self._is_open(asking - exact) or any(map(openness.is_open, group.below))
            is_open |= bool(group.named)
            for limit in limits:
                is_open |= types.most(limit) > 1 or self._is_open(limit.qualifiers) or limit.role in openness.causes
            for limit in limits if is_open else ():
                # One that is no longer counted leaves room for a witness of its own.
                counted = denied(self._variables.each(limit.qualifiers))
                for literal, clause in self._losing(group.fillers - limit.qualifiers, self._edge(-limit.role)):
                    yield literal, (*clause, *counted)

    def _on_constants(self) -> Iterator[Guard]:
        """Of all that acts beyond the clauses: names, loops, keys, SWRL rules and the axioms that were left out."""
        form, openness, always = self._types.form, self._openness, [self._variables.atom(TOP)]
        asked = {*openness.old_only, *(lit[0] for rule in form.rules for lit in rule.body)}
        asked.update(*(key.keyed for key in form.keys))
        given = {*openness.omitted, *form.loop_tests.values(), *(rule.head[0] for rule in form.rules)}
        known = set(self._variables.atoms.values())
        for atom in sorted(known & asked):
            yield from self._gaining([atom], always)
        yield from self._losing(known & {*given, *self._types.symbols.having(Kind.INDIVIDUAL)}, always)
        for group in self._types.siblings:
            yield from self._losing(group.fillers, self._variables.each(group.named))
