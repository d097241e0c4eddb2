"""The page of a gate."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from repairkit.reporting.lines import counted
from repairkit.reporting.pages.page import (
    CLASHES,
    Item,
    Outcome,
    Page,
    Report,
    Section,
    TableCell,
    TermNames,
    because,
    count,
    share,
    subject_of,
    who,
)


def gate_page(report: Report) -> Page:
    names, counts, old = TermNames(report), report["counts"], report["baseline"]

    def section(title: str, key: str, outcome: Outcome) -> Section:
        listed = (each for each in report[key] if key != "known" or each not in report["new"])
        return Section(title, [_finding(each, outcome, names) for each in listed])

    sections = [
        section("Regressions", "regressions", "failed"),
        section("Improvements", "improvements", "passed"),
        section("New with this release of repairkit", "new", "skipped"),
        section("Known from the baseline" if old else "Losses that do not fail the gate", "known", "skipped"),
    ]
    totals = Counter(each["term"] or CLASHES for each in report["probes"])
    failed = Counter(each["term"] or CLASHES for each in report["probes"] if not each["passed"])
    now = _risks([*report["regressions"], *report["known"]]) | {iri: share(n, totals[iri]) for iri, n in failed.items()}
    new = Counter(each["term"] or CLASHES for each in report["regressions"] if each["kind"] == "probe")
    columns = [
        (f"{report['reasoner']['name']} fails", now),
        ("regressions", _risks(report["regressions"]) | {iri: count(number) for iri, number in new.items()}),
    ]
    sizes = (str(len(report[key])) for key in ("regressions", "improvements", "known"))
    return Page(
        command="gate",
        subject=subject_of(report),
        sentence=_sentence(report),
        tone="good" if report["passed"] else "bad",
        table=[
            ["reasoner", "probes passed", "regressions", "improvements", "known"],
            [who(report["reasoner"]), f"{counts['passed']} of {counts['probes']}", *sizes],
        ],
        notes=[f"The baseline was made with {who(old['reasoner'])}."] if old else [],
        heat_map=names.heat_map("The probes that fail, by the term that loses facts.", columns),
        sections=sections,
        suites=[
            *sections,
            Section("Probes", [Item(one["rule"], "passed") for one in report["probes"] if one["passed"]]),
        ],
    )


def _sentence(report: Report) -> str:
    reasoner, number = who(report["reasoner"]), len(report["regressions"])
    if report["passed"]:
        nothing = "that it did not lose in the baseline" if report["baseline"] else "that fails the gate"
        return f"The gate passes: {reasoner} loses nothing {nothing}."
    if report["baseline"]:
        return f"The gate fails: {reasoner} has {counted(number, 'regression')} since the baseline."
    return f"The gate fails: {reasoner} has {counted(number, 'finding')} to mend."


def _risks(findings: Iterable[Report]) -> dict[str, TableCell]:
    return {each["term"] or CLASHES: TableCell("at risk", 1) for each in findings if each["kind"] == "at_risk"}


def _finding(finding: Report, outcome: Outcome, names: TermNames) -> Item:
    kind = finding["kind"]
    verb = "invented" if kind == "invention" else "no longer lost" if outcome == "passed" else "lost"
    return Item(
        title=finding["summary"],
        outcome=outcome,
        details=because(finding["because"]),
        example=names.example(finding, verb=verb),
        terms=(finding["term"] or CLASHES,) if kind in ("probe", "at_risk") else (),
        tags=tuple(f"the {cause} changed" for cause in finding["causes"]),
        listing=finding["reproducer"] or "",
    )
