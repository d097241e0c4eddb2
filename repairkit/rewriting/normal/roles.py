"""The property hierarchy, over roles."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from repairkit.rewriting.normal.normal_form import Chain, NormalForm, Step, Why
from repairkit.rewriting.normal.symbols import Symbols


def is_inclusion(step: Step, symbols: Symbols) -> bool:
    return symbols.is_role(step.head) and len(step.edge) == 1 and not (step.here or step.there)


class Roles:
    def __init__(self, form: NormalForm) -> None:
        self.parents: dict[int, dict[int, Why]] = defaultdict(dict)
        self.children: dict[int, dict[int, Why]] = defaultdict(dict)
        for step in form.steps:
            if is_inclusion(step, form.symbols):
                for sign in (1, -1):
                    sub, sup = sign * min(step.edge), sign * step.head
                    self.parents[sub][sup] = self.children[sup][sub] = step.why
        mirrored = [Chain(tuple(-link for link in reversed(c.links)), -c.whole, c.why) for c in form.chains]
        self.chains = list(dict.fromkeys([*form.chains, *mirrored]))
        self._above: dict[int, dict[int, Why]] = {}

    def above(self, role: int) -> dict[int, Why]:
        """The role and all that include it."""
        if role not in self._above:
            found: dict[int, Why] = {role: ()}
            for sub in (pending := [role]):
                for sup, why in self.parents[sub].items():
                    if sup not in found:
                        found[sup] = (found[sub], why)
                        pending.append(sup)
            self._above[role] = found
        return self._above[role]

    def equals(self, role: int) -> dict[int, Why]:
        return {sup: (why, self.above(sup)[role]) for sup, why in self.above(role).items() if role in self.above(sup)}

    def chained_from(self, roles: Iterable[int]) -> set[int]:
        """The roles that a chain can give when at least one of its edges has one of these roles."""
        touched = {sup for role in roles for sign in (1, -1) for sup in self.above(sign * role)}
        chained: set[int] = set()
        while wholes := [c.whole for c in self.chains if c.whole not in chained and not touched.isdisjoint(c.links)]:
            chained.update(*map(self.above, wholes))
            touched |= chained
        return chained
