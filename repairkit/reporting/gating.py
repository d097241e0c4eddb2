"""The outcome of a gate as text and as JSON."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from repairkit.auditing.gate import checks
from repairkit.auditing.gate.job import Finding, Gate
from repairkit.formats.syntax.serialising import serialiser_for
from repairkit.reporting.json_report import heading, probe_json, rule_json
from repairkit.reporting.lines import MOST_SOURCES, as_text, counted, some_of
from repairkit.reporting.terminal import MOST_GAPS, probe_line
from repairkit.reporting.wording import Wording

MOST_SHOWN_WHOLE = 3


def gate_report(result: Gate) -> dict[str, Any]:
    wording, old = Wording(result.ontology, result.labels), result.baseline
    probes = [
        {"id": key, **rule_json(check.probe.rule, wording), "passed": check.holds}
        for key, check in result.checks.items()
        if check.kind == checks.PROBE and check.probe
    ]
    return {
        **heading("gate", result.ontology, wording),
        "passed": result.passed,
        "reasoner": {"name": result.reasoner, "version": result.reasoner_version},
        "baseline": old and {"reasoner": {"name": old.reasoner, "version": old.version}},
        "regressions": [_finding(each, wording) for each in result.regressions],
        "improvements": [_finding(each, wording) for each in result.improvements],
        "known": [_finding(each, wording) for each in result.known],
        "new": [_finding(each, wording) for each in result.new],
        "oracle_time_outs": result.oracle_time_outs,
        "counts": {"probes": len(probes), "passed": sum(bool(each["passed"]) for each in probes)},
        "probes": probes,
    }


def _finding(finding: Finding, wording: Wording) -> dict[str, Any]:
    check = finding.check
    term = rule_json(check.probe.rule, wording)["term"] if check.probe else check.term and check.term.iri
    return {
        "id": finding.id,
        "kind": check.kind,
        "summary": _summary(check, wording),
        "causes": list(finding.causes),
        "term": term,
        "because": list(map(wording.show, check.axioms)),
        **(probe_json(check.probe) if check.probe else {"given": [], "missed": None}),
        "reproducer": _turtle(finding),
    }


def _turtle(finding: Finding) -> str | None:
    return None if finding.reproducer is None else serialiser_for(Path("bug.ttl"))(finding.reproducer).decode()


def _summary(check: checks.Check, wording: Wording) -> str:
    axioms = check.text or some_of(list(map(wording.show, check.axioms)), MOST_SOURCES, "; ")
    match check.kind:
        case checks.PROBE if check.probe:
            return wording.rule(check.probe.rule)
        case checks.AT_RISK:
            return (
                f"at risk for any rule reasoner: {wording.show(check.term) if check.term else check.text or 'clashes'}"
            )
        case checks.UNSOUND:
            return f"the ontology is not shown to entail this axiom of the repair: {axioms}"
        case checks.INVENTION:
            return f"false facts from {axioms}"
        case checks.ASSUMPTION:
            return f"the guarantee does not hold: {check.text}"
    return check.text


def gate_text(result: Gate) -> str:
    wording = Wording(result.ontology, result.labels)
    lines: list[str] = []
    for place, finding in enumerate(result.regressions[:MOST_GAPS]):
        lines += _regression(finding, result, wording, place < MOST_SHOWN_WHOLE)
    lines += (f"improved: {_summary(each.check, wording)}" for each in result.improvements[:MOST_GAPS])
    lines += (f"new: {_summary(each.check, wording)}" for each in result.new[:MOST_GAPS])
    if rest := sum(len(each[MOST_GAPS:]) for each in (result.regressions, result.improvements, result.new)):
        lines.append(f"… and {rest} more. --json lists them all.")
    return as_text([*lines, *_conclusion(result)])


def _regression(finding: Finding, result: Gate, wording: Wording, is_whole: bool) -> Iterator[str]:
    check = finding.check
    yield f"failed: {_summary(check, wording)}"
    if finding.causes:
        yield f"  changed {' and '.join(f'the {cause}' for cause in finding.causes)}"
    if check.probe:
        yield probe_line(check.probe, result.reasoner, wording, "misses" if check.kind == checks.PROBE else "invents")
    if check.kind in (checks.PROBE, checks.AT_RISK):
        yield f"  because {some_of(list(map(wording.show, check.axioms)), MOST_SOURCES, '; ')}"
    if is_whole and (turtle := _turtle(finding)):
        yield from ("  to reproduce it:", *(f"    {line}" for line in turtle.split("\n") if line.strip()))
    yield ""


def _conclusion(result: Gate) -> Iterator[str]:
    probes = [check.holds for check in result.checks.values() if check.kind == checks.PROBE]
    score = f"{result.reasoner} {result.reasoner_version} passes {sum(probes)} of {counted(len(probes), 'probe')}."
    yield f"{'passed' if result.passed else 'failed'}: {score}"
    if result.oracle_time_outs:
        yield "  HermiT ran out of time, so this result is not cached. A larger --oracle-timeout may prove more axioms."
    if any(not (each.check.is_undecided and result.oracle_time_outs) for each in result.new):
        advice = "--update records them" if result.baseline else "repair again to mend them"
        yield f"  This repairkit release adds {counted(len(result.new), 'finding')}. None fails the gate; {advice}."
    if old := result.baseline:
        changes = (
            f"{counted(len(result.regressions), 'regression')} and {counted(len(result.improvements), 'improvement')}"
        )
        advice = " --update accepts them." if result.regressions or result.improvements else ""
        yield f"  {changes} since the baseline, made with {old.reasoner} {old.version}.{advice}"
    elif not result.passed:
        yield "  Run `repairkit repair` for a new repair, and give it with --repair."
    elif (others := len(result.known) - len(result.new)) and result.current is None:
        yield f"  No repair could mend {counted(others, 'other finding')}. --json lists them."
