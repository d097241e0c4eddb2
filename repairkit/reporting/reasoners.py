"""The installed adapters, and a reasoner's conformance, as text and as JSON."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

from rdflib import RDF, Graph
from rdflib.namespace import NamespaceManager

from repairkit.auditing.conformance.cases import PREFIXES
from repairkit.auditing.conformance.suite import CaseResult, Conformance
from repairkit.auditing.installed import Installed
from repairkit.formats.mapping.vocabulary import Triple
from repairkit.reporting.json_report import FORMAT, fact_json
from repairkit.reporting.lines import as_text


def installed_report(adapters: Sequence[Installed]) -> dict[str, Any]:
    return {"format": FORMAT, "command": "reasoners", "reasoners": list(map(asdict, adapters))}


def installed_text(adapters: Sequence[Installed]) -> str:
    width = max((len(each.name) for each in adapters), default=0)
    lines = []
    for each in adapters:
        notes = (each.problem or "").splitlines() if each.status in ("missing", "broken") else []
        first, *rest = [*notes, each.remedy or each.version or ""]
        lines.append(f"{each.name:{width}}  {each.status.replace('_', ' '):14}  {first}")
        lines += [" " * (width + 18) + line for line in rest]
    return as_text(lines)


def conformance_report(result: Conformance) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "command": "reasoners",
        "reasoner": {"name": result.reasoner, "version": result.reasoner_version},
        "counts": {
            "cases": len(result.cases),
            "near_misses": sum(case.is_near_miss for case in result.cases),
            "passed": len(result.passed),
            "missed": len(result.missed),
            "invented": len(result.invented),
        },
        "missed": list(map(_finding_json, result.missed)),
        "invented": list(map(_finding_json, result.invented)),
        "prefixes": PREFIXES,
    }


def _finding_json(finding: CaseResult) -> dict[str, Any]:
    case = finding.case
    return {
        "rule": case.rule,
        "case": case.title,
        "axioms": case.axioms,
        "data": list(map(fact_json, case.data)),
        "facts": list(map(fact_json, finding.facts)),
        "clash": finding.clash,
    }


def conformance_text(result: Conformance) -> str:
    names = NamespaceManager(Graph(), bind_namespaces="none")
    for prefix, iri in PREFIXES.items():
        names.bind(prefix, iri)
    kinds = {"misses": result.missed, "invents": result.invented}
    lines = [line for verb, findings in kinds.items() for each in findings for line in _finding(verb, each, names)]
    lines.append(
        f"{result.reasoner} {result.reasoner_version} passes {len(result.passed)} of {len(result.cases)} cases. "
        f"It misses something in {len(result.missed)}, and invents something in {len(result.invented)}."
    )
    for verb, findings in kinds.items():
        if rules := Counter(finding.case.rule for finding in findings):
            lines.append(f"  {verb:8} {', '.join(f'{rule} ({count})' for rule, count in rules.items())}")
    return as_text(lines)


def _finding(verb: str, finding: CaseResult, names: NamespaceManager) -> Iterator[str]:
    case = finding.case
    wrong = [*(_fact(fact, names) for fact in finding.facts), *(["a clash"] if finding.clash else [])]
    parts = {"axioms": case.axioms.splitlines(), "given": [_fact(fact, names) for fact in case.data], verb: wrong}
    yield case.name
    for heading, lines in parts.items():
        yield from (f"  {'' if place else heading:8} {line}" for place, line in enumerate(lines))
    yield ""


def _fact(fact: Triple, names: NamespaceManager) -> str:
    return " ".join("a" if node == RDF.type else node.n3(names) for node in fact)
