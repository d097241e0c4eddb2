"""The verdict. It rests on the probes that the reasoner passed with the repair loaded, and on nothing earlier."""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping
from dataclasses import replace

from repairkit.logic.rules import Rule
from repairkit.logic.terms import SAME_AS
from repairkit.probing.probes import Probe
from repairkit.probing.runner import Runner
from repairkit.repairing.equality import knows_equality, knows_inequality
from repairkit.repairing.punning import exposed_puns
from repairkit.rewriting.guesses import guess_warnings
from repairkit.rewriting.result import NO_RL_FORM, Account, Consequence, Gap, Rewriting
from repairkit.rewriting.rewriter import Rewriter

UNASKED = "none of the queries needs its rule"


def account(
    rewriter: Rewriter,
    rewriting: Rewriting,
    runner: Runner,
    failing: Mapping[Consequence, Probe],
    refused: Mapping[Consequence, bool],
    unasked: Container[Consequence],
    broken_assumptions: Iterable[str],
) -> Account:
    name = runner.reasoner.name
    reasons = {
        True: f"{name} misses or misreads its rule in every OWL 2 RL form",
        False: NO_RL_FORM,
        None: f"{name} still misses its rule with the repair loaded",
    }
    risk = rewriter.risk(rewriting, failing)
    # A helper's rule that serves only rules which cannot be mended costs nothing more than they do.
    idle = set(rewriting.consequences).difference(rewriting.useful(refused), refused)
    gaps = list(rewriting.gaps)
    for each, probe in failing.items():
        reason = UNASKED if each in unasked else reasons[refused.get(each)]
        if each not in idle and (gap := risk.gap(each, reason, refused.get(each, False))):
            # Data that mentions a helper is none that a user would have, and inconsistent data loses no fact.
            is_void = not each.rule.is_clash and rewriter.entails(Rule(each.rule.body, None))
            shown = (
                None
                if is_void or probe.stranger or rewriting.has_helper(each)
                else replace(each, samples=(each.samples[probe.sample],))
            )
            gaps.append(replace(gap, example=shown))
    for broken in broken_assumptions:
        reason = f"the guarantee does not hold for {name}: {broken}"
        gaps.append(Gap((), reason, rewriter.terms | {SAME_AS}, hides_clashes=True, is_beyond_reasoner=True))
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
    warnings = list(guess_warnings(rewriter.ontology))
    if puns := rewriter.ontology.listed(exposed_puns(rewriter, runner)):
        conditions.append(
            f"none of these, which are individuals too, becomes equal to another individual: {puns}"
        )
        warnings.append(
            f"the ontology can make individuals equal, and these classes or properties are individuals too: {puns}. "
            f"If one is equated, {name} copies its members to the other name, which gives false facts"
        )
    return Account(tuple(gaps), tuple(conditions), warnings=tuple(warnings))
