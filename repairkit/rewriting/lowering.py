"""From the saturated normal form to clauses about named individuals alone."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import combinations_with_replacement, product

from repairkit.rewriting.clauses import CLASH, Clause, Lit, Use, edge, tidy, unary
from repairkit.rewriting.normal_form import NONE, AtMostOne, Atoms, Key, NormalForm, Origin, Step, Why
from repairkit.rewriting.ranges import Ranges
from repairkit.rewriting.roles import Roles, is_inclusion
from repairkit.rewriting.symbols import BOTTOM, SAME, Kind


@dataclass(frozen=True)
class _Way:
    """An edge that the reasoner sees, and the classes at its ends that give it a role which it cannot derive."""

    role: int
    here: Atoms = NONE
    there: Atoms = NONE
    why: Why = field(default=(), compare=False)

    def between(self, source: int, target: int) -> list[Lit]:
        return [*unary(self.here, source), edge(self.role, source, target), *unary(self.there, target)]


def lower(form: NormalForm, roles: Roles, ranges: Ranges) -> list[Clause]:
    return _Lowering(form, roles, ranges).run()


class _Lowering:
    def __init__(self, form: NormalForm, roles: Roles, ranges: Ranges) -> None:
        self._form, self._symbols, self._roles, self._ranges = form, form.symbols, roles, ranges
        self._steps = [step for step in form.steps if step.origin is not Origin.ANONYMOUS]
        self._ways = self._find_ways()
        self._testing = self._tester_states()
        self._clauses: dict[tuple[object, ...], Clause] = {}

    def run(self) -> list[Clause]:
        form, symbols = self._form, self._symbols
        for each in form.implications:
            if each.origin is not Origin.ANONYMOUS:
                self._add(unary(each.body, 0), (each.head, 0), each.why, each.origin)
        for step in self._steps:
            self._add_step(step)
        for chain in form.chains:
            path = [edge(link, place, place + 1) for place, link in enumerate(chain.links)]
            self._add(path, edge(chain.whole, 0, len(path)), chain.why)
        for value in form.values:
            self._add([(value.trigger, 0), (value.constant, 1)], edge(value.role, 0, 1), ())
        for restriction in form.at_most:
            self._add_equalities(restriction)
        for key in form.keys:
            self._add_key(key)
        for role, atom in form.loops.items():
            self._put([(atom, 0)], (role, 0, 0), (), Use.RESIDUAL)
        for role, atom in form.loop_tests.items():
            for way in self._ways_of(role):
                self._add(way.between(0, 0), (atom, 0), way.why)
        for atom in symbols.having(Kind.ASKED):
            self._add(unary(symbols.parts(atom), 1), (atom, 0), (), Origin.DERIVED)
        for atom in symbols.having(Kind.TOLD):
            fact, constant = symbols.parts(atom)
            self._add([(atom, 0), (constant, 1)], (fact, 1), (), Origin.DERIVED)
        for start, end in zip(symbols.having(Kind.START), symbols.having(Kind.END), strict=True):
            self._put([(start, 0), (end, 1)], (*symbols.parts(end), 0, 1), (), Use.GIVEN)
        for state in symbols.having(Kind.STATE):
            self._put([(state, 0)], self._twin((state, 0)), ())
        return list(self._clauses.values())

    def _add_step(self, step: Step) -> None:
        ends = [*unary(step.here, 0), *unary(step.there, 1)]
        if self._symbols.is_role(step.head):
            use = Use.PLAIN if is_inclusion(step, self._symbols) else Use.RESIDUAL
            self._put([*ends, edge(min(step.edge), 0, 1)], edge(step.head, 0, 1), step.why, use)
            return
        choices = [[_Way(role)] if step.head in self._testing else self._ways_of(role) for role in sorted(step.edge)]
        for ways in product(*choices):
            body = [*ends, *(lit for way in ways for lit in way.between(0, 1))]
            origin = Origin.DERIVED if any(way.here or way.there for way in ways) else step.origin
            self._add(body, (step.head, 1), (step.why, *(way.why for way in ways)), origin)

    def _add_equalities(self, restriction: AtMostOne) -> None:
        ends = [*unary(restriction.trigger, 0), *unary(restriction.qualifiers, 1), *unary(restriction.qualifiers, 2)]
        for one, other in combinations_with_replacement(self._ways_of(restriction.role), 2):
            body = [*ends, *one.between(0, 1), *other.between(0, 2)]
            self._add(body, (SAME, 1, 2), (restriction.why, one.why, other.why))

    def _add_key(self, key: Key) -> None:
        choices = [combinations_with_replacement(self._ways_of(role), 2) for role in sorted(key.roles)]
        for chosen in product(*choices):
            for flips in product(*([1] if one == other else [1, -1] for one, other in chosen)):
                body = [*unary(key.keyed, 0), *unary(key.keyed, 1)]
                for value, (pair, flip) in enumerate(zip(chosen, flips, strict=True), start=2):
                    body += [lit for end, way in enumerate(pair[::flip]) for lit in way.between(end, value)]
                self._put(body, (SAME, 0, 1), (key.why, *(way.why for pair in chosen for way in pair)), Use.KEY)

    def _add(self, body: list[Lit], head: Lit, why: Why, origin: Origin = Origin.STATED) -> None:
        """Adds a clause, and its copy over twins.

        A state is reached as itself only over edges that the reasoner sees whole, and as its twin by any path. Only a
        clause that stands for unseen edges needs the twins, so most of them are never unfolded.
        """
        twins = list(map(self._twin, body))
        if origin is Origin.DERIVED:
            self._put(twins, head, why)
            return
        if origin is Origin.STATED:
            self._put(body, head, why)
        if twins != body and self._twin(head) != head:
            self._put(twins, self._twin(head), why)

    def _twin(self, lit: Lit) -> Lit:
        if self._symbols.kind(lit[0]) is not Kind.STATE:
            return lit
        return self._symbols.intern(Kind.TWIN, self._symbols.meaning(lit[0]), lit[0]), lit[1]

    def _put(self, body: list[Lit], head: Lit, why: Why, use: Use = Use.PLAIN) -> None:
        if any(lit[0] == BOTTOM or self._symbols.kind(lit[0]) is Kind.UNKNOWN_RANGE for lit in body):
            return
        if self._symbols.kind(head[0]) is Kind.UNKNOWN_RANGE:
            return
        if head[0] in self._ranges.masks:
            # Data values have their ranges already, so all that a range can conclude is a clash.
            self._put([*body, (self._ranges.complement(head[0]), head[1])], CLASH, why)
            use = Use.GIVEN
        tidied = tidy(body, CLASH if head[0] == BOTTOM else head)
        if tidied[1] not in tidied[0]:
            self._clauses.setdefault(tidied, Clause(*tidied, why, use))

    def _ways_of(self, role: int) -> list[_Way]:
        return [_Way(role), *self._ways.get(role, ())]

    def _find_ways(self) -> dict[int, list[_Way]]:
        """Closes the conditional edges under the property hierarchy and under each other."""
        conditional: dict[int, list[tuple[_Way, int]]] = defaultdict(list)
        for step in self._steps:
            if self._symbols.is_role(step.head) and not is_inclusion(step, self._symbols):
                role = min(step.edge)
                conditional[role].append((_Way(role, step.here, step.there, step.why), step.head))
                conditional[-role].append((_Way(-role, step.there, step.here, step.why), -step.head))
        ways: dict[int, list[_Way]] = defaultdict(list)
        for way, gained in (pending := [pair for pairs in conditional.values() for pair in pairs]):
            for role, why in self._roles.above(gained).items():
                if not any(self._covers(known, way) for known in (_Way(role), *ways[role])):
                    found = _Way(way.role, way.here, way.there, (way.why, why))
                    ways[role] = [*(known for known in ways[role] if not self._covers(way, known)), found]
                    pending += self._continued(found, conditional.get(role, []))
        return ways

    def _continued(self, way: _Way, steps: Iterable[tuple[_Way, int]]) -> Iterator[tuple[_Way, int]]:
        for step, gained in steps:
            yield _Way(way.role, way.here | step.here, way.there | step.there, (way.why, step.why)), gained

    def _covers(self, wide: _Way, narrow: _Way) -> bool:
        return wide.here <= narrow.here and wide.there <= narrow.there and wide.role in self._roles.above(narrow.role)

    def _tester_states(self) -> set[int]:
        """The atoms that lead to the END of a tested property. Conditional edges put that at risk by themselves."""
        found = set(self._symbols.having(Kind.END))
        # A state is numbered after the atom that it leads to.
        for state in self._symbols.having(Kind.STATE):
            if self._symbols.parts(state)[0] in found:
                found.add(state)
        return found
