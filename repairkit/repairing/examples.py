"""For each gap, small data on which the reasoner really loses something with the repair loaded, if any is found."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import cycle

from repairkit.logic.terms import SAME_AS, DataProperty, Term
from repairkit.oracle.counterexamples import Counterexamples
from repairkit.oracle.hermit import Clock
from repairkit.oracle.prover import reliable
from repairkit.probing.prober import Prober
from repairkit.probing.probes import Probe
from repairkit.rewriting.completeness.between_bounds import NOT_HORN
from repairkit.rewriting.result import Account, Consequence, Gap
from repairkit.rewriting.rewriter import Rewriter


def with_examples(
    verdict: Account, extras: Sequence[Consequence], rewriter: Rewriter, checker: Prober, seconds: float
) -> Account:
    """Searches for the gaps that no rule stands for, taking them in turn until HermiT's time is spent."""
    gaps, found, budgets = verdict.gaps, list(verdict.gaps), rewriter.budgets
    goals = {place: _goals(gap) for place, gap in enumerate(gaps) if gap.reason == NOT_HORN}
    for place in goals:
        found[place] = replace(gaps[place], example=_known(gaps[place], extras, checker))
    if not goals:
        return verdict
    clock = Clock(min(seconds, budgets.example_seconds), budgets.example_seconds / 5, budgets=budgets)
    end = time.monotonic() + clock.left
    search = Counterexamples(reliable(rewriter.ontology.axioms, budgets), rewriter.entailment.settles, clock)
    for _ in range(max(budgets.example_tries // len(goals), budgets.example_tries_per_gap)):
        for place, its in goals.items():
            gap = found[place]
            is_done = gap.example and (gap.example.rule.head or not gap.at_risk - {SAME_AS})
            if time.monotonic() < end and not is_done and (rule := search.find(gap.axioms, next(its), gap.at_risk)):
                example = Consequence(rule, gap.axioms)
                if (rule.head or not gap.example) and checker.shows_loss(Probe(example)):
                    found[place] = replace(gap, example=example)
    return replace(verdict, gaps=tuple(found))


def _known(gap: Gap, extras: Sequence[Consequence], checker: Prober) -> Consequence | None:
    its = (each for each in extras if each.rule.head and each.rule.head.predicate in gap.at_risk)
    shortest = sorted(
        (each for each in its if set(gap.axioms) <= set(each.because)), key=lambda each: len(each.rule.body)
    )
    return next((each for each in shortest[:2] if checker.shows_loss(Probe(each))), None)


def _goals(gap: Gap) -> Iterator[Term | None]:
    own = {entity for axiom in gap.axioms for entity in axiom.signature}
    terms = (term for term in gap.at_risk if term != SAME_AS and not isinstance(term, DataProperty))
    return cycle(sorted(terms, key=lambda term: (term not in own, term)) or [None])
