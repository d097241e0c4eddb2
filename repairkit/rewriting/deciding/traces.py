"""From the neighbours that refuse an individual its patch, and those that make them refuse, to data."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from repairkit.logic.minimal import minimal_subset
from repairkit.rewriting.deciding.flags import Trace
from repairkit.rewriting.deciding.frame import Frame, Shape
from repairkit.rewriting.deciding.search import Shortfall
from repairkit.rewriting.deciding.solver import Allowance, Sat

_Node = tuple[int, Trace]
"""An individual, after the place of its parent."""


def traced(root: Trace, target: int, frames: Callable[[Shape], Frame], allowance: Allowance) -> Shortfall | None:
    """On the fewest of these individuals, if their closures entail the target."""

    def on(some: Sequence[_Node]) -> Shortfall | None:
        frame = frames(tuple((parent, at) for at, (parent, _) in enumerate(some) if at))
        closure = [frame.link(at, node.role) for at, (_, node) in enumerate(some[1:])]
        for at, (_, node) in enumerate(some):
            closure += (frame.moved(each, at) for each in frames(()).closure_in(node.point))
        checker = Sat(frame.model_clauses, frame.count, allowance)
        found = Shortfall(frame, target, closure, lambda body: not checker.allows([*body, -target]))
        return found if found.entails(closure) else None

    nodes = [(0, root)]
    for place, (_, node) in enumerate(nodes):
        nodes += ((place, each) for each in node.behind)
    found = on(nodes) if 1 < len(nodes) <= frames(()).budgets.traced_individuals else None
    if found and len(nodes) > 2:
        return on(_kept(nodes, minimal_subset(range(1, len(nodes)), partial(_suffice, found))))
    return found


def _suffice(shortfall: Shortfall, places: Sequence[int]) -> bool:
    """Whether the edges to these individuals are enough."""
    cut = {link for (at, _), link in shortfall.frame.links.items() if at + 1 not in places}
    return shortfall.entails([each for each in shortfall.closure if each not in cut])


def _kept(nodes: Sequence[_Node], places: Iterable[int]) -> list[_Node]:
    kept = [0, *sorted(places)]
    return [(kept.index(nodes[place][0]), nodes[place][1]) for place in kept]
