"""For each term at risk, a few losses that the rules predict. A reasoner and HermiT have yet to confirm them."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import islice, permutations

from repairkit.logic.datatypes.values import value_of
from repairkit.logic.rules import Rule
from repairkit.logic.terms import DIFFERENT_FROM, SAME_AS, Literal, Term
from repairkit.rewriting.datalog.clauses import Clause, Lit, Use, variables
from repairkit.rewriting.datalog.engine import Program
from repairkit.rewriting.examples.equalities import equalities_by_elimination
from repairkit.rewriting.examples.spreading import LosingData, Spreading
from repairkit.rewriting.result import NO_RL_FORM, TOO_LONG, Account, Consequence, LostFact, Rewriting
from repairkit.rewriting.saturation.program import HornProgram
from repairkit.rewriting.unfolding.consequences import Consequences
from repairkit.rewriting.unfolding.naming import Naming

COUNTS = "its rule needs individuals or values that are known to differ, which no OWL 2 RL axiom can ask for"


class Candidates:
    def __init__(
        self, program: HornProgram, unmended: Mapping[Clause, str], consequences: Consequences, naming: Naming
    ) -> None:
        self._program, self._symbols, self._unmended = program, program.symbols, unmended
        self._consequences, self._naming = consequences, naming

    def of(self, rewriting: Rewriting, lost: Container[Consequence], account: Account) -> dict[Term, list[LostFact]]:
        """`lost` are the rules of the rewriting that the reasoner does not apply."""
        found: dict[Term, list[LostFact]] = {term: [] for gap in account.gaps for term in sorted(gap.at_risk)}
        if not found:
            return found
        for gap in account.gaps:
            head = gap.example.rule.head if gap.example and not gap.example.rule.is_clash else None
            if gap.example and head and isinstance(term := head.predicate, Term) and term in found:
                found[term].append(LostFact(term, gap.example, gap.reason))
        clauses = {each: self._clause(each) for each in rewriting.consequences}
        reasons = {gap.rule: gap.reason for gap in account.gaps if gap.rule}
        seeds = {clauses[e]: reasons[e.rule] for e in clauses if e.rule in reasons and not e.rule.is_clash}
        seeds |= dict(self._beyond(rewriting, SAME_AS in found))
        spreading = Spreading(self._program, [*clauses.values()], [clauses[e] for e in clauses if e not in lost])
        wanted = {self._symbols.of(term): term for term in found}
        for number, examples in spreading.examples(seeds, wanted.keys()).items():
            term = wanted[number]
            found[term] += (each for data in examples for each in self._losses(term, data, seeds[data.seed], spreading))
        most = self._program.budgets.examples_per_term
        return {term: sorted(its, key=lambda each: len(each.example.rule.body))[:most] for term, its in found.items()}

    def given_by(self, rules: Iterable[Rule], losses: Iterable[LostFact]) -> list[LostFact]:
        """Those whose fact these rules derive from their data."""
        given = (each for each in self._program.clauses if each.use is Use.GIVEN)
        clauses = [*(Clause(*self._naming.clause(rule)) for rule in rules), *given]
        program, differ = Program(clauses, self._program.facts.background), self._symbols.of(DIFFERENT_FROM)

        def is_given(example: Consequence) -> bool:
            (body, head), sample = self._naming.clause(example.rule), example.samples[0]
            apart = [(differ, a, b) for a, b in permutations(sample, 2) if value_of(sample[a]) != value_of(sample[b])]
            return program.closure([*body, *self._values(sample), *apart]).why(head) is not None

        return [loss for loss in losses if is_given(loss.example)]

    def _values(self, sample: Mapping[int, Literal]) -> list[Lit]:
        return [(atom, place) for place, each in sample.items() if (atom := self._program.facts.literal(each))]

    def _clause(self, consequence: Consequence) -> Clause:
        return Clause(*self._naming.clause(consequence.rule), consequence.because)

    def _beyond(self, rewriting: Rewriting, with_equalities: bool) -> Iterator[tuple[Clause, str]]:
        """The entailed rules that are no part of the rewriting, each with the reason."""
        budgets, differ = self._program.budgets, self._symbols.of(DIFFERENT_FROM)
        extras = [self._clause(each) for each in rewriting.extras if not each.rule.is_clash]
        form = self._program.form
        equalities = equalities_by_elimination(form, budgets.counted_neighbours) if with_equalities else ()
        for clause in (*self._unmended, *extras, *equalities):
            edges = [lit for lit in clause.body if len(lit) == 3]
            if any(lit[0] == differ for lit in edges):
                values = {lit[2] for lit in edges if self._symbols.is_data_role(lit[0])}
                body = tuple(lit for lit in clause.body if lit[0] != differ or lit[1] not in values)
                yield replace(clause, body=body), COUNTS
            elif len(edges) >= len(variables(clause.body)):
                yield clause, NO_RL_FORM
            else:
                yield clause, self._unmended.get(clause, TOO_LONG)

    def _losses(self, term: Term, data: LosingData, reason: str, spreading: Spreading) -> Iterator[LostFact]:
        def serves(sample: Mapping[int, Literal]) -> bool:
            # Literals differ by being different, and not by owl:differentFrom.
            if reason == COUNTS and len(set(map(value_of, sample.values()))) < len(sample):
                return False
            return spreading.misses([*data.clause.body, *self._values(sample)], data.clause.head)

        for each in self._consequences.of([data.clause])[:1]:
            for sample in islice(filter(serves, each.samples), 1):
                yield LostFact(term, replace(each, samples=(sample,)), reason)
