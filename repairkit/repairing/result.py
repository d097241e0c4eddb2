"""A repair, with all that a report says about it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from rdflib import Graph

from repairkit.formats.loading.ontology import Ontology
from repairkit.formats.stored.documents import NO_CLASHES, merged, statements, vocabulary_record
from repairkit.logic.axioms import Axiom
from repairkit.logic.rules import Rule
from repairkit.logic.terms import Entity, Term
from repairkit.probing.probes import Probe
from repairkit.repairing.behaviour.inventions import Invention
from repairkit.repairing.cost import Cost
from repairkit.repairing.queries import QueryVerdict
from repairkit.rewriting.result import Account
from repairkit.shown import Shown


@dataclass(frozen=True)
class Addition:
    """An axiom of a repair, with a probe that the reasoner fails without it."""

    axiom: Axiom
    witness: Probe

    @property
    def because(self) -> tuple[Axiom, ...]:
        return self.witness.consequence.because


@dataclass(frozen=True, repr=False)
class Repair(Shown, Account):
    ontology: Ontology
    reasoner: str
    reasoner_version: str
    additions: tuple[Addition, ...]
    helpers: Mapping[str, str]
    """The IRI and label of each helper term in the repair."""
    labels: Mapping[str, str]
    """The same for every helper of the rewriting, which a gap's rule may mention."""
    rules: int
    """The size of the rewriting."""
    reasoner_runs: int
    is_minimal: bool = True
    """False if the axioms were too many to take away one by one. A few of them may then be needless."""
    queries: tuple[QueryVerdict, ...] = ()
    """A verdict for each query that the repair was cut down to."""
    unapplied: tuple[Rule, ...] = ()
    """Entailed rules that the reasoner is not known to apply, even with the repair."""
    broken_assumptions: tuple[str, ...] = ()
    """How the reasoner was seen not to behave like a fixed set of rules. Nothing is guaranteed if there is any."""
    inventions: tuple[Invention, ...] = ()
    """False facts that the reasoner derives from the ontology's own axioms."""
    cost: Cost | None = None
    """None if there is no axiom, or it could not be measured."""
    seeks_clashes: bool = True
    """False if the axioms that serve only to find clashes were left out on request."""
    is_shared: bool = False
    """Whether its axioms share the blank node of each expression."""
    vocabulary: tuple[str, ...] | None = None
    """The IRIs of the only classes and properties that the data may use, if it was made for some data."""
    checks: str | None = None
    """If asked for, a SPARQL query that gives no row on the reasoner's closure only if that has every fact."""
    hierarchy: tuple[Axiom, ...] | None = None
    """If asked for, the entailed subclass and subproperty axioms whose triples the reasoner lacks with the repair."""
    sole_causes: Mapping[Axiom, frozenset[Term]] = field(default_factory=dict)
    """For an axiom, the terms that nothing else puts at risk."""

    @property
    def axioms(self) -> tuple[Axiom, ...]:
        return tuple(addition.axiom for addition in self.additions)

    @property
    def graph(self) -> Graph:
        """The repair as an ontology of its own, to load beside the source."""
        record = {"reasoner": self.reasoner, "reasonerVersion": self.reasoner_version, "verdict": self.verdict}
        record |= {} if self.seeks_clashes else NO_CLASHES
        record |= {} if self.vocabulary is None else vocabulary_record(self.vocabulary)
        return statements(
            "repair", self.ontology, self._written, self.helpers, record, (), self.is_shared, self._undeclared
        ).graph

    @property
    def merged(self) -> Graph:
        """Every triple of the source, and the repair's axioms and hierarchy."""
        return merged(self.ontology, self._written, self.helpers, self.is_shared, self._undeclared)

    @property
    def _written(self) -> tuple[Axiom, ...]:
        return tuple(sorted((*self.axioms, *self.hierarchy))) if self.hierarchy else self.axioms

    @property
    def _undeclared(self) -> frozenset[Entity]:
        """The hierarchy needs no declaration of a property whose kind is a guess, and one could be false."""
        return self.ontology.guessed.difference(*(each.signature for each in self.axioms))
