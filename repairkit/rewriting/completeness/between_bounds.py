"""One upper bound: what a strengthening derives that the lower program may not, and which axioms are to blame."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Set
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

from repairkit.logic.axioms import Axiom
from repairkit.logic.fixpoints import reachable
from repairkit.rewriting.completeness.excess import ExcessFacts
from repairkit.rewriting.completeness.reach import Reach
from repairkit.rewriting.datalog.clauses import Clause, Use
from repairkit.rewriting.datalog.engine import Program
from repairkit.rewriting.normal.normal_form import NormalForm, Omission, sources
from repairkit.rewriting.normal.symbols import BOTTOM, SAME, Kind
from repairkit.rewriting.saturation.program import HornProgram

NOT_HORN = "it is not Horn, and no rules were found that give all that follows from it"


@dataclass(frozen=True)
class Loss:
    """What some axioms may cost. BOTTOM stands for a clash, and SAME for an equality."""

    axioms: tuple[Axiom, ...]
    reason: str
    symbols: frozenset[int]


@dataclass(frozen=True)
class Bound:
    losses: tuple[Loss, ...]
    conditions: tuple[str, ...]

    @cached_property
    def symbols(self) -> frozenset[int]:
        return frozenset[int]().union(*(loss.symbols for loss in self.losses))

    def without(self, symbols: Set[int]) -> Bound:
        losses = (replace(loss, symbols=loss.symbols - symbols) for loss in self.losses)
        return replace(self, losses=tuple(loss for loss in losses if loss.symbols))


class UpperBound(Protocol):
    """What is needed here of a `bounds.upper.Upper`, which explains each member."""

    program: HornProgram
    reach: Reach
    is_lenient: bool
    named_cases: list[Clause]
    undecided: dict[int, tuple[int, ...]]

    @property
    def may_clash(self) -> tuple[Axiom, ...]: ...


class BoundComparison:
    def __init__(self, lower: HornProgram, terms: Set[int]) -> None:
        self._lower, self._symbols, self._terms = lower, lower.symbols, terms
        self._defined = {atom: self._symbols.parts(atom)[0] for atom in self._symbols.having(Kind.MEETS)}
        same = [Clause(((one, 0),), (other, 0)) for pair in self._defined.items() for one, other in (pair, pair[::-1])]
        self.program = Program(
            [*(each for each in lower.clauses if each.use is not Use.NAMED), *same], lower.facts.background
        )
        self._reach = Reach(lower.form)
        self._known = {(each.body, each.head) for each in lower.clauses}
        self._blamed = set(sources(lower.form.blame(*lower.form.covers, *(each.name for each in lower.form.limits))))

    def bound(self, upper: UpperBound) -> Bound:
        form = upper.program.form
        clauses = [each for each in upper.program.clauses if not self._is_bookkeeping(each)]
        clauses += upper.named_cases
        seeds = [each for each in clauses if (each.body, each.head) not in self._known]
        # An upper program can make new data ranges, by merging values.
        visible = (each for each in range(len(self._symbols)) if not self._symbols.is_fresh(each))
        possible = {*self._lower.possible, *visible, *self._defined, *upper.undecided}
        excess = ExcessFacts(self.program, clauses, seeds, possible, upper.undecided)
        starts: dict[tuple[Axiom, ...], list[int | Clause]] = defaultdict(list)
        for seed in filter(excess.flow.has_node, seeds):
            cited = sources(seed.why) or sources(form.blame(*(lit[0] for lit in (seed.head, *seed.body))))
            alone: list[tuple[Axiom, ...]] = [(axiom,) for axiom in cited if axiom in self._blamed]
            for axioms in alone or [cited]:
                starts[axioms].append(seed)
        # A lost fact is put down to the last choice in its derivation, whatever led to that choice.
        for name in filter(excess.flow.has_node, form.covers):
            cases = [each for each in form.covers[name] if excess.flow.has_edge(name, each)]
            for axiom in sources(form.blame(name)):
                starts[(axiom,)] += cases
                excess.flow.remove_edges_from((name, each) for each in cases)
        lost: dict[tuple[tuple[Axiom, ...], str], set[int]] = defaultdict(set)
        for axioms, its in starts.items():
            predicates = (each for each in reachable(excess.flow, its) if isinstance(each, int))
            lost[axioms, NOT_HORN] |= self._own(predicates, upper.reach)
        for axiom in upper.may_clash:
            lost[(axiom,), NOT_HORN].add(BOTTOM)
        # Lemmas can cost the lower program a budget that the upper one keeps.
        shared = {(omission.heads, omission.reason) for omission in form.omissions}
        unshared = [
            omission for omission in self._lower.form.omissions if (omission.heads, omission.reason) not in shared
        ]
        for key, reached in self._omitted([*form.omissions, *unshared], form, upper.reach):
            lost[key] |= self._own(reached, upper.reach)
        if upper.is_lenient:
            # A lenient program has no say on the clashes of the Horn part.
            for key, reached in self._omitted(self._lower.form.omissions, self._lower.form, self._reach):
                lost[key] |= {BOTTOM} if reached & {SAME, BOTTOM} else set()
        losses = (Loss(*key, frozenset(numbers)) for key, numbers in sorted(lost.items()) if numbers)
        return Bound(tuple(losses), tuple(form.conditions))

    def _is_bookkeeping(self, clause: Clause) -> bool:
        """Data values have their ranges from the start, and an END is accounted for as its property."""
        is_test = any(self._symbols.kind(lit[0]) is Kind.END for lit in clause.body)
        return clause.use is Use.GIVEN and (is_test or clause.head[0] in self._lower.ranges.masks)

    def _omitted(
        self, omissions: Iterable[Omission], form: NormalForm, reach: Reach
    ) -> Iterator[tuple[tuple[tuple[Axiom, ...], str], set[int]]]:
        for omission in omissions:
            yield (form.blamed_for(omission), omission.reason), reach.of(omission)

    def _own(self, predicates: Iterable[int], reach: Reach) -> set[int]:
        found = set()
        for predicate in predicates:
            kind = self._symbols.kind(predicate)
            if kind is Kind.END:
                found |= reach.of(Omission(frozenset(self._symbols.parts(predicate)), "", (), roles_only=True))
            elif predicate == SAME or kind is Kind.INDIVIDUAL:
                found |= {SAME, BOTTOM}
            else:
                found.add(self._defined.get(predicate, predicate))
        return found & {*self._terms, SAME, BOTTOM}
