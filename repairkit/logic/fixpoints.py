"""What rules can lead to, and what can lead to them, when their variables are ignored.

A rule here is a pair: the predicates of its body, and that of its head.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable
from typing import Protocol, TypeVar

Vertex = TypeVar("Vertex", bound=Hashable)


class Graph(Protocol[Vertex]):
    """A dictionary of successors, or a networkx graph."""

    def __contains__(self, vertex: Vertex, /) -> bool: ...

    def __getitem__(self, vertex: Vertex, /) -> Iterable[Vertex]: ...


def reachable(graph: Graph[Vertex], starts: Iterable[Vertex]) -> set[Vertex]:
    found = set(starts)
    for vertex in (pending := [start for start in found if start in graph]):
        new = [each for each in graph[vertex] if each not in found]
        found.update(new)
        pending += (each for each in new if each in graph)
    return found


def needed(rules: Iterable[tuple[Iterable[Vertex], Vertex]], goals: Iterable[Vertex]) -> set[Vertex]:
    """The goals, and the predicates that can help to derive them."""
    premises: dict[Vertex, set[Vertex]] = defaultdict(set)
    for body, head in rules:
        premises[head].update(body)
    return reachable(premises, goals)


def affected(rules: Iterable[tuple[Iterable[Vertex], Vertex]], changed: Iterable[Vertex]) -> set[Vertex]:
    """The predicates that have new facts, and those that can get some from them."""
    return needed((([head], premise) for body, head in rules for premise in body), changed)


def derivable(rules: Iterable[tuple[Collection[Vertex], Vertex]], given: Iterable[Vertex] = ()) -> set[Vertex]:
    """The given predicates, and those with a rule whose whole body is derivable."""
    found = set(given)
    waiting: dict[Vertex, list[tuple[Collection[Vertex], Vertex]]] = defaultdict(list)
    for body, head in (pending := list(rules)):
        if missing := [each for each in body if each not in found]:
            waiting[missing[0]].append((body, head))
        elif head not in found:
            found.add(head)
            pending += waiting.pop(head, ())
    return found
