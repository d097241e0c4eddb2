"""`repairkit gate`"""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from repairkit.cli.options import FetchImports, IgnoreImports, Jobs, Json, NoCache, Reports, Scheduler
from repairkit.errors import InputError

EXAMPLE = "repairkit gate university.ttl --repair repair.ttl"


def command(
    ontologies: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[ONTOLOGY]...",
            help="Files read as one ontology. Without any, the project's settings are used.",
            readable=False,
        ),
    ] = None,
    reasoner: Annotated[
        str | None, typer.Option("--reasoner", "-r", metavar="REASONER", help="NAME, NAME@PYTHON or FILE.toml.")
    ] = None,
    repair: Annotated[Path | None, typer.Option(metavar="FILE", help="Load this repair too.", readable=False)] = None,
    baseline: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Fail only on what is worse than here.", readable=False)
    ] = None,
    update: Annotated[bool, typer.Option("--update", help="Write the baseline.")] = False,
    reports: Reports = None,
    timeout: Annotated[float | None, typer.Option(metavar="SECONDS", help="The time for each run.")] = None,
    oracle_timeout: Annotated[float | None, typer.Option(metavar="SECONDS", help="HermiT's time in all.")] = None,
    rewrite_timeout: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="The rewriter's time in all.")
    ] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    no_cache: NoCache = False,
    fetch_imports: FetchImports = False,
    ignore_imports: IgnoreImports = False,
    as_json: Json = False,
) -> None:
    """Fail if an upgrade or an edit loses answers."""
    from repairkit.auditing.gate.job import gate_project
    from repairkit.cli.progress import progress_bar
    from repairkit.formats.files import check_outputs, write_files
    from repairkit.formats.stored.baselines import check_replaceable
    from repairkit.formats.stored.project import Project, find_project
    from repairkit.probing.execution.registry import settings_files
    from repairkit.reporting.gating import gate_report, gate_text
    from repairkit.reporting.json_report import to_text
    from repairkit.reporting.report_files import check_endings, report_files

    given = Project(
        ontologies=tuple(ontologies or ()),
        reasoner=reasoner,
        repair=repair,
        baseline=baseline,
        reports=tuple(reports or ()),
        timeout=timeout,
        oracle_timeout=oracle_timeout,
        rewrite_timeout=rewrite_timeout,
        jobs=jobs,
        scheduler=scheduler,
        no_cache=no_cache,
        fetch_imports=fetch_imports,
        ignore_imports=ignore_imports,
    )
    # The project's repair and baseline belong to the project's ontology, and to no other.
    project = given if ontologies else find_project(Path()).overridden(given)
    if update and project.baseline is None:
        raise InputError("--update needs a file to write.", "Name it with --baseline.")
    written = [project.baseline] if update and project.baseline else []
    inputs = [
        *project.ontologies,
        *settings_files(project.reasoner),
        project.repair,
        None if update else project.baseline,
    ]
    check_outputs([*written, *project.reports], filter(None, inputs))
    check_endings(project.reports)
    for path in written:
        check_replaceable(path)
    with progress_bar() as bar:
        result = gate_project(project, update, bar)
    check_outputs([*written, *project.reports], result.ontology.files)
    report = gate_report(result)
    baselines = dict.fromkeys(written, result.current.to_bytes()) if result.current and result.passed else {}
    write_files(baselines | report_files(project.reports, report))
    sys.stdout.write(to_text(report) if as_json else gate_text(result))
    if written:
        print(f"{'Wrote' if baselines else 'Did not write'} {written[0]}.", file=sys.stderr)
    if not result.passed:
        raise typer.Exit(1)
