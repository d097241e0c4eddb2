"""From the Horn part of a normal form to a datalog program with fresh names, which entails the same named facts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from repairkit.logic import axioms as ax
from repairkit.logic.individuals import is_fact
from repairkit.rewriting.chains import compile_chains
from repairkit.rewriting.clauses import Clause, Use
from repairkit.rewriting.datalog import Program
from repairkit.rewriting.facts import Facts
from repairkit.rewriting.literals import Literals
from repairkit.rewriting.loops import apply_loops
from repairkit.rewriting.lowering import lower
from repairkit.rewriting.merging import Merging
from repairkit.rewriting.normal_form import NormalForm, sources
from repairkit.rewriting.normalise import normalise
from repairkit.rewriting.reach import Reach
from repairkit.rewriting.roles import Roles
from repairkit.rewriting.saturate import Saturation
from repairkit.rewriting.splits import add_splits
from repairkit.rewriting.symbols import Kind
from repairkit.rewriting.values import Values

MOST_TRIALS = 60
"""A longer list of clashing axioms is shown as it was found, since each axiom costs a saturation to leave out."""


class Normalised:
    """An ontology in normal form. The programs that are made from it share its symbols, and so can be compared."""

    def __init__(self, axioms: Sequence[ax.Axiom]) -> None:
        self.axioms = axioms
        self.facts = [axiom for axiom in axioms if is_fact(axiom)]
        self.form, self.ranges = normalise(axioms)
        self.symbols = self.form.symbols
        self.nominals = {self.symbols.meaning(atom) for atom in self.symbols.having(Kind.INDIVIDUAL)}

    @property
    def is_horn(self) -> bool:
        return not (self.form.covers or self.form.limits)


class HornProgram:
    def __init__(self, source: Normalised, form: NormalForm | None = None, is_lenient: bool = False) -> None:
        """`form` is a changed copy of the source's own, and is saturated in place."""
        self.form = form or source.form.copy()
        self.symbols, self.ranges = source.symbols, source.ranges
        self.equating = self._equating(source.facts)
        roles = Roles(self.form)
        compile_chains(self.form, roles)
        apply_loops(self.form, roles)
        self._saturate(Saturation(self.form, is_lenient), roles)
        lowered = lower(self.form, roles, self.ranges)
        self.facts = Facts(source.facts, self.symbols, self.ranges)
        self.clauses = [*lowered, *self.facts.given(source.nominals)]

    @cached_property
    def whole(self) -> Program:
        """The clauses that hold of anonymous individuals too."""
        return Program([each for each in self.clauses if each.use is not Use.KEY], self.facts.theory)

    @cached_property
    def reach(self) -> Reach:
        return Reach(self.form)

    @cached_property
    def possible(self) -> set[int]:
        """The predicates that some data can make true of named individuals."""
        found = {number for number in range(len(self.symbols)) if not self.symbols.is_fresh(number)}
        waiting: dict[int, list[Clause]] = defaultdict(list)
        for clause in (pending := list(self.clauses)):
            if (missing := next((lit[0] for lit in clause.body if lit[0] not in found), None)) is not None:
                waiting[missing].append(clause)
            elif clause.head[0] not in found:
                found.add(clause.head[0])
                pending += waiting.pop(clause.head[0], ())
        return found

    def _equating(self, facts: Sequence[ax.Axiom]) -> tuple[ax.Axiom, ...]:
        form, symbols = self.form, self.symbols
        limits = [(each.why, form.blame(each.name)) for each in form.at_most if not symbols.is_data_role(each.role)]
        heads = {each.head for each in form.implications} | {step.head for step in form.steps}
        nominals = form.blame(*(head for head in sorted(heads) if symbols.kind(head) is Kind.INDIVIDUAL))
        stated = [axiom for axiom in facts if isinstance(axiom, ax.SameIndividual)]
        return sources((*limits, nominals, *stated, *(key.why for key in form.keys)))

    def _saturate(self, saturation: Saturation, roles: Roles) -> None:
        values, literals = Values(saturation, bool(self.equating)), Literals(saturation, self.ranges)
        extensions = Merging(saturation, roles), values, literals
        size = -1
        while size < len(self.form.implications) + len(self.form.steps) or not saturation.is_done:
            saturation.run()
            size = len(self.form.implications) + len(self.form.steps)
            for extension in extensions:
                extension.extend()
        self.form.doubts += [*saturation.doubts(), *values.doubts(), *literals.doubts()]
        self.work = saturation.work
        """A measure of the time that the program took to make, which is the same on every machine."""

    def clashing(self) -> tuple[ax.Axiom, ...]:
        """Axioms that have no model together, or none if the program has a model."""
        why = self.facts.clash(self.clauses)
        return () if why is None else self.ranges.definitions.added_to(sources(why))


def with_splits(source: Normalised, program: HornProgram) -> HornProgram:
    """The program again, once the source has the case splits that its data existentials turned out to need."""
    if not program.form.unsplit:
        return program
    add_splits(source.form, source.ranges, program.form.unsplit)
    return HornProgram(source)


def fewest_clashing(axioms: Sequence[ax.Axiom]) -> list[ax.Axiom]:
    """Leaves out of clashing axioms each one that the clash of their Horn part can do without."""
    kept = list(axioms)
    for axiom in axioms if len(axioms) <= MOST_TRIALS else ():
        if HornProgram(Normalised(rest := [other for other in kept if other != axiom])).clashing():
            kept = rest
    return kept
