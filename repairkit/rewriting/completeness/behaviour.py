"""What the probes have shown of a reasoner with its repair loaded, and what that puts at risk."""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from repairkit.formats.loading.ontology import Ontology
from repairkit.logic.axioms import Axiom, SameIndividual
from repairkit.logic.rules import Rule
from repairkit.logic.terms import SAME_AS, THING, Term
from repairkit.rewriting.completeness.lost_rules import LostRules
from repairkit.rewriting.result import NAMED_ONLY, NO_RL_FORM, Account, Consequence, FalseClash, Gap, Rewriting

UNASKED = "none of the queries needs its rule"
NO_CLASHES_WANTED = "its rule serves only to find clashes, and --no-clashes leaves those out"
ON_REQUEST = UNASKED, NO_CLASHES_WANTED
"""The reasons of the gaps that an option asked for."""
MISREAD = "misses or misreads its rule in every OWL 2 RL form"
DROPPED = "leaves it out when it reads the ontology. Load such facts with the data"
NO_EQUALITY, NO_INEQUALITY = "the data asserts no owl:sameAs", "the data asserts no owl:differentFrom"
PUNS_APART = "none of these, which are individuals too, becomes equal to another individual"
ENDLESS = "{} does not apply one rule to what another gives, and the ways to derive these facts are too many to probe"
UNCHAINED = "{} does not apply one rule to what another gives, and no axiom makes it take these steps at once"


@dataclass(frozen=True)
class Chaining:
    follows_equality: bool
    """Whether facts are carried over owl:sameAs, before and after any rule."""
    breach: Consequence | None = None
    """A chain that the reasoner misses, though it applies each of its rules. The other fields are empty without one."""
    derivations: tuple[Consequence, ...] = ()
    endless: Mapping[Term | None, tuple[Axiom, ...]] = field(default_factory=dict)
    """The terms, or None for clashes, of which not all derivations are listed, with the axioms of a long one."""

    def added_to(self, rewriting: Rewriting) -> Rewriting:
        return replace(rewriting, consequences=tuple(dict.fromkeys([*rewriting.consequences, *self.derivations])))


@dataclass(frozen=True)
class Behaviour:
    name: str
    failing: Mapping[Consequence, Consequence | None]
    """The rules and derivations that it misses, each with an example that a user could have as data, if any."""
    refused: Mapping[Consequence, bool]
    """The rules that no axiom mends, and whether they have an OWL 2 RL form at all."""
    unasked: Container[Consequence]
    """The rules that were not mended since they were not asked for."""
    broken_assumptions: Sequence[str]
    chaining: Chaining
    knows_inequality: bool
    exposed_puns: Sequence[Term]
    untyping: Container[Axiom]
    """The subproperties of rdf:type by which it does not give a class, or not one that other rules see."""
    false_clash: FalseClash | None
    dropped_facts: Sequence[Axiom]
    """The ontology's own facts that it does not take from there."""
    order_matters: bool
    why_unasked: str = UNASKED


def behaviour_account(
    ontology: Ontology,
    terms: frozenset[Term],
    equating: tuple[Axiom, ...],
    rewriting: Rewriting,
    lost: LostRules,
    behaviour: Behaviour,
) -> Account:
    gaps = [*rewriting.gaps, *_rule_gaps(rewriting, lost, behaviour), *_fact_gaps(lost, behaviour)]
    gaps += list(_derivation_gaps(gaps, behaviour))
    gaps += _assumption_gaps(terms, equating, behaviour)
    puns = ontology.listed(behaviour.exposed_puns)
    conditions = *rewriting.conditions, *_conditions(behaviour, puns)
    return Account(tuple(gaps), conditions, warnings=tuple(_warnings(ontology, behaviour, puns)))


def _rule_gaps(rewriting: Rewriting, lost: LostRules, behaviour: Behaviour) -> Iterator[Gap]:
    refused = behaviour.refused
    reasons = {
        True: f"{behaviour.name} {MISREAD}",
        False: NO_RL_FORM,
        None: f"{behaviour.name} still misses its rule with the repair loaded",
    }
    # A helper's rule that serves only rules which cannot be mended costs nothing more than they do.
    idle = set(rewriting.consequences).difference(rewriting.useful(refused), refused)
    for each in (each for each in rewriting.consequences if each in behaviour.failing and each not in idle):
        if each.rule.is_clash and behaviour.false_clash:
            continue
        reason = (
            f"{NAMED_ONLY}. {behaviour.name} does not apply it, but --rules writes it"
            if each.is_from_swrl
            else reasons[refused.get(each)]
        )
        if gap := lost.gap(each, behaviour.why_unasked if each in behaviour.unasked else reason):
            yield replace(gap, is_beyond_reasoner=refused.get(each, False), example=behaviour.failing[each])


def _fact_gaps(lost: LostRules, behaviour: Behaviour) -> Iterator[Gap]:
    if facts := tuple(behaviour.dropped_facts):
        # Any fact makes a thing of its individuals, and sets off the rules that name them.
        given = {THING, *(each for fact in facts for each in fact.signature)}
        given |= {SAME_AS for fact in facts if isinstance(fact, SameIndividual)}
        reason = f"{behaviour.name} {DROPPED}"
        yield replace(lost.gap_from(given), axioms=facts, reason=reason, hides_clashes=True, is_beyond_reasoner=True)


def _derivation_gaps(others: Sequence[Gap], behaviour: Behaviour) -> Iterator[Gap]:
    """A derivation starts from the data, so it costs only its own term. One gap for each term is enough."""
    lost = {term for gap in others for term in (*gap.at_risk, *[None] * gap.hides_clashes)}
    for each in (each for each in behaviour.chaining.derivations if each in behaviour.failing):
        if (term := _term(each.rule)) not in lost:
            reason = behaviour.why_unasked if each in behaviour.unasked else UNCHAINED.format(behaviour.name)
            yield replace(_gap_for(term, each.because, reason), rule=each.rule, example=behaviour.failing[each])
            lost.add(term)
    for term, axioms in behaviour.chaining.endless.items():
        if term not in lost:
            yield _gap_for(term, axioms, ENDLESS.format(behaviour.name))


def _assumption_gaps(terms: frozenset[Term], equating: tuple[Axiom, ...], behaviour: Behaviour) -> Iterator[Gap]:
    name = behaviour.name
    for each in behaviour.broken_assumptions:
        reason = f"the guarantee does not hold for {name}: {each}"
        yield Gap((), reason, terms | {SAME_AS}, hides_clashes=True, is_beyond_reasoner=True)
    if equating and not behaviour.chaining.follows_equality:
        reason = f"it makes individuals equal, and {name} does not carry all facts over owl:sameAs"
        yield Gap(equating, reason, frozenset({SAME_AS}), hides_clashes=True, is_beyond_reasoner=True)
    if behaviour.false_clash:
        reason = f"{name} reports a clash here whatever the data, so its clashes cannot be trusted"
        yield Gap(behaviour.false_clash.axioms, reason, frozenset(), hides_clashes=True, is_beyond_reasoner=True)


def _conditions(behaviour: Behaviour, puns: str) -> Iterator[str]:
    if not behaviour.chaining.follows_equality:
        yield NO_EQUALITY
    if not (behaviour.knows_inequality or behaviour.false_clash):
        yield NO_INEQUALITY
    if puns:
        yield f"{PUNS_APART}: {puns}"


def _warnings(ontology: Ontology, behaviour: Behaviour, puns: str) -> Iterator[str]:
    if clash := behaviour.false_clash:
        yield (
            f"{behaviour.name} calls the ontology inconsistent before any data is added, because of: "
            f"{clash.triples}. So its clashes cannot be trusted, and only its answers are repaired"
        )
    if behaviour.order_matters:
        yield (
            f"what {behaviour.name} derives can depend on the order of the triples. "
            "So each probe ran in two opposite orders, and passed only if it did in both"
        )
    if breach := behaviour.chaining.breach:
        yield (
            f"{behaviour.name} does not always apply one rule to what another gives, as with: "
            f"{'; '.join(map(ontology.show, breach.because))}. "
            "So only the terms whose every derivation passed a probe are guaranteed"
        )
    if puns:
        yield (
            f"the ontology can make individuals equal, and these classes or properties are individuals too: {puns}. "
            f"If one is equated, {behaviour.name} copies its members to the other name, which gives false facts"
        )


def _term(rule: Rule) -> Term | None:
    """None for a clash."""
    predicate = rule.head and rule.head.predicate
    return predicate if isinstance(predicate, Term) and not rule.is_clash else None


def _gap_for(term: Term | None, axioms: tuple[Axiom, ...], reason: str) -> Gap:
    return Gap(axioms, reason, frozenset([term] if term else []), hides_clashes=term is None)
