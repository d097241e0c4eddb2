"""`repairkit query`: the certain answers of a SPARQL query, or those that survive inconsistent data."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass

from rdflib.term import Node

from repairkit.abox.engine.causes import Causes, Support
from repairkit.abox.engine.knowledge import Answer, Knowledge
from repairkit.abox.engine.proofs import require_consistency
from repairkit.abox.results import DataResult
from repairkit.defaults import REWRITE_TIMEOUT
from repairkit.errors import InputError
from repairkit.formats.loading.assertions import read_assertions
from repairkit.formats.loading.sources import Source
from repairkit.formats.mapping.vocabulary import Triple
from repairkit.formats.sparql.patterns import read_pattern
from repairkit.rewriting.normal.symbols import BOTTOM
from repairkit.shown import Shown

SEMANTICS = "certain", "brave", "iar"


@dataclass(frozen=True, repr=False)
class Answers(Shown, DataResult):
    variables: tuple[str, ...] | None
    """None for ASK."""
    rows: tuple[tuple[Node | None, ...], ...]
    """Sorted, and each once. An ASK query that holds has one empty row."""
    semantics: str = "certain"
    causes: tuple[tuple[tuple[Triple, ...], ...], ...] | None = None
    """If they were asked for: for each row, the minimal consistent sets of facts that give it."""

    @property
    def boolean(self) -> bool:
        return bool(self.rows)


def query(
    ontology: Source | Iterable[Source],
    data: Source | Iterable[Source],
    query: str | os.PathLike[str],
    *,
    semantics: str = "certain",
    causes: bool = False,
    rewrite_timeout: float = REWRITE_TIMEOUT,
    fetch_imports: bool = False,
    ignore_imports: bool = False,
) -> Answers:
    """Answers the SELECT or ASK query in a file.

    On inconsistent data, an answer is `brave` if some consistent facts give it, and `iar` if those are in no conflict.
    """
    if semantics not in SEMANTICS:
        raise InputError(f"There is no semantics {semantics!r}.", f"Choose one of {', '.join(SEMANTICS)}.")
    pattern = read_pattern(query)
    knowledge = Knowledge(read_assertions(ontology, data, fetch_imports, ignore_imports), rewrite_timeout)
    require_consistency(knowledge, of_data=semantics == "certain")
    question, nodes = knowledge.ask(pattern), knowledge.facts.table.nodes
    answers = sorted(knowledge.answers(question), key=lambda row: [str(nodes[n]) if n else "" for n in row])
    for variable, descends in reversed(pattern.order):
        place = (pattern.selected or ()).index(variable)
        answers.sort(key=lambda row: (1, nodes[n]) if (n := row[place]) else (0,), reverse=descends)
    found: dict[Answer, list[Support]] = {}
    if causes or not knowledge.is_consistent:
        finder = Causes(knowledge)
        for answer in answers:
            its = finder.of(question.bodies(answer))
            found[answer] = (
                [each for each in its if not any(map(finder.conflicts, each))] if semantics == "iar" else its
            )
        answers = [answer for answer in answers if found[answer]]
    return Answers(
        **DataResult.fields(knowledge, question.gaps, knowledge.gaps([BOTTOM]), question.unknown),
        variables=None if pattern.selected is None else tuple(map(str, pattern.selected)),
        rows=tuple(tuple(None if n is None else nodes[n] for n in answer) for answer in answers),
        semantics=semantics,
        causes=tuple(tuple(map(knowledge.facts.triples, found[each])) for each in answers) if causes else None,
    )
