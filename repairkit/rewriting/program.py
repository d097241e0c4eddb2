"""From axioms to a datalog program with fresh names, which entails the same facts about named individuals."""

from __future__ import annotations

from collections.abc import Sequence

from repairkit.logic import axioms as ax
from repairkit.rewriting.chains import compile_chains
from repairkit.rewriting.facts import Facts
from repairkit.rewriting.literals import Literals
from repairkit.rewriting.loops import apply_loops
from repairkit.rewriting.lowering import lower
from repairkit.rewriting.merging import Merging
from repairkit.rewriting.normal_form import sources
from repairkit.rewriting.normalise import is_fact, normalise
from repairkit.rewriting.roles import Roles
from repairkit.rewriting.saturate import Saturation
from repairkit.rewriting.symbols import Kind
from repairkit.rewriting.values import Values

MOST_TRIALS = 60
"""A longer list of clashing axioms is shown as it was found, since each axiom costs a saturation to leave out."""


class HornProgram:
    def __init__(self, axioms: Sequence[ax.Axiom]) -> None:
        self.form, self.ranges = normalise(axioms)
        self.symbols = self.form.symbols
        self.equating = self._equating(axioms)
        roles = Roles(self.form)
        compile_chains(self.form, roles)
        apply_loops(self.form, roles)
        self._saturate(roles)
        lowered = lower(self.form, roles, self.ranges)
        self.facts = Facts([axiom for axiom in axioms if is_fact(axiom)], self.symbols, self.ranges)
        self.clauses = [*lowered, *self.facts.given()]

    def _equating(self, axioms: Sequence[ax.Axiom]) -> tuple[ax.Axiom, ...]:
        form, symbols = self.form, self.symbols
        limits = [(each.why, form.blame(each.name)) for each in form.at_most if not symbols.is_data_role(each.role)]
        heads = {each.head for each in form.implications} | {step.head for step in form.steps}
        nominals = form.blame(*(head for head in sorted(heads) if symbols.kind(head) is Kind.INDIVIDUAL))
        stated = [axiom for axiom in axioms if isinstance(axiom, ax.SameIndividual)]
        return sources((*limits, nominals, *stated, *(key.why for key in form.keys)))

    def _saturate(self, roles: Roles) -> None:
        saturation = Saturation(self.form)
        values, literals = Values(saturation, bool(self.equating)), Literals(saturation, self.ranges)
        extensions = Merging(saturation, roles), values, literals
        size = -1
        while size < len(self.form.implications) + len(self.form.steps) or not saturation.is_done:
            saturation.run()
            size = len(self.form.implications) + len(self.form.steps)
            for extension in extensions:
                extension.extend()
        self.form.doubts += [*saturation.doubts(), *values.doubts(), *literals.doubts()]

    def clashing(self) -> tuple[ax.Axiom, ...]:
        """Axioms that have no model together, or none if the Horn part of the ontology has a model."""
        why = self.facts.clash(self.clauses)
        return () if why is None else sources(why)


def fewest_clashing(axioms: Sequence[ax.Axiom]) -> list[ax.Axiom]:
    """Leaves out of clashing axioms each one that the clash can do without."""
    kept = list(axioms)
    for axiom in axioms if len(axioms) <= MOST_TRIALS else ():
        if HornProgram(rest := [other for other in kept if other != axiom]).clashing():
            kept = rest
    return kept
