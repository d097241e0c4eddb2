"""Raising the lower bound with lemmas, and measuring what is then left between the bounds."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Set
from dataclasses import dataclass

from repairkit.logic.axioms import Axiom
from repairkit.logic.terms import NOTHING, THING
from repairkit.rewriting.bounds.bound import Bounder
from repairkit.rewriting.bounds.cases import case_lemmas
from repairkit.rewriting.bounds.lemmas import with_lemmas
from repairkit.rewriting.bounds.proving import Prover, Proving
from repairkit.rewriting.completeness.between_bounds import NOT_HORN, Bound
from repairkit.rewriting.datalog.clauses import CLASH, Clause, Use
from repairkit.rewriting.datalog.simplify import without_redundant
from repairkit.rewriting.normal.symbols import BOTTOM, Kind
from repairkit.rewriting.saturation.program import HornProgram, Normalised


class NoModelError(Exception):
    def __init__(self, axioms: tuple[Axiom, ...]) -> None:
        self.axioms = axioms


@dataclass(frozen=True)
class Refined:
    program: HornProgram
    clauses: list[Clause]
    """Those of the program's clauses that a reasoner is asked to apply."""
    bound: Bound


def refine(source: Normalised, horn: HornProgram, terms: Set[int], prover: Prover | None) -> Refined:
    lower = _Lower(source, horn)
    lower.split_cases()
    bounder = Bounder(source, terms)
    bound = bounder.bound(lower.program)
    if prover and any(loss.reason == NOT_HORN for loss in bound.losses):
        if prover.entails(THING, NOTHING):
            raise NoModelError(prover.because(THING, NOTHING))
        proving = Proving(lower.program, prover)
        if lower.add(proving.lemmas(bounder.widest, bound), proving.justified):
            lower.split_cases()
            bound = bounder.bound(lower.program)
    if clashing := lower.program.clashing():
        raise NoModelError(prover.because(THING, NOTHING) if prover and prover.entails(THING, NOTHING) else clashing)
    clauses = lower.program.clauses
    return Refined(lower.program, _with_few_clashes(clauses, horn) if BOTTOM in bound.symbols else clauses, bound)


def with_cases_split(source: Normalised, horn: HornProgram) -> HornProgram:
    """The lower bound as far as it can be raised without the oracle."""
    lower = _Lower(source, horn)
    if not source.is_horn:
        lower.split_cases()
    return lower.program


class _Lower:
    def __init__(self, source: Normalised, horn: HornProgram) -> None:
        self.program, self._source, self._budgets = horn, source, source.budgets
        self._lemmas: list[Clause] = []
        # A lemma about an edge may need an automaton, and those have a budget that the ontology's own axioms need.
        self._with_edges = len(source.symbols.having(Kind.STATE)) < source.budgets.chain_states // 4

    def split_cases(self) -> None:
        """A lemma can hold of a witness, or rule out a case of another cover, and so lead to more."""
        work = 0
        for _ in range(self._budgets.lemma_rounds):
            found = case_lemmas(self.program, self._with_edges)
            work += self.program.work + self.program.whole.work
            if not self.add(found) or work > self._budgets.lemma_work:
                return

    def add(self, found: Iterable[Clause], justified: Callable[[Clause], Clause] = lambda clause: clause) -> bool:
        """Adds the smallest lemmas that there is room for, and says whether any was new."""
        program = self.program
        listed = sorted({(each.body, each.head): each for each in found}.values(), key=lambda each: len(each.body))
        given = [each for each in program.clauses if each.use in (Use.PLAIN, Use.GIVEN)]
        needed = without_redundant(listed, (), given, program.facts.background)
        room = self._budgets.lemmas - sum(each.head != CLASH for each in self._lemmas)
        new = [
            *[each for each in needed if each.head != CLASH][:room],
            *(each for each in needed if each.head == CLASH),
        ]
        if new:
            self._lemmas += map(justified, new)
            self.program = HornProgram(self._source, with_lemmas(self._source.form, self._lemmas))
        return bool(new)


def _with_few_clashes(clauses: list[Clause], horn: HornProgram) -> list[Clause]:
    """Keeps the Horn part's clashes and the smallest of the others. Consistent data loses no fact by that."""
    old = {each.body: each for each in horn.clauses if each.head == CLASH}
    new = [each for each in clauses if each.head == CLASH and each.body not in old]
    most = horn.budgets.few_clashes
    few = new if len(new) <= most else [each for each in new if len(each.body) == 1][:most]
    return [*(each for each in clauses if each.head != CLASH), *old.values(), *few]
