"""Axioms that have a model just if a query has no match, so that HermiT can be asked whether an answer follows."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import count

from rdflib import Literal

from repairkit.abox.engine.knowledge import Knowledge
from repairkit.abox.engine.relations import DISTINCT, substituted
from repairkit.formats.mapping.literals import from_rdflib
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.logic.individuals import BLANK
from repairkit.logic.terms import NOTHING, SAME_AS, THING, ClassExpression, DataProperty, NamedIndividual
from repairkit.rewriting.datalog.clauses import Body, Lit, variables

NAMESPACE = "urn:repairkit:denial:"
MOST_CASES = 1000


class Denial:
    """No class expression says that paths meet in an unknown individual, or that two things are not known to be equal.

    Such conditions are left out, and `is_exact` is then false. A model still shows that the answer does not follow.
    """

    def __init__(self, knowledge: Knowledge, bodies: Iterable[Body]) -> None:
        self._knowledge, self._numbers = knowledge, count()
        self.axioms: list[ax.Axiom] = []
        self.is_exact = True
        self.constants: set[NamedIndividual] = set()
        self.is_anchored = True
        """Whether each part of the query is tied to one of the constants."""
        for body in bodies:
            for case in self._with_notes_matched(body):
                self._deny(case)

    def _with_notes_matched(self, body: Body) -> list[list[Lit]]:
        """Nothing follows of annotations, so they are matched as they stand."""
        notes = [lit for lit in body if lit[0] != DISTINCT and self._knowledge.facts.is_note(lit[0])]
        rest, free = [lit for lit in body if lit not in notes], [each for each in variables(notes) if each < 0]
        rows = list(self._knowledge.model.matches(tuple(notes), free)) if notes else [()]
        if len(rows) > MOST_CASES:
            self.is_exact = False
            return [rest]
        return [list(substituted(rest, dict(zip(free, row, strict=True)))) for row in rows]

    def _deny(self, body: list[Lit]) -> None:
        for _, one, other in (lit for lit in body if lit[0] == DISTINCT):
            if one == other:
                return
            self.is_exact &= (
                min(one, other) >= 0 and not self._knowledge.model.sets[self._knowledge.symbols.of(SAME_AS)]
            )
        left, parts = [lit for lit in body if lit[0] != DISTINCT], []
        while left:
            root = next((end for lit in left for end in lit[1:] if end >= 0 and not self._is_value(end)), left[0][1])
            self.is_anchored &= root >= 0
            parts.append(self._rolled(root, left, set()))
        if len(parts) == 1:
            self.axioms.append(ax.SubClassOf(parts[0], NOTHING))
            return
        # Each part that has a match tells one individual so, which must not hear from them all.
        hub, links = NamedIndividual(NAMESPACE + "hub"), [terms.ObjectProperty(self._name()) for _ in parts]
        self.axioms += [
            ax.SubClassOf(part, ex.ObjectHasValue(link, hub)) for part, link in zip(parts, links, strict=True)
        ]
        heard = ex.intersection(ex.ObjectSomeValuesFrom(terms.inverse(link), THING) for link in links)
        self.axioms.append(ax.ClassAssertion(ex.ObjectComplementOf(heard), hub))

    def _rolled(self, node: int, left: list[Lit], seen: set[int]) -> ClassExpression:
        """What the literals that are left say of a node. It takes them away."""
        if self._is_value(node):
            # A literal is in no class and has no property.
            left[:] = [lit for lit in left if node != lit[1]]
            return NOTHING
        parts: list[ClassExpression] = [self._marker(node)] if node >= 0 else []
        self.is_exact &= node >= 0 or node not in seen
        seen.add(node)
        while (lit := next((each for each in left if node in each[1:]), None)) is not None:
            left.remove(lit)
            parts.append(self._restriction(lit, node, left, seen))
        return ex.intersection(parts)

    def _restriction(self, lit: Lit, node: int, left: list[Lit], seen: set[int]) -> ClassExpression:
        name, other = self._knowledge.symbols.meaning(lit[0]), lit[-1] if lit[1] == node else lit[1]
        if isinstance(name, terms.Class):
            return name
        if isinstance(name, DataProperty):
            if isinstance(value := self._knowledge.facts.table.nodes[other] if other >= 0 else None, Literal):
                return ex.DataHasValue(name, from_rdflib(value))
            self.is_exact &= other < 0 and other not in seen and lit[1] == node
            seen.add(other)
            return ex.DataSomeValuesFrom(name, terms.ANY_LITERAL) if lit[1] == node else THING
        assert isinstance(name, terms.ObjectProperty)
        beyond = self._rolled(other, left if other < 0 and other not in seen else [], seen)
        if name == SAME_AS:
            return beyond
        return ex.ObjectSomeValuesFrom(name if lit[1] == node else terms.inverse(name), beyond)

    def _marker(self, node: int) -> terms.Class:
        """A class that need hold no one else serves for a nominal, which would switch HermiT to its slower calculus."""
        facts = self._knowledge.facts
        individual = NamedIndividual(f"{'' if facts.is_named(node) else BLANK}{facts.table.nodes[node]}")
        marker = terms.Class(f"{NAMESPACE}is:{individual.iri}")
        self.constants.add(individual)
        self.axioms.append(ax.ClassAssertion(marker, individual))
        return marker

    def _is_value(self, node: int) -> bool:
        return node in self._knowledge.facts.table.literals

    def _name(self) -> str:
        return f"{NAMESPACE}{next(self._numbers)}"
