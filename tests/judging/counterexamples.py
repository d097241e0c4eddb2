"""Small data from which a fact follows, though no rule gives it.

Data is piled up for as long as the rules neither give the fact nor clash. Such data is the likeliest to entail the fact
by cases. If HermiT says that it does, the data is cut down to what that needs.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Sequence
from itertools import combinations, permutations, product
from random import Random

from repairkit.logic import axioms as ax
from repairkit.logic import terms
from repairkit.logic.locality import Modules
from repairkit.logic.minimal import minimal_subset
from repairkit.logic.rules import Atom, Rule
from repairkit.logic.terms import DIFFERENT_FROM, Class, NamedIndividual, ObjectProperty
from repairkit.oracle.hermit import Clock, Theory
from repairkit.oracle.refutations import refutation

RETRIES, MOST_INDIVIDUALS, MOST_CONSTANTS, MOST_TERMS = 3, 5, 3, 12


class Counterexamples:
    def __init__(self, axioms: Sequence[ax.Axiom], is_settled: Callable[[Rule], bool], clock: Clock) -> None:
        """`is_settled` says whether the rules give a rule's head, a clash or an equality from its body."""
        self._axioms, self._modules, self._is_settled, self._clock = axioms, Modules(axioms), is_settled, clock
        self._random = Random(0)

    def find(self, blamed: Sequence[ax.Axiom], goal: terms.Term | None, at_risk: Container[terms.Term]) -> Rule | None:
        """One try at a rule that needs the blamed axioms. Its head is a fact of the goal, or else it is a clash."""
        head = Atom(goal, (0,) if isinstance(goal, Class) else (0, 1)) if goal else None
        body = self._pile(blamed, head, at_risk)
        axioms = sorted(self._modules.module(Rule(tuple(body), head).signature) | set(blamed))
        others = [each for each in axioms if each not in blamed]
        clash = None
        for _ in range(RETRIES):
            if not self._entails(axioms, body, head):
                break
            core = minimal_subset(body, lambda atoms: self._entails(axioms, atoms, head))
            is_clash = head is None or self._entails(axioms, core, None)
            rule = Rule(tuple(sorted(core)), None if is_clash else head)
            is_whole = core and set(rule.head.variables if rule.head else ()) <= set(rule.variables)
            if is_whole and self._consistent(others, core, rule.head):
                if not is_clash:
                    return rule
                clash = clash or rule
            if not core:
                break
            body.remove(self._random.choice(core))
        return clash

    def _pile(self, blamed: Sequence[ax.Axiom], head: Atom | None, at_risk: Container[terms.Term]) -> list[Atom]:
        # Facts of the classes at risk can decide the very cases that the data must leave open.
        share = self._random.choice([0, 0.5, 1])
        names = self._names(blamed, head)
        names = [
            each for each in names if not (type(each) is Class and each in at_risk) or self._random.random() < share
        ]
        counts = (getattr(part, "cardinality", 0) + 2 for axiom in blamed for part in axiom.walk())
        places = range(min(max([3, *counts]), MOST_INDIVIDUALS))
        constants = [each for each in names if isinstance(each, NamedIndividual)][:MOST_CONSTANTS]
        body = [Atom(one, (place,)) for place, one in enumerate(constants, start=len(places))]
        everyone = range(len(places) + len(constants))
        offers = [Atom(name, (place,)) for name, place in product(names, places) if isinstance(name, Class)]
        offers += [
            Atom(name, pair) for name, pair in product(names, permutations(everyone, 2)) if type(name) is ObjectProperty
        ]
        self._random.shuffle(offers)
        # The blamed axioms' own terms go first, before other facts can stand in their way.
        own = frozenset[terms.Entity]().union(*(axiom.signature for axiom in blamed))
        for atom in sorted(offers, key=lambda atom: atom.predicate not in own):
            if not self._is_settled(Rule((*body, atom), head)):
                body.append(atom)
        return [*body, *(Atom(DIFFERENT_FROM, pair) for pair in combinations(everyone, 2))]

    def _names(self, blamed: Sequence[ax.Axiom], head: Atom | None) -> list[terms.Entity]:
        """Some terms of the blamed axioms, and some of the axioms beside them."""
        own = {each for construct in (*blamed, *filter(None, [head])) for each in construct.signature}
        own = {each for each in own if not each.is_builtin}
        near = {each for axiom in self._axioms if own & axiom.signature for each in axiom.signature}
        names = self._some(own, MOST_TERMS)
        return names + self._some((each for each in near - own if not each.is_builtin), max(MOST_TERMS - len(names), 3))

    def _some(self, names: Iterable[terms.Entity], most: int) -> list[terms.Entity]:
        listed = sorted(names)
        return self._random.sample(listed, min(most, len(listed)))

    def _entails(self, axioms: Sequence[ax.Axiom], body: Sequence[Atom], head: Atom | None) -> bool:
        return self._consistent(axioms, body, head) is False

    def _consistent(self, axioms: Sequence[ax.Axiom], body: Sequence[Atom], denied: Atom | None) -> bool | None:
        facts = refutation(Rule(tuple(body), denied))
        return Theory([*axioms, *facts], self._clock).is_consistent() if self._clock.left > 0 else None
