"""The verdict. It rests on the probes that the reasoner passed with the repair loaded, and on nothing earlier."""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping
from dataclasses import replace

from repairkit.logic.axioms import Axiom
from repairkit.logic.rules import Rule
from repairkit.logic.terms import SAME_AS, Term
from repairkit.probing.probes import Probe
from repairkit.probing.runner import Runner
from repairkit.repairing.chaining import Chaining
from repairkit.repairing.equality import knows_inequality
from repairkit.repairing.punning import exposed_puns
from repairkit.rewriting.guesses import guess_warnings
from repairkit.rewriting.result import NO_RL_FORM, Account, Consequence, Gap, Rewriting
from repairkit.rewriting.rewriter import Rewriter

UNASKED = "none of the queries needs its rule"
ENDLESS = "{} does not apply one rule to what another gives, and the ways to derive these facts are too many to probe"
UNCHAINED = "{} does not apply one rule to what another gives, and no axiom makes it take these steps at once"


def account(
    rewriter: Rewriter,
    rewriting: Rewriting,
    runner: Runner,
    failing: Mapping[Consequence, Probe],
    refused: Mapping[Consequence, bool],
    unasked: Container[Consequence],
    broken_assumptions: Iterable[str],
    chaining: Chaining,
) -> Account:
    """`failing` are among the rules of the rewriting and the derivations of the chaining."""
    name = runner.reasoner.name
    reasons = {
        True: f"{name} misses or misreads its rule in every OWL 2 RL form",
        False: NO_RL_FORM,
        None: f"{name} still misses its rule with the repair loaded",
    }

    def example(each: Consequence) -> Consequence | None:
        # Data that mentions a helper is none that a user would have, and inconsistent data loses no fact.
        is_void = not each.rule.is_clash and rewriter.entails(Rule(each.rule.body, None))
        if is_void or failing[each].stranger or rewriting.has_helper(each):
            return None
        return replace(each, samples=(each.samples[failing[each].sample],))

    risk = rewriter.risk(rewriting, failing)
    # A helper's rule that serves only rules which cannot be mended costs nothing more than they do.
    idle = set(rewriting.consequences).difference(rewriting.useful(refused), refused)
    gaps = list(rewriting.gaps)
    for each in (each for each in rewriting.consequences if each in failing and each not in idle):
        reason = UNASKED if each in unasked else reasons[refused.get(each)]
        if gap := risk.gap(each, reason, refused.get(each, False)):
            gaps.append(replace(gap, example=example(each)))
    # A derivation starts from the data, so it costs only its own term. One gap for each term is enough.
    lost = {term for gap in gaps for term in (*gap.at_risk, *[None] * gap.hides_clashes)}
    for each in (each for each in chaining.derivations if each in failing):
        if (term := _term(each.rule)) not in lost:
            reason = UNASKED if each in unasked else UNCHAINED.format(name)
            gaps.append(replace(_gap_for(term, each.because, reason), rule=each.rule, example=example(each)))
            lost.add(term)
    gaps += [_gap_for(term, its, ENDLESS.format(name)) for term, its in chaining.endless.items() if term not in lost]
    everything = rewriter.terms | {SAME_AS}
    for broken in broken_assumptions:
        reason = f"the guarantee does not hold for {name}: {broken}"
        gaps.append(Gap((), reason, everything, hides_clashes=True, is_beyond_reasoner=True))
    conditions = list(rewriting.conditions)
    if not chaining.follows_equality:
        conditions.append("the data asserts no owl:sameAs")
        if rewriter.equating:
            reason = f"it makes individuals equal, and {name} does not carry all facts over owl:sameAs"
            gaps.append(Gap(rewriter.equating, reason, everything, hides_clashes=True, is_beyond_reasoner=True))
    if not knows_inequality(runner):
        conditions.append("the data asserts no owl:differentFrom")
    warnings = list(guess_warnings(rewriter.ontology))
    if chaining.breach:
        steps = "; ".join(map(rewriter.ontology.show, chaining.breach.because))
        warnings.append(
            f"{name} does not always apply one rule to what another gives, as with: {steps}. "
            "So only the terms whose every derivation passed a probe are guaranteed"
        )
    if puns := rewriter.ontology.listed(exposed_puns(rewriter, runner)):
        conditions.append(f"none of these, which are individuals too, becomes equal to another individual: {puns}")
        warnings.append(
            f"the ontology can make individuals equal, and these classes or properties are individuals too: {puns}. "
            f"If one is equated, {name} copies its members to the other name, which gives false facts"
        )
    return Account(tuple(gaps), tuple(conditions), warnings=tuple(warnings))


def _term(rule: Rule) -> Term | None:
    """None for a clash."""
    predicate = rule.head and rule.head.predicate
    return predicate if isinstance(predicate, Term) and not rule.is_clash else None


def _gap_for(term: Term | None, axioms: tuple[Axiom, ...], reason: str) -> Gap:
    return Gap(axioms, reason, frozenset([term] if term else []), hides_clashes=term is None)
