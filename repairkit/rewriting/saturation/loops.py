"""Loops, which `r Self` and reflexive properties make. No OWL 2 RL axiom derives one, so steps are applied here.

A ⊑ ∃r.Self    C ⊑ ∀r.D
───────────────────────
      A ⊓ C ⊑ D
"""

from __future__ import annotations

from repairkit.logic import expressions as ex
from repairkit.rewriting.normal.normal_form import NormalForm, Omission, Origin
from repairkit.rewriting.normal.roles import Roles
from repairkit.rewriting.normal.symbols import Kind


def apply_loops(form: NormalForm, roles: Roles) -> None:
    loops: dict[int, list[int]] = {}
    for role, atom in form.loops.items():
        for sup, why in roles.above(role).items():
            loop = _atom(form, Kind.IMPLIES, sup)
            form.imply(frozenset({atom}), loop, why)
            loops.setdefault(abs(sup), []).append(atom)
    for step in form.steps:
        if form.symbols.is_role(step.head) or loops.keys().isdisjoint(map(abs, step.edge)):
            continue
        if len(step.edge) == 1:
            edges = {_atom(form, Kind.IMPLIES, min(step.edge))}
        else:
            # The data may give one of the loops, and the ontology the other.
            edges = {form.loop_tests.setdefault(abs(r), _atom(form, Kind.IMPLIED, r)) for r in sorted(step.edge)}
        form.imply(step.here | step.there | edges, step.head, step.why, Origin.DERIVED)
    for role in sorted(loops.keys() & form.loop_tests.keys()):
        form.imply(frozenset({_atom(form, Kind.IMPLIES, role)}), form.loop_tests[role], (), Origin.DERIVED)
    for role, head, why in form.counting():
        if abs(role) in loops:
            reason = "it counts the edges of a property that has loops"
            form.omissions.append(Omission(frozenset({head}), reason, (why, form.blame(*loops[abs(role)]))))


def _atom(form: NormalForm, kind: Kind, role: int) -> int:
    return form.symbols.intern(kind, ex.ObjectHasSelf(form.symbols.role(abs(role))))
