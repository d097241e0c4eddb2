"""plan, as in section 6 of Bienvenu, Bourgaux and Goasdoué. A simulated user knows that just the strays are false."""

from __future__ import annotations

import re
import time
from collections.abc import Iterator
from itertools import islice, pairwise
from pathlib import Path
from random import Random
from typing import Any

from public import campus
from rdflib import RDF, URIRef

from repairkit.abox.engine.causes import Causes
from repairkit.abox.engine.knowledge import Knowledge
from repairkit.abox.planning.beliefs import Beliefs
from repairkit.abox.planning.dialogue import Dialogue
from repairkit.abox.planning.goals import goal, independent
from repairkit.abox.planning.job import analysis, prepare
from repairkit.abox.planning.ranking import Ranking
from repairkit.abox.planning.solver import Solver
from repairkit.formats.loading.assertions import read_assertions
from repairkit.formats.sparql.patterns import read_pattern

HEAD = (
    "| Facts | In conflicts | Answers | Relevant | Loading | Causes | Analysis | Ranking "
    "| Longest pause | Questions | Unranked | MB |"
)
STRAYS = {5: 0.115, 29: 0.8}
"""The share of strays that puts about this percentage of the facts in conflicts."""
PATTERNS = (
    "<{}> a :Professor ; :teacherOf ?c . ?c a :GraduateCourse . ?s :takesCourse ?c",
    "<{}> a :Person ; :memberOf [] . [] :advisor <{}>",
)


def cases(files: dict[str, Path], is_large: bool) -> Iterator[tuple[Any, ...]]:
    ontology = files["lubm-ex-20-disjoint"]
    yield from ((row, ontology, 10**6, percent, answers) for percent in STRAYS for answers in (8, 121))
    yield row, ontology, 10**6, 5, 600
    yield from [(row, ontology, 10**7, 29, 121)] * is_large


def row(folder: Path, ontology: Path, size: int, percent: int, answers: int) -> list[object]:
    data, clock = campus.write(folder / "data.nt", size, STRAYS[percent]), [time.monotonic()]
    knowledge = Knowledge(read_assertions(ontology, data))
    clock.append(time.monotonic())
    strays = _strays(STRAYS[percent])
    queries, fields = prepare(knowledge, list(_patterns(folder, strays, answers)))
    causes = Causes(knowledge)
    goals = [goal(each.name, each.is_wanted, each.bodies, causes) for each in queries]
    clock.append(time.monotonic())
    relevant = analysis(knowledge, goals, fields).relevant
    clock.append(time.monotonic())
    beliefs = Beliefs(knowledge, ())
    for group in independent(goals):
        Ranking(lambda fact: beliefs.rivals(fact, causes)).ranked(Solver(group), group)
    clock.append(time.monotonic())
    false = {(URIRef(campus.DATA + who), RDF.type, URIRef(campus.VOCABULARY + kind)) for who, kind in strays}
    moments: dict[bool, list[float]] = {True: [], False: []}
    for is_ranked, its in moments.items():
        dialogue = Dialogue(
            knowledge,
            queries,
            lambda q, its=its: its.append(time.monotonic()) or q.fact not in false,
            is_ranked=is_ranked,
        )
        dialogue.run(None)
        assert (
            all(each.is_satisfied for each in dialogue.state())
            and set(knowledge.facts.triples(dialogue.deleted)) <= false
        )
    sample = Random(0).sample(
        [fact for fact, _ in zip(knowledge.facts, range(10**8), strict=False) if hash(fact) % 200 == 0], 1000
    )
    share = sum(bool(causes.conflicts(fact)) for fact in sample) / 10
    seconds = (f"{after - before:.1f}" for before, after in pairwise(clock))
    pause = f"{max(after - before for before, after in pairwise(moments[True])):.2f}"
    return [f"{size:,}", f"{share:.0f}%", answers, len(relevant), *seconds, pause, *map(len, moments.values())]


def _strays(share: float) -> list[tuple[str, str]]:
    """Those of the first 30 departments."""
    clean = set(islice(campus.facts(), 100_000))
    return [
        (who, kind)
        for who, predicate, kind in islice(campus.facts(share), 90_000)
        if (who, predicate, kind) not in clean
    ]


def _patterns(folder: Path, strays: list[tuple[str, str]], answers: int) -> Iterator[tuple[Any, bool]]:
    """Two thirds are wanted, and ask of professors with stray students. The rest are strays with their true facts."""
    for number in range(answers):
        who, kind = strays[number // 3]
        if number % 3:
            text = PATTERNS[number % 3 - 1].replace("{}", f"{campus.DATA}{re.split('[ps]', who)[0]}p{number // 3 % 24}")
        else:
            text = f"<{campus.DATA}{who}> a :{kind} ; :memberOf [ a :Department ]"
        (path := folder / f"{number}.rq").write_text(f"PREFIX : <{campus.VOCABULARY}> ASK {{ {text} }}")
        yield read_pattern(path), bool(number % 3)
