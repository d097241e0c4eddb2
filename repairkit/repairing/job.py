"""`repairkit repair`: rewrite, probe, encode, minimise, and probe again."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields, replace
from typing import TYPE_CHECKING

from repairkit.defaults import ORACLE_TIMEOUT, REWRITE_TIMEOUT, TIMEOUT
from repairkit.errors import InconsistentOntologyError, ReasonerError, RepairkitError
from repairkit.formats.cache import open_cache
from repairkit.formats.ontology import Ontology, read_ontology
from repairkit.formats.sources import Source
from repairkit.logic.contraction import contracted
from repairkit.oracle.prover import HermitProver
from repairkit.probing.assumptions import NOT_MONOTONIC
from repairkit.probing.prober import ClashWithoutDataError, Prober, Scope
from repairkit.probing.runner import AnyReasoner, Runner, running
from repairkit.probing.setting import Setting
from repairkit.repairing.chaining import probe_chaining
from repairkit.repairing.essential import essential_subset
from repairkit.repairing.examples import with_examples
from repairkit.repairing.fitting import Fit, Fitting, Missed
from repairkit.repairing.focus import needed, query_verdict
from repairkit.repairing.inventions import Inventions
from repairkit.repairing.progress import Progress, Silent
from repairkit.repairing.result import Repair
from repairkit.repairing.trial import CLEAN
from repairkit.repairing.verdict import account
from repairkit.rewriting.encodings import Encoder
from repairkit.rewriting.helper_terms import HelperTerms, used_helpers
from repairkit.rewriting.result import Consequence, Rewriting
from repairkit.rewriting.rewriter import Rewriter

if TYPE_CHECKING:
    from repairkit.formats.queries import Query


def repair(
    ontology: Source | Iterable[Source],
    reasoner: AnyReasoner = "owlrl",
    *,
    queries: Iterable[str | os.PathLike[str]] = (),
    helpers: bool = True,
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

    With `queries`, which are SPARQL files, it finds only the axioms that those need.
    """
    progress = progress or Silent()
    with running(reasoner, timeout, jobs, scheduler, open_cache(cache)) as runner, refusing_clashes(runner):
        progress.stage("reading")
        asked = list(map(_read_query, [queries] if isinstance(queries, str | os.PathLike) else queries))
        source = read_ontology(ontology, fetch_imports, ignore_imports, runner.cache)
        return repair_read(source, runner, asked, helpers, oracle_timeout, rewrite_timeout, progress)


def _read_query(path: str | os.PathLike[str]) -> Query:
    """rdflib takes a tenth of a second to build its SPARQL parser, so only a run with queries loads it."""
    from repairkit.formats.queries import read_query

    return read_query(path)


def repair_read(
    source: Ontology,
    runner: Runner,
    queries: Sequence[Query],
    helpers: bool,
    oracle_timeout: float,
    rewrite_timeout: float,
    progress: Progress | None = None,
) -> Repair:
    """The repair of an ontology that has been read, from the cache if it is there."""
    progress = progress or Silent()
    progress.stage("starting")
    key = runner.key("repair", source.key, [query.key for query in queries], helpers, oracle_timeout)
    if (kept := runner.cache.get(key)) is not None:
        return Repair(**kept, ontology=source, reasoner_runs=0)
    runner.workers.share(source.logical_triples)
    progress.stage("rewriting")
    rewriter = Rewriter(source, prover := HermitProver(source.axioms, oracle_timeout), rewrite_timeout)
    prober = Prober(runner, Setting(source), scope=Scope.MODULE)
    result = repair_for(rewriter, runner, prober, progress, queries, helpers, oracle_timeout)
    result = replace(result, oracle_time_outs=prover.time_outs)
    if not result.broken_assumptions:
        names = {each.name for each in fields(result)} - {"ontology", "reasoner_runs"}
        runner.cache.put(key, {name: getattr(result, name) for name in names})
    return result


def repair_for(
    rewriter: Rewriter,
    runner: Runner,
    unaided: Prober,
    progress: Progress,
    queries: Sequence[Query] = (),
    helpers: bool = True,
    seconds_for_examples: float = 0,
) -> Repair:
    """`unaided` probes the rewriter's ontology with no repair."""
    source = rewriter.ontology
    progress.stage("probing")
    essential = essential_subset(rewriter, unaided, helpers)
    rewriting, minted = essential.rewriting, HelperTerms(source.show)
    encoder = Encoder(rewriter.entails, minted if helpers else None)

    def fitted(rules: Rewriting, missed: Missed) -> tuple[Fit, Prober, Missed, set[Consequence]]:
        """The repair, a prober with it loaded, what still fails there, and what no query needs."""

        def wanted(failed: Missed) -> Missed:
            useful = needed([*rules.consequences, *failed], queries, rewriter.terms) if queries else failed
            return {each: probe for each, probe in failed.items() if each in useful}

        fitting = Fitting(rewriter, rules, runner, encoder, lambda some: wanted(unaided.failing(some)), progress)
        fit = fitting.fit(asked := wanted(missed))
        checker = Prober(runner, fit.setting, fit.mending.chosen, is_consistent=True, scope=fit.rehearsal.scope)
        failing = checker.failing(rules.consequences) if fit.additions or fit.setting.is_large else missed
        return fit, checker, failing, missed.keys() - asked.keys()

    fit, checker, failing, unasked = fitted(rewriting, missed := essential.missed)
    chaining = probe_chaining(rewriter, rewriting, runner, fit.setting, fit.mending.chosen, failing)
    probed = chaining.added_to(rewriting)
    if chaining.breach:
        progress.stage("probing every derivation")
        fit, checker, failing, unasked = fitted(probed, missed := unaided.failing(probed.consequences))
    # A rule that passed without the repair cannot fail with it.
    broken = fit.trial.broken_assumptions or ((NOT_MONOTONIC,) if failing.keys() - missed else ())
    if fit.trial == CLEAN and not broken:
        fit.rehearsal.note_clean()
    verdict = account(rewriter, rewriting, runner, failing, fit.mending.refused, unasked, broken, chaining)
    inventions = *Inventions(rewriter, rewriting, runner).misread(fit.setting), *fit.trial.inventions
    labels = {**rewriting.labels, **minted.labels}
    return Repair(
        gaps=with_examples(verdict.gaps, rewriting.extras, rewriter, checker, seconds_for_examples),
        conditions=verdict.conditions,
        warnings=verdict.warnings,
        ontology=source,
        reasoner=runner.reasoner.name,
        reasoner_version=runner.reasoner.version,
        additions=tuple(fit.additions),
        helpers=used_helpers(fit.setting.repair, labels),
        labels=labels,
        rules=len(probed.consequences),
        reasoner_runs=runner.runs,
        is_minimal=fit.is_minimal,
        queries=tuple(query_verdict(query, verdict, rewriter.terms) for query in queries),
        unapplied=tuple(sorted({each.rule for each in (*failing, *rewriting.extras) if each not in unasked})),
        broken_assumptions=broken,
        inventions=tuple({each.axioms: each for each in inventions}.values()),
    )


@contextmanager
def refusing_clashes(runner: Runner) -> Iterator[None]:
    """A reasoner that finds the ontology inconsistent by itself would pass every probe for a clash."""
    try:
        yield
    except ClashWithoutDataError as error:
        raise _refusal(runner, error.setting) from None


def _refusal(runner: Runner, setting: Setting) -> RepairkitError:
    name, source = runner.reasoner.name, setting.ontology
    if runner.run([]).clash:
        return ReasonerError(f"The reasoner {name} finds even an empty graph inconsistent.", "Check its adapter.")
    clashing = contracted([*setting.axioms, *setting.repair], lambda axioms: runner.run(setting.part(axioms)).clash)
    return InconsistentOntologyError(
        f"{name} finds {source.name} inconsistent before any data is added. These axioms clash:",
        f"Remove or weaken one of them. If they do not clash, the fault is in {name}.",
        tuple(map(source.show, clashing)),
    )
