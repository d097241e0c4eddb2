"""Groups of a repair's axioms that can be taken away together, where a run for each axiom would cost too much."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache

from repairkit.budgets import Budgets
from repairkit.logic.axioms import Axiom
from repairkit.logic.rules import Rule
from repairkit.rewriting.result import Consequence, Rewriting


def unrelated_groups(
    users: Mapping[Axiom, Sequence[Consequence]], rewriting: Rewriting, budgets: Budgets
) -> list[list[Axiom]]:
    """Keeps an axiom apart from those whose rules can fire on the data of its own, as far as the groups allow.

    Two axioms of one group can hide from each other that one is needless. Nothing worse can come of a poor grouping.
    """
    owners: dict[Rule, list[Axiom]] = defaultdict(list)
    for axiom, consequences in users.items():
        for each in consequences:
            owners[each.rule].append(axiom)
    rules = _Firing([*(each.rule for each in rewriting.consequences), *owners], budgets.grouping_predicates)
    related: dict[Axiom, set[Axiom]] = {axiom: set() for axiom in users}
    for axiom, consequences in users.items():
        for rule in rules.leading_to(consequences[0].rule):
            for other in owners.get(rule, ()):
                related[axiom].add(other)
                related[other].add(axiom)
    groups: list[list[Axiom]] = [[] for _ in range(budgets.minimising_groups)]
    places: dict[Axiom, int] = {}
    for axiom in users:
        conflicts = Counter(places[other] for other in related[axiom] if other in places)
        places[axiom] = min(range(budgets.minimising_groups), key=lambda place: (conflicts[place], len(groups[place])))
        groups[places[axiom]].append(axiom)
    return list(filter(None, groups))


class _Firing:
    """Rules without their variables."""

    def __init__(self, rules: Iterable[Rule], most: int) -> None:
        self._most = most
        self._body = cache(lambda rule: frozenset(atom.predicate for atom in rule.body))
        listed = list(dict.fromkeys(rules))
        uses = Counter(each for rule in listed for each in self._body(rule))
        self._waiting: dict[object, list[Rule]] = defaultdict(list)
        for rule in listed:
            self._waiting[min(sorted(self._body(rule)), key=uses.__getitem__)].append(rule)

    def leading_to(self, rule: Rule) -> list[Rule]:
        """The rules that fire on a rule's body and lead to its head or to a clash, among the first few that fire."""
        pending = sorted(self._body(rule))
        known = set(pending)
        parked: dict[object, list[Rule]] = defaultdict(list)
        giving: dict[object, list[Rule]] = defaultdict(list)
        for predicate in pending:
            for other in (*self._waiting.get(predicate, ()), *parked.pop(predicate, ())):
                if lacking := self._body(other) - known:
                    parked[min(lacking)].append(other)
                    continue
                giving[head := other.head and other.head.predicate].append(other)
                if head and head not in known and len(known) < self._most:
                    known.add(head)
                    pending.append(head)
        found: list[Rule] = []
        for goal in (goals := [None, rule.head and rule.head.predicate]):
            for other in giving.pop(goal, ()):
                found.append(other)
                goals += self._body(other)
        return found
