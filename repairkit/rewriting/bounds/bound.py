"""The terms on which the lower program may fall short of the ontology: those that no upper bound clears.

A model of a strengthening is a model of the ontology, so a fact that it lacks is not entailed. The question is only
whether the strengthening has a model for the data at hand. There are three ways to be sure:

- A model of the data shows which case to take each time. So all cases together, with clashes ignored, are a bound.
- A harmless case, from which no clash or equality can be reached, may always be taken, and the others dropped.
- Any one case for each cover will do, if that causes no clash and no equality that the lower program lacks.
"""

from __future__ import annotations

from collections.abc import Iterator, Set
from dataclasses import replace
from functools import cache

from repairkit.rewriting.bounds.definitions import with_definitions_split
from repairkit.rewriting.bounds.upper import Choice, Upper
from repairkit.rewriting.completeness.between_bounds import Bound, BoundComparison
from repairkit.rewriting.completeness.reach import Reach
from repairkit.rewriting.normal.symbols import BOTTOM, Kind
from repairkit.rewriting.saturation.program import HornProgram, Normalised


class Bounder:
    def __init__(self, source: Normalised, terms: Set[int]) -> None:
        self._source, self._symbols, self._terms = source, source.symbols, terms
        self._budgets = source.budgets
        self._form = form = with_definitions_split(source.form)
        self.widest = Upper(source, form, form.covers, is_lenient=True)
        self._reached = cache(Reach(form).from_atoms)
        # A statement that is left out may make any case clash.
        unread = (omission for omission in form.omissions if omission.unread is not None)
        knows_clashes = all(self.widest.is_harmless(head) for omission in unread for head in omission.heads)
        cases = {case for its in form.covers.values() for case in its}
        self._harmless = set(filter(self.widest.is_harmless, cases)) if knows_clashes else set()

    def bound(self, lower: HornProgram) -> Bound:
        comparison = BoundComparison(lower, self._terms)
        widest = comparison.bound(self.widest)
        left, conditions = set(widest.symbols), list(widest.conditions)
        most = min(
            self._budgets.upper_bounds,
            self._budgets.upper_bound_work // (self.widest.program.work + comparison.program.work + 1),
        )
        tried, failures = [self.widest.choice], 0
        for choice, is_lenient in self._choices(left):
            if len(tried) > most:
                break
            if choice not in tried and (is_lenient or failures < self._budgets.failed_upper_bounds):
                tried.append(choice)
                other = comparison.bound(Upper(self._source, self._form, choice, is_lenient))
                if is_lenient or BOTTOM not in other.symbols:
                    left &= other.symbols
                    conditions += other.conditions
                else:
                    failures += 1
        losses = (replace(loss, symbols=loss.symbols & left) for loss in widest.losses)
        return Bound(tuple(loss for loss in losses if loss.symbols), widest.unproved, tuple(dict.fromkeys(conditions)))

    def _choices(self, left: set[int]) -> Iterator[tuple[Choice, bool]]:
        """For each symbol that is still `left`, cases that keep away from it: first harmless ones, then any."""
        covers = self._form.covers
        for target in sorted(left)[: self._budgets.upper_bound_targets]:

            def harm(case: int, target: int = target) -> tuple[bool, bool, int]:
                costs = self._costs(case)
                return target in costs, case not in self._harmless, len(costs & left)

            if target in left:
                harmless = {name: [case for case in cases if case in self._harmless] for name, cases in covers.items()}
                yield {name: (min(its, key=harm),) if its else covers[name] for name, its in harmless.items()}, True
            if target in left:
                yield {name: (min(cases, key=harm),) for name, cases in covers.items()}, False

    def _costs(self, case: int) -> set[int]:
        symbols = self._symbols
        return {symbols.parts(each)[0] if symbols.kind(each) is Kind.MEETS else each for each in self._reached(case)}
