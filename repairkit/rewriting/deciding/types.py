"""What one individual can be, as propositional clauses. A model of them is a type: a set of atoms.

Beside the atoms of the normal form, a type says which edges the individual has to others than its own witnesses.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Set
from functools import cache, cached_property
from itertools import combinations, product

from repairkit.logic.expressions import DataMaxCardinality, ObjectMaxCardinality
from repairkit.rewriting.deciding.siblings import Siblings, grouped
from repairkit.rewriting.deciding.solver import Constraint
from repairkit.rewriting.normal.normal_form import NONE, AtMostOne, Existential, NormalForm, Origin, Step, Why
from repairkit.rewriting.normal.roles import Roles
from repairkit.rewriting.normal.symbols import BOTTOM, SAME, TOP, Kind
from repairkit.rewriting.saturation.loops import apply_loops
from repairkit.rewriting.saturation.program import HornProgram, Normalised
from repairkit.rewriting.saturation.property_chains import compile_chains


class Variables:
    """Numbers for the solver, with none unused. Each is known by an atom, or by any other key."""

    def __init__(self) -> None:
        self._numbers: dict[object, int] = {}
        self.atoms: dict[int, int] = {}
        self.edges: dict[int, int] = {}
        self.is_closed = False
        """Whether the numbers after these have been given to other things."""

    def __len__(self) -> int:
        return len(self._numbers)

    def of(self, key: object) -> int:
        assert not self.is_closed or key in self._numbers
        return self._numbers.setdefault(key, len(self._numbers) + 1)

    def atom(self, atom: int) -> int:
        self.atoms[variable := self.of(atom)] = atom
        return variable

    def edge(self, role: int) -> int:
        self.edges[variable := self.of(("edge", role))] = role
        return variable

    def each(self, atoms: Iterable[int]) -> list[int]:
        return list(map(self.atom, sorted(atoms)))


def denied(variables: Iterable[int]) -> tuple[int, ...]:
    return tuple(-each for each in variables)


class Types:
    def __init__(self, source: Normalised, lower: HornProgram) -> None:
        self.symbols, self.ranges, self.variables = source.symbols, source.ranges, Variables()
        self.budgets, self.apart = source.budgets, lower.facts.differing
        self.form = form = source.form.copy()
        """Not saturated, so that each of its clauses stands for an axiom."""
        self.roles = Roles(form)
        compile_chains(form, self.roles, source.budgets.chain_states)
        apply_loops(form, self.roles)
        self.follows_chains = len(form.omissions) == len(source.form.omissions)
        self.existentials = [
            *form.existentials,
            *(Existential(value.trigger, value.role, frozenset({value.constant})) for value in form.values),
        ]
        self.limits = [*form.at_most, *form.limits]
        self.steps = list(dict.fromkeys([*filter(self.is_message, form.steps), *self._merges()]))
        self.over = cache(self._over)
        self.siblings = grouped(form, self.roles, self.existentials, self.over)
        for group in self.siblings:
            self.hard(group)
            self.variables.each([TOP, *group.named])
        for limit in self.limits:
            self.variables.each(limit.trigger | limit.qualifiers)
        for each in self.existentials:
            self.variables.each([each.trigger, *each.fillers])
        self.horn = [*self._implications(form), *self._edges(), *self._constants(lower)]
        """The rules' closure of any data satisfies these, on each individual."""
        self.cases = [
            Constraint((-self.variables.atom(name), *self.variables.each(cases)), form.blame(name))
            for name, cases in form.covers.items()
        ]
        """These hold only in models. `witnesses` adds more."""
        self.exceeded = {
            self.variables.of(("more", limit.name)): limit
            for limit in self.limits
            if limit.trigger and self.most(limit) < self.budgets.counted_neighbours
            if all(self.symbols.kind(atom) is not Kind.UNKNOWN_RANGE for atom in limit.qualifiers)
        }
        """Variables which say that the data shows more different neighbours than a restriction allows."""
        self.horn += [Constraint((-each, self.variables.edge(limit.role))) for each, limit in self.exceeded.items()]
        self.cases += self._counts()
        self.horn += self._beyond(lower)
        passed = (each for each in dict.fromkeys([*self.steps, *lower.form.steps]) if self.is_message(each))
        self.object_steps = [step for step in passed if not self.symbols.is_data_role(min(step.edge))]
        """With those that only the rules have."""
        for step in self.object_steps:
            self.variables.each([*step.here, *step.there, step.head])

    def _beyond(self, lower: HornProgram) -> list[Constraint]:
        """What the saturation and the lemmas of a program add."""
        known = {each.literals for each in self.horn}
        return [each for each in self._implications(lower.form) if each.literals not in known]

    def is_message(self, step: Step) -> bool:
        """Whether a step gives the far end of an edge an atom or a clash."""
        is_plain = step.origin is not Origin.ANONYMOUS and self.symbols.tested_role(step.head) is None
        return is_plain and not self.symbols.is_role(step.head)

    def above(self, roles: Iterable[int]) -> frozenset[int]:
        return NONE.union(*map(self.roles.above, roles))

    def most(self, limit: AtMostOne) -> int:
        meaning = self.symbols.meaning(limit.name)
        assert isinstance(meaning, ObjectMaxCardinality | DataMaxCardinality)
        return meaning.cardinality

    def hard(self, group: Siblings) -> int:
        """The variable which says that new witnesses are not known to exist, so that a model's own must stay."""
        return self.variables.of(group)

    def passes_on(self, existential: Existential, limit: AtMostOne) -> bool:
        """Whether any neighbour that the restriction counts is a witness, once it has what `steps` give it."""
        is_one = existential.count == self.most(limit) == 1 and limit.qualifiers in (NONE, existential.fillers)
        return is_one and existential.role in self.roles.equals(limit.role)

    def merges(self, existential: Existential, limit: AtMostOne) -> bool:
        """Whether, besides, it counts every neighbour."""
        return self.passes_on(existential, limit) and not limit.qualifiers

    def _merges(self) -> Iterator[Step]:
        """The only neighbour in a role is the witness.

        A ⊑ ∃r.B    C ⊑ ≤1 r
        ────────────────────
           A ⊓ C ⊑ ∀r.B
        """
        for limit, each in product(self.form.at_most, self.existentials):
            if self.merges(each, limit):
                why = limit.why, self.form.blame(limit.name, each.trigger), self.roles.equals(limit.role)[each.role]
                here, edge = limit.trigger | {each.trigger}, frozenset({limit.role})
                yield from (Step(here, edge, NONE, filler, why) for filler in sorted(each.fillers))

    def _over(self, roles: Set[int]) -> list[Step]:
        return [step for role in sorted(roles) for step in self._by_role.get(role, ()) if step.edge <= roles]

    @cached_property
    def _by_role(self) -> dict[int, list[Step]]:
        found = defaultdict(list)
        for step in self.steps:
            found[min(step.edge)].append(step)
        return found

    def _rule(self, body: Iterable[int], head: int, why: Why) -> Constraint:
        return Constraint((*denied(body), self.variables.atom(head)), why)

    def _implications(self, form: NormalForm) -> Iterator[Constraint]:
        yield Constraint((-self.variables.atom(BOTTOM),))
        for each in form.implications:
            if each.origin is not Origin.ANONYMOUS and self.symbols.tested_role(each.head) is None:
                yield self._rule(self.variables.each(each.body or [TOP]), each.head, each.why)

    def _edges(self) -> Iterator[Constraint]:
        edge, symbols = self.variables.edge, self.symbols
        objects = [sign * role for role in symbols.having(Kind.OBJECT_PROPERTY) for sign in (1, -1)]
        for role in (*objects, *symbols.having(Kind.DATA_PROPERTY)):
            edge(role)
            yield from (Constraint((-edge(role), edge(sup)), why) for sup, why in self.roles.parents[role].items())
        for step in self.steps:
            self.variables.each([*step.here, step.head])
            (role, *others), is_value = step.edge, symbols.is_data_role(min(step.edge)) and min(step.edge) > 0
            if not (step.here or others or is_value):
                yield self._rule([edge(-role)], step.head, step.why)

    def _counts(self) -> Iterator[Constraint]:
        for variable, shown in self.exceeded.items():
            above = self.roles.above(shown.role)
            for limit in (each for each in self.limits if each.role in above and each.qualifiers <= shown.qualifiers):
                if self.most(limit) <= self.most(shown):
                    why = above[limit.role], limit.why, self.form.blame(limit.name)
                    yield Constraint(denied([variable, *self.variables.each(limit.trigger)]), why)

    def _constants(self, lower: HornProgram) -> Iterator[Constraint]:
        """What the ontology says of the individuals that its axioms name."""
        named = {*self.variables.atoms.values(), *(case for cases in self.form.covers.values() for case in cases)}
        constants = sorted(atom for atom in named if self.symbols.kind(atom) is Kind.INDIVIDUAL)
        closure = lower.own_closure
        for constant in constants:
            same = closure.why((SAME, -constant, node := closure.representative(-constant))) or ()
            for fact in closure.about(node):
                if len(fact) == 2 and self.symbols.kind(fact[0]) is Kind.CLASS:
                    yield self._rule([self.variables.atom(constant)], fact[0], (same, closure.facts[fact]))
        for one, other in combinations(constants, 2):
            if shared := self.apart(one, other):
                yield self._rule(self.variables.each([one, other]), BOTTOM, shared)
