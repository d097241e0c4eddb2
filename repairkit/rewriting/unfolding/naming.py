"""Between clauses over symbols and rules over terms. A fresh name that is left becomes a helper class."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from repairkit.formats.loading.ontology import Ontology
from repairkit.logic import terms
from repairkit.logic.rules import Atom, Predicate, Rule
from repairkit.rewriting.datalog.clauses import CLASH, Body, Clause, Lit
from repairkit.rewriting.normal.symbols import SAME, Kind, Symbols
from repairkit.rewriting.result import Rewriting

_ANOTHER = "x"
"""Ends the IRI of a helper when the ontology holds its plain IRI already, from an earlier repair."""


def with_earlier_helpers(rewriting: Rewriting) -> Rewriting:
    """The rewriting over the helper classes that the ontology already holds."""
    earlier: dict[Predicate, Predicate] = {
        terms.Class(iri): terms.Class(iri.removesuffix(_ANOTHER)) for iri in rewriting.labels
    }

    def renamed(atom: Atom) -> Atom:
        return Atom(earlier.get(atom.predicate, atom.predicate), atom.variables)

    consequences = tuple(
        replace(each, rule=Rule(tuple(map(renamed, each.rule.body)), each.rule.head and renamed(each.rule.head)))
        for each in rewriting.consequences
    )
    labels = {iri.removesuffix(_ANOTHER): label for iri, label in rewriting.labels.items()}
    return replace(rewriting, consequences=consequences, labels=labels)


class Naming:
    def __init__(self, ontology: Ontology, symbols: Symbols) -> None:
        self._ontology, self._symbols = ontology, symbols
        self._taken = {entity.iri for entity in ontology.signature}
        self._numbers: dict[Predicate, int] = {terms.SAME_AS: SAME}
        self._uses: Counter[str] = Counter()
        self.labels: dict[str, str] = {}

    def rule(self, clause: Clause, spelt: Mapping[Lit, terms.Literal]) -> Rule:
        """`spelt` says how to spell the literals in the body."""
        self._numbers |= {literal: lit[0] for lit, literal in spelt.items()}
        body = tuple(Atom(spelt[lit], lit[1:]) if lit in spelt else self._atom(lit) for lit in clause.body)
        if clause.head == CLASH:
            return Rule(body, None)
        if self._symbols.kind(clause.head[0]) is Kind.INDIVIDUAL:
            other = 1 + max(variable for lit in clause.body for variable in lit[1:])
            return Rule((*body, self._atom((clause.head[0], other))), Atom(terms.SAME_AS, (clause.head[1], other)))
        return Rule(body, self._atom(clause.head))

    def clause(self, rule: Rule) -> tuple[Body, Lit]:
        """The body and head of a rule whose predicates are the ontology's, or have come from `rule`."""
        return tuple(map(self._lit, rule.body)), self._lit(rule.head) if rule.head else CLASH

    def _lit(self, atom: Atom) -> Lit:
        return self._numbers.get(atom.predicate) or self._symbols.of(atom.predicate), *atom.variables

    def _atom(self, lit: Lit) -> Atom:
        number = lit[0]
        predicate = self._helper(number) if self._symbols.is_fresh(number) else self._symbols.meaning(number)
        assert isinstance(predicate, Predicate)
        self._numbers[predicate] = number
        return Atom(predicate, lit[1:])

    def _helper(self, number: int) -> terms.Class:
        iri = terms.HELPER_NAMESPACE + self._symbols.fingerprint(number)
        while iri in self._taken:
            iri += _ANOTHER
        if iri not in self.labels:
            # One expression can have a helper that implies it and another that follows from it.
            label = self._ontology.show(self._symbols.meaning(number))
            self._uses[label] += 1
            self.labels[iri] = label if self._uses[label] == 1 else f"{label} ({self._uses[label]})"
        return terms.Class(iri)
