"""The page of a verification."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from repairkit.reporting.lines import MOST_SOURCES, counted, shortened, some_of
from repairkit.reporting.pages.page import (
    Example,
    Item,
    Outcome,
    Page,
    Report,
    Section,
    TableCell,
    TermNames,
    count,
    subject_of,
    term_of,
    who,
)

MOST_FACTS = 50


def verify_page(report: Report) -> Page:
    names, name, counts = TermNames(report), report["reasoner"]["name"], report["counts"]
    runs = [(f"{name} alone", report["without_repair"]), (f"{name} with the repair", report)]
    runs = runs if report["without_repair"] else [(name, report)]
    sections = [
        Section(
            "Inconsistency", [Item(each, "failed" if report["missed_clash"] else "passed") for each in report["clash"]]
        ),
        Section("Missed facts", _by_term(report["missed"], "lost", "failed", names)),
        Section("False facts", _by_term(report["invented"], "invented", "failed", names)),
        Section("Recovered by the repair", _by_term(report["recovered"], "lost without it", "passed", names)),
    ]
    sentence, ill_typed = _sentence(report), [str(names.fact(each)) for each in report["ill_typed"]]
    has_finding = report["verdict"] == "failed"
    outcome: Outcome = "failed" if has_finding else "error" if report["verdict"] == "inconclusive" else "passed"
    checked = f"{counts['checked']} of {counts['individuals']}"
    rows = [
        [title, checked, str(counts["entailed"]), str(len(run["missed"])), str(len(run["invented"]))]
        for title, run in runs
    ]
    return Page(
        command="verify",
        subject=subject_of(report),
        sentence=sentence,
        tone="bad" if has_finding else "good" if outcome == "passed" else "mixed",
        table=[["reasoner", "individuals checked", "facts entailed", "missed", "invented"], *rows],
        notes=[
            *report["unchecked"],
            *(f"Not in the ontology: {iri}" for iri in report["unknown_terms"]),
            *(f"{each['file']} is skipped: {each['reason']}" for each in report["skipped_files"]),
            *(f"Ill-typed: {each}" for each in shortened(ill_typed, MOST_SOURCES)),
        ],
        heat_map=names.heat_map("The facts that are missed.", [(title, _cells(run["missed"])) for title, run in runs]),
        sections=sections,
        suites=[Section("Verdict", [Item(sentence, outcome)]), *sections],
    )


def _sentence(report: Report) -> str:
    reasoner, counts = who(report["reasoner"]), report["counts"]
    start = f"On this data{', with the repair' if report['without_repair'] else ''}, {reasoner}"
    if report["consistent"] is False:
        return f"{start} {'misses' if report['missed_clash'] else 'finds'} that the data is inconsistent."
    clash = " reports a clash that is none," if report["false_clash"] else ""
    caveat = " Not all of the data was checked." if report["sampled"] or report["unchecked"] else ""
    facts = f"misses {counts['missed']} of {counted(counts['entailed'], 'entailed fact')}"
    return f"{start}{clash} {facts}, and invents {counts['invented']}.{caveat}"


def _cells(facts: Iterable[Sequence[str]]) -> dict[str, TableCell]:
    return {iri: count(number) for iri, number in Counter(map(term_of, facts)).items()}


def _by_term(facts: Iterable[Sequence[str]], verb: str, outcome: Outcome, names: TermNames) -> list[Item]:
    groups: dict[str, list[Sequence[str]]] = {}
    for fact in facts:
        groups.setdefault(term_of(fact), []).append(fact)
    items = []
    for iri, (first, *rest) in sorted(groups.items(), key=lambda group: (-len(group[1]), group[0])):
        details = (("also", some_of([str(names.fact(each)) for each in rest], MOST_FACTS, " . ")),) if rest else ()
        title = f"{names(iri)}: {counted(1 + len(rest), 'fact')}"
        items.append(Item(title, outcome, details, Example((), names.fact(first), verb), (iri,)))
    return items
