"""Property chains that run through anonymous individuals, as automata whose states are atoms.

A reasoner closes chains between named individuals itself, so only roles that an unseen edge can help to build get an
automaton. The construction is that of Horrocks and Sattler (2004), with the state `∀r.B` shared by all who need it.
"""

from __future__ import annotations

from collections import Counter
from itertools import accumulate

import networkx as nx

from repairkit.logic import expressions as ex
from repairkit.logic.terms import THING
from repairkit.rewriting.normal.normal_form import NONE, Chain, NormalForm, Omission, Origin, Step, Why
from repairkit.rewriting.normal.roles import Roles
from repairkit.rewriting.normal.symbols import BOTTOM, Kind


def compile_chains(form: NormalForm, roles: Roles, most_states: int) -> None:
    """Replaces each step over a chained role by steps over single edges."""
    unseen = [each.role for each in form.existentials if not form.symbols.is_data_role(each.role)]
    unseen += [*form.loops, *(value.role for value in form.values if unseen)]
    automata = _Automata(form, roles, unseen, most_states)
    automata.omit_other_uses()
    for step in list(form.steps):
        role = min(step.edge)
        if len(step.edge) == 1 and automata.is_built(role) and not form.symbols.is_role(step.head):
            del form.steps[step]
            form.imply(step.here, automata.state(role, step.head), step.why)
    # The rules that lead from START to END show which facts of the property itself run through anonymous individuals.
    for role in sorted(automata.chained):
        if role > 0 and automata.is_built(role) and any(abs(chain.whole) == role for chain in form.chains):
            start, end = (form.symbols.intern(kind, THING, role) for kind in (Kind.START, Kind.END))
            form.imply(frozenset({start}), automata.state(role, end))


class _Automata:
    def __init__(self, form: NormalForm, roles: Roles, unseen: list[int], most_states: int) -> None:
        self._form, self._roles = form, roles
        self.chained = roles.chained_from(unseen)
        self._touched = self.chained.union(*(roles.above(sign * role) for role in unseen for sign in (1, -1)))
        self._states: dict[tuple[int, int], int] = {}
        self._refused = self._too_complex(most_states)

    def is_built(self, role: int) -> bool:
        return role in self.chained and role not in self._refused

    def state(self, role: int, target: int) -> int:
        """The atom for `∀role.target`.

        I = ∀r.B    s ∘ t ⊑ r        r ∘ s ⊑ r            s ∘ r ⊑ r
        ─────────────────────     ───────────────       ─────────────
          I ⊑ ∀s.∀t.∃r⁻.I         ∃r⁻.I ⊑ ∀s.∃r⁻.I        I ⊑ ∀s.I
        """
        if (role, target) in self._states:
            return self._states[role, target]
        form, symbols = self._form, self._form.symbols
        meaning = ex.ObjectAllValuesFrom(symbols.role(role), symbols.expression(target))
        start = self._states[role, target] = symbols.intern(Kind.STATE, meaning, target)
        equals = self._roles.equals(role)
        chains = self._chains(role) if self.is_built(role) else []
        if any(chain.links[0] in equals for chain in chains):
            end = symbols.intern(Kind.STATE, ex.ObjectSomeValuesFrom(symbols.role(-role), meaning), start)
            form.imply(frozenset({end}), target)
        else:
            end = target
        form.step(frozenset({start}), role, end)
        for chain in chains:
            links = chain.links
            why: Why = (chain.why, *(equals.get(part, ()) for part in (chain.whole, links[0], links[-1])))
            if len(links) == 2 and links[0] in equals and links[1] in equals:
                form.imply(frozenset({end}), start, why)
            elif links[0] in equals:
                self._path(end, links[1:], end, why, Origin.STATED)
            elif links[-1] in equals:
                self._path(start, links[:-1], start, why, Origin.DESCENDING)
            else:
                self._path(start, links, end, why, Origin.DESCENDING)
        return start

    def _path(self, source: int, links: tuple[int, ...], target: int, why: Why, origin: Origin) -> None:
        for link in reversed(links[1:]):
            target = self.state(link, target)
        if self.is_built(links[0]):
            self._form.imply(frozenset({source}), self.state(links[0], target), why, origin)
        else:
            self._form.steps.setdefault(Step(frozenset({source}), frozenset(links[:1]), NONE, target, why, origin))

    def _chains(self, role: int) -> list[Chain]:
        """The chains for a role that can hold an unseen edge. A chained subproperty counts as a chain of one link."""
        equals = self._roles.equals(role)
        found = [c for c in self._roles.chains if c.whole in equals and not self._touched.isdisjoint(c.links)]
        for sup in equals:
            subs = self._roles.children[sup].items()
            found += [Chain((sub,), sup, why) for sub, why in subs if sub in self.chained and sub not in equals]
        return found

    def _inner_links(self, role: int) -> list[int]:
        """The links for which `state` builds further states."""
        equals, inner = self._roles.equals(role), list[int]()
        for links in (chain.links for chain in self._chains(role)):
            if not (len(links) == 2 and equals.keys() >= set(links)):
                inner += links[1:] if links[0] in equals else links[:-1] if links[-1] in equals else links
        return inner

    def _too_complex(self, most_states: int) -> set[int]:
        """The roles whose automaton would be infinite, as OWL 2 forbids, or too large."""
        links = {role: self._inner_links(role) for role in sorted(self.chained)}
        graph: nx.DiGraph[int] = nx.DiGraph([(link, role) for role in links for link in links[role]])
        graph.add_nodes_from(links)
        components = nx.condensation(graph)
        sizes: dict[int, float] = {}
        for component in nx.topological_sort(components):
            members = sorted(components.nodes[component]["members"])
            for role in members:
                inner = links.get(role, [])
                is_cyclic = len(members) > 1 or role in inner
                sizes[role] = float("inf") if is_cyclic else 1 + sum(sizes[link] for link in inner)
        uses = Counter(min(step.edge) for step in self._form.steps if not self._form.symbols.is_role(step.head))
        ranked = sorted(links, key=sizes.__getitem__)
        totals = accumulate((sizes[role] - 1) * (uses[role] + 1) for role in ranked)
        refused = {role for role, total in zip(ranked, totals, strict=True) if total > most_states}
        for role in sorted({abs(role) for role in refused}):
            why = tuple(chain.why for chain in self._chains(role))
            reason = "its property chains are not regular, or are too many to follow through anonymous individuals"
            self._form.omissions.append(Omission(frozenset({role}), reason, why))
        return refused

    def omit_other_uses(self) -> None:
        """Counting, disjointness and loops need the edges themselves. OWL 2 forbids them on chained properties."""
        form = self._form
        uses = form.counting()
        uses += [(role, BOTTOM, step.why) for step in form.steps if len(step.edge) > 1 for role in step.edge]
        uses += [(role, atom, form.blame(atom)) for role, atom in form.loop_tests.items()]
        for role, head, why in uses:
            if role in self.chained:
                form.omissions.append(
                    Omission(frozenset({head}), "its property is transitive, or built from a chain", why)
                )
