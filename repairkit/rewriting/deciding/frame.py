"""A few named individuals, with a copy of a type's variables for each, and a variable for each edge.

Variables stand for what holds in a model. One that the cases can change has a second, for the rules' closure.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence, Set
from functools import cache, cached_property
from itertools import combinations, product

from repairkit.logic.fixpoints import reachable
from repairkit.logic.terms import DIFFERENT_FROM
from repairkit.rewriting.datalog.clauses import Lit, edge, unary
from repairkit.rewriting.deciding.lemmas import is_readable
from repairkit.rewriting.deciding.openness import Openness
from repairkit.rewriting.deciding.solver import Constraint, Reasons
from repairkit.rewriting.deciding.types import Types, denied
from repairkit.rewriting.normal.normal_form import AtMostOne, Origin, Step
from repairkit.rewriting.normal.symbols import TOP, Kind
from repairkit.rewriting.saturation.program import HornProgram

Shape = tuple[tuple[int, int], ...]
"""The pairs of individuals that edges can join, the smaller first. The fact in question is about individual 0."""
PAIR: Shape = ((0, 1),)


class Frame:
    def __init__(self, types: Types, openness: Openness, lower: HornProgram, pairs: Shape) -> None:
        self._types, self._lower, self._variables = types, lower, types.variables
        self.budgets = types.budgets
        self.shape, self.nodes = pairs, range(1 + max((child for _, child in pairs), default=0))
        self._size, self.links = len(self._variables), dict[tuple[int, int], int]()
        stated = set(types.steps)
        kept = [
            *self._copies(types.horn),
            *self._between(),
            *self._over_edges(each for each in types.object_steps if each in stated),
        ]
        derived, cases = (
            [*self._over_edges(e for e in types.object_steps if e not in stated)],
            [*self._copies(types.cases)],
        )
        self._horn, self.constraints = [*kept, *derived], [*kept, *derived, *cases]
        self._derived = derived
        self.model_clauses = [each.literals for each in self.constraints]
        self.kept_clauses = [each.literals for each in (*kept, *cases)]
        """Those that a model still meets after flips, which do not heed the steps that only the rules have."""
        self.count = self._size * len(self.nodes) + len(self.links)
        is_open = [each for each, atom in self._variables.atoms.items() if atom in openness.atoms]
        is_open += [self._types.hard(group) for group in types.siblings]
        self.open = sorted(each + node * self._size for node in self.nodes for each in is_open)
        self._known = {variable: self.count + place for place, variable in enumerate(self.open, 1)}
        self.is_functional = cache(self._is_functional)
        self.width = self.count + len(self.open)
        self.reasons = Reasons(self.constraints, self.count)

    def at(self, node: int, atom: int) -> int:
        return self._variables.atom(atom) + node * self._size

    def moved(self, variable: int, node: int) -> int:
        """The same for another individual, of a variable for the root."""
        return variable + node * self._size

    def like(self, single: Frame, literal: int, node: int) -> int:
        """The same for one of these individuals, of a literal of the frame for one."""
        if literal < 0:
            return -self.like(single, -literal, node)
        if literal <= single.count:
            return self.moved(literal, node)
        return self.known(self.moved(single.open[literal - single.count - 1], node))

    def closings(self, other: Frame, body: Sequence[int], head: int | None) -> list[list[int]]:
        """Clauses which say that the closure satisfies a rule of some frame, in each way in which it fits this one."""
        images = self._images(other, [*body, *([head] if head else [])])
        return [[self.known(each) for each in (*denied(its[: len(body)]), *its[len(body) :])] for its in images]

    def closure_in(self, model: Set[int]) -> list[int]:
        """The variables of its closure that a rule can ask for."""
        return [each for each in self.readable if self.known(each) in model]

    def _images(self, other: Frame, variables: Sequence[int]) -> Iterator[list[int]]:
        if not other.shape:
            yield from ([self.moved(each, node) for each in variables] for node in self.nodes)
        elif other is self and self.shape != PAIR:
            yield list(variables)
        roles = {link: role for (_, role), link in other.links.items()}
        for (at, pair), sign in product(enumerate(self.shape), (1, -1)) if other.shape == PAIR else ():
            places = (divmod(each - 1, self._size) for each in variables)
            yield [
                self.links[at, sign * roles[each]] if each in roles else self.moved(own + 1, pair[::sign][node])
                for each, (node, own) in zip(variables, places, strict=True)
            ]

    def known(self, literal: int) -> int:
        """The literal for the closure."""
        return self._known.get(literal, literal) if literal > 0 else -self._known.get(-literal, -literal)

    @cached_property
    def closure_clauses(self) -> list[Sequence[int]]:
        """The closure is within the model, and satisfies the rules."""
        clauses: list[Sequence[int]] = [[-known, variable] for variable, known in self._known.items()]
        closed = [each.literals for each in self._horn if any(abs(one) in self._known for one in each.literals)]
        closed += (each.literals for each in self._derived if self._known.keys().isdisjoint(map(abs, each.literals)))
        clauses += [[*map(self.known, each)] for each in (*closed, *self._unmerged())]
        return clauses + [
            [-self.known(self.moved(self._types.hard(g), node))] for g in self._types.siblings for node in self.nodes
        ]

    @cached_property
    def supports(self) -> dict[int, list[tuple[int, ...]]]:
        """The fresh names that a closure has only if it has one of these bodies."""
        variables = (self.at(node, atom) for atom in self._derived_in_place() for node in self.nodes)
        return {each: self._premises.get(each, []) for each in variables}

    @cached_property
    def by_strength(self) -> list[int]:
        """All literals, with those first that imply the fewest others. A solver's reasons then come out general."""
        implied = defaultdict(list)
        for one, other in (each for each in (*self.model_clauses, *self.closure_clauses) if len(each) == 2):
            implied[-one].append(other)
            implied[-other].append(one)
        literals = (sign * each for each in range(1, self.width + 1) for sign in (1, -1))
        return sorted(literals, key=lambda each: len(reachable(implied, [each])))

    @cached_property
    def fixing(self) -> dict[int, int]:
        """In that order, each literal that binds all models of a closure, and what it asks of them."""
        own = {known: each for each, known in self._known.items()}
        shared = {sign * each for each in range(1, self.count + 1) if each not in self._known for sign in (1, -1)}
        return {each: own.get(each, each) for each in self.by_strength if each in own or each in shared}

    @cached_property
    def names(self) -> list[int]:
        """The variables which say that the first individual is one that the ontology names."""
        return [
            each for each, atom in self._variables.atoms.items() if self._types.symbols.kind(atom) is Kind.INDIVIDUAL
        ]

    @cached_property
    def readable(self) -> list[int]:
        return [*self.meanings, *self.counts]

    @cached_property
    def unreadable(self) -> list[int]:
        """What only the saturation's own bookkeeping can put in the closure of the first individual."""
        return [each for each in self._variables.atoms if each not in self.meanings and each not in self._premises]

    def leading(self, targets: Iterable[int]) -> set[int]:
        """The open variables that can lead to the targets, and those themselves."""
        return reachable(self._open_premises, targets)

    @cached_property
    def _open_premises(self) -> dict[int, set[int]]:
        found: dict[int, set[int]] = defaultdict(set)
        for literals, _ in self.constraints:
            for head in filter(self._known.__contains__, literals):
                found[head].update(-each for each in literals if -each in self._known)
        return found

    @cached_property
    def _premises(self) -> dict[int, list[tuple[int, ...]]]:
        found = defaultdict(list)
        for literals, _ in self._horn:
            found[literals[-1]].append(denied(literals[:-1]))
        return found

    @cached_property
    def meanings(self) -> dict[int, Lit]:
        """The variables that one literal of a rule's body can ask for."""
        found: dict[int, Lit] = {link: edge(role, *self.shape[at]) for (at, role), link in self.links.items()}
        for node in self.nodes:
            for each, atom in self._variables.atoms.items():
                if is_readable(atom, self._types.symbols):
                    found[self.moved(each, node)] = atom, node
            for each, role in self._variables.edges.items():
                found[self.moved(each, node)] = edge(role, node, self._ends(self.moved(each, node), 1)[0])
        return found

    @cached_property
    def counts(self) -> dict[int, tuple[int, AtMostOne]]:
        """The variables that say of an individual that it has more neighbours than a restriction allows."""
        return {self.moved(v, node): (node, limit) for v, limit in self._types.exceeded.items() for node in self.nodes}

    def body(self, variables: Iterable[int]) -> Iterator[Lit]:
        for variable in variables:
            if variable in self.meanings:
                yield self.meanings[variable]
                continue
            node, limit = self.counts[variable]
            ends = self._ends(variable, self._types.most(limit) + 1)
            yield from (lit for end in ends for lit in (edge(limit.role, node, end), *unary(limit.qualifiers, end)))
            yield from ((self._types.symbols.of(DIFFERENT_FROM), *pair) for pair in combinations(ends, 2))

    def _ends(self, variable: int, count: int) -> range:
        """Numbers for the neighbours that only this variable speaks of."""
        first = len(self.nodes) + variable * (self._types.budgets.counted_neighbours + 1)
        return range(first, first + count)

    @cached_property
    def containing(self) -> dict[int, list[tuple[int, ...]]]:
        found = defaultdict(list)
        for clause in dict.fromkeys(self.model_clauses):
            for literal in clause:
                found[literal].append(clause)
        return found

    def _copies(self, constraints: Sequence[Constraint]) -> Iterator[Constraint]:
        for shift in (node * self._size for node in self.nodes):
            yield Constraint((self._variables.atom(TOP) + shift,))
            for literals, why in constraints:
                yield Constraint(tuple(each + shift if each > 0 else each - shift for each in literals), why)

    def link(self, at: int, role: int) -> int:
        """The variable for an edge between the pair at this place of the shape."""
        return self.links.setdefault((at, role), self._size * len(self.nodes) + len(self.links) + 1)

    def _on(self, node: int, atoms: Iterable[int]) -> list[int]:
        return [self.at(node, atom) for atom in sorted(atoms)]

    def _between(self) -> Iterator[Constraint]:
        types, edges = self._types, self._variables.edges
        roles = [role for role in edges.values() if not types.symbols.is_data_role(role)]
        for at, (parent, child) in enumerate(self.shape):
            for role in roles:
                link = self.link(at, role)
                yield from (Constraint((-link, self.link(at, s)), why) for s, why in types.roles.parents[role].items())
                yield Constraint((-link, self._variables.edge(role) + parent * self._size))
                yield Constraint((-link, self._variables.edge(-role) + child * self._size))

    def _over_edges(self, steps: Iterable[Step]) -> Iterator[Constraint]:
        for step in steps:
            for at, (parent, child) in enumerate(self.shape):
                for here, there, sign in ((parent, child, 1), (child, parent, -1)):
                    links = [self.link(at, sign * role) for role in sorted(step.edge)]
                    body = [*self._on(here, step.here), *links, *self._on(there, step.there)]
                    yield Constraint((*denied(body), self.at(there, step.head)), step.why)

    def _is_functional(self, role: int) -> bool:
        return any(len(each) == 1 for each in self.only(role))

    def only(self, role: int) -> list[list[int]]:
        """Each way for the closure to know that the second individual is the first one's only neighbour in a role."""
        limits = (each for each in self._types.form.at_most if each.role in self._types.roles.above(role))
        return [[self.link(0, e.role), *map(self.known, self._on(0, e.trigger))] for e in limits if not e.qualifiers]

    def _unmerged(self) -> list[list[int]]:
        """The individuals are different ones."""
        around = defaultdict(list)
        for at, (parent, child) in (each for each in enumerate(self.shape) if len(set(each[1])) > 1):
            around[parent].append((at, 1, child))
            around[child].append((at, -1, parent))
        clauses = []
        for limit in (each for each in self._types.form.at_most if not self._types.symbols.is_data_role(each.role)):
            for node, pair in ((each, two) for each, its in around.items() for two in combinations(its, 2)):
                ends = [[self.link(at, sign * limit.role), *self._on(end, limit.qualifiers)] for at, sign, end in pair]
                clauses.append([*denied([*self._on(node, limit.trigger), *ends[0], *ends[1]])])
        return clauses

    def _derived_in_place(self) -> list[int]:
        """The fresh names that an individual can get only from its own atoms. ASKED and TOLD speak of another one."""
        forms, symbols = (self._types.form, self._lower.form), self._types.symbols
        given = {step.head for form in forms for step in form.steps}
        given.update(each.head for form in forms for each in form.implications if each.origin is Origin.ANONYMOUS)
        given.update(*(each.fillers for each in self._types.existentials), self._types.form.loop_tests.values())
        given.update(*(each.heads for form in forms for each in form.omissions))
        given.update(symbols.parts(atom)[0] for atom in symbols.having(Kind.TOLD))
        atoms = (atom for atom in self._variables.atoms.values())
        return [
            a
            for a in atoms
            if symbols.is_fresh(a) and a not in given and symbols.kind(a) not in (Kind.ASKED, Kind.TOLD)
        ]
