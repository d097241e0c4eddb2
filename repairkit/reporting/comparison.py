"""A comparison of reasoners as text and as JSON."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from repairkit.auditing.compare import Comparison, Standing
from repairkit.probing.probes import Probe
from repairkit.reporting.json_report import decisions_json, heading, invention_json, probe_json, rule_json
from repairkit.reporting.lines import MOST_SOURCES, as_text, counted, some_of
from repairkit.reporting.wording import Wording

_HEAD = "reasoner", "version", "passed", "terms at risk", "false facts", "repair", "at risk after it", "seconds"


def compare_report(result: Comparison) -> dict[str, Any]:
    wording = Wording(result.ontology, {})
    return {
        **heading("compare", result.ontology, wording),
        "reasoners": [_standing(each, len(result.probes), wording) for each in result.standings],
        "relations": [
            {
                "first": each.first,
                "second": each.second,
                "relation": each.kind,
                "only_first": each.only_first,
                "only_second": each.only_second,
            }
            for each in result.relations
        ],
        "probes": [
            {
                "id": key,
                **rule_json(each.rule, wording),
                **probe_json(next((one.failed[key] for one in result.standings if key in one.failed), Probe(each))),
                "because": list(map(wording.show, each.because)),
            }
            for key, each in result.probes.items()
        ],
    }


def _standing(standing: Standing, probes: int, wording: Wording) -> dict[str, Any]:
    repair, unaided = standing.repair, standing.unaided
    known = {"name": standing.name, "version": standing.version, "passed": len(standing.passed), "probes": probes}
    if repair is None or unaided is None:
        return {**known, "broken": standing.broken}
    return {
        **known,
        "broken": None,
        "failed": list(standing.failed),
        "at_risk": list(unaided.at_risk),
        "clashes_complete": unaided.clashes_complete,
        "inventions": [invention_json(each, wording) for each in repair.inventions],
        "broken_assumptions": list(repair.broken_assumptions),
        "repair": {
            "axioms": len(repair.axioms),
            "verdict": repair.verdict,
            "at_risk": list(repair.at_risk),
            **decisions_json(repair, wording),
            "clashes_complete": repair.clashes_complete,
            "conditions": list(repair.conditions),
        },
        "seconds": round(standing.seconds, 2),
    }


def compare_text(result: Comparison) -> str:
    wording, report = Wording(result.ontology, {}), compare_report(result)
    rows = comparison_table(report)
    widths = [max(len(row[place]) for row in rows) for place in range(len(_HEAD))]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    lines += ["", *(line for each in result.standings for line in _details(each, wording))]
    return as_text([*lines, *relation_sentences(report)])


def comparison_table(report: Mapping[str, Any]) -> list[tuple[str, ...]]:
    return [_HEAD, *map(_row, report["reasoners"])]


def _row(reasoner: Mapping[str, Any]) -> tuple[str, ...]:
    if reasoner["broken"]:
        return reasoner["name"], "", "broken", *[""] * (len(_HEAD) - 3)
    repair = reasoner["repair"]
    before, after = (
        f"{len(each['at_risk'])}{'' if each['clashes_complete'] else ' + clashes'}" for each in (reasoner, repair)
    )
    passed, size = f"{reasoner['passed']} of {reasoner['probes']}", counted(repair["axioms"], "axiom")
    inventions, seconds = str(len(reasoner["inventions"])), f"{reasoner['seconds']:.1f}"
    return reasoner["name"], reasoner["version"], passed, before, inventions, size, after, seconds


def _details(standing: Standing, wording: Wording) -> Iterator[str]:
    repair, unaided = standing.repair, standing.unaided
    if repair is None or unaided is None:
        yield from (f"{standing.name} is broken", *(f"  {line}" for line in standing.broken.split("\n")), "")
        return
    parts = {
        "can lose     ": sorted(map(wording.show.name, unaided.at_risk)),
        "after repair ": sorted(map(wording.show.name, repair.at_risk)),
        "seen to lose ": sorted(wording.show(loss.term) for loss in repair.losses),
        "invents from ": [" with ".join(map(wording.show, each.axioms)) for each in repair.inventions],
        "no guarantee ": list(repair.broken_assumptions),
    }
    if lines := [f"  {title}{some_of(items, 2 * MOST_SOURCES, ', ')}" for title, items in parts.items() if items]:
        yield from (standing.name, *lines, "")


def relation_sentences(report: Mapping[str, Any]) -> Iterator[str]:
    for each in report["relations"]:
        first, second = (report["reasoners"][each[place]]["name"] for place in ("first", "second"))
        match each["relation"]:
            case "equal":
                yield f"{first} and {second} pass the same probes."
            case "covers":
                yield f"{first} covers {second}, and passes {counted(each['only_first'], 'more probe')}."
            case _:
                counts = f"{counted(each['only_first'], 'probe')} that {second} fails, and fails {each['only_second']}"
                yield f"{first} and {second} differ: {first} passes {counts} that {second} passes."
