"""The page of a repair."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from repairkit.reporting.lines import cost_sentence, fitted
from repairkit.reporting.pages.page import (
    CLASHES,
    HeatMap,
    Item,
    Outcome,
    Page,
    Report,
    Section,
    TableCell,
    TermNames,
    because,
    invention_items,
    subject_of,
    term_of,
)
from repairkit.reporting.plain_words import plain_cause, plain_conditions, plain_reason


def repair_page(report: Report) -> Page:
    names, name, counts = TermNames(report), report["reasoner"]["name"], report["counts"]
    gaps = sorted(report["gaps"], key=lambda gap: -len(gap["at_risk"]))
    losses = sorted(report["losses"], key=lambda loss: len(loss["given"]))
    first = [
        Section("Queries", [_query(each, names) for each in report["queries"]]),
        Section("False facts", invention_items(report["inventions"], names)),
        Section("Facts that are still lost", [_loss(each, gaps, names) for each in losses]),
    ]
    losing, hiding = ([_gap(each, names) for each in gaps if bool(each["at_risk"]) is way] for way in (True, False))
    added = Section("Axioms of the repair", [_addition(each, names) for each in report["repair"]])
    cost, safe = report["cost"], len(names.terms.keys() - report["at_risk"])
    row = [str(counts["axioms"]), str(counts["rewriting"]), str(counts["repair"]), f"{safe} of {len(names.terms)}"]
    is_complete, (sentence, *provisos) = report["verdict"] == "complete", report["summary"]
    provisos += [f"{name} also derives false facts."] * bool(report["inventions"])
    verdict = Item(" ".join([sentence, *provisos]), "passed" if is_complete else "failed")
    return Page(
        command="repair",
        subject=subject_of(report),
        sentence=sentence,
        provisos=provisos,
        tone="good" if is_complete and not report["inventions"] else "mixed",
        table=[["axioms read", "rules probed", "axioms added", "terms guaranteed"], row],
        notes=[
            *(f"Condition: {fitted(each)[0]}." for each in plain_conditions(report["conditions"])),
            *(f"Warning: {warning}." for warning in report["warnings"]),
            *([f"Cost: {cost_sentence(name, cost['triples_with'] / cost['triples_without'])}."] if cost else []),
        ],
        heat_map=_heat_map(report, names),
        sections=[
            *first,
            Section("Axioms that put answers at risk", losing),
            Section("Axioms that data may break unnoticed", [replace(each, outcome="skipped") for each in hiding]),
            added,
            Section("Conditions, in full", [_condition(each) for each in report["conditions"]]),
        ],
        suites=[Section("Verdict", [verdict]), *first, Section("Gaps", [*losing, *hiding]), added],
        bar=[
            ("good", safe, "get every answer"),
            ("bad", len(names.terms.keys() & {each["term"] for each in losses}), "lose answers"),
            ("mixed", len(names.terms.keys() & report["undecided"]), "not decided"),
        ],
        steps=[(each["step"], each["effect"]) for each in report["next_steps"]],
    )


def _heat_map(report: Report, names: TermNames) -> HeatMap:
    """What is still lost is hottest, then what is not decided, and then what the repair has mended."""
    left = dict.fromkeys(report["undecided"], TableCell("not decided", 2))
    left |= {each["term"]: TableCell("loses answers", 4) for each in report["losses"]}
    left |= {} if report["clashes_complete"] else {CLASHES: TableCell("may go unnoticed", 2)}
    added = Counter(iri for each in report["repair"] if (iri := term_of(each["missed"])) not in report["helpers"])
    columns = [
        (f"{report['reasoner']['name']} with the repair", left),
        ("axioms added", {iri: TableCell(str(added[iri]), min(added[iri], 1)) for iri in (*left, *added)}),
    ]
    return names.heat_map("A ✓ means that the term gets every answer.", columns, "Terms at risk or repaired")


def _condition(condition: str) -> Item:
    return Item(fitted(plain_conditions([condition])[0])[0], "skipped", (("exactly", condition),))


def _query(query: Report, names: TermNames) -> Item:
    details = [
        ("through", names.listed(query["at_risk"])),
        ("because", "; ".join(query["beyond"])),
        ("not in the ontology", ", ".join(query["foreign"])),
    ]
    title = f"{query['query']}: {query['verdict'].replace('_', ' ')}"
    outcome: Outcome = "passed" if query["verdict"] == "guaranteed" else "failed"
    return Item(title, outcome, tuple(each for each in details if each[1]), terms=tuple(query["at_risk"]))


def _loss(loss: Report, gaps: Iterable[Report], names: TermNames) -> Item:
    cause = plain_cause(loss["reason"], [gap["reason"] for gap in gaps if loss["term"] in gap["at_risk"]])
    details = ("why", cause), *because(loss["because"])
    return Item(names.listed([loss["term"]]), "failed", details, names.example(loss), (loss["term"],))


def _gap(gap: Report, names: TermNames) -> Item:
    terms = *gap["at_risk"], *[CLASHES] * gap["hides_clashes"]
    details = [("why", plain_reason(gap["reason"])), ("rule", gap["rule"]), ("at risk", names.listed(gap["at_risk"]))]
    details += [("or" if place else "next", step) for place, step in enumerate(gap["next"])]
    title = "; ".join(gap["axioms"]) or "every axiom"
    return Item(title, "failed", tuple(each for each in details if each[1]), names.example(gap["example"]), terms)


def _addition(addition: Report, names: TermNames) -> Item:
    details = because(addition["because"])
    example = names.example(addition, verb="lost without it")
    return Item(addition["axiom"], "passed", details, example, (term_of(addition["missed"]),))
