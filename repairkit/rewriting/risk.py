"""What is at risk when a reasoner does not apply some rules of the rewriting."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache

import networkx as nx

from repairkit.logic.rules import Rule
from repairkit.logic.terms import NOTHING, SAME_AS, Construct, Term
from repairkit.rewriting.result import Consequence, Gap


def _head(rule: Rule) -> Construct:
    return NOTHING if rule.head is None or rule.is_clash else rule.head.predicate


class Risk:
    def __init__(self, consequences: Iterable[Consequence], terms: frozenset[Term]) -> None:
        self._terms = terms
        self._all: nx.DiGraph[Construct] = nx.DiGraph()
        self._properties: nx.DiGraph[Construct] = nx.DiGraph()
        for each in consequences:
            edges = [(atom.predicate, _head(each.rule)) for atom in each.rule.body]
            self._all.add_edges_from(edges)
            is_inclusion = all(len(atom.variables) == 2 for atom in each.rule.body) and _head(each.rule) not in (
                NOTHING,
                SAME_AS,
            )
            if each.is_residual or (is_inclusion and each.rule.head and len(each.rule.head.variables) == 2):
                self._properties.add_edges_from(edges)
        self._spread = cache(self._reached)

    def gap(self, lost: Consequence, reason: str, is_beyond_reasoner: bool = False) -> Gap | None:
        """The gap that a lost rule leaves, if it can cost a fact or a clash."""
        at_risk, hides_clashes = self._spread(_head(lost.rule), lost.is_residual)
        gap = Gap(lost.because, reason, at_risk, hides_clashes, lost.rule, is_beyond_reasoner)
        return gap if at_risk or hides_clashes else None

    def _reached(self, head: Construct, is_residual: bool) -> tuple[frozenset[Term], bool]:
        graph = self._properties if is_residual else self._all
        reached = {head, *(nx.descendants(graph, head) if head in graph else ())}
        if SAME_AS in reached:
            # Whatever holds of an individual holds of its equals.
            return self._terms | {SAME_AS}, True
        return frozenset(term for term in self._terms if term in reached), NOTHING in reached
