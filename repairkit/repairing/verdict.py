"""The verdict. It rests on the probes that the reasoner passed with the repair loaded, and on nothing earlier."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from repairkit.logic.terms import SAME_AS
from repairkit.probing.runner import Runner
from repairkit.repairing.equality import knows_equality, knows_inequality
from repairkit.rewriting.result import NO_RL_FORM, Account, Consequence, Gap, Rewriting
from repairkit.rewriting.rewriter import Rewriter
from repairkit.rewriting.risk import Risk


def account(
    rewriter: Rewriter,
    rewriting: Rewriting,
    runner: Runner,
    failing: Iterable[Consequence],
    refused: Mapping[Consequence, bool],
) -> Account:
    name = runner.reasoner.name
    reasons = {
        True: f"{name} misses or misreads its rule in every OWL 2 RL form",
        False: NO_RL_FORM,
        None: f"{name} still misses its rule with the repair loaded",
    }
    risk = Risk(rewriting.consequences, rewriter.terms)
    lost = (risk.gap(each, reasons[refused.get(each)], refused.get(each, False)) for each in failing)
    gaps = [*rewriting.gaps, *filter(None, lost)]
    conditions = list(rewriting.conditions)
    if not knows_equality(runner):
        conditions.append("the data asserts no owl:sameAs")
        if rewriter.equating:
            reason = f"it makes individuals equal, and {name} does not carry facts over owl:sameAs"
            gaps.append(
                Gap(rewriter.equating, reason, rewriter.terms | {SAME_AS}, hides_clashes=True, is_beyond_reasoner=True)
            )
    if not knows_inequality(runner):
        conditions.append("the data asserts no owl:differentFrom")
    return Account(tuple(gaps), tuple(conditions))
