"""What a report shows, whatever its command and its format. Every string here is plain text."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from repairkit.logic.manchester import Manchester
from repairkit.logic.terms import RDF
from repairkit.probing.probes import NAMESPACE
from repairkit.reporting.lines import shortened
from repairkit.reporting.wording import variable_name

Report = Mapping[str, Any]
Outcome = Literal["passed", "failed", "skipped", "error"]
TYPE = RDF + "type"
MOST_SOURCES = 12
CLASHES = ""
"""Stands in the place of a term's IRI for what concerns clashes."""


@dataclass(frozen=True)
class Fact:
    subject: str
    predicate: str | None
    """None for a class fact."""
    target: str
    ends: tuple[str, str]
    """The subject and the target in full, since two individuals may have one short name."""

    def __str__(self) -> str:
        return f"{self.subject} {self.predicate or 'a'} {self.target}"


@dataclass(frozen=True)
class Example:
    given: tuple[Fact, ...]
    marked: Fact | None
    """None for a clash."""
    verb: str = "lost"

    @property
    def answer(self) -> str:
        return str(self.marked or "that this is inconsistent")


@dataclass(frozen=True)
class Item:
    title: str
    outcome: Outcome
    details: tuple[tuple[str, str], ...] = ()
    example: Example | None = None
    terms: tuple[str, ...] = ()
    """The IRIs of the heat map's rows that lead here."""
    tags: tuple[str, ...] = ()
    listing: str = ""

    @property
    def lines(self) -> list[tuple[str, str]]:
        if self.example is None:
            return list(self.details)
        given = [("and" if place else "given", str(fact)) for place, fact in enumerate(self.example.given)]
        return [*given, (self.example.verb, self.example.answer), *self.details]


@dataclass(frozen=True)
class Section:
    title: str
    items: Sequence[Item]


@dataclass(frozen=True)
class TableCell:
    text: str
    heat: int
    """0 for no loss, 1 for a risk alone, and up to 4."""


@dataclass(frozen=True)
class HeatMap:
    title: str
    caption: str
    columns: Sequence[str]
    rows: Sequence[tuple[str, str, Sequence[TableCell]]]
    """The IRI, the name and the cells of each term with any heat, hottest first."""
    cold: int
    """The number of other terms."""


@dataclass(frozen=True)
class Page:
    command: str
    subject: str
    sentence: str
    tone: Literal["good", "mixed", "bad"]
    table: Sequence[Sequence[str]]
    """Its first row is the head."""
    notes: Sequence[str]
    heat_map: HeatMap
    sections: Sequence[Section]
    """What a reader sees."""
    suites: Sequence[Section]
    """The same as tests, those that passed included."""
    bar: Sequence[tuple[Literal["good", "mixed", "bad"], int, str]] = ()
    """The parts of a whole: the tone, the size and the caption of each."""
    steps: Sequence[tuple[str, str]] = ()
    """What to type next, and what that does."""
    provisos: Sequence[str] = ()
    """The sentences that follow the first."""


class TermNames:
    def __init__(self, report: Report) -> None:
        self.terms: Mapping[str, str] = report["terms"]
        self._helpers: Mapping[str, str] = report.get("helpers", {})

    def __call__(self, node: str) -> str:
        if node in self.terms:
            return self.terms[node]
        if node in self._helpers:
            return f"helper: {self._helpers[node]}"
        if found := re.fullmatch(re.escape(NAMESPACE) + r"\d+:(\d+)", node):
            return variable_name(int(found[1]))
        if node.startswith('"'):
            return re.sub(r"\^\^<[^<>]*[#/]([^<>#/]+)>$", r"^^\1", node)
        if node.startswith("_:"):
            return node
        return Manchester().name(node) if node != CLASHES else "(inconsistent data)"

    def listed(self, iris: Iterable[str]) -> str:
        return ", ".join(sorted(map(self, iris)))

    def fact(self, fact: Sequence[str]) -> Fact:
        subject, predicate, target = fact
        return Fact(self(subject), None if predicate == TYPE else self(predicate), self(target), (subject, target))

    def example(self, probe: Report | None, key: str = "missed", verb: str = "lost") -> Example | None:
        if not probe or not (probe["given"] or probe[key]):
            return None
        return Example(tuple(map(self.fact, probe["given"])), probe[key] and self.fact(probe[key]), verb)

    def heat_map(
        self, caption: str, columns: Sequence[tuple[str, Mapping[str, TableCell]]], title: str = "Terms that lose facts"
    ) -> HeatMap:
        hot = {iri for _, cells in columns for iri, cell in cells.items() if cell.heat}
        rows = [(iri, self(iri), [cells.get(iri, TableCell("", 0)) for _, cells in columns]) for iri in hot]
        rows.sort(key=lambda row: (-sum(cell.heat for cell in row[2]), row[1], row[0]))
        return HeatMap(title, caption, [head for head, _ in columns], rows, len(self.terms.keys() - hot))


def because(axioms: Sequence[str]) -> tuple[tuple[str, str], ...]:
    return tuple(("and" if place else "because", axiom) for place, axiom in enumerate(shortened(axioms, MOST_SOURCES)))


def term_of(fact: Sequence[str] | None) -> str:
    return CLASHES if fact is None else fact[2] if fact[1] == TYPE else fact[1]


def risks(account: Report) -> dict[str, TableCell]:
    iris = [*account["at_risk"], *([] if account["clashes_complete"] else [CLASHES])]
    return dict.fromkeys(iris, TableCell("at risk", 1))


def share(part: int, whole: int) -> TableCell:
    return TableCell(f"{part} of {whole}", 4 if part == whole else 3 if 3 * part >= whole else 2)


def count(number: int) -> TableCell:
    return TableCell(str(number), 0 if number == 0 else 2 if number < 3 else 3 if number < 10 else 4)


def subject_of(report: Report) -> str:
    first, *rest = (re.split(r"[/\\]", name.rstrip("/"))[-1] for name in report["documents"])
    return f"{first} and {len(rest)} more" if rest else str(first)


def who(reasoner: Report) -> str:
    return f"{reasoner['name']} {reasoner['version']}".strip()


def invention_items(inventions: Iterable[Report], names: TermNames, tags: tuple[str, ...] = ()) -> list[Item]:
    return [
        Item("; ".join(each["axioms"]), "failed", example=names.example(each, "invented", "invented"), tags=tags)
        for each in inventions
    ]
