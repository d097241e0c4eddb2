"""An account with its losses. A term that is shown to lose a fact stays only with the gaps that the loss needs."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import TypeVar

from repairkit.rewriting.completeness.between_bounds import NOT_HORN
from repairkit.rewriting.result import Account, Gap, LostFact

Verdict = TypeVar("Verdict", bound=Account)


def with_losses(account: Verdict, losses: Iterable[LostFact]) -> Verdict:
    listed = sorted(losses, key=lambda loss: (len(loss.example.rule.body), loss.term))
    by_cases = [gap for gap in account.gaps if gap.reason == NOT_HORN]
    blamed = {loss.term: loss for loss in listed if any(gap.is_behind(loss) for gap in by_cases)}

    def narrowed(gap: Gap) -> Gap:
        kept = frozenset(term for term in gap.at_risk if term not in blamed or gap.is_behind(blamed[term]))
        return replace(gap, at_risk=kept, example=next((e.example for e in listed if gap.is_behind(e)), None))

    gaps = (narrowed(gap) if gap.reason == NOT_HORN else gap for gap in account.gaps)
    kept = tuple(gap for gap in gaps if gap.at_risk or gap.hides_clashes or gap.reason != NOT_HORN)
    return replace(account, gaps=kept, losses=tuple(sorted(listed, key=lambda loss: loss.term.iri)))
