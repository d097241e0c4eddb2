"""Where the witness of each existential can ever stand, whatever the data. It errs only by finding too much.

A position is an atom, for its members, or a role, for the individuals at which its edges end.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable

from repairkit.rewriting.normal.normal_form import Existential, NormalForm
from repairkit.rewriting.normal.symbols import CHILD, SAME_WITNESS, TOP


class Positions:
    def __init__(self, form: NormalForm) -> None:
        self._existentials = list(form.existentials)
        self._next: dict[int, set[int]] = defaultdict(set)
        """The positions that an individual can come to have by having this one."""
        self._witnesses: dict[int, int] = defaultdict(int)
        """For each position, a bit mask of the existentials."""
        self._link_clauses(form)
        for place, each in enumerate(self._existentials):
            for position in (each.role, *each.fillers, *[TOP] * (not form.symbols.is_data_role(each.role))):
                self._witnesses[position] |= 1 << place
        self._spread({limit.role for limit in (*form.at_most, *form.limits)} | {SAME_WITNESS})

    def witnesses_at(self, position: int) -> list[Existential]:
        return self._listed(self._witnesses.get(position, 0))

    def _link_clauses(self, form: NormalForm) -> None:
        for each in form.implications:
            self._link(each.body or [TOP], each.head)
        for step in form.steps:
            for role in step.edge - {CHILD, -CHILD}:
                self._link([role], step.head)
                self._link([-role] * form.symbols.is_role(step.head), -step.head)
        for chain in form.chains:
            self._link([chain.links[-1]], chain.whole)
            self._link([-chain.links[0]], -chain.whole)
        for existential in form.existentials:
            self._link([existential.trigger], -existential.role)
        for value in form.values:
            self._link([value.trigger], -value.role)
        for role, atom in form.loops.items():
            self._next[atom] |= {role, -role}
        for role, atom in form.loop_tests.items():
            self._link([role], atom)
        for omission in (each for each in form.omissions if each.unread is not None):
            attributes = list(filter(form.symbols.is_data_role, omission.unread or ()))
            for head in omission.heads:
                self._link(attributes if form.symbols.is_data_role(head) else [TOP], head)
                self._link([TOP], -head)

    def _link(self, causes: Iterable[int], effect: int) -> None:
        for cause in causes:
            self._next[cause].add(effect)

    def _spread(self, counted: set[int]) -> None:
        """Two witnesses at a position that is counted may be one, and each then stands where the other does."""
        met: dict[int, int] = defaultdict(int)
        pending = deque(waiting := dict.fromkeys(self._witnesses))
        while pending:
            del waiting[position := pending.popleft()]
            mask = self._witnesses[position]
            if position in counted:
                for each in self._listed(mask & ~met[position]):
                    self._next[position] |= {each.role, *each.fillers}
                met[position] = mask
            for other in self._next[position]:
                if mask & ~self._witnesses[other]:
                    self._witnesses[other] |= mask
                    if other not in waiting:
                        waiting[other] = None
                        pending.append(other)

    def _listed(self, mask: int) -> list[Existential]:
        return [self._existentials[place] for place, bit in enumerate(reversed(f"{mask:b}")) if bit == "1"]
