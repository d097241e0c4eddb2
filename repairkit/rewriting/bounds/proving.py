"""Lemmas that case analysis does not find. The upper bound proposes them, and a complete reasoner decides."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from typing import Protocol

from repairkit.logic import expressions as ex
from repairkit.logic.axioms import Axiom
from repairkit.logic.terms import NOTHING, ClassExpression, NamedIndividual
from repairkit.rewriting.bounds.lemmas import as_state, expression, is_lemma_body, is_readable, lemma
from repairkit.rewriting.bounds.upper import Upper
from repairkit.rewriting.completeness.between_bounds import Bound
from repairkit.rewriting.datalog.clauses import CLASH, Body, Clause, Lit, edge
from repairkit.rewriting.datalog.engine import Program
from repairkit.rewriting.normal.symbols import BOTTOM, SAME, TOP, Kind
from repairkit.rewriting.saturation.program import HornProgram


class Prover(Protocol):
    def entails(self, sub: ClassExpression, sup: ClassExpression) -> bool | None:
        """Whether the ontology entails `sub ⊑ sup`, or None if that is not known."""

    def because(self, sub: ClassExpression, sup: ClassExpression) -> tuple[Axiom, ...]:
        """Few axioms that entail what `entails` has confirmed."""

    def equates_some(self, individuals: Iterable[NamedIndividual]) -> bool:
        """Whether the ontology is sure to have no model in which they all differ."""

    def leave_out(self, axioms: Container[Axiom]) -> None:
        """From now on, these are no part of the ontology."""

    @property
    def is_exhausted(self) -> bool:
        """Whether all further answers will be unknown."""


class Proving:
    def __init__(self, lower: HornProgram, prover: Prover) -> None:
        self._lower, self._symbols, self._prover = lower, lower.symbols, prover
        self._questions = 0
        self._proved: list[Clause] = []
        self._refuted: dict[int, list[frozenset[Lit]]] = defaultdict(list)

    def lemmas(self, upper: Upper, bound: Bound) -> list[Clause]:
        """The lemmas have no `why` yet, since most will be dropped before they need one."""
        for body, heads in self._candidates(upper, bound):
            if self._questions >= self._lower.budgets.oracle_questions or self._prover.is_exhausted:
                break
            self._decide(body, heads)
        return self._proved

    def justified(self, clause: Clause) -> Clause:
        why = self._prover.because(expression(clause.body, self._symbols), self._meaning(clause.head[0]))
        return Clause(clause.body, clause.head, why)

    def _candidates(self, upper: Upper, bound: Bound) -> Iterator[tuple[Body, Iterable[int]]]:
        yield from self._from_single_facts(upper, bound)
        asked: dict[Body, dict[int, None]] = defaultdict(dict)
        for lits, head in bound.unproved:
            goal, *ends = self._plain(head)
            if len(ends) == 1 and is_readable(goal, self._symbols):
                for body in self._bodies(list(map(self._plain, lits)), ends[0]):
                    asked[body][goal] = None
        yield from sorted(asked.items(), key=lambda pair: len(pair[0]))

    def _from_single_facts(self, upper: Upper, bound: Bound) -> Iterator[tuple[Body, Iterable[int]]]:
        """Each class, expression and property, most specific first, with the classes that the upper bound gives it."""
        symbols, lower = self._symbols, self._lower
        clauses = [*upper.program.clauses, *upper.named_cases]
        wide = Program(
            [each for each in clauses if each.head[0] not in (BOTTOM, SAME) and not self._is_nominal(each.head[0])],
            lower.facts.background,
        )
        atoms = [*symbols.having(Kind.CLASS, Kind.IMPLIES, Kind.COVER), *symbols.having(Kind.INDIVIDUAL)]
        roles = [sign * role for role in symbols.having(Kind.OBJECT_PROPERTY) for sign in (1, -1)]
        bodies: list[Body] = [((atom, 0),) for atom in atoms if atom in lower.possible and is_readable(atom, symbols)]
        bodies += [(edge(role, 0, 1),) for role in [*roles, *symbols.having(Kind.DATA_PROPERTY)]]
        found = []
        for body in bodies:
            if wide.work < lower.budgets.candidate_work:
                known = lower.whole.closure(body)
                extra = {self._plain(fact)[0] for fact in wide.closure(body).about(0) if len(fact) == 2}
                extra = {atom for atom in extra if (atom, 0) not in known.facts}
                if extra and known.clash is None:
                    heads = sorted(extra & bound.symbols) + [BOTTOM] * (BOTTOM in bound.symbols)
                    found.append((-len(known.facts), body, heads))
        yield from ((body, heads) for _, body, heads in sorted(found))

    def _bodies(self, lits: list[Lit], root: int) -> Iterator[Body]:
        """The parts of a body that a lemma can have."""
        symbols = self._symbols
        tests = [lit for lit in lits if len(lit) == 2 and is_lemma_body([lit], symbols)]
        edges = [lit for lit in lits if len(lit) == 3 and root in lit[1:] and not symbols.is_data_role(lit[0])]
        for link in [[each] for each in edges if each[1] != each[2]] or [[]]:
            ends = {root, *(end for lit in link for end in lit[1:])}
            yield lemma([*link, *(lit for lit in tests if lit[1] in ends)], (BOTTOM, root))[0]

    def _decide(self, body: Body, heads: Iterable[int]) -> None:
        closure = self._lower.whole.closure(body)
        lits = {lit for lit in body if lit[0] != TOP}
        facts = frozenset(fact for node in (0, 1) for fact in closure.about(node))
        proved = {each.head[0] for each in self._proved if facts.issuperset(each.body)}
        if closure.clash is not None or BOTTOM in proved:
            return
        unsettled = [
            head
            for head in heads
            if head not in proved and (head, 0) not in facts and not any(lits <= old for old in self._refuted[head])
        ]
        entailed = self._entailed(expression(body, self._symbols), unsettled)
        for head in set(unsettled).difference(entailed):
            self._refuted[head].append(facts)
        if entailed and self._asks(expression(body, self._symbols), [BOTTOM]):
            entailed = [BOTTOM]
        self._proved += [Clause(self._shrunk(body, head), CLASH if head == BOTTOM else (head, 0)) for head in entailed]

    def _entailed(self, sub: ClassExpression, heads: Sequence[int]) -> list[int]:
        """One individual that is outside all of the heads refutes them all."""
        if not (heads and self._asks(sub, heads)):
            return []
        middle = len(heads) // 2
        return [*self._entailed(sub, heads[:middle]), *self._entailed(sub, heads[middle:])] if middle else list(heads)

    def _shrunk(self, body: Body, head: int) -> Body:
        """Drops the most specific atoms first, so that the general ones are left."""
        generality = {lit: len(self._lower.whole.closure([lit]).facts) for lit in body}
        for lit in sorted(body, key=lambda lit: (len(lit), -generality[lit])) if len(body) > 1 else ():
            rest = tuple(other for other in body if other != lit and (len(lit) == 2 or other[1:] == (0,)))
            if rest and self._asks(expression(rest, self._symbols), [head]):
                body = rest
        return body

    def _asks(self, sub: ClassExpression, heads: Iterable[int]) -> bool:
        self._questions += 1
        return self._prover.entails(sub, ex.union(map(self._meaning, heads))) is True

    def _meaning(self, atom: int) -> ClassExpression:
        return NOTHING if atom == BOTTOM else self._symbols.expression(atom)

    def _is_nominal(self, atom: int) -> bool:
        return self._symbols.kind(atom) is Kind.INDIVIDUAL

    def _plain(self, lit: Lit) -> Lit:
        if self._symbols.kind(lit[0]) is Kind.MEETS:
            return *self._symbols.parts(lit[0]), lit[1]
        return as_state(lit, self._symbols)
