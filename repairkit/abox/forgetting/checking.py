"""The check of a repair against the whole ontology, whose axioms outside EL could bring a consequence back."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from repairkit.abox.engine.conjunctions import of_class
from repairkit.abox.engine.knowledge import Knowledge
from repairkit.abox.engine.materialisation import CLASH
from repairkit.abox.engine.oracle import has_model
from repairkit.abox.engine.proofs import proof_lines, prove
from repairkit.errors import LimitError
from repairkit.formats.mapping.write_axioms import to_node
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic.el import is_el_axiom
from repairkit.logic.terms import Class, ClassExpression, NamedIndividual
from repairkit.oracle.hermit import Clock
from repairkit.rewriting.normal.symbols import BOTTOM

MOST_SHOWN = 8


@dataclass(frozen=True)
class Relapse:
    assertions: list[ax.ClassAssertion]
    """Those that still follow."""
    reasons: list[str]
    """Why the first does."""


def relapse(after: Knowledge, request: Sequence[ax.ClassAssertion], clock: Clock) -> Relapse | None:
    """The engine decides where it is complete, and HermiT elsewhere."""
    if not after.is_consistent:
        return Relapse(
            list(request), ["the result would be inconsistent", *proof_lines(prove(after, [(CLASH,)])[1], after)]
        )
    by_class: dict[ClassExpression, list[ax.ClassAssertion]] = defaultdict(list)
    for each in request:
        by_class[each.type].append(each)
    gaps = list(after.gaps([BOTTOM]))
    for concept, assertions in by_class.items():
        question = after.question([of_class(concept, after.facts)])
        members, gaps = after.answers(question), [*gaps, *question.gaps]
        if back := [each for each in assertions if (after.facts.node(to_node(each.individual)),) in members]:
            bodies = question.bodies((after.facts.node(to_node(back[0].individual)),))
            return Relapse(back, proof_lines(prove(after, bodies)[1], after))
    if not gaps:
        return None
    lines = (line for gap in gaps for line in list(map(after.ontology.show, gap.axioms)) or [gap.reason])
    blamed = list(dict.fromkeys(lines))[:MOST_SHOWN]
    found = _entailed(after, list(request), clock)
    return None if found is None else Relapse([found], ["HermiT proves it, with some of:", *blamed])


def lost_beyond_el(before: Knowledge, after: Knowledge) -> list[ax.ClassAssertion]:
    """The classes that named individuals lose, if the ontology says more than its EL part."""
    if all(map(is_el_axiom, before.ontology.axioms)):
        return []
    classes = sorted(each for each in before.ontology.signature if isinstance(each, Class) and not each.is_builtin)
    for knowledge in (before, after):
        knowledge.require(map(knowledge.symbols.of, classes))
    nodes, found = before.facts.table.nodes, []
    for each in classes:
        gone = before.model.sets[before.symbols.of(each)] - after.model.sets[after.symbols.of(each)]
        found += [ax.ClassAssertion(each, NamedIndividual(str(nodes[n]))) for n in gone if before.facts.is_named(n)]
    return sorted(found)


def _entailed(after: Knowledge, request: list[ax.ClassAssertion], clock: Clock) -> ax.ClassAssertion | None:
    """One model in which all the assertions are false clears them all."""
    denials = [ax.ClassAssertion(ex.ObjectComplementOf(each.type), each.individual) for each in request]
    is_clear = has_model(after, after.facts, denials, clock)
    if is_clear is None:
        raise LimitError(
            "HermiT could not decide whether the axioms beyond Horn bring the request back, so nothing is written.",
            "Allow it more with --oracle-timeout, or give less data. It needs an ontology in OWL 2 DL.",
        )
    if is_clear or len(request) == 1:
        return None if is_clear else request[0]
    half = len(request) // 2
    return _entailed(after, request[:half], clock) or _entailed(after, request[half:], clock)
