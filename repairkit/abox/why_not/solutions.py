"""Solutions of an ABox abduction problem (Wang, Chitsaz and Wang, Definition 1).

A solution uses only abducible terms, gives the answer, does not state it by itself, and is consistent.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import count

from rdflib import BNode, Literal, URIRef

from repairkit.abox.engine.causes import Support
from repairkit.abox.engine.knowledge import Answer, Knowledge, Question, plain_model
from repairkit.abox.engine.materialisation import CLASH
from repairkit.abox.engine.relations import DISTINCT, substituted, variables
from repairkit.abox.why_not.abduction import Abduction
from repairkit.rewriting.datalog.clauses import Lit
from repairkit.rewriting.normal.symbols import TOP


def solutions(
    knowledge: Knowledge,
    question: Question,
    answer: Answer,
    abducibles: Collection[int],
    end: float,
    most: Callable[[], float],
) -> Iterator[Support]:
    """The set-minimal ones, smallest first, up to the size `most`. It raises StoppedError at the time `end`."""
    bodies, stated = question.bodies(answer), question.bodies(answer, is_stated=True)
    model, nodes = knowledge.model, knowledge.facts.table.nodes
    asked = knowledge.constants(bodies)
    named = {node for node in knowledge.facts.individuals | asked if isinstance(nodes[node], URIRef)}
    search = Abduction(knowledge, abducibles, [*sorted(named & asked), *sorted(named - asked)], end)
    is_compared = any(lit[0] == DISTINCT for body in bodies for lit in body)

    def gives_answer(facts: Collection[Lit]) -> bool:
        with model.assuming(facts):
            return CLASH not in model and model.holds(bodies)

    def is_solution(facts: Support) -> bool:
        if not gives_answer(facts) or plain_model(facts, stated).holds(stated):
            return False
        return not any(gives_answer(facts - {fact}) for fact in facts)

    def is_hopeless(assumed: Sequence[Lit]) -> bool:
        """What is wrong with a set on new individuals is wrong with each of its instances."""
        if is_compared or any(knowledge.symbols.is_data_role(lit[0]) for lit in assumed):
            return False
        strangers = {name: knowledge.facts.node(BNode(f"stranger{n}")) for name, n in zip(variables(assumed), count())}
        facts = substituted(assumed, strangers)
        with model.assuming((TOP, node) for node in strangers.values()):
            return not is_solution(frozenset(facts))

    def can_be_stated(fact: Lit) -> bool:
        kinds = URIRef, Literal if knowledge.symbols.is_data_role(fact[0]) else URIRef
        return all(isinstance(nodes[node], kind) for node, kind in zip(fact[1:], kinds, strict=False))

    seen: set[Support] = set()
    for assumed in search.sets(bodies, most):
        if not (variables(assumed) and is_hopeless(assumed)):
            for binding in search.instances(assumed):
                facts = frozenset(substituted(assumed, binding))
                if len(facts) == len(assumed) and all(map(can_be_stated, facts)) and facts not in seen:
                    seen.add(facts)
                    if is_solution(facts):
                        yield facts
