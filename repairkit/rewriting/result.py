"""What the rewriter hands on: rules over the ontology's own terms, and an account of what they leave out."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal as OneOf

from repairkit.logic.axioms import Axiom, DLSafeRule
from repairkit.logic.fixpoints import derivable, needed
from repairkit.logic.rules import Rule
from repairkit.logic.terms import Class, Literal, Term

NO_RL_FORM = "its rule has no OWL 2 RL form"
TOO_MANY = "its rule is one of more than the budget allows"
TOO_LONG = "its rule is longer than the budget allows, and such rules often come in endless families"
OUT_OF_BUDGET = "the rewriting ran out of budget on the anonymous individuals that these axioms imply"
TOO_MANY_NAMES = "it lists too many individuals to be worth probing, since other clashes go unnoticed anyway"
NAMED_ONLY = "it is a SWRL rule, which holds of named individuals only, so any axiom for it would say too much"

Remedy = OneOf["rules", "reasoner", "data", "checks"]
"""The option of that name, or the default reasoner in place of this one."""


@dataclass(frozen=True, eq=False)
class Consequence:
    """A rule that the ontology entails, with the source axioms behind it."""

    rule: Rule
    because: tuple[Axiom, ...]
    is_residual: bool = False
    """Whether the rule gives a property fact whose effect on classes the other rules already cover."""
    samples: tuple[Mapping[int, Literal], ...] = ({},)
    """Values for the rule's data variables, which between them stand for all that the rule applies to."""

    @property
    def is_from_swrl(self) -> bool:
        return any(isinstance(axiom, DLSafeRule) for axiom in self.because)


@dataclass(frozen=True)
class Gap:
    """A way to lose facts that no axiom of a repair mends."""

    axioms: tuple[Axiom, ...]
    reason: str
    at_risk: frozenset[Term]
    hides_clashes: bool
    rule: Rule | None = None
    is_beyond_reasoner: bool = False
    """Whether the reasoner misses even the OWL 2 RL axioms that state the rule, so that no repair exists."""
    example: Consequence | None = None
    """An entailed rule on whose body, as data, the reasoner was seen to miss the head with the repair loaded."""
    remedies: tuple[Remedy, ...] = ()
    """Those that were tried on it, and help."""

    def is_behind(self, loss: LostFact) -> bool:
        return loss.term in self.at_risk and not set(self.axioms).isdisjoint(loss.example.because)


@dataclass(frozen=True)
class LostFact:
    """Consistent data on which a fact of the term is entailed and missed."""

    term: Term
    example: Consequence
    """Its rule's body is the data, and its head the fact."""
    reason: str
    """Why no axiom mends it."""
    has_rules: bool = False
    """Whether the rule file gives the fact."""


@dataclass(frozen=True)
class FalseClash:
    """A clash that a reasoner reports on an ontology with no data, and that is no reason to refuse the ontology."""

    axioms: tuple[Axiom, ...]
    triples: str
    """The fewest on which it does, as the user would write them."""


@dataclass(frozen=True)
class Account:
    """How far a result can be trusted. A term that is not in `at_risk` loses no fact, for consistent data."""

    gaps: tuple[Gap, ...]
    conditions: tuple[str, ...]
    """What the verdict assumes about the data."""
    oracle_time_outs: int = field(default=0, kw_only=True)
    """How many questions HermiT left open for lack of time. With more time, fewer terms may be undecided."""
    warnings: tuple[str, ...] = field(default=(), kw_only=True)
    """What was guessed, or may go wrong though no fact is lost."""
    losses: tuple[LostFact, ...] = field(default=(), kw_only=True)
    """At most one for each term at risk."""

    @property
    def verdict(self) -> str:
        return "partial" if self.gaps else "complete"

    @property
    def at_risk(self) -> tuple[str, ...]:
        return tuple(sorted({term.iri for at_risk in {gap.at_risk for gap in self.gaps} for term in at_risk}))

    @property
    def undecided(self) -> tuple[str, ...]:
        """The terms at risk that were not shown to lose a fact."""
        shown = {loss.term.iri for loss in self.losses}
        return tuple(iri for iri in self.at_risk if iri not in shown)

    @property
    def answers_complete(self) -> bool:
        return not any(gap.at_risk for gap in self.gaps)

    @property
    def clashes_complete(self) -> bool:
        return not any(gap.hides_clashes for gap in self.gaps)


@dataclass(frozen=True)
class Rewriting:
    consequences: tuple[Consequence, ...]
    gaps: tuple[Gap, ...]
    conditions: tuple[str, ...]
    labels: Mapping[str, str]
    """For the IRI of each helper class, what it means."""
    extras: tuple[Consequence, ...] = ()
    """Entailed rules that no repair holds, since they count or are long. What they give is at risk under a gap."""
    warnings: tuple[str, ...] = ()
    sampled: Mapping[Axiom, tuple[Consequence, ...]] = field(default_factory=dict)
    """For a long list, the few of its pairs that are among the consequences. Axioms for those do not mend the list."""
    spared: tuple[Consequence, ...] = ()
    """Rules that were taken out, since they add nothing to data in the vocabulary."""

    def has_helper(self, consequence: Consequence) -> bool:
        return any(entity.iri in self.labels for entity in consequence.rule.signature)

    def useful(self, lost: Iterable[Consequence]) -> set[Consequence]:
        """The consequences that can still give a fact about the ontology's own terms when some are lost."""
        left = set(self.consequences).difference(lost)
        uses = {each: {entity for atom in each.rule.body if self._is_helper(entity := atom.predicate)} for each in left}
        heads = {each: each.rule.head.predicate if each.rule.head else None for each in left}
        derived = derivable((uses[each], heads[each]) for each in left)
        left = {each for each in left if uses[each] <= derived}
        own = (heads[each] for each in left if not self._is_helper(heads[each]))
        wanted = needed(((uses[each], heads[each]) for each in left), own)
        return {each for each in left if heads[each] in wanted}

    def _is_helper(self, predicate: object) -> bool:
        return isinstance(predicate, Class) and predicate.iri in self.labels
