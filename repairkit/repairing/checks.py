"""`repair --checks`: a query that tells whether a gap touches the user's own data."""

from __future__ import annotations

from collections.abc import Iterable

from repairkit.formats.loading.ontology import Ontology
from repairkit.formats.rules.check_query import check_query
from repairkit.logic.alarms import Alarm, PatternAlarm
from repairkit.logic.terms import AnnotationProperty, Term
from repairkit.repairing.behaviour.inventions import Invention
from repairkit.rewriting.completeness.behaviour import Behaviour
from repairkit.rewriting.result import Account, Rewriting
from repairkit.rewriting.rewriter import Rewriter

INVENTED = "the reasoner may derive a false fact of it, which could hide another alarm"


def alarms_for(
    rewriter: Rewriter,
    rewriting: Rewriting,
    verdict: Account,
    seen: Behaviour,
    inventions: Iterable[Invention],
    is_whole: bool,
) -> list[Alarm]:
    """Unless `is_whole`, it stops once they are too many to advise."""
    most = None if is_whole else rewriter.budgets.advised_alarms + 1
    show, alarms = rewriter.ontology.show, rewriter.alarms(rewriting, verdict, seen, most)
    # Only a case that is taken for known can be false. A false fact makes no rule less satisfied.
    for each in inventions if rewriting.gaps else ():
        alarms.append(PatternAlarm(INVENTED, "; ".join(map(show, each.axioms)), each.probe.rule.body))
    return alarms


def checks_of(alarms: Iterable[Alarm], ontology: Ontology) -> str:
    notes = {each.iri for each in ontology.signature if isinstance(each, AnnotationProperty)}
    notes -= {each.iri for each in ontology.signature if isinstance(each, Term)}
    return check_query(alarms, notes, ontology.ignored_imports)
