"""Leaving out long rules that help only terms which stay at risk anyway. They slow a reasoner, and seldom fire."""

from __future__ import annotations

from collections.abc import Sequence

from repairkit.logic.fixpoints import reachable
from repairkit.rewriting.completeness.between_bounds import NOT_HORN, Bound
from repairkit.rewriting.completeness.excess import ExcessFacts
from repairkit.rewriting.datalog.clauses import Clause, Use
from repairkit.rewriting.datalog.engine import Background, Program
from repairkit.rewriting.normal.normal_form import sources
from repairkit.rewriting.normal.symbols import SAME


def trimmed(clauses: list[Clause], given: Sequence[Clause], background: Background, bound: Bound) -> list[Clause]:
    everything = range(len(background.symbols))
    spare = bound.symbols.difference([SAME]).union(filter(background.symbols.is_fresh, everything))
    blamed = {axiom for loss in bound.losses if loss.reason == NOT_HORN for axiom in loss.axioms}
    long = [
        each
        for each in clauses
        if len(each.body) > background.budgets.short_rule
        and each.head[0] in spare
        and not blamed.isdisjoint(sources(each.why))
        if each.use is Use.PLAIN
    ]
    while len(long) > background.budgets.few_long_rules:
        dropped = set(long)
        kept = [each for each in clauses if each not in dropped]
        lower = Program([*given, *(each for each in kept if each.use is Use.PLAIN)], background)
        flow = ExcessFacts(lower, [*given, *clauses], long, set(everything), {}).flow
        harmless = [each for each in long if reachable(flow, [each]) - {each} <= spare]
        if harmless == long:
            return kept
        long = harmless
    return clauses
