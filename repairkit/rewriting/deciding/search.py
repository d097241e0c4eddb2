"""Looks for a closure of the rules that lacks a fact, though every model that holds the closure has it.

One solver proposes a closure, and a model of it that has the fact. Another looks for a better model, without the fact.
The changes between the two are a flip, and from then on no model is proposed that this flip improves. The best model of
any closure is one that no flip improves. So once nothing can be proposed, no closure lacks the fact.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from repairkit.rewriting.deciding.flips import Flips, GuardClauses
from repairkit.rewriting.deciding.frame import Frame
from repairkit.rewriting.deciding.solver import Allowance, Sat


@dataclass(frozen=True)
class Shortfall:
    target: int
    closure: list[int]
    """Its variables that a rule can ask for."""
    is_entailed: bool
    """If not, a guard stands in the way of each better model."""
    held: list[int]
    """Variables that such guards do not let the model lose."""


class ShortfallSearch:
    def __init__(
        self, frame: Frame, flips: Flips, guards: GuardClauses, targets: Sequence[int], allowance: Allowance
    ) -> None:
        self.frame, self.targets, self.allowance = frame, targets, allowance
        self._leading = frame.leading(targets)
        self._flips = flips.towards(set(targets), self._leading)
        clauses = [each.literals for each in frame.constraints]
        proposed = [*clauses, *frame.closure_clauses, *self._flips.clauses]
        self._proposer = Sat(proposed, self._flips.variables, allowance)
        self._checker = Sat(clauses, frame.count, allowance)
        self._had = {literal: self._checker.variable() for literal in guards}
        for literal, had in self._had.items():
            for clause in guards[literal]:
                self._checker.add([-literal, had, *clause])

    def close(self, body: Iterable[int], head: int | None) -> None:
        """From now on, each closure satisfies this rule."""
        self._proposer.add(map(self.frame.known, [*(-each for each in body), *([head] if head else [])]))

    def know(self, variable: int) -> None:
        """From now on, a model has it only if its closure does."""
        self._proposer.add([-variable, self.frame.known(variable)])

    def entails(self, body: Iterable[int], target: int) -> bool:
        return not self._checker.allows([*body, -target, *self._had.values()])

    def next(self) -> Shortfall | None:
        frame, flips = self.frame, self._flips
        while (model := self._proposer.model()) is not None:
            target = next(each for each in self.targets if each in model and -frame.known(each) in model)
            assumed = [-target, *(-each for each in self.targets if -each in model)]
            assumed += [each for known, each in enumerate(frame.open, frame.count + 1) if known in model]
            assumed += [each if each in model else -each for each in frame.shared]
            assumed += [had if literal in model else -had for literal, had in self._had.items()]
            self._checker.prefer(
                [each if each in model and each not in self._leading else -each for each in frame.open]
            )
            if (better := self._checker.model(assumed)) is None:
                return self._shortfall(target, model, assumed)
            flips.clauses.clear()
            flips.rule_out(flips.smallest(model, better))
            self._proposer.extend(flips.clauses, flips.variables)
            self.allowance.charge(flips.work * frame.budgets.work_per_inference)
            flips.work = 0
        return None

    def _shortfall(self, target: int, model: set[int], assumed: list[int]) -> Shortfall:
        core = self._checker.core(assumed) if self._had else []
        held = [-literal for literal, had in self._had.items() if literal < 0 and -had in core]
        closure = [each for each in (*self.frame.meanings, *self.frame.counts) if self.frame.known(each) in model]
        return Shortfall(target, closure, self.entails(closure, target), held)
