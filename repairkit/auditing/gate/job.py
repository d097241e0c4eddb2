"""`repairkit gate`: whether an upgrade of the reasoner, or an edit of the ontology, loses answers."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from rdflib import Graph

from repairkit.auditing.gate.checks import ASSUMPTION, AT_RISK, EQUALITY, PROBE, UNSOUND, Check, Checks
from repairkit.auditing.gate.justifying import fewest_entailing
from repairkit.auditing.probe_set import digest, no_probes
from repairkit.caching.cache import open_cache
from repairkit.defaults import ORACLE_TIMEOUT, REASONER, REWRITE_TIMEOUT, TIMEOUT
from repairkit.errors import InputError
from repairkit.formats.loading.data import with_repair
from repairkit.formats.loading.ontology import Ontology
from repairkit.formats.loading.sources import Source
from repairkit.formats.stored.baselines import Baseline, Entry, read_baseline
from repairkit.formats.stored.documents import recorded_vocabulary, repair_record
from repairkit.formats.stored.project import Project
from repairkit.formats.syntax.serialising import to_graph
from repairkit.logic.axioms import Axiom
from repairkit.logic.manchester import Manchester
from repairkit.logic.terms import NOTHING, THING
from repairkit.oracle.prover import HermitProver
from repairkit.probing.refusal import despite_faults
from repairkit.probing.runner import AnyReasoner, Runner, running
from repairkit.probing.setting import Setting
from repairkit.repairing.progress import CountingRuns, Progress, Silent
from repairkit.rewriting.rewriter import Rewriter
from repairkit.rewriting.stages import listening
from repairkit.shown import Shown
from repairkit.version import TOOL

MOST_REPRODUCERS = 50


@dataclass(frozen=True)
class Finding:
    id: str
    check: Check
    causes: tuple[str, ...] = ()
    """Which of `reasoner`, `ontology` and `repair` changed it, as far as the baseline shows."""
    reproducer: Graph | None = None
    """The fewest axioms, and the data, on which it shows."""


@dataclass(frozen=True, repr=False)
class Gate(Shown):
    ontology: Ontology
    """With the repair, if there is one."""
    reasoner: str
    reasoner_version: str
    checks: Mapping[str, Check]
    regressions: tuple[Finding, ...]
    improvements: tuple[Finding, ...]
    known: tuple[Finding, ...]
    """What fails without failing the gate: it is in the baseline, or else no repair could mend it."""
    labels: Mapping[str, str]
    """What the helpers in the checks mean."""
    baseline: Baseline | None
    """What the run was judged against."""
    current: Baseline | None
    """The run as a baseline, to write in place of the old one."""
    new: tuple[Finding, ...] = ()
    """Those of `known` that fail only because this release of repairkit finds more than the one before."""
    oracle_time_outs: int = 0
    """How many questions HermiT left open for lack of time."""

    @property
    def passed(self) -> bool:
        return not self.regressions


def gate(
    ontology: Source | Iterable[Source],
    reasoner: AnyReasoner = REASONER,
    *,
    repair: Source | None = None,
    baseline: str | os.PathLike[str] | None = None,
    update: bool = False,
    timeout: float = TIMEOUT,
    oracle_timeout: float = ORACLE_TIMEOUT,
    rewrite_timeout: float = REWRITE_TIMEOUT,
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: bool = True,
    fetch_imports: bool = False,
    ignore_imports: bool = False,
    progress: Progress | None = None,
) -> Gate:
    """Fails on what a repair could mend, or with a baseline, on what is worse than there. Nothing is written.

    With `update`, the result's `current` is a new baseline, and only a repair that says something false fails.
    """
    progress = progress or Silent()
    old = read_baseline(Path(baseline)) if baseline is not None and not update else None
    with running(reasoner, timeout, jobs, scheduler, open_cache(cache)) as runner:
        progress.stage("reading")
        source, loaded = with_repair(ontology, repair, fetch_imports, ignore_imports, runner.cache)
        name, version = runner.reasoner.name, runner.reasoner.version
        key = runner.key("gate", source.key, loaded.key, bool(old or update), oracle_timeout)
        time_outs = 0
        if (found := runner.cache.get(key)) is None:
            runner.workers.share(loaded.logical_triples)
            progress.stage("rewriting")
            with listening(progress):
                prover = HermitProver(source.axioms, oracle_timeout)
                rewriter = Rewriter(source, prover, rewrite_timeout, iris=recorded_vocabulary(loaded))
            CountingRuns(progress, runner).stage("probing")
            found = despite_faults(
                runner, prover, partial(_checked, rewriter, prover, runner, loaded, bool(old or update))
            )
            time_outs = prover.time_outs
            is_repeatable = not time_outs and all(each.kind != ASSUMPTION for each in found[0].values())
            runner.cache.put(key if is_repeatable else None, found)
    checks, bad, added, labels = found
    if not any(check.kind == PROBE for check in checks.values()):
        raise no_probes(source)
    entries = {key: _entry(check) for key, check in checks.items()}
    new = Baseline(name, version, _digest(source.axioms), _digest(added), entries)
    failing = [Finding(key, check) for key, check in checks.items() if not check.holds]
    bad |= {each.id for each in failing if each.check.kind == UNSOUND or (old and _is_new(each.id, old))}
    record = repair_record(loaded, source)
    excused = {
        each.id for each in failing if each.id in bad and _is_found_by_upgrade(each, checks, old, new, record, source)
    }
    bad -= excused
    regressions = [replace(each, causes=_causes(each, old, new)) for each in failing if each.id in bad]
    setting = Setting(loaded)
    regressions[:MOST_REPRODUCERS] = [_reproduced(each, setting, added) for each in regressions[:MOST_REPRODUCERS]]
    return Gate(
        ontology=loaded,
        reasoner=name,
        reasoner_version=version,
        checks=checks,
        regressions=tuple(regressions),
        improvements=tuple(_improvements(checks, old, new)) if old else (),
        known=tuple(each for each in failing if each.id not in bad),
        labels=labels,
        baseline=old,
        current=new if old or update else None,
        new=tuple(each for each in failing if each.id in excused and (old is None or _is_new(each.id, old))),
        oracle_time_outs=time_outs,
    )


def _checked(
    rewriter: Rewriter, prover: HermitProver, runner: Runner, loaded: Ontology, has_baseline: bool
) -> tuple[dict[str, Check], set[str], list[Axiom], dict[str, str]]:
    checker = Checks(rewriter, prover, runner, loaded)
    checks, bad = (checker.for_baseline(), set[str]()) if has_baseline else checker.for_repair()
    return checks, bad, checker.added, checker.labels


def gate_project(project: Project, update: bool = False, progress: Progress | None = None) -> Gate:
    if not project.ontologies:
        raise InputError("No ontology was given.", "Name its files, or set `ontologies` in repairkit.toml.")
    return gate(
        project.ontologies,
        project.reasoner or REASONER,
        repair=project.repair,
        baseline=project.baseline,
        update=update,
        timeout=TIMEOUT if project.timeout is None else project.timeout,
        oracle_timeout=ORACLE_TIMEOUT if project.oracle_timeout is None else project.oracle_timeout,
        rewrite_timeout=REWRITE_TIMEOUT if project.rewrite_timeout is None else project.rewrite_timeout,
        jobs=project.jobs,
        scheduler=project.scheduler,
        cache=not project.no_cache,
        fetch_imports=project.fetch_imports,
        ignore_imports=project.ignore_imports,
        progress=progress,
    )


def _digest(axioms: Iterable[Axiom]) -> str:
    return digest(*sorted(axiom.text for axiom in axioms))


def _entry(check: Check) -> Entry:
    """Its text has no labels, which may be edited without a change in meaning."""
    show = Manchester()
    if check.kind == PROBE and check.probe:
        rule = check.probe.rule
        body = ", ".join(sorted(show(atom.predicate) for atom in rule.body))
        text = f"{body} -> {show(rule.head.predicate) if rule.head else 'a clash'}"
    elif check.kind == AT_RISK:
        text = show(check.term) if check.term else "clashes"
    else:
        text = check.text or "; ".join(map(show, check.axioms))
    return Entry(check.holds, check.kind, _digest(check.axioms), text)


def _is_new(key: str, old: Baseline) -> bool:
    return key not in old.entries or old.entries[key].holds


def _is_found_by_upgrade(
    finding: Finding,
    checks: Mapping[str, Check],
    old: Baseline | None,
    new: Baseline,
    record: Mapping[str, str],
    source: Ontology,
) -> bool:
    """Whether nothing of the user's has changed since a release that did not find this.

    That is known from the baseline, or else from the repair's header, which is the `record`.
    """
    check = finding.check
    is_its_repair = record.get("tool", TOOL) != TOOL
    if check.kind == UNSOUND:
        # A baseline is written only for a repair that was shown to be true.
        is_vouched = is_its_repair or (old is not None and (old.ontology, old.repair) == (new.ontology, new.repair))
        return check.is_undecided and is_vouched
    if old is None:
        return is_its_repair and (record["reasoner"], record["reasonerVersion"]) == (new.reasoner, new.version)
    is_unedited = old.ontology == new.ontology or _is_read_anew(check, old, source)
    if not is_unedited or not _may_be_untried(finding.id, checks, old):
        return False
    is_same = (old.reasoner, old.version, old.repair) == (new.reasoner, new.version, new.repair)
    # A reasoner can change under one version, and then some check that both runs have tried has changed too.
    tried = (key for key in checks if not _may_be_untried(key, checks, old))
    return check.kind == AT_RISK or (is_same and all(checks[key].holds == old.entries[key].holds for key in tried))


def _is_read_anew(check: Check, old: Baseline, source: Ontology) -> bool:
    """Whether the check's axioms may be unedited, though the ontology's digest is not the baseline's.

    The digest is of the axioms as they were read, and another release may have read otherwise what is not OWL 2 DL.
    """
    if old.tool == TOOL or not (source.beyond_dl or source.schema_terms or source.warnings):
        return False
    was_there = _digest(check.axioms) in {entry.sources for entry in old.entries.values()}
    return was_there or not source.beyond_dl.isdisjoint(check.axioms)


def _may_be_untried(key: str, checks: Mapping[str, Check], old: Baseline) -> bool:
    """Whether the baseline's run may not have seen the check's data. A release can add values to an old probe."""
    probe = checks[key].probe
    return key not in old.entries or (old.tool != TOOL and probe is not None and probe.sample > 0)


def _improvements(checks: Mapping[str, Check], old: Baseline, new: Baseline) -> Iterable[Finding]:
    """A probe that the ontology no longer has is not counted. The other kinds are listed only while they fail."""
    for key, entry in old.entries.items():
        check = checks.get(key, Check(entry.kind, entry.kind != PROBE, text=entry.text))
        if check.holds and not entry.holds:
            yield Finding(key, check, _causes(Finding(key, check), old, new))


def _causes(finding: Finding, old: Baseline | None, new: Baseline) -> tuple[str, ...]:
    if old is None:
        return ()
    kind, before, now = finding.check.kind, old.entries.get(finding.id), new.entries.get(finding.id)
    if kind == AT_RISK or (kind == PROBE and before is None and old.ontology != new.ontology):
        return ("ontology",)
    if kind in (ASSUMPTION, EQUALITY):
        return ("reasoner",)
    is_upgraded = (old.reasoner, old.version) != (new.reasoner, new.version) and kind != UNSOUND
    has_same_sources = before is not None and now is not None and before.sources == now.sources
    changes = {
        "reasoner": is_upgraded,
        "ontology": old.ontology != new.ontology
        and not (has_same_sources and (is_upgraded or old.repair != new.repair)),
        "repair": old.repair != new.repair,
    }
    # If nothing else differs, the reasoner does, under the same version.
    return tuple(cause for cause, has_changed in changes.items() if has_changed) or ("reasoner",)


def _reproduced(finding: Finding, setting: Setting, added: Iterable[Axiom]) -> Finding:
    check, restating = finding.check, []
    if (probe := check.probe) is None:
        return finding
    if check.kind == PROBE:
        check = replace(check, axioms=tuple(fewest_entailing(check.axioms, probe.rule, setting.budgets)))
        # The reasoner may have passed before only because of these.
        restating = [each for each in added if each.signature - {THING, NOTHING} <= probe.rule.signature]
    triples = [*setting.part([*check.axioms, *restating]), *probe.data()[0]]
    return replace(finding, check=check, reproducer=to_graph(triples, setting.ontology.prefixes))
