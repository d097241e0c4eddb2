"""The page of a comparison."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from repairkit.reporting.comparison import comparison_table, relation_sentences
from repairkit.reporting.lines import counted
from repairkit.reporting.pages.page import (
    CLASHES,
    Item,
    Page,
    Report,
    Section,
    TableCell,
    TermNames,
    because,
    invention_items,
    risks,
    share,
    subject_of,
)


def compare_page(report: Report) -> Page:
    names, everyone = TermNames(report), report["reasoners"]
    working = [each for each in everyone if not each["broken"]]
    probes = {each["id"]: _probe(each, names) for each in report["probes"]}
    failers: dict[str, list[str]] = {}
    for each in working:
        for key in each["failed"]:
            failers.setdefault(key, []).append(each["name"])
    missed = [replace(probes[key], outcome="failed", tags=tuple(who)) for key, who in failers.items()]
    caption = "The probes that each reasoner fails with no repair. A term is at risk if it depends on one that fails."
    return Page(
        command="compare",
        subject=subject_of(report),
        sentence=_sentence(working, len(everyone) - len(working), len(probes)),
        tone="bad" if len(working) < len(everyone) else "mixed" if missed else "good",
        table=comparison_table(report),
        notes=list(relation_sentences(report)),
        heat_map=names.heat_map(caption, [(each["name"], _cells(each, probes)) for each in working]),
        sections=[
            Section("Broken reasoners", [item for each in everyone for item in _faults(each)]),
            Section("False facts", [i for r in working for i in invention_items(r["inventions"], names, (r["name"],))]),
            Section("Failed probes", sorted(missed, key=lambda item: (-len(item.tags), item.title))),
        ],
        suites=[Section(each["name"], _tests(each, probes, names)) for each in everyone],
    )


def _sentence(working: Sequence[Report], broken: int, probes: int) -> str:
    if not working:
        return "No reasoner finished."
    most = max(each["passed"] for each in working)
    *others, last = (each["name"] for each in working if each["passed"] == most)
    leaders = f"{', '.join(others)} and {last} lose least: they pass" if others else f"{last} loses least: it passes"
    rest = f" {counted(broken, 'reasoner')} broke." if broken else ""
    return f"{leaders} {most} of {counted(probes, 'probe')} with no repair.{rest}"


def _probe(probe: Report, names: TermNames) -> Item:
    details = because(probe["because"])
    return Item(probe["rule"], "passed", details, names.example(probe), (probe["term"] or CLASHES,))


def _cells(reasoner: Report, probes: dict[str, Item]) -> dict[str, TableCell]:
    totals = Counter(item.terms[0] for item in probes.values())
    failed = Counter(probes[key].terms[0] for key in reasoner["failed"])
    return risks(reasoner) | {iri: share(number, totals[iri]) for iri, number in failed.items()}


def _faults(reasoner: Report) -> list[Item]:
    name = reasoner["name"]
    if reasoner["broken"]:
        return [Item(f"{name} is broken", "error", listing=reasoner["broken"])]
    return [Item(f"The guarantee does not hold for {name}: {how}", "failed") for how in reasoner["broken_assumptions"]]


def _tests(reasoner: Report, probes: dict[str, Item], names: TermNames) -> list[Item]:
    if reasoner["broken"]:
        return _faults(reasoner)
    failed = set(reasoner["failed"])
    tests = [replace(item, outcome="failed") if key in failed else item for key, item in probes.items()]
    return [*_faults(reasoner), *invention_items(reasoner["inventions"], names), *tests]
