"""What the user's answers say of the facts, and whether they can all be right."""

from __future__ import annotations

from collections.abc import Sequence

from repairkit.abox.engine.causes import Causes
from repairkit.abox.engine.knowledge import Knowledge
from repairkit.abox.engine.materialisation import CLASH
from repairkit.abox.engine.relations import Fact
from repairkit.errors import InputError
from repairkit.formats.mapping.vocabulary import Triple
from repairkit.formats.stored.answers import Entry, Offer
from repairkit.logic.minimal import minimal_subset


class Beliefs:
    def __init__(self, knowledge: Knowledge, entries: Sequence[Entry]) -> None:
        """A later answer about a fact takes the place of an earlier one."""
        self._knowledge = knowledge
        said: dict[Fact, bool | None] = {}
        for each in entries:
            said |= (
                dict.fromkeys(map(self.fact, each.facts), True)
                if isinstance(each, Offer)
                else {self.fact(each.fact): each.truth}
            )
        self.true = {fact for fact, truth in said.items() if truth}
        self.false = {fact for fact, truth in said.items() if truth is False}
        self.staying = said.keys() - self.false

    def fact(self, triple: Triple) -> Fact:
        if (fact := self._knowledge.facts.fact(triple)) is None:
            raise InputError(
                f"`{self._knowledge.wording.fact(triple)}` is no plain fact.",
                "Give a class or a property of an individual.",
            )
        return fact

    def rivals(self, fact: Fact, causes: Causes) -> set[Fact]:
        """The facts that are false if this one is true. One that the user does not know stays all the same."""
        others = (conflict - self.true - {fact} for conflict in causes.conflicts(fact))
        return {rival for rest in others if len(rest) == 1 for rival in rest} - self.staying

    def contradiction(self) -> str | None:
        knowledge, background = self._knowledge, self._knowledge.background
        with background.assuming(self.true):
            denied = next((fact for fact in (CLASH, *sorted(self.false)) if fact in background), None)
        if denied is None:
            return None

        def give(facts: list[Fact]) -> bool:
            with background.assuming(facts):
                return denied in background

        true = " and ".join(
            f"`{knowledge.wording.fact(t)}`" for t in knowledge.facts.triples(minimal_subset(sorted(self.true), give))
        )
        if denied == CLASH:
            return f"By the ontology, {true} cannot be true."
        false = knowledge.wording.fact(knowledge.facts.triple(denied))
        return f"By the ontology, `{false}` cannot be false{f' if {true} is true' if true else ''}."
