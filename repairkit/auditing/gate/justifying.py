"""The fewest axioms that entail a rule."""

from __future__ import annotations

from collections.abc import Sequence

from repairkit.budgets import Budgets
from repairkit.logic.axioms import Axiom
from repairkit.logic.minimal import minimal_subset
from repairkit.logic.rules import Rule
from repairkit.logic.terms import Class, NamedIndividual, ObjectProperty
from repairkit.rewriting.datalog.clauses import CLASH
from repairkit.rewriting.datalog.simplify import entails
from repairkit.rewriting.saturation.program import HornProgram, Normalised


def fewest_entailing(axioms: Sequence[Axiom], rule: Rule, budgets: Budgets) -> list[Axiom]:
    """A minimal part of the axioms whose Horn rules give the rule, or all of them if that cannot be told."""
    atoms = [*rule.body, *filter(None, [rule.head])]
    names = [atom.predicate for atom in atoms if isinstance(atom.predicate, Class | ObjectProperty | NamedIndividual)]

    def suffice(some: Sequence[Axiom]) -> bool:
        program = HornProgram(Normalised(some, budgets))
        lits = [(program.symbols.of(atom.predicate), *atom.variables) for atom in atoms]
        return entails(program.whole.closure(lits[: len(rule.body)]), lits[-1] if rule.head else CLASH)

    can_tell = len(names) == len(atoms) and 1 < len(axioms) <= budgets.explained_axioms and suffice(axioms)
    return minimal_subset(axioms, suffice) if can_tell else list(axioms)
