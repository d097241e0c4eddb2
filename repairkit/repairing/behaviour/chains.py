"""Chains of rules to probe, which show whether a reasoner applies one rule to what another has given.

A reasoner that does not tends to fail by the kinds of axiom, or by the length of the chain. So each kind of rule is
followed by each other kind that it can feed in this ontology, and a few chains are as long as the rules allow.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence

import networkx as nx

from repairkit.budgets import Budgets
from repairkit.logic.axioms import Axiom
from repairkit.logic.datatypes.values import value_of
from repairkit.logic.derivations import Derivation, subsumes
from repairkit.logic.rules import Atom, Predicate, Rule
from repairkit.logic.terms import SAME_AS, Class, Entity, Literal, NamedIndividual, Term
from repairkit.probing.probes import NAMESPACE

_EQUALITY = "equality"


class RuleChains:
    def __init__(
        self, steps: Mapping[Rule, Sequence[Axiom]], is_void: Callable[[Rule], bool], budgets: Budgets
    ) -> None:
        """`steps` are rules that the reasoner applies, each with the axioms from which it does."""
        # The largest rule stands for its kind, since it takes a reasoner the most rounds.
        ordered = sorted(steps, key=lambda rule: -len(rule.body))
        self._kinds = {rule: _kind(rule, steps[rule]) for rule in ordered}
        self._is_void, self._budgets = is_void, budgets
        self._producers: dict[Predicate, list[Rule]] = defaultdict(list)
        for rule in ordered:
            if rule.head and not rule.is_clash:
                self._producers[rule.head.predicate].append(rule)

    def pairs(self) -> list[Derivation]:
        by_kind = {each: {self._kinds[rule]: rule for rule in its[::-1]} for each, its in self._producers.items()}
        offers = (
            ((kind, self._kinds[rule], atom.variables), rule, atom, producer)
            for rule in self._kinds
            for atom in rule.body
            for kind, producer in by_kind.get(atom.predicate, {}).items()
        )
        return self._chosen(offers)

    def with_equality(self) -> list[Derivation]:
        """Each kind of rule before and after a fact is carried over owl:sameAs."""

        def offers() -> Iterator[tuple[tuple[object, ...], Rule, Atom, Rule]]:
            for rule, kind in self._kinds.items():
                if first := next((atom for atom in rule.body if isinstance(atom.predicate, Term)), None):
                    yield (_EQUALITY, kind), rule, first, _carrying(first)
                if rule.head and not rule.is_clash:
                    is_equality = rule.head.predicate == SAME_AS
                    carrying = _carrying(Atom(Class(NAMESPACE + "class"), (0,)) if is_equality else rule.head)
                    yield (kind, _EQUALITY), carrying, carrying.body[is_equality], rule

        return self._chosen(offers())

    def _chosen(self, offers: Iterator[tuple[tuple[object, ...], Rule, Atom, Rule]]) -> list[Derivation]:
        found: dict[tuple[object, ...], Derivation] = {}
        tries = Counter[object]()
        for key, rule, atom, producer in offers:
            if key not in found and tries[key] < self._budgets.chain_pair_tries:
                tries[key] += 1
                if chain := self._extended([Derivation(rule, (rule,))], atom, producer):
                    found[key] = chain
        # If they are too many, each kind still gets its turn on each side.
        turns, ranks = Counter[object](), {}
        for key in found:
            turns.update(sides := list(enumerate(key[:2])))
            ranks[key] = min(turns[each] for each in sides)
        return [found[key] for key in sorted(found, key=ranks.__getitem__)[: self._budgets.chain_pairs]]

    def long(self) -> list[Derivation]:
        """The deepest chain that repeats no rule, and one for each kind of rule that feeds itself."""
        graph: nx.DiGraph[Predicate] = nx.DiGraph()
        rules = [(head, rule) for head, its in self._producers.items() for rule in its]
        graph.add_edges_from((atom.predicate, head) for head, rule in rules for atom in rule.body)
        groups = nx.condensation(graph)
        depths: dict[int, int] = {}
        for group in nx.topological_sort(groups):
            below = max((depths[each] for each in groups.predecessors(group)), default=0)
            depths[group] = below + len(groups.nodes[group]["members"])
        place = groups.graph["mapping"]

        def depth(rule: Rule) -> int:
            return max(depths[place[atom.predicate]] for atom in rule.body)

        recursive = {
            rule: None
            for head, rule in rules
            if sum(isinstance(atom.predicate, Term) for atom in rule.body) > 1
            and any(place[atom.predicate] == place[head] for atom in rule.body)
        }
        chains = [self._walk(max((rule for _, rule in rules), key=depth), depth)] if rules else []
        for rule in {self._kinds[each]: each for each in recursive}.values():
            chains.append(self._walk(rule, lambda each: depth(each) + len(place) * (each in recursive)))
        return [each for each in chains if each.steps[2:]]

    def _walk(self, last: Rule, promise: Callable[[Rule], int]) -> Derivation:
        """Backwards from a rule, each time from a premise that the step before has brought."""
        stages, old = [Derivation(last, (last,))], set[Atom]()
        while len(stages) < self._budgets.chain_length:
            fresh = [atom for atom in stages[-1].rule.body if atom not in old]
            options = [(atom, rule) for atom in fresh for rule in self._producers.get(atom.predicate, ())]
            options.sort(key=lambda option: -promise(option[1]))
            if not (chain := next(filter(None, (self._extended(stages, *each) for each in options)), None)):
                break
            old = set(stages[-1].rule.body)
            stages.append(chain)
        return stages[-1]

    def _extended(self, stages: list[Derivation], atom: Atom, producer: Rule) -> Derivation | None:
        """None for a chain that shows nothing: it has a shortcut, or fails for another reason than chaining."""
        chain = stages[-1].extended(atom, producer)
        if chain is None or chain.rule.head in chain.rule.body or needs_equal_names(chain.rule):
            return None
        literals = {part for rule in chain.steps for part in rule.walk() if isinstance(part, Literal)}
        is_mixed = len({value_of(each) for each in literals}) < len(literals)
        if is_mixed or any(subsumes(each, chain.rule) for each in (*chain.steps, *(stage.rule for stage in stages))):
            return None
        return None if self._is_void(chain.rule) else chain


def needs_equal_names(rule: Rule) -> bool:
    named = Counter(atom.variables for atom in rule.body if isinstance(atom.predicate, NamedIndividual))
    return any(count > 1 for count in named.values())


def _carrying(atom: Atom) -> Rule:
    """What holds of an individual holds of its equal."""
    rest = (2,) * len(atom.variables[1:])
    return Rule((Atom(atom.predicate, (1, *rest)), Atom(SAME_AS, (1, 0))), Atom(atom.predicate, (0, *rest)))


def _kind(rule: Rule, axioms: Sequence[Axiom]) -> object:
    parts = (part for axiom in axioms for part in axiom.walk() if not isinstance(part, Entity | Literal))
    return frozenset(map(type, parts)), rule.head and len(rule.head.variables)
