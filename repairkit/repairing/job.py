"""`repairkit repair`: rewrite, probe, encode, minimise, and probe again."""

from __future__ import annotations

import functools
import os
from collections.abc import Iterable, Sequence, Set
from dataclasses import fields, replace
from typing import TYPE_CHECKING

from repairkit.budgets import BUDGETS, Budgets
from repairkit.caching.cache import open_cache
from repairkit.defaults import ORACLE_TIMEOUT, REASONER, REWRITE_TIMEOUT, TIMEOUT
from repairkit.formats.loading.ontology import Ontology, read_ontology
from repairkit.formats.loading.sources import Source
from repairkit.formats.loading.vocabulary import vocabulary_of
from repairkit.logic.terms import Term
from repairkit.oracle.prover import HermitProver
from repairkit.probing.prober import Prober, ProbeScope
from repairkit.probing.refusal import despite_faults
from repairkit.probing.runner import AnyReasoner, Runner, running
from repairkit.probing.setting import Setting
from repairkit.repairing.behaviour.chaining import probe_chaining
from repairkit.repairing.behaviour.inventions import Invention, Inventions
from repairkit.repairing.behaviour.observe import observe
from repairkit.repairing.checks import alarms_for, checks_of
from repairkit.repairing.drafting import Draft, Drafting
from repairkit.repairing.essential import essential_subset
from repairkit.repairing.examples import with_examples
from repairkit.repairing.hierarchy.entailed import Classification, classify
from repairkit.repairing.hierarchy.lacking import lacking_hierarchy
from repairkit.repairing.progress import CountingRuns, Progress, Silent
from repairkit.repairing.queries import query_verdict
from repairkit.repairing.remedies import sole_causes, with_remedies
from repairkit.repairing.result import Repair
from repairkit.rewriting.completeness.behaviour import NO_CLASHES_WANTED
from repairkit.rewriting.encoding.helper_terms import used_helpers
from repairkit.rewriting.result import Account
from repairkit.rewriting.rewriter import Rewriter
from repairkit.rewriting.stages import listening

if TYPE_CHECKING:
    from repairkit.formats.sparql.queries import Query
    from repairkit.formats.sparql.query_syntax import Prefixes


def repair(
    ontology: Source | Iterable[Source],
    reasoner: AnyReasoner = REASONER,
    *,
    queries: Iterable[str | os.PathLike[str]] = (),
    data: Source | Iterable[Source] | None = None,
    checks: bool = False,
    hierarchy: bool = False,
    helpers: bool = True,
    clashes: bool = True,
    timeout: float = TIMEOUT,
    oracle_timeout: float = ORACLE_TIMEOUT,
    rewrite_timeout: float = REWRITE_TIMEOUT,
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: bool = True,
    fetch_imports: bool = False,
    ignore_imports: bool = False,
    progress: Progress | None = None,
) -> Repair:
    """Finds the axioms that make a reasoner complete for an ontology, given as paths or rdflib graphs.

    With `queries`, which are SPARQL files, it finds only the axioms that those need. Without `clashes`, it
    leaves out those that serve only to find inconsistent data. With `data`, it is for any data that uses only the
    classes and properties found there. With `checks`, the result has a query that tells if a gap touches given data.
    With `hierarchy`, it also has the entailed subclass and subproperty triples that the reasoner lacks.
    """
    progress = progress or Silent()
    with running(reasoner, timeout, jobs, scheduler, open_cache(cache)) as runner:
        progress.stage("reading")
        loaded = functools.cache(lambda: read_ontology(ontology, fetch_imports, ignore_imports, runner.cache))
        paths = [queries] if isinstance(queries, str | os.PathLike) else queries
        asked = [_read_query(path, lambda: loaded().prefixes) for path in paths]
        source = loaded()
        iris = None if data is None else vocabulary_of(data, source)
        limits = oracle_timeout, rewrite_timeout
        return repair_read(source, runner, asked, helpers, *limits, progress, BUDGETS, clashes, iris, checks, hierarchy)


def _read_query(path: str | os.PathLike[str], prefixes: Prefixes) -> Query:
    """rdflib takes a tenth of a second to build its SPARQL parser, so only a run with queries loads it."""
    from repairkit.formats.sparql.queries import read_query

    return read_query(path, prefixes)


def repair_read(
    source: Ontology,
    runner: Runner,
    queries: Sequence[Query],
    helpers: bool,
    oracle_timeout: float,
    rewrite_timeout: float,
    progress: Progress | None = None,
    budgets: Budgets = BUDGETS,
    clashes: bool = True,
    iris: Set[str] | None = None,
    checks: bool = False,
    hierarchy: bool = False,
) -> Repair:
    """The repair of an ontology that has been read, from the cache if it is there."""
    progress = CountingRuns(progress or Silent(), runner)
    progress.stage("starting")
    options = helpers, clashes, checks, hierarchy, iris is not None and sorted(iris), oracle_timeout, budgets
    key = runner.key("repair", source.key, [query.key for query in queries], *options)
    if (kept := runner.cache.get(key)) is not None:
        return Repair(**kept, ontology=source, reasoner_runs=0)
    runner.workers.share(source.logical_triples)
    progress.stage("rewriting")
    prover = HermitProver(source.axioms, oracle_timeout, budgets)
    with listening(progress):
        rewriter = Rewriter(source, prover, rewrite_timeout, budgets, iris)
        rewriter.rewrite(helpers)
    if hierarchy:
        progress.stage("classifying")
    entailed = classify(rewriter, helpers, oracle_timeout) if hierarchy else None

    def job() -> Repair:
        prober = Prober(runner, Setting(source, budgets=budgets), scope=ProbeScope.MODULE)
        wanted = queries, helpers, clashes, checks, entailed
        return repair_for(rewriter, prover, runner, prober, progress, *wanted, remedies=True)

    result = despite_faults(runner, prover, job)
    if not (result.broken_assumptions or result.oracle_time_outs):
        names = {each.name for each in fields(result)} - {"ontology", "reasoner_runs"}
        runner.cache.put(key, {name: getattr(result, name) for name in names})
    return result


def repair_for(
    rewriter: Rewriter,
    prover: HermitProver,
    runner: Runner,
    unaided: Prober,
    progress: Progress,
    queries: Sequence[Query] = (),
    helpers: bool = True,
    clashes: bool = True,
    checks: bool = False,
    entailed: Classification | None = None,
    remedies: bool = False,
) -> Repair:
    """The pipeline, a step to a line. `unaided` probes the rewriter's ontology with no repair."""
    progress.stage("probing")
    drafting = Drafting(rewriter, runner, unaided, progress, queries, helpers, clashes)
    rewriting, missed = essential_subset(rewriter, runner, unaided, helpers)
    draft = drafting.draft(rewriting, missed)
    progress.stage("probing chains of rules")
    chaining = probe_chaining(rewriter, rewriting, runner, draft.setting, draft.chosen, draft.failing)
    draft = drafting.with_derivations(draft, chaining)
    draft = drafting.with_declarations(draft)
    faults = draft.failing, draft.broken_assumptions, draft.dropped_facts
    seen = observe(rewriter, rewriting, runner, chaining, *faults, draft.refused, draft.unasked)
    seen = seen if queries else replace(seen, why_unasked=NO_CLASHES_WANTED)
    verdict = rewriter.accounting.of_reasoner(rewriting, seen)
    inventions = *Inventions(rewriter, rewriting, runner).misread(draft.setting), *draft.inventions
    progress.stage("finding examples")
    lacking = entailed and lacking_hierarchy(entailed, rewriter, runner, draft)
    shown = with_examples(verdict, rewriter, rewriting, draft.failing, prover, (lacking or draft).prober.losing)
    result = _result(rewriter, runner, draft, shown, inventions, queries)
    alarms = functools.cache(functools.partial(alarms_for, rewriter, rewriting, shown, seen, result.inventions, checks))
    query = checks_of(alarms(), rewriter.ontology) if checks else None
    result = replace(result, oracle_time_outs=prover.time_outs, seeks_clashes=clashes, checks=query)
    if remedies:
        progress.stage("trying remedies")
        result = with_remedies(replace(result, sole_causes=sole_causes(verdict)), rewriter, runner, draft, alarms)
    return lacking.added_to(result) if lacking else result


def _result(
    rewriter: Rewriter,
    runner: Runner,
    draft: Draft,
    verdict: Account,
    inventions: Iterable[Invention],
    queries: Iterable[Query],
) -> Repair:
    unapplied = {each.rule for each in (*draft.failing, *draft.rewriting.extras) if each not in draft.unasked}
    own = {each for each in rewriter.ontology.signature if isinstance(each, Term) and not each.is_builtin}
    return Repair(
        gaps=verdict.gaps,
        conditions=verdict.conditions,
        warnings=verdict.warnings,
        losses=verdict.losses,
        ontology=rewriter.ontology,
        reasoner=runner.reasoner.name,
        reasoner_version=runner.reasoner.version,
        additions=draft.additions,
        helpers=used_helpers(draft.setting.repair, draft.labels),
        labels=draft.labels,
        rules=len(draft.rewriting.consequences),
        reasoner_runs=runner.runs,
        is_minimal=draft.is_minimal,
        queries=tuple(query_verdict(query, verdict, own) for query in queries),
        unapplied=tuple(sorted(unapplied)),
        broken_assumptions=draft.broken_assumptions,
        inventions=tuple({each.axioms: each for each in inventions}.values()),
        cost=draft.cost,
        vocabulary=tuple(sorted({each.iri for each in rewriter.vocabulary.terms})) if rewriter.vocabulary else None,
        is_shared=draft.setting.is_shared,
    )
