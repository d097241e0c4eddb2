"""A repair in full, and a rewriting, as text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from repairkit.formats.loading.ontology import Ontology
from repairkit.logic.axioms import Axiom
from repairkit.probing.probes import Probe
from repairkit.repairing.result import Repair
from repairkit.repairing.rewrite import Rewritten
from repairkit.reporting.culprits import culprits
from repairkit.reporting.lines import MOST_SOURCES, MOST_TERMS, as_text, counted, some_of
from repairkit.reporting.next_steps import Step, unwanted_gaps
from repairkit.reporting.plain_words import plain_reason
from repairkit.reporting.summary import NOT_MINIMAL, Summary
from repairkit.reporting.wording import Wording
from repairkit.rewriting.completeness.behaviour import UNASKED
from repairkit.rewriting.result import Account, Gap, LostFact

MOST_GAPS = 20
ANY_ENGINE = "OWL 2 RL"


def repair_text(repair: Repair, last_line: str = "", first_steps: Sequence[Step] = ()) -> str:
    """Everything: each axiom, gap and example, and the conditions in their exact words."""
    summary = Summary(repair, first_steps)
    wording, lines = summary.wording, [*summary.lead(), ""]
    for each in repair.additions:
        lines += [wording.show(each.axiom), *summary.example(each.witness), *_because(each.because, wording), ""]
    for gap in unwanted_gaps(repair):
        first, *others = list(map(wording.show, gap.axioms)) or ["every axiom"]
        lines += [f"gap: {first}", *(f"     {each}" for each in others), *_cause(gap, wording)]
        lines += summary.example(Probe(gap.example)) if gap.example else ()
        lines += [f"  at risk {_at_risk(gap, wording)}", *_listed("next", summary.steps.of(gap)), ""]
    for loss in _shortest(repair):
        lines += [f"loses: {wording.show(loss.term)}", *summary.example(Probe(loss.example))]
        because = culprits(loss.example.because, loss.reason, loss.example.rule, ())
        lines += [*_because(because, wording), f"  why     {summary.cause(loss)}", ""]
    for invention in repair.inventions:
        lines.append(f"warning: {repair.reasoner} invents a fact from {'; '.join(map(wording.show, invention.axioms))}")
        lines += [*summary.example(invention.probe, "invents"), ""]
    queries = [line for query in repair.queries for line in summary.query(query)]
    caveats = list(_caveats(repair, repair.ontology, wording, len(repair.at_risk)))
    caveats += [f"Warning: {NOT_MINIMAL}"] * (not repair.is_minimal)
    hierarchy = [f"hierarchy: {wording.show(each)}" for each in repair.hierarchy or ()]
    lines += (row for each in (hierarchy, caveats, queries, [*summary.next_steps()]) if each for row in (*each, ""))
    return as_text([*lines, *summary.ending(last_line)])


def rewrite_text(rewritten: Rewritten) -> str:
    wording = Wording(rewritten.ontology, rewritten.labels)
    lines = [
        *map(wording.show, rewritten.added),
        *([""] if rewritten.added else []),
        *_gaps(rewritten, wording, ANY_ENGINE),
    ]
    lines += _losses(rewritten, wording, ANY_ENGINE)
    sizes = f"{counted(len(rewritten.kept), 'axiom')} kept and {len(rewritten.added)} added"
    claim = (
        "entail the same facts as the ontology, for any data" if rewritten.verdict == "complete" else "lose some facts"
    )
    caveats = (f"  {each}" for each in _caveats(rewritten, rewritten.ontology, wording))
    return as_text([*lines, f"{rewritten.verdict}: {sizes} {claim}.", *caveats])


def _because(axioms: Iterable[Axiom], wording: Wording) -> list[str]:
    return _listed("because", map(wording.show, axioms))


def _listed(heading: str, lines: Iterable[str]) -> list[str]:
    return [f"  {'' if place else heading:8}{each}" for place, each in enumerate(lines)]


def _cause(gap: Gap, wording: Wording) -> list[str]:
    return [f"  why     {plain_reason(gap.reason)}", *([f"  rule    {wording.rule(gap.rule)}"] if gap.rule else ())]


def probe_line(probe: Probe, reasoner: str, wording: Wording, verb: str = "misses") -> str:
    given, missed = probe.data()
    data, answer = " . ".join(map(wording.fact, given)), wording.fact(missed) if missed else "the clash"
    data = data or "no data"
    return f"  given   {data}        {reasoner} {verb}   {answer}"


def _gaps(account: Account, wording: Wording, reasoner: str) -> Iterator[str]:
    gaps = unwanted_gaps(account)
    shown = {loss.example for loss in _shortest(account)[:MOST_GAPS]}
    for gap in gaps[:MOST_GAPS]:
        yield f"gap: {some_of(list(map(wording.show, gap.axioms)), MOST_SOURCES, '; ') or 'every axiom'}"
        yield from _cause(gap, wording)
        if gap.example and gap.example not in shown:
            yield probe_line(Probe(gap.example), reasoner, wording)
        yield f"  at risk {_at_risk(gap, wording)}"
        yield ""
    if gaps[MOST_GAPS:]:
        yield from (f"… and {counted(len(gaps) - MOST_GAPS, 'more gap')}. --json lists them all.", "")


def _shortest(account: Account) -> list[LostFact]:
    losses = (loss for loss in account.losses if loss.reason != UNASKED)
    return sorted(losses, key=lambda loss: len(loss.example.rule.body))


def _losses(account: Account, wording: Wording, reasoner: str) -> Iterator[str]:
    losses = _shortest(account)
    for loss in losses[:MOST_GAPS]:
        yield f"loses: {wording.show(loss.term)}"
        yield probe_line(Probe(loss.example), reasoner, wording)
        yield f"  because {some_of(list(map(wording.show, loss.example.because)), MOST_SOURCES, '; ')}"
        yield from (f"  why     {plain_reason(loss.reason)}", "")
    if rest := losses[MOST_GAPS:]:
        yield from (f"… and {counted(len(rest), 'more term')} that lose a fact. --json lists them all.", "")


def _at_risk(gap: Gap, wording: Wording) -> str:
    names = some_of(sorted(map(wording.show, gap.at_risk)), MOST_SOURCES, ", ")
    return "; ".join(filter(None, [names, "noticing inconsistent data" if gap.hides_clashes else ""]))


def _caveats(account: Account, ontology: Ontology, wording: Wording, most: int = MOST_TERMS) -> Iterator[str]:
    shown = [loss.term.iri for loss in account.losses]
    for heading, iris in (("Still loses answers", shown), ("Not decided", account.undecided)):
        if iris:
            yield f"{heading}: {some_of(sorted(map(wording.show.name, iris)), most, ', ')}"
    if account.gaps:
        yield f"Inconsistent data {'is always noticed' if account.clashes_complete else 'may go unnoticed'}."
    yield from (f"Condition: {condition}" for condition in account.conditions)
    if ontology.not_understood:
        yield f"Warning: {counted(len(ontology.not_understood), 'statement')} not understood, each named as a gap"
    if account.gaps and account.oracle_time_outs:
        yield "Warning: HermiT ran out of time, so this result is not cached. A larger --oracle-timeout may show more"
    yield from (f"Warning: {warning}" for warning in account.warnings)
