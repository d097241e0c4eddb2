"""Where given data leaves a choice open that the rules cannot make.

Apply the rules to the data, and give each existential a witness unless a named neighbour serves. If every union then
has a case that is known, and no count is exceeded, the result is a model. So no fact is entailed that it lacks.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice, product

from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.logic.axioms import Axiom
from repairkit.logic.terms import Construct
from repairkit.rewriting.checking.free_cases import FreeCases
from repairkit.rewriting.completeness.reach import Reach
from repairkit.rewriting.datalog.clauses import Body, edge, unary
from repairkit.rewriting.normal.normal_form import NONE, AtMostOne, Atoms, Existential, Omission, Why, sources
from repairkit.rewriting.normal.normalise import UNKNOWN_VALUES
from repairkit.rewriting.normal.roles import Roles
from repairkit.rewriting.normal.symbols import BOTTOM, SAME, TOP, Kind
from repairkit.rewriting.saturation.lowering import by_any_path
from repairkit.rewriting.saturation.program import HornProgram
from repairkit.rewriting.saturation.saturate import Node

NO_CASE = "it must be in one of several cases, and the data does not say which"
OPEN_WITNESS = "it implies an individual without a name, of which a case is not known"
TOO_MANY = "it may have more neighbours than a count allows, so that two are one thing"
ODD_VALUE = "it has a value that repairkit cannot hold against its data range"


@dataclass(frozen=True)
class Doubt:
    """Variable 0 is the individual. The bodies may have fresh names. TOP binds a variable that nothing else does."""

    body: Body
    unless: tuple[Body, ...]
    """Each settles the doubt. They have the variables of `body`, and further ones of their own."""
    reason: str
    axioms: tuple[Axiom, ...]
    distinct: tuple[int, ...] = ()
    """Variables of `body` that stand for different names."""


class Doubts:
    def __init__(self, program: HornProgram, wanted: Collection[int] | None = None) -> None:
        """Only what can lead to a `wanted` symbol counts, or to an equality. BOTTOM stands for a clash."""
        self._program, self._form, self._symbols = program, program.form, program.symbols
        self._roles, wide = Roles(self._form), self._form.copy()
        for name, cases in wide.covers.items():
            for case in cases:
                wide.imply(frozenset({name}), case)
        self._reach = Reach(wide)
        self._wanted = {*range(len(self._symbols))} if wanted is None else {*wanted, SAME}
        self.relevant = self.leading_to(self._wanted)
        self._covers = dict(wide.covers)
        # A statement that was left out may make any case matter.
        if wanted is not None and all(each.unread is None for each in wide.omissions):
            free = FreeCases(self._form, self._reach, self._wanted)
            self._covers = {n: its for n, its in wide.covers.items() if n in self.relevant and not free.has_one(n)}
        self._limits = [each for each in wide.limits if each.name in self.relevant]
        self._witnesses = {node.existential: node for node in program.witnesses if node.existential}
        self._chained = self._roles.chained_from([*(each.role for each in wide.existentials), *wide.loops])

    def __iter__(self) -> Iterator[Doubt]:
        for name, cases in self._covers.items():
            known = (body for case in cases for body in self._shown(case, 0))
            yield Doubt(((name, 0),), tuple(known), NO_CASE, sources(self._form.blame(name)))
        yield from map(self._crowded, self._limits)
        for existential, labels in self._open_witnesses().items():
            served = tuple(self._serving(existential))
            for label, why in labels.items():
                body = tuple(by_any_path(lit, self._symbols) for lit in unary(label | {existential.trigger}, 0))
                yield Doubt(body, served, OPEN_WITNESS, sources((why, self._form.blame(existential.trigger))))
        yield from self._odd_values()

    def leading_to(self, symbols: Collection[int]) -> set[int]:
        """These, and all that may give them facts under some choice of cases."""
        return {*symbols, *self._reach.leading_to(symbols)}

    @property
    def untested(self) -> list[Omission]:
        """What the rules leave out and no doubt covers."""
        omissions = (each for each in self._form.omissions if each.reason != UNKNOWN_VALUES)
        return [each for each in omissions if not self._wanted.isdisjoint(self._reach.of(each))]

    def _crowded(self, limit: AtMostOne) -> Doubt:
        """Its witnesses are taken to be there, whether or not the individual needs them."""
        values = (each for each in self._form.values if -limit.role in self._roles.above(each.role))
        is_unbounded = limit.role in self._chained or (bool(self._witnesses) and any(values))
        room = 0 if is_unbounded else self._most(limit) + 1 - self._implied(limit, self._witnesses)
        ends = tuple(range(1, 1 + min(room, self._program.budgets.counted_names)))
        counted = (lit for end in ends for lit in (edge(limit.role, 0, end), *unary(limit.qualifiers, end)))
        body = (TOP, 0), *unary(limit.trigger, 0), *counted
        return Doubt(body, (), TOO_MANY, sources((limit.why, self._form.blame(limit.name))), ends)

    def _most(self, limit: AtMostOne) -> int:
        restriction = self._symbols.meaning(limit.name)
        assert isinstance(restriction, ex.ObjectMaxCardinality | ex.DataMaxCardinality)
        return restriction.cardinality

    def _implied(self, limit: AtMostOne, existentials: Iterable[Existential]) -> int:
        return sum(each.count for each in existentials if limit.role in self._witnesses[each].facts)

    def _open_witnesses(self) -> dict[Existential, dict[Atoms, Why]]:
        """For each, the classes of a parent under which it, or one below it, has a choice to make."""
        found = {each: dict(self._choices(node)) for each, node in self._witnesses.items()}
        holding: dict[int, list[Existential]] = {}
        triggers = {each.trigger for each in self._witnesses}
        for each, node in self._witnesses.items():
            for trigger in node.facts.keys() & triggers:
                holding.setdefault(trigger, []).append(each)
        for inner in (pending := [each for each in found if found[each]]):
            for outer in holding.get(inner.trigger, ()):
                facts, size = self._witnesses[outer].facts, len(found[outer])
                for why in [why for label, why in found[inner].items() if facts.keys() >= label][:1]:
                    found[outer] = dict.fromkeys(facts[inner.trigger], why) | found[outer]
                pending += [outer] * (len(found[outer]) > size)
        return {each: _least(labels) for each, labels in found.items() if labels}

    def _choices(self, node: Node) -> Iterator[tuple[Atoms, Why]]:
        facts, form = node.facts, self._form
        for name in (name for name in self._covers if name in facts):
            settled = [label for case in self._covers[name] for label in facts.get(case, ())]
            yield from ((each, form.blame(name)) for each in facts[name] if not any(map(each.issuperset, settled)))
        for limit in (each for each in self._limits if facts.keys() >= each.trigger and TOP in facts):
            named = (each for each in form.values if each.trigger in facts)
            others = (-limit.role in facts) + len(list(named)) + any(atom in facts for atom in form.loops.values())
            implied = self._implied(limit, (each for each in self._witnesses if each.trigger in facts))
            if limit.role in self._chained or others + implied > self._most(limit):
                labels = facts[min(limit.trigger)] if limit.trigger else [NONE]
                yield from ((each, (limit.why, form.blame(limit.name))) for each in labels)

    def _odd_values(self) -> Iterator[Doubt]:
        """No clause mentions a range that is not known. A value is in one only if that is its own datatype."""
        for step in self._form.steps:
            known = [atom for atom in step.here if not self._is_unknown(atom)]
            if self._is_unknown(step.head) and BOTTOM in self._wanted:
                body = *unary(known, 0), edge(min(step.edge), 0, 1), *unary(step.there, 1)
                unless = [((step.head, 1),)] if self._program.ranges.is_foreign(step.head) else []
                yield Doubt(body, tuple(unless), ODD_VALUE, sources(step.why))
            elif len(known) < len(step.here) and step.head in self.relevant:
                axioms = sources((step.why, self._form.blame(step.head)))
                yield Doubt((edge(min(step.edge), 1, 0),), (), ODD_VALUE, axioms)
        for limit in (each for each in self._form.at_most if any(map(self._is_unknown, each.qualifiers))):
            body = *unary(limit.trigger, 0), edge(limit.role, 0, 1)
            yield Doubt(body, (), ODD_VALUE, sources((limit.why, self._form.blame(limit.name))))

    def _is_unknown(self, atom: int) -> bool:
        return self._symbols.kind(atom) is Kind.UNKNOWN_RANGE

    def _serving(self, existential: Existential) -> Iterator[Body]:
        if existential.count == 1:
            fillers = self._all([self._shown(atom, 1) for atom in sorted(existential.fillers)])
            yield from ((edge(existential.role, 0, 1), *body) for body in fillers)

    def _shown(self, atom: int, at: int) -> list[Body]:
        """The ways to see that a variable has an atom: the rules give it, or named neighbours make its meaning true."""
        is_expression = self._symbols.kind(atom) is Kind.IMPLIES
        return [((atom, at),), *(self._true(self._symbols.meaning(atom), at, 1) if is_expression else ())]

    def _true(self, expression: Construct, at: int, place: int) -> list[Body]:
        """`place` numbers the parts of an expression as in a heap, so that each has a variable of its own."""
        of, end = self._symbols.of, 1 + place
        match expression:
            case terms.Class():
                return [] if expression == terms.NOTHING else [tuple(unary({of(expression)} - {TOP}, at))]
            case ex.ObjectOneOf(individuals):
                return [((of(each), at),) for each in sorted(individuals)]
            case ex.ObjectUnionOf(operands):
                return [body for each in sorted(operands) for body in self._true(each, at, place)]
            case ex.ObjectIntersectionOf(operands):
                first, *rest = sorted(operands)
                parts = self._true(first, at, 2 * place), self._true(ex.intersection(rest), at, 2 * place + 1)
                return self._all(parts)
            case ex.ObjectSomeValuesFrom(role, filler):
                return [(edge(of(role), at, end), *body) for body in self._true(filler, end, 2 * place)]
            case ex.DataSomeValuesFrom(attribute, values) if BOTTOM not in (
                atoms := self._program.ranges.atoms(values)
            ):
                return [(edge(of(attribute), at, end), *unary(atoms, end))]
        return []

    def _all(self, parts: Iterable[list[Body]]) -> list[Body]:
        ways = islice(product(*parts), self._program.budgets.settling_bodies)
        return [tuple(lit for body in way for lit in body) for way in ways]


def _least(labels: dict[Atoms, Why]) -> dict[Atoms, Why]:
    least = (each for each in labels if not any(other < each for other in labels))
    return {each: labels[each] for each in sorted(least, key=sorted)}
