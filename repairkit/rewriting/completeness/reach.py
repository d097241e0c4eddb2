"""Which terms an omission can reach: an upper bound on where facts may be missing."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import product

import networkx as nx

from repairkit.logic.fixpoints import reachable
from repairkit.rewriting.normal.normal_form import NormalForm, Omission
from repairkit.rewriting.normal.symbols import BOTTOM, SAME, SAME_VALUE, TOP, Kind


class Reach:
    def __init__(self, form: NormalForm) -> None:
        symbols = form.symbols
        self._all: nx.DiGraph[int] = nx.DiGraph()
        self._roles: nx.DiGraph[int] = nx.DiGraph()
        for each in form.implications:
            self._link(each.body or [TOP], [each.head])
        for step in form.steps:
            self._link([*step.here, *step.edge, *step.there], [step.head])
            if symbols.is_role(step.head):
                self._roles.add_edges_from((abs(role), abs(step.head)) for role in step.edge)
        for chain in form.chains:
            self._link(chain.links, [chain.whole])
            self._roles.add_edges_from((abs(link), abs(chain.whole)) for link in chain.links)
        for existential in form.existentials:
            self._link([existential.trigger], [existential.role, *existential.fillers])
        for value in form.values:
            self._link([value.trigger], [value.role])
        for limit in form.at_most:
            self._link(
                [*limit.trigger, limit.role, *limit.qualifiers],
                [SAME_VALUE if symbols.is_data_role(limit.role) else SAME],
            )
        for key in form.keys:
            self._link([*key.keyed, *key.roles], [SAME])
        for role, atom in form.loops.items():
            self._link([atom], [role])
        for role, atom in form.loop_tests.items():
            self._link([role], [atom])
        for atom in symbols.having(Kind.ASKED):
            self._link(symbols.parts(atom)[:1], [atom])
        for atom in symbols.having(Kind.TOLD):
            self._link([atom], symbols.parts(atom)[:1])
        for atom in symbols.having(Kind.PATH_STATE):
            self._link([atom], symbols.parts(atom))
        # To give an individual a nominal is to equate it, and a narrower range may leave no value, or just one.
        self._link(symbols.having(Kind.INDIVIDUAL), [SAME])
        self._link(symbols.having(Kind.RANGE, Kind.LITERAL, Kind.UNKNOWN_RANGE), [BOTTOM])
        for step in form.steps:
            if symbols.kind(step.head) in (Kind.RANGE, Kind.LITERAL, Kind.UNKNOWN_RANGE):
                self._link([*step.here, *step.there], [SAME_VALUE])
        self._link([SAME_VALUE], [BOTTOM, *symbols.having(Kind.DATA_PROPERTY)])

    def _link(self, causes: Iterable[int], effects: Iterable[int]) -> None:
        self._all.add_edges_from(product(map(abs, causes), map(abs, effects)))

    def from_atoms(self, *atoms: int) -> set[int]:
        return reachable(self._all, map(abs, atoms))

    def of(self, omission: Omission) -> set[int]:
        """The symbols that may lack facts because of it."""
        return reachable(self._roles if omission.roles_only else self._all, map(abs, omission.heads))
