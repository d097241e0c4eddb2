"""What the choice of cases can change. All else is the same in the rules' closure as in a model that is built on it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import chain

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
        counted = {abs(limit.role) for limit in types.limits}
        loops = (
            a
            for role, a in own.loops.items()
            if counted & {*map(abs, types.above([role]))} or self.is_tied(role, False)
        )
        self.old_only = {*symbols.having(Kind.INDIVIDUAL, Kind.UNKNOWN_RANGE), *loops, *self.unread}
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
                changing |= (gained := self._gained(group))
                for role in gained:
                    needs[role] |= counted
                    needs[-role] |= set(denied(counted))
            for role in group.roles if group.named else ():
                direct[-role].update(variables.each(group.named))
                starting[role].update(variables.atom(each.trigger) for each in group.existentials)
                changing.update([role] * self.is_open(group))
        chained = types.roles.chained_from(changing)
        for each in (each for each in types.roles.chains if each.whole in chained):
            needs[each.whole].add(each.links[0])
            direct[each.whole] |= starting[each.links[0]]
        is_new = types.above([*direct, *needs])
        for role in list(variables.edges.values()):
            needs[role].update(types.roles.children[role])
        return {
            role: sorted({v for each in reachable(needs, [role]) for v in self._at_hand(each, direct)})
            for role in is_new
            if role in variables.edges.values()
        }

    def edges(self, role: int) -> list[int]:
        """One of these variables holds if an individual has such a neighbour, other than a witness of its own."""
        if self._types.symbols.is_data_role(role) and role < 0:
            return []
        return self.causes.get(role) or [self._types.variables.edge(role)]

    def value_merges(self, role: int) -> list[list[int]] | None:
        """The ways in which an existential's value becomes a named one, which may so gain this data property.

        None if the property can get a value in another way, or a case split can decide which value that is.
        """
        types, variables = self._types, self._types.variables
        groups = [group for group in types.siblings if role in group.roles and group.limits]
        is_unseen = role in types.above(self._unseen_roles())
        is_split = any(limit.qualifiers or types.most(limit) > 1 for group in groups for limit in group.limits)
        if is_unseen or is_split or not types.symbols.is_data_role(role):
            return None
        return [
            [variables.atom(each.trigger), *variables.each(limit.trigger), variables.edge(counted)]
            for group in groups
            for each in group.existentials
            for limit in group.limits
            if limit.role in types.roles.above(each.role)
            for counted in dict.fromkeys(other.role for other in group.limits)
        ]

    def giving(self, role: int) -> list[list[int]] | None:
        """For each fact of a property that cases can give, the atoms that can give it, all on one individual.

        None if cases can give one in another way than by `value`.
        """
        types, form = self._types, self._types.form
        below = {each for each in types.variables.edges.values() if not {role, -role}.isdisjoint(types.above([each]))}
        values = [each for each in form.values if each.role in below and each.trigger in self.atoms]
        heads = [*(each.head for each in form.implications), *(each.head for each in form.steps)]
        names = (*heads, *chain(*form.covers.values()), *chain(*(each.fillers for each in form.existentials)))
        can_be_named = types.symbols.is_data_role(role) or any(types.symbols.kind(e) is Kind.INDIVIDUAL for e in names)
        others = [*self._unseen_roles(), *(each.whole for each in types.roles.chains)]
        named = {each for group in types.siblings if group.named for each in group.existentials}
        others += (each.role for each in form.existentials if can_be_named or each in named)
        others += (each for group in types.siblings if self.is_open(group) for each in self._gained(group))
        ends = {sign for each in values for sign in (1, -1) if sign * role in types.above([each.role])}
        if not below.isdisjoint(others) or len(ends) > 1:
            return None
        return [[e.trigger for e in values if not types.apart(e.constant, each.constant)] for each in values]

    def _gained(self, group: Siblings) -> set[int]:
        """The roles that an edge can gain when its far end serves as one of these witnesses."""
        counted = [set(self._types.roles.above(limit.role)) for limit in group.limits]
        return set(group.roles) - set.intersection(*counted) if counted else set()

    def _at_hand(self, role: int, direct: dict[int, set[int]]) -> set[int]:
        return {self._types.variables.edge(role), *direct.get(role, ())}

    def _unseen_roles(self) -> Iterator[int]:
        form = self._types.form
        heads = (rule.head[0] for rule in form.rules if rule.head[0] in self.atoms)
        yield from filter(self._types.symbols.is_role, (*form.loops, *self.omitted, *heads))

    def is_tied(self, role: int, is_named: bool) -> bool:
        """Whether a new edge may do more than the steps say. An axiom that was not read may speak of any individual.

        Keys and SWRL rules see data values and named individuals, and so an anonymous one only as part of a chain.
        """
        types = self._types
        chained = types.roles.chained_from([role]) if self._tied or not types.follows_chains else set()
        seen = types.roles.above(role) if is_named or types.symbols.is_data_role(role) else ()
        is_tied = not self._tied.isdisjoint(map(abs, (*seen, *chained)))
        return is_tied or self.has_unread_axioms or (bool(chained) and not types.follows_chains)

    @cached_property
    def allows_changes(self) -> bool:
        """False if an individual's witnesses may be needed, or counted, by others than itself."""
        types = self._types
        from_constants = {role for group in types.siblings if group.named for role in group.back}
        chained = types.roles.chained_from(link for each in types.form.chains for link in each.links)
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
