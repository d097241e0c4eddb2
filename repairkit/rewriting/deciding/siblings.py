"""Which witnesses can turn out to be one individual, or their parent's parent. It errs only by finding too much."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

import networkx as nx

from repairkit.rewriting.normal.normal_form import AtMostOne, Atoms, Existential, NormalForm, Step
from repairkit.rewriting.normal.roles import Roles
from repairkit.rewriting.normal.symbols import TOP, Kind


@dataclass(eq=False)
class Siblings:
    """Existentials whose witnesses an at-most restriction can merge, or one that none counts."""

    existentials: list[Existential]
    roles: frozenset[int]
    """All that the edge to such a witness can have."""
    limits: list[AtMostOne] = field(default_factory=list)
    below: list[Siblings] = field(default_factory=list)
    """Those of a witness's own witnesses that can turn out to be its parent."""
    named: list[int] = field(default_factory=list)
    """The individuals of the ontology that such a witness can be."""

    @property
    def fillers(self) -> set[int]:
        return {atom for each in self.existentials for atom in each.fillers}

    @property
    def back(self) -> frozenset[int]:
        return frozenset(-role for role in self.roles)


def grouped(
    form: NormalForm, roles: Roles, existentials: Sequence[Existential], over: Callable[[Atoms], list[Step]]
) -> list[Siblings]:
    """`over` gives the steps along an edge with some roles. A merge can give a witness more, and so lead to others."""
    groups = [Siblings([each], frozenset(roles.above(each.role))) for each in existentials]
    counting = defaultdict(list)
    for limit in (*form.at_most, *form.limits):
        counting[limit.role].append(limit)
    while True:
        before, possible = _size(groups), _Possible(form, groups, over)
        atoms = {group: possible.of(group) for group in groups}
        merging = [group for group in groups if group.limits]
        for group, its in atoms.items():
            group.named = sorted(atom for atom in its if form.symbols.kind(atom) is Kind.INDIVIDUAL)
            # A value can be in any range, and the data can say anything of a named individual.
            is_any = bool(group.named) or form.symbols.is_data_role(min(group.roles))
            group.below = [other for other in merging if _can_be_parent(other, group, None if is_any else its)]
            group.roles = group.roles.union(*(other.back for other in group.below))
            limits = (limit for role in sorted(group.roles) for limit in counting.get(role, ()))
            group.limits = [limit for limit in limits if is_any or its >= limit.qualifiers]
        if _size(groups := _joined(groups)) == before:
            return groups


def _size(groups: Iterable[Siblings]) -> list[tuple[int, ...]]:
    return [(len(each.existentials), len(each.roles), len(each.limits), len(each.below)) for each in groups]


def _can_be_parent(lower: Siblings, group: Siblings, atoms: set[int] | None) -> bool:
    limits = [limit for limit in lower.limits if -limit.role in group.roles]
    if not limits or atoms is None:
        return bool(limits)
    return any(atoms >= limit.trigger for limit in limits) and any(e.trigger in atoms for e in lower.existentials)


def _joined(groups: list[Siblings]) -> list[Siblings]:
    """Those that share a restriction become one."""
    graph: nx.Graph[int | AtMostOne] = nx.Graph()
    graph.add_nodes_from(range(len(groups)))
    graph.add_edges_from((place, limit) for place, group in enumerate(groups) for limit in group.limits)
    joined: dict[Siblings, Siblings] = {}
    for component in nx.connected_components(graph):
        first, *others = (groups[place] for place in sorted(each for each in component if isinstance(each, int)))
        joined |= dict.fromkeys([first, *others], first)
        for other in others:
            first.existentials += other.existentials
            first.roles |= other.roles
            first.limits = list(dict.fromkeys([*first.limits, *other.limits]))
            first.below += other.below
    kept = [group for group in groups if joined[group] is group]
    for group in kept:
        group.below = list(dict.fromkeys(joined[each] for each in group.below))
    return kept


class _Possible:
    """The atoms that a witness can come to have, if it takes all cases and its neighbours send all that they can."""

    def __init__(self, form: NormalForm, groups: Iterable[Siblings], over: Callable[[Atoms], list[Step]]) -> None:
        self._over = over
        self._always = {TOP, *form.loop_tests.values()}.union(*(each.heads for each in form.omissions))
        self._rules: dict[int, list[tuple[Atoms, Iterable[int]]]] = defaultdict(list)
        for each in form.implications:
            for atom in each.body or [TOP]:
                self._rules[atom].append((each.body, [each.head]))
        for name, cases in form.covers.items():
            self._rules[name].append((frozenset(), cases))
        for group in groups:
            back = {step.head for step in over(group.back)}.union(*(other.fillers for other in group.below))
            for existential in group.existentials:
                self._rules[existential.trigger].append((frozenset(), back))

    def of(self, group: Siblings) -> set[int]:
        found = {*self._always, *group.fillers, *(step.head for step in self._over(group.roles))}
        for atom in (pending := list(found)):
            for body, heads in self._rules.get(atom, ()):
                if found >= body:
                    pending += (new := [head for head in heads if head not in found])
                    found.update(new)
        return found
