"""Wanted and unwanted answers, each as the ways in which deletions could satisfy it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass

import networkx as nx

from repairkit.abox.engine.causes import Causes, Support
from repairkit.abox.engine.relations import Fact
from repairkit.rewriting.datalog.clauses import Body


@dataclass(frozen=True)
class Way:
    keep: Support
    """A cause of a wanted answer."""
    hit: frozenset[Support]
    """One fact of each must go: the conflicts of that cause, or the causes of an unwanted answer."""


@dataclass(frozen=True)
class Goal:
    name: str
    is_wanted: bool
    ways: frozenset[Way]

    @property
    def facts(self) -> set[Fact]:
        return {fact for way in self.ways for facts in (way.keep, *way.hit) for fact in facts}

    @property
    def is_satisfied(self) -> bool:
        return any(not (way.keep or way.hit) for way in self.ways)

    def given(self, gone: Set[Fact], staying: Set[Fact]) -> Goal:
        """What is left to do. With no way left, the answer cannot be satisfied."""
        ways = []
        for way in (each for each in self.ways if gone.isdisjoint(each.keep)):
            if all(hit := frozenset(facts - staying for facts in way.hit if gone.isdisjoint(facts))):
                ways.append(Way(way.keep - staying, hit))
        return Goal(self.name, self.is_wanted, frozenset(ways))


def goal(name: str, is_wanted: bool, bodies: Iterable[Body], causes: Causes) -> Goal:
    found = causes.of(bodies)
    if not is_wanted:
        return Goal(name, False, frozenset({Way(frozenset(), frozenset(found))}))
    ways = (Way(cause, frozenset(each - cause for fact in cause for each in causes.conflicts(fact))) for cause in found)
    return Goal(name, True, frozenset(ways))


def independent(goals: Sequence[Goal]) -> list[tuple[Goal, ...]]:
    """Groups that share no fact, in the order of their first goals."""
    graph: nx.Graph[object] = nx.Graph()
    graph.add_nodes_from(range(len(goals)))
    graph.add_edges_from((place, fact) for place, each in enumerate(goals) for fact in each.facts)
    groups = (sorted(each for each in part if isinstance(each, int)) for part in nx.connected_components(graph))
    return [tuple(goals[place] for place in group) for group in sorted(groups)]
