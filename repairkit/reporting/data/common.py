"""What the commands on data all say: which axioms may hide something, and which names are unknown."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from repairkit.abox.engine.wording import FactWording
from repairkit.abox.results import DataChange, DataResult
from repairkit.formats.mapping.vocabulary import Triple
from repairkit.reporting.json_report import FORMAT, fact_json
from repairkit.reporting.lines import MOST_SOURCES, counted, shortened, some_of
from repairkit.rewriting.result import Gap

MOST_FACTS, MOST_GAPS = 40, 5


def heading(command: str, result: DataResult) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "command": command,
        "gaps": gaps_json(result.gaps, result.wording),
        "clash_gaps": gaps_json(result.clash_gaps, result.wording),
        "unknown_terms": list(result.unknown_terms),
    }


def gaps_json(gaps: Iterable[Gap], wording: FactWording) -> list[dict[str, Any]]:
    return [{"axioms": list(map(wording.show, gap.axioms)), "reason": gap.reason} for gap in gaps]


def facts_json(facts: Iterable[Triple]) -> list[list[str]]:
    return list(map(fact_json, facts))


def fact_lines(facts: Iterable[Triple], wording: FactWording, start: str = "  ") -> list[str]:
    return [start + line for line in shortened(list(map(wording.fact, facts)), MOST_FACTS)]


def in_a_row(facts: Iterable[Triple], wording: FactWording) -> str:
    return some_of(list(map(wording.fact, facts)), MOST_FACTS // 4, " . ")


def change_lines(change: DataChange, wording: FactWording) -> list[str]:
    return [*fact_lines(change.removed, wording, "- "), *fact_lines(change.added, wording, "+ ")]


def gap_line(gap: Gap, wording: FactWording) -> str:
    axioms = some_of(list(map(wording.show, gap.axioms)), MOST_SOURCES, "; ")
    return f"{axioms}: {gap.reason}" if axioms else gap.reason


def warnings(result: DataResult, hidden: str) -> Iterator[str]:
    if result.unknown_terms:
        names = some_of([f"<{iri}>" for iri in result.unknown_terms], MOST_SOURCES, ", ")
        yield f"warning: neither the ontology nor the data has {names}"
    for gaps, what in ((result.gaps, hidden), (result.clash_gaps, "an inconsistency")):
        if gaps:
            yield f"warning: {counted(len(gaps), 'gap')} may hide {what}"
            yield from (f"  {line}" for line in shortened([gap_line(gap, result.wording) for gap in gaps], MOST_GAPS))
