"""Results as JSON objects. Terms are full IRIs, and a fact is [subject, predicate, object]."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import Any

from rdflib import Literal

from repairkit.formats.loading.ontology import Ontology
from repairkit.formats.mapping.vocabulary import Triple
from repairkit.formats.mapping.write_axioms import write_axiom
from repairkit.formats.syntax.new_terms import is_new_term, spell_new
from repairkit.logic.axioms import Axiom
from repairkit.logic.rules import Rule
from repairkit.logic.terms import HELPER_NAMESPACE, Term
from repairkit.probing.probes import Probe
from repairkit.repairing.behaviour.inventions import Invention
from repairkit.repairing.cost import Cost
from repairkit.repairing.result import Addition, Repair
from repairkit.repairing.rewrite import Rewritten
from repairkit.reporting.culprits import culprits
from repairkit.reporting.summary import Summary
from repairkit.reporting.wording import Wording
from repairkit.rewriting.result import Account

FORMAT = 1


def to_text(report: dict[str, Any]) -> str:
    return json.dumps(report, indent=2) + "\n"


def heading(command: str, ontology: Ontology, wording: Wording) -> dict[str, Any]:
    """What every report begins with. `terms` has the name that each class and property is shown by."""
    terms = sorted(each.iri for each in ontology.signature if isinstance(each, Term) and not each.is_builtin)
    return {
        "format": FORMAT,
        "command": command,
        "documents": [document.name for document in ontology.documents],
        "terms": {iri: wording.show.name(iri) for iri in terms if not iri.startswith(HELPER_NAMESPACE)},
    }


def repair_report(repair: Repair) -> dict[str, Any]:
    summary = Summary(repair)
    wording, account = summary.wording, _account(repair, summary.wording)
    for gap, entry in zip(repair.gaps, account["gaps"], strict=True):
        entry["next"] = summary.steps.of(gap)
    return {
        **heading("repair", repair.ontology, wording),
        "summary": list(summary.lead()),
        **account,
        "reasoner": {"name": repair.reasoner, "version": repair.reasoner_version},
        "counts": {
            "axioms": len(repair.ontology.axioms),
            "not_understood": len(repair.ontology.not_understood),
            "rewriting": repair.rules,
            "repair": len(repair.additions),
            "helpers": len(repair.helpers),
            "reasoner_runs": repair.reasoner_runs,
        },
        "repair": [_addition(addition, wording) for addition in repair.additions],
        "answers_complete": repair.answers_complete,
        "next_steps": [{"step": step, "effect": effect} for step, effect in summary.steps],
        "hierarchy": None if repair.hierarchy is None else _triples(repair.hierarchy),
        "minimal": repair.is_minimal,
        "vocabulary": repair.vocabulary and list(repair.vocabulary),
        "cost": _cost(repair.cost),
        "helpers": dict(repair.helpers),
        "broken_assumptions": list(repair.broken_assumptions),
        "inventions": [invention_json(each, wording) for each in repair.inventions],
        "queries": [
            {
                "query": each.name,
                "verdict": each.verdict,
                "at_risk": list(each.at_risk),
                "undecided": [iri for iri in repair.undecided if iri in each.at_risk],
                "beyond": list(each.beyond),
                "foreign": list(each.foreign),
            }
            for each in repair.queries
        ],
    }


def _triples(axioms: Iterable[Axiom]) -> list[list[str]]:
    return [fact_json(triple) for axiom in axioms for triple in write_axiom(axiom)]


def _cost(cost: Cost | None) -> dict[str, int] | None:
    """Only what is the same on every machine, and with any cache."""
    if cost is None or not cost.is_repeatable:
        return None
    return {"triples_without": cost.triples_without, "triples_with": cost.triples_with}


def rewrite_report(rewritten: Rewritten) -> dict[str, Any]:
    wording = Wording(rewritten.ontology, rewritten.labels)
    return {
        **heading("rewrite", rewritten.ontology, wording),
        **_account(rewritten, wording),
        "counts": {
            "axioms": len(rewritten.ontology.axioms),
            "not_understood": len(rewritten.ontology.not_understood),
            "rewriting": len(rewritten.kept) + len(rewritten.added),
            "added": len(rewritten.added),
            "helpers": len(rewritten.helpers),
        },
        "added": list(map(wording.show, rewritten.added)),
        "helpers": dict(rewritten.helpers),
    }


def _account(account: Account, wording: Wording) -> dict[str, Any]:
    gaps = [
        {
            "axioms": list(map(wording.show, gap.axioms)),
            "reason": gap.reason,
            "rule": gap.rule and wording.rule(gap.rule),
            "at_risk": sorted(term.iri for term in gap.at_risk),
            "hides_clashes": gap.hides_clashes,
            "example": gap.example and probe_json(Probe(gap.example)),
        }
        for gap in account.gaps
    ]
    return {
        "verdict": account.verdict,
        "at_risk": list(account.at_risk),
        **decisions_json(account, wording),
        "clashes_complete": account.clashes_complete,
        "conditions": list(account.conditions),
        "warnings": list(account.warnings),
        "gaps": gaps,
        "oracle_time_outs": account.oracle_time_outs,
    }


def decisions_json(account: Account, wording: Wording) -> dict[str, Any]:
    losses = [
        {
            "term": loss.term.iri,
            **probe_json(Probe(loss.example)),
            "because": list(map(wording.show, culprits(loss.example.because, loss.reason, loss.example.rule, ()))),
            "reason": loss.reason,
        }
        for loss in account.losses
    ]
    return {"losses": losses, "undecided": list(account.undecided)}


def _addition(addition: Addition, wording: Wording) -> dict[str, Any]:
    return {
        "axiom": wording.show(addition.axiom),
        **probe_json(addition.witness),
        "because": list(map(wording.show, addition.because)),
    }


def invention_json(invention: Invention, wording: Wording) -> dict[str, Any]:
    given, invented = probe_json(invention.probe).values()
    return {"axioms": list(map(wording.show, invention.axioms)), "given": given, "invented": invented}


def probe_json(probe: Probe) -> dict[str, Any]:
    given, missed = probe.data()
    return {"given": list(map(fact_json, given)), "missed": missed and fact_json(missed)}


def fact_json(fact: Triple) -> list[str]:
    return [spell_new(n) if is_new_term(n) else n.n3() if isinstance(n, Literal) else str(n) for n in fact]


def rule_json(rule: Rule, wording: Wording) -> dict[str, Any]:
    """`term` is the class or property that the rule gives facts of, or null for a clash."""
    head = None if rule.head is None or rule.is_clash else rule.head.predicate
    return {"rule": wording.rule(rule), "term": head.iri if isinstance(head, Term) else None}
