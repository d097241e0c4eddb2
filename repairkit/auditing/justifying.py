"""The fewest axioms that entail a rule."""

from __future__ import annotations

from collections.abc import Sequence

from repairkit.logic.axioms import Axiom
from repairkit.logic.contraction import contracted
from repairkit.logic.rules import Rule
from repairkit.logic.terms import Class, NamedIndividual, ObjectProperty
from repairkit.rewriting.clauses import CLASH
from repairkit.rewriting.program import HornProgram, Normalised
from repairkit.rewriting.simplify import entails

MOST_AXIOMS = 40


def fewest_entailing(axioms: Sequence[Axiom], rule: Rule) -> list[Axiom]:
    """A minimal part of the axioms whose Horn rules give the rule, or all of them if that cannot be told."""
    atoms = [*rule.body, *filter(None, [rule.head])]
    names = [atom.predicate for atom in atoms if isinstance(atom.predicate, Class | ObjectProperty | NamedIndividual)]

    def suffice(some: Sequence[Axiom]) -> bool:
        program = HornProgram(Normalised(some))
        lits = [(program.symbols.of(atom.predicate), *atom.variables) for atom in atoms]
        return entails(program.whole.closure(lits[: len(rule.body)]), lits[-1] if rule.head else CLASH)

    can_tell = len(names) == len(atoms) and 1 < len(axioms) <= MOST_AXIOMS and suffice(axioms)
    return contracted(axioms, suffice) if can_tell else list(axioms)
