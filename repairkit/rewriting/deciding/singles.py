"""The lemmas with one premise: the classes that each class, fresh name and edge implies, or that it is impossible."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from repairkit.rewriting.datalog.clauses import CLASH, Clause, Lit, edge
from repairkit.rewriting.deciding.lemmas import is_readable, lemma
from repairkit.rewriting.deciding.solver import Allowance
from repairkit.rewriting.deciding.types import Variables
from repairkit.rewriting.deciding.witnesses import Witnesses
from repairkit.rewriting.saturation.program import HornProgram


def single_lemmas(
    lower: HornProgram,
    variables: Variables,
    witnesses: Witnesses,
    goals: Sequence[int],
    with_edges: bool,
    allowance: Allowance,
) -> Iterator[Clause]:
    """The most general premises come first, and spare the others their lemmas."""
    atoms = {each: atom for each, atom in variables.atoms.items() if is_readable(atom, lower.symbols)}
    premises: dict[int, Lit] = {each: (atom, 0) for each, atom in atoms.items() if atom in lower.possible}
    premises |= {each: edge(role, 0, 1) for each, role in variables.edges.items() if with_edges}
    closures = {each: allowance.closure(lower.whole, [premise]).facts.keys() for each, premise in premises.items()}
    found: list[Clause] = []
    for variable in sorted(premises, key=lambda each: len(closures[each])):
        given = {*closures[variable], *(each.head for each in found if each.body[0] in closures[variable])}
        if CLASH in given:
            continue
        if (model := witnesses.type_with([variable], allowance)) is None:
            found.append(Clause(*lemma([premises[variable]], CLASH), witnesses.why_none([variable])))
            yield found[-1]
            continue
        rest = [goal for goal in goals if (goal, 0) not in given]
        while rest := [goal for goal in rest if variables.atom(goal) in model]:
            asked = [variable, -variables.atom(goal := rest.pop())]
            if (other := witnesses.type_with(asked, allowance)) is None:
                found.append(Clause(*lemma([premises[variable]], (goal, 0)), witnesses.why_none(asked)))
                yield found[-1]
            model = other or model
