"""A repair on one screen: what is safe, what is not, and what to do next."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from repairkit.logic import axioms as ax
from repairkit.logic import terms
from repairkit.logic.rules import Rule
from repairkit.probing.probes import Probe
from repairkit.repairing.queries import QueryVerdict
from repairkit.repairing.result import Repair
from repairkit.reporting.culprits import culprits, is_about_datatypes
from repairkit.reporting.lines import (
    MOST_SOURCES,
    MOST_TERMS,
    WIDTH,
    as_text,
    cost_sentence,
    counted,
    fitted,
    printable,
    shortened,
    some_of,
)
from repairkit.reporting.next_steps import NextSteps, Step, unwanted_gaps
from repairkit.reporting.plain_words import plain_cause, plain_conditions, plain_reason
from repairkit.reporting.wording import Wording
from repairkit.rewriting.completeness.between_bounds import NOT_HORN
from repairkit.rewriting.result import Consequence, Gap, LostFact

MOST_LINES = 50
NOT_MINIMAL = "the axioms were too many to take away one by one, so a few may be needless"


@dataclass(frozen=True)
class _Detail:
    axioms: bool
    axiom_examples: bool
    loss_examples: int
    items: int
    """Of each list."""
    rows: int = 3
    """For a line that is too long."""


_DETAILS = (
    *(_Detail(True, True, MOST_LINES, MOST_LINES), _Detail(True, False, MOST_LINES, MOST_LINES)),
    *(_Detail(True, False, 1, 6), _Detail(True, False, 0, 6), _Detail(True, False, 0, 3)),
    _Detail(True, False, 0, 3, rows=1),
    *(_Detail(False, False, 1, 6), _Detail(False, False, 1, 4), _Detail(False, False, 0, 4)),
    *(_Detail(False, False, 0, 3), *(_Detail(False, False, 0, items, rows=1) for items in (3, 2, 1, 0))),
)
"""The first that fits is shown."""


def summary_text(repair: Repair, last_line: str = "", first_steps: Sequence[Step] = ()) -> str:
    summary = Summary(repair, first_steps)
    for detail in _DETAILS:
        lines = [row for line in summary.lines(detail, last_line) for row in fitted(printable(line), detail.rows)]
        if len(lines) <= MOST_LINES:
            break
    return as_text(lines)


class Summary:
    def __init__(self, repair: Repair, first_steps: Sequence[Step] = ()) -> None:
        self._repair, self.wording = repair, Wording(repair.ontology, repair.labels)
        self._gaps, self.steps = unwanted_gaps(repair), NextSteps(repair, self.wording)
        self._next = [*first_steps, *self.steps]
        self._blamed = {axiom for gap in self._gaps for axiom in gap.axioms}

    def lines(self, detail: _Detail, last_line: str) -> list[str]:
        sections = (
            self.lead(),
            self._queries(detail),
            self._additions(detail),
            self._losses(detail),
            self._undecided(detail),
            self._unnoticed(detail),
            self._caveats(detail),
            self.next_steps(),
            self.ending(last_line),
        )
        return [line for each in map(list, sections) if each for line in ("", *each)][1:]

    def lead(self) -> Iterator[str]:
        repair, who = self._repair, f"{self._repair.reasoner} {self._repair.reasoner_version}"
        if repair.broken_assumptions:
            yield f"Nothing is safe: the guarantee does not hold for {who}: {'; '.join(repair.broken_assumptions)}."
            return
        own = {each.iri for each in repair.ontology.signature if isinstance(each, terms.Term) and not each.is_builtin}
        own = {each for each in own if not each.startswith(terms.HELPER_NAMESPACE)}
        safe = len(own.difference(repair.at_risk))
        added = f"With {counted(len(repair.additions), 'axiom')} added" if repair.additions else "As it is"
        within = "" if repair.vocabulary is None else "uses only the terms in yours and "
        data = (
            f"consistent data that {within}meets the conditions below" if repair.conditions else "any consistent data"
        )
        yield f"{added}, {who} finds every fact about individuals{_share(safe, len(own))}, on {data}."
        if not own:
            yield "The ontology has no classes or properties: is this the file that you meant?"
        others = [f"The other {'one is' if len(own) == safe + 1 else f'{len(own) - safe} are'} at risk."]
        equal = [f"{repair.reasoner} can miss that two names are one thing (owl:sameAs)."]
        if risks := others * (0 < safe < len(own)) + equal * (terms.SAME_AS.iri in repair.at_risk):
            yield " ".join(risks)
        if repair.queries:
            yield "The repair holds only what the queries need."
        yield from self._clashes()

    def next_steps(self) -> Iterator[str]:
        if self._next:
            yield "Next"
            yield from (f"  {step:18} {effect}" for step, effect in self._next)

    def ending(self, last_line: str) -> Iterator[str]:
        if cost := self._repair.cost:
            yield f"Cost: {cost_sentence(self._repair.reasoner, cost.growth, cost.slowdown)}."
        is_minor = self._repair.answers_complete and not self._repair.clashes_complete
        why = ". Every answer is guaranteed, but inconsistent data may go unnoticed" if is_minor else ""
        yield f"Verdict: {self._repair.verdict}{why}. {last_line}".rstrip()

    def query(self, query: QueryVerdict) -> Iterator[str]:
        yield f"{query.name}: {query.verdict.replace('_', ' ')}"
        if query.at_risk:
            yield self._names("  through  ", query.at_risk)
        yield from (f"  because  {reason}" for reason in query.beyond)
        if query.foreign:
            yield f"  not in the ontology  {some_of([f'<{iri}>' for iri in query.foreign], MOST_SOURCES, ', ')}"

    def example(self, probe: Probe, verb: str = "misses") -> Iterator[str]:
        given, missed = probe.data()
        facts = list(map(self.wording.fact, given)) or ["no data"]
        yield from (f"  {'' if place else 'given':8}{fact}" for place, fact in enumerate(facts))
        yield f"  {verb:8}{self.wording.fact(missed) if missed else 'that this is inconsistent'}"

    def cause(self, loss: LostFact) -> str:
        return plain_cause(loss.reason, {gap.reason for gap in self._gaps if loss.term in gap.at_risk})

    def _clashes(self) -> Iterator[str]:
        if self._repair.clashes_complete:
            yield f"{self._repair.reasoner} notices all inconsistent data."
            return
        hiding = [gap for gap in self._gaps if gap.hides_clashes]
        typed = [gap for gap in hiding if is_about_datatypes(gap)]
        if not (self._repair.seeks_clashes and hiding) or self._repair.queries:
            yield "Inconsistent data may go unnoticed, since the axioms for that were left out as you asked."
            return
        if axioms := self._contradicted:
            yield f"Inconsistent data may go unnoticed ({counted(len(axioms), 'axiom')})."
        elif len(typed) < len(hiding):
            yield "Inconsistent data may go unnoticed."
        if typed:
            found = {each for gap in typed for axiom in gap.axioms for each in axiom.signature}
            size = sum(isinstance(each, terms.DataProperty) for each in found)
            where = f"{size} propert{'y' if size == 1 else 'ies'}"
            yield f"A value of the wrong datatype may {'also ' * (len(typed) < len(hiding))}go unnoticed ({where})."

    def _queries(self, detail: _Detail) -> Iterator[str]:
        queries = sorted(self._repair.queries, key=lambda each: each.verdict == "guaranteed")
        if len(queries) > detail.items:
            yield f"{sum(each.verdict == 'guaranteed' for each in queries)} of {len(queries)} queries are guaranteed."
        for each in queries[: detail.items]:
            yield from list(self.query(each))[: detail.items + 1]

    def _additions(self, detail: _Detail) -> Iterator[str]:
        additions, hierarchy = self._repair.additions, self._repair.hierarchy
        if additions and detail.axioms:
            yield "Added, each with a fact that is missed without it" if detail.axiom_examples else "Added"
            for each in additions:
                yield f"  {self.wording.show(each.axiom)}"
                yield from (f"  {line}" for line in (self.example(each.witness) if detail.axiom_examples else ()))
        if hierarchy is not None:
            yield f"For the hierarchy, {counted(len(hierarchy), 'subclass or subproperty triple')} added too."

    def _losses(self, detail: _Detail) -> Iterator[str]:
        blocks: dict[tuple[str, ax.Axiom | None], list[LostFact]] = defaultdict(list)
        unwanted = {term for gap in self._gaps for term in gap.at_risk}
        for loss in sorted(self._repair.losses, key=lambda loss: len(loss.example.rule.body)):
            if loss.term in unwanted:
                axiom = self._culprit(loss.example.because, loss.reason, loss.example.rule)
                blocks[self.cause(loss), axiom].append(loss)
        if not blocks:
            return
        yield f"Still loses answers ({_how_many([loss.term.iri for its in blocks.values() for loss in its])})"
        widest = sorted(blocks, key=lambda key: -len(blocks[key]))
        shown, causes = widest[: detail.items], list(dict.fromkeys(cause for cause, _ in widest[: detail.items]))
        for cause in causes:
            yield f"  Because {cause}"
            for key in (each for each in shown if each[0] == cause):
                yield from self._block(key[1], blocks[key], shown.index(key) < detail.loss_examples)
        if rest := [loss.term.iri for key in widest[detail.items :] for loss in blocks[key]]:
            yield self._names("  Through other axioms: " if shown else "  ", rest)

    def _block(self, axiom: ax.Axiom | None, losses: Sequence[LostFact], with_example: bool) -> Iterator[str]:
        """If the axiom names none of the terms, a second one shows how it bears on them."""
        yield self._names("    ", [each.term.iri for each in losses])
        loss = next((each for each in losses if axiom and each.term in axiom.signature), losses[0])
        if axiom:
            naming = (each for each in loss.example.because if loss.term in each.signature - axiom.signature)
            *shown, last = map(self.wording.show, filter(None, [axiom, self._culprit(naming, "", loss.example.rule)]))
            rest = len(loss.example.because) - len(shown) - 1
            last += f"  (with {counted(rest, 'more axiom')})" if rest else ""
            yield from (f"      {'and' if place else 'axiom':8}{each}" for place, each in enumerate([*shown, last]))
        yield from (f"    {line}" for line in (self.example(Probe(loss.example)) if with_example else ()))

    def _undecided(self, detail: _Detail) -> Iterator[str]:
        undecided = {term.iri for gap in self._gaps for term in gap.at_risk}.intersection(self._repair.undecided)
        if not undecided or self._repair.broken_assumptions:
            return
        yield f"Not decided ({_how_many(undecided)}): no lost answer was found, but none is ruled out"
        yield self._names("  ", undecided)
        causes: dict[str, list[Gap]] = defaultdict(list)
        for gap in self._gaps:
            if any(term.iri in undecided for term in gap.at_risk):
                causes[plain_reason(gap.reason)].append(gap)
        for cause, gaps in list(causes.items())[: detail.items // 2]:
            yield f"  Because {cause}"
            if axioms := list(dict.fromkeys(filter(None, (self._culprit(e.axioms, e.reason, e.rule) for e in gaps)))):
                more = f"(one of {len(axioms)} such axioms) " if axioms[1:] else ""
                yield f"      axiom   {more}{self.wording.show(axioms[0])}"

    def _unnoticed(self, detail: _Detail) -> Iterator[str]:
        """Only where no answer is at risk, since those come first."""
        repair, most = self._repair, min(detail.items // 2, MOST_SOURCES // 2)
        if not (most and repair.answers_complete and self._contradicted) or repair.queries:
            return
        yield "Axioms that data can break unnoticed"
        for place, (axiom, example) in enumerate(list(self._contradicted.items())[:most]):
            yield f"  {self.wording.show(axiom)}"
            if example and place < min(detail.loss_examples, 1):
                yield from (f"  {line}" for line in self.example(Probe(example)))
        if len(self._contradicted) > most:
            yield f"  … {len(self._contradicted) - most} more"
        choices = {axiom for gap in self._gaps if gap.reason == NOT_HORN for axiom in gap.axioms}
        if choices.intersection(list(self._contradicted)[:most]):
            yield "  Data breaks an axiom that offers a choice if its other facts rule out every case."

    @cached_property
    def _contradicted(self) -> dict[ax.Axiom, Consequence | None]:
        """The axioms that data can break unnoticed, other than by a datatype. The simplest come first."""
        hiding = (gap for gap in self._gaps if gap.hides_clashes and not is_about_datatypes(gap))
        found: dict[ax.Axiom, Consequence | None] = {}
        for gap in sorted(hiding, key=lambda gap: (gap.example is None, sum(len(e.text) for e in gap.axioms))):
            if axiom := self._culprit(gap.axioms, gap.reason, gap.rule):
                found.setdefault(axiom, gap.example)
        return found

    def _culprit(self, axioms: Iterable[ax.Axiom], reason: str, rule: Rule | None) -> ax.Axiom | None:
        return next(iter(culprits(axioms, reason, rule, self._blamed)), None)

    def _caveats(self, detail: _Detail) -> Iterator[str]:
        repair = self._repair
        if conditions := plain_conditions(repair.conditions):
            yield "Conditions"
            yield from (f"  {each}" for each in shortened(conditions, max(detail.items, 2)))
        warnings = list(repair.warnings)
        if unread := repair.ontology.not_understood:
            warnings.insert(
                0, f"{counted(len(unread), 'statement')} not understood, such as {self.wording.show(unread[0])}"
            )
        if repair.inventions:
            axioms = some_of(
                [self.wording.show(a) for each in repair.inventions for a in each.axioms], MOST_SOURCES, "; "
            )
            warnings.insert(0, f"{repair.reasoner} also derives false facts, from {axioms}")
        if not repair.is_minimal:
            warnings.append(NOT_MINIMAL)
        yield from (f"Warning: {each}" for each in shortened(warnings, max(detail.items, 2)))

    def _names(self, start: str, iris: Iterable[str]) -> str:
        """As many as a line has room for."""
        names = sorted(map(self.wording.show.name, iris))
        lines = [start + some_of(names, most, ", ") for most in range(2 * MOST_TERMS, 0, -1)]
        return next((each for each in lines if len(each) <= WIDTH), lines[-1])


def _share(safe: int, total: int) -> str:
    if total == 0:
        return ""
    if safe < total:
        return f" for {safe} of {total} classes and properties"
    return " for the one class or property" if total == 1 else f" for all {total} classes and properties"


def _how_many(iris: Collection[str]) -> str:
    """owl:sameAs is none of the ontology's classes and properties."""
    if terms.SAME_AS.iri not in iris:
        return counted(len(iris), "term")
    return f"{counted(len(iris) - 1, 'term')}, and owl:sameAs" if len(iris) > 1 else "owl:sameAs"
