"""From clauses to what a reasoner is probed with: a rule for each spelling of its literals, with sample values."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import product

from repairkit.formats.loading.ontology import Ontology
from repairkit.logic.axioms import Axiom
from repairkit.logic.rules import Rule
from repairkit.logic.terms import Literal
from repairkit.rewriting.datalog.clauses import Clause, Lit, Use, tidy
from repairkit.rewriting.datalog.engine import Program
from repairkit.rewriting.datatypes.samples import Sampler, literal_samples
from repairkit.rewriting.normal.normal_form import sources
from repairkit.rewriting.result import Consequence
from repairkit.rewriting.saturation.program import HornProgram
from repairkit.rewriting.unfolding.naming import Naming


class Consequences:
    def __init__(self, ontology: Ontology, program: HornProgram, plain: Program, naming: Naming) -> None:
        """`plain` decides which sample values are consistent."""
        self._mixed, self._naming = ontology.mixed, naming
        self._symbols, self._ranges = program.symbols, program.ranges
        self._sampler = Sampler(program.symbols, program.ranges, program.facts, plain)

    def of(self, clauses: Iterable[Clause]) -> tuple[Consequence, ...]:
        found = []
        for clause in clauses:
            because = self._ranges.definitions.added_to(sources(clause.why))
            for spelt in self._spellings(clause, because):
                if samples := self._sampler.samples(clause, {lit[1]: literal for lit, literal in spelt.items()}):
                    rule = self._naming.rule(clause, spelt)
                    more = literal_samples(rule, samples[0], self._mixed)
                    found.append(Consequence(rule, because, clause.use is Use.RESIDUAL, (*samples, *more)))
        return tuple(sorted(found, key=lambda consequence: consequence.rule))

    def composed(self, rule: Rule, because: tuple[Axiom, ...]) -> tuple[Consequence, ...]:
        """Of a rule that composes those of a rewriting. There are none if no values fit it."""
        return self.of([Clause(*tidy(*self._naming.clause(rule)), because)])

    def _spellings(self, clause: Clause, because: tuple[Axiom, ...]) -> Iterator[dict[Lit, Literal]]:
        """Reasoners match literals as they are spelt, so a rule is repeated for each spelling that it may meet."""
        options: dict[Lit, list[Literal]] = {}
        for lit in clause.body:
            if isinstance(literal := self._symbols.meaning(lit[0]), Literal):
                options[lit] = self._ranges.expected(literal, clause.body, lit[1])
                if lit[1] in clause.head[1:] and sum(lit[1] in other[1:] for other in clause.body) == 1:
                    cited = {part for axiom in because for part in axiom.walk()}
                    options[lit] = sorted(options[lit], key=lambda each: each not in cited)[:1]
        return (dict(zip(options, choice, strict=True)) for choice in product(*options.values()))
