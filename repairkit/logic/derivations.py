"""Rules composed with each other. A derivation says in one rule how a fact comes from the data by several."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from repairkit.budgets import Budgets
from repairkit.logic.datatypes.values import contains, is_decidable, value_of
from repairkit.logic.rules import Atom, Predicate, Rule
from repairkit.logic.terms import DataRange, Literal, NamedIndividual


@dataclass(frozen=True)
class Derivation:
    rule: Rule
    steps: tuple[Rule, ...]
    """The rules that it composes, the last to be applied first."""

    def extended(self, atom: Atom, producer: Rule) -> Derivation | None:
        """With the body of a rule in place of a premise that it gives. None if no value could fit both.

        B → H    H, C → G
        ─────────────────
            B, C → G
        """
        assert producer.head is not None
        shift = max(self.rule.variables) + 1
        names = {each: each for each in (*self.rule.variables, *(each + shift for each in producer.variables))}
        for one, other in zip(atom.variables, producer.head.variables, strict=True):
            kept, gone = sorted((names[one], names[other + shift]))
            names = {variable: kept if name == gone else name for variable, name in names.items()}

        def renamed(each: Atom, by: int = 0) -> Atom:
            return Atom(each.predicate, tuple(names[variable + by] for variable in each.variables))

        body = [renamed(each) for each in self.rule.body if each != atom]
        body += [renamed(each, shift) for each in producer.body]
        rule = _with_constants_settled(Rule(tuple(dict.fromkeys(body)), self.rule.head and renamed(self.rule.head)))
        return Derivation(rule, (*self.steps, producer)) if rule else None


def _with_constants_settled(rule: Rule) -> Rule | None:
    """Tests each given value for its ranges, and drops a constant of which nothing more is asked."""
    body = list(rule.body)
    for atom in (each for each in rule.body if isinstance(each.predicate, Literal | NamedIndividual)):
        if atom in body and isinstance(atom.predicate, Literal) and (value := value_of(atom.predicate)):
            for other in [each for each in body if each.variables == atom.variables and each != atom]:
                if isinstance(test := other.predicate, Literal | DataRange) and is_decidable(test):
                    if not contains(test, value):
                        return None
                    body.remove(other)
        uses = [each for each in (*body, *filter(None, [rule.head])) if atom.variables[0] in each.variables]
        if uses == [atom] and body[1:]:
            body.remove(atom)
    return Rule(tuple(body), rule.head)


def subsumes(general: Rule, special: Rule) -> bool:
    """Whether the first gives the head of the second wherever that applies, from as many premises or fewer.

    Two premises may not match one: a search that dropped rules on that ground would lose some that derive from them.
    """

    def bound(one: Atom, other: Atom, names: dict[int, int]) -> dict[int, int] | None:
        if one.predicate != other.predicate:
            return None
        wider, pairs = dict(names), zip(one.variables, other.variables, strict=True)
        return wider if all(wider.setdefault(variable, image) == image for variable, image in pairs) else None

    def fits(left: Sequence[Atom], free: Sequence[Atom], names: dict[int, int]) -> bool:
        if not left:
            return True
        first = max(left, key=lambda atom: sum(each in names for each in atom.variables))
        return any(
            fits([each for each in left if each is not first], [each for each in free if each is not other], wider)
            for other in free
            if (wider := bound(first, other, names)) is not None
        )

    if general.head is None or special.head is None:
        return general.head is special.head and fits(general.body, special.body, {})
    start = bound(general.head, special.head, {})
    return start is not None and fits(general.body, special.body, start)


class Derivations:
    """Finds the derivations of one goal after another, within one budget of work."""

    def __init__(self, rules: Iterable[Rule], is_helper: Callable[[Predicate], bool], budgets: Budgets) -> None:
        """No data has a fact of a helper, so a premise that is one must come from a rule."""
        self._is_helper, self._work, self._premises = is_helper, budgets.derivation_work, budgets.derivation_premises
        self._producers: dict[Predicate, list[Rule]] = defaultdict(list)
        for rule in rules:
            if rule.head:
                self._producers[rule.head.predicate].append(rule)

    def of(self, goals: Iterable[Derivation], most: int) -> tuple[list[Derivation], bool]:
        """Those with no helper among their premises, shortest first, and whether they subsume all that there are.

        Only `most` may have several premises. Those with one are never more than the terms.
        """
        found, is_whole = list[Derivation](), True
        known: dict[Predicate, list[tuple[frozenset[Predicate], Rule]]] = defaultdict(list)
        for each in (pending := list(goals)):
            body = each.rule.body
            if body[1:] and each.steps[1:] and (most <= 0 or self._work <= 0 or len(body) > self._premises):
                is_whole = False
                continue
            predicates = frozenset(atom.predicate for atom in body)
            rivals = [rule for one in predicates for its, rule in known[one] if its <= predicates]
            self._work -= len(rivals) + 1 if body[1:] else 0
            if any(len(rule.body) <= len(body) and subsumes(rule, each.rule) for rule in rivals):
                continue
            known[min(predicates, key=lambda one: (len(known[one]), one))].append((predicates, each.rule))
            most -= len(body) > 1
            helpers = [atom for atom in body if self._is_helper(atom.predicate)]
            found += [] if helpers else [each]
            for atom in helpers[:1] or body:
                pending += filter(None, (each.extended(atom, rule) for rule in self._producers.get(atom.predicate, ())))
        return found, is_whole
