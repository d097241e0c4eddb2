"""What the choice of cases can change. All else is the same in the rules' closure as in a model that is built on it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

from repairkit.logic.fixpoints import reachable
from repairkit.rewriting.completeness.reach import Reach
from repairkit.rewriting.deciding.siblings import Siblings
from repairkit.rewriting.deciding.types import Types, denied
from repairkit.rewriting.normal.normal_form import NONE
from repairkit.rewriting.normal.symbols import SAME_WITNESS, TOP, Kind
from repairkit.rewriting.saturation.program import HornProgram


class Openness:
    def __init__(self, types: Types, lower: HornProgram) -> None:
        self._types, own, symbols = types, types.form, types.symbols
        form = lower.form.copy()
        form.implications |= own.implications
        form.steps |= own.steps
        for name, cases in own.covers.items():
            for case in cases:
                form.imply(frozenset({name}), case)
        self.reach, self._below = Reach(form), {group: group.below for group in types.siblings}
        self.omitted = NONE.union(*(each.heads for each in own.omissions))
        """What the axioms that have no clauses can give."""
        self.unread = NONE.union(*(each.unread or () for each in own.omissions))
        """What they can ask about."""
        self.has_unread_axioms = any(each.unread is not None for each in own.omissions)
        choices = (case for cases in own.covers.values() for case in cases)
        self.atoms = self.reach.from_atoms(*choices, *(limit.name for limit in own.limits), *self.omitted)
        self.old_only = {*symbols.having(Kind.INDIVIDUAL, Kind.UNKNOWN_RANGE), *own.loops.values(), *self.unread}
        """Atoms that a new individual must not have, since their effects are not all among the clauses."""
        self.old_only &= set(types.variables.atoms.values())

    def is_open(self, group: Siblings) -> bool:
        """Whether cases can decide which of these witnesses there are, or which individuals they are."""
        return any(not self.atoms.isdisjoint(self._inputs(each)) for each in reachable(self._below, [group]))

    def _inputs(self, group: Siblings) -> Iterator[int]:
        yield from (each.trigger for each in group.existentials)
        yield from (atom for limit in group.limits for atom in (limit.name, *limit.trigger, *limit.qualifiers))
        yield from group.named

    @cached_property
    def causes(self) -> dict[int, list[int]]:
        """The roles in which a model can give a named individual a neighbour that is neither in the closure nor its
        witness. For each, the variables of which such an individual has one.
        """
        types, variables = self._types, self._types.variables
        direct: dict[int, set[int]] = defaultdict(set)
        needs: dict[int, set[int]] = defaultdict(set)
        """An edge of the role can come from one of these."""
        starting: dict[int, set[int]] = defaultdict(set)
        changing = {sign * role for role in self._unseen_roles() for sign in (1, -1)}
        for role in changing:
            direct[role].add(variables.atom(TOP))
        for group in types.siblings:
            counted = {limit.role for limit in group.limits}
            if counted and self.is_open(group):
                gained = set(group.roles) - set.intersection(*(set(types.roles.above(role)) for role in counted))
                changing |= gained
                for role in gained:
                    needs[role] |= counted
                    needs[-role] |= set(denied(counted))
            for role in group.roles if group.named else ():
                direct[-role].update(variables.each(group.named))
                starting[role].update(variables.atom(each.trigger) for each in group.existentials)
                changing.update([role] * self.is_open(group))
        chained = types.roles.chained_from(changing)
        for chain in (chain for chain in types.roles.chains if chain.whole in chained):
            needs[chain.whole].add(chain.links[0])
            direct[chain.whole] |= starting[chain.links[0]]
        is_new = types.above([*direct, *needs])
        for role in list(variables.edges.values()):
            needs[role].update(types.roles.children[role])
        return {
            role: sorted({v for each in reachable(needs, [role]) for v in self._at_hand(each, direct)})
            for role in is_new
            if role in variables.edges.values()
        }

    def _at_hand(self, role: int, direct: dict[int, set[int]]) -> set[int]:
        return {self._types.variables.edge(role), *direct.get(role, ())}

    def _unseen_roles(self) -> Iterator[int]:
        form = self._types.form
        heads = (rule.head[0] for rule in form.rules if rule.head[0] in self.atoms)
        yield from filter(self._types.symbols.is_role, (*form.loops, *self.omitted, *heads))

    def is_tied(self, role: int) -> bool:
        """Whether a new edge may do more than the steps say. An axiom that was not read may speak of any individual."""
        types = self._types
        chained = types.roles.chained_from([role]) if self._tied or not types.follows_chains else set()
        is_tied = not self._tied.isdisjoint(map(abs, (*types.roles.above(role), *chained)))
        return is_tied or self.has_unread_axioms or (bool(chained) and not types.follows_chains)

    @cached_property
    def allows_changes(self) -> bool:
        """False if an individual's witnesses may be needed, or counted, by others than itself."""
        types = self._types
        from_constants = {role for group in types.siblings if group.named for role in group.back}
        chained = types.roles.chained_from(link for chain in types.form.chains for link in chain.links)
        is_counted = any(limit.role in from_constants or limit.role in chained for limit in types.limits)
        return not is_counted and SAME_WITNESS not in self.omitted

    @cached_property
    def _tied(self) -> set[int]:
        form, symbols, limits = self._types.form, self._types.symbols, self._types.limits
        found = [role for key in form.keys for role in key.roles]
        found += [lit[0] for rule in form.rules for lit in rule.body if len(lit) == 3]
        for roles, atoms in [*((e.edge, e.here) for e in form.steps), *(({e.role}, e.qualifiers) for e in limits)]:
            is_compared = len(roles) > 1 and symbols.is_data_role(min(roles))
            if is_compared or any(symbols.kind(atom) is Kind.UNKNOWN_RANGE for atom in atoms):
                found += roles
        return set(map(abs, found))
