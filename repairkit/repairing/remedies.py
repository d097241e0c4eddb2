"""What would help with each gap. A remedy is named only after it was tried on that gap."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace

from repairkit.defaults import REASONER
from repairkit.errors import LimitError, RepairkitError
from repairkit.formats.rules.check_query import is_always_raised
from repairkit.formats.rules.rule_files import is_writable
from repairkit.logic.alarms import Alarm
from repairkit.logic.axioms import Axiom
from repairkit.logic.rules import Rule
from repairkit.logic.terms import Term
from repairkit.probing.runner import Runner, running
from repairkit.repairing.choosing import mendable
from repairkit.repairing.drafting import Draft
from repairkit.repairing.result import Repair
from repairkit.rewriting.completeness.behaviour import ON_REQUEST
from repairkit.rewriting.result import Account, Gap, LostFact, Remedy
from repairkit.rewriting.rewriter import Rewriter
from repairkit.rewriting.within import Vocabulary


def with_remedies(
    repair: Repair, rewriter: Rewriter, runner: Runner, draft: Draft, alarms: Callable[[], list[Alarm]]
) -> Repair:
    gaps = [gap for gap in repair.gaps if gap.reason not in ON_REQUEST]
    if not gaps:
        return repair
    losing, written = [gap for gap in gaps if gap.at_risk], set(filter(is_writable, repair.unapplied))
    recovered = _recovered(repair, rewriter, draft, written)
    helped: dict[Remedy, Collection[Gap]] = {
        "rules": {gap for gap in gaps if gap.rule in written or any(map(gap.is_behind, recovered))},
        "reasoner": _mended_by_another(losing, rewriter, runner, draft),
        "data": _set_off_by_data(losing, rewriter),
        "checks": set(losing) if losing and _are_of_use(alarms, rewriter.budgets.advised_alarms) else (),
    }
    return replace(
        repair,
        gaps=tuple(replace(gap, remedies=tuple(r for r in helped if gap in helped[r])) for gap in repair.gaps),
        losses=tuple(replace(loss, has_rules=loss in recovered) for loss in repair.losses),
    )


def sole_causes(account: Account) -> Mapping[Axiom, frozenset[Term]]:
    """For an axiom, the terms whose only gaps are its own. The account must still have each term with all its gaps."""
    common: dict[Term, set[Axiom]] = {}
    for gap in account.gaps:
        # A rule has one of its justifications, so it may follow without those axioms too.
        axioms = set(() if gap.rule or gap.axioms[1:] or gap.is_beyond_reasoner else gap.axioms)
        common |= {term: common.get(term, axioms) & axioms for term in gap.at_risk}
    terms = defaultdict(set)
    for term, axioms in common.items():
        for axiom in axioms:
            terms[axiom].add(term)
    return {axiom: frozenset(terms[axiom]) for axiom in sorted(terms)}


def _recovered(repair: Repair, rewriter: Rewriter, draft: Draft, written: Collection[Rule]) -> list[LostFact]:
    """The losses whose fact the rule file and the reasoner give between them."""
    if not (written and repair.losses) or repair.broken_assumptions:
        return []
    applied = (each.rule for each in draft.rewriting.consequences if each not in draft.failing)
    return rewriter.candidates.given_by([*applied, *sorted(written)], repair.losses)


def _mended_by_another(gaps: Iterable[Gap], rewriter: Rewriter, runner: Runner, draft: Draft) -> set[Gap]:
    """Only the default reasoner is tried. It is always installed, so every machine gives the same advice."""
    rules = {each.rule: each for each in draft.failing if draft.refused.get(each) is not False}
    faults = [gap for gap in gaps if gap.rule in rules or gap.is_beyond_reasoner]
    if not faults or runner.reasoner.name == REASONER:
        return set()
    with suppress(RepairkitError), running(REASONER, jobs=1, cache=runner.cache) as other:
        missed = [rules[gap.rule] for gap in faults if gap.rule in rules]
        mended = {each.rule for each in mendable(rewriter, other, draft.setting, missed)}
        # A fault with no rule is in how the reasoner applies any rule.
        return {gap for gap in faults if gap.rule is None or gap.rule in mended}
    return set()


def _set_off_by_data(gaps: Collection[Gap], rewriter: Rewriter) -> set[Gap]:
    """Those that the ontology's own facts do not set off, so that data with few enough terms escapes them."""
    if not gaps or rewriter.vocabulary:
        return set()
    live = set(Vocabulary(rewriter.ontology, set(), rewriter.budgets).ontology.axioms)
    return {gap for gap in gaps if gap.axioms and live.isdisjoint(gap.axioms)}


def _are_of_use(alarms: Callable[[], list[Alarm]], most: int) -> bool:
    """Checks tell nothing if they give a row whatever the data, or are too long for a store to answer."""
    with suppress(LimitError):
        return len(alarms()) <= most and not any(map(is_always_raised, alarms()))
    return False
