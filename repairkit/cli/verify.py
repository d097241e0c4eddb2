"""`repairkit verify`"""

from __future__ import annotations

import gc
import sys
from pathlib import Path
from typing import Annotated

import typer

from repairkit.cli.options import (
    Data,
    FetchImports,
    IgnoreImports,
    Jobs,
    Json,
    NoCache,
    Ontologies,
    OracleTimeout,
    ReasonerName,
    Reports,
    Scheduler,
    Timeout,
)
from repairkit.defaults import REASONER, TIMEOUT, VERIFY_TIMEOUT
from repairkit.errors import ReasonerError

EXAMPLE = "repairkit verify university.ttl --data staff.ttl --repair repair.ttl"


def command(
    ontologies: Ontologies,
    data: Data,
    reasoner: ReasonerName = REASONER,
    repair: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Run the reasoner with this repair too.", readable=False)
    ] = None,
    reports: Reports = None,
    timeout: Timeout = TIMEOUT,
    oracle_timeout: OracleTimeout = VERIFY_TIMEOUT,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    no_cache: NoCache = False,
    fetch_imports: FetchImports = False,
    ignore_imports: IgnoreImports = False,
    as_json: Json = False,
) -> None:
    """List what a reasoner misses and invents on your data."""
    from repairkit.auditing.verify.job import verify
    from repairkit.cli.progress import progress_bar
    from repairkit.formats.files import check_outputs, write_files
    from repairkit.probing.execution.registry import settings_files
    from repairkit.reporting.json_report import to_text
    from repairkit.reporting.report_files import check_endings, report_files
    from repairkit.reporting.verification import verify_report, verify_text

    reports = reports or []
    check_outputs(reports, [*ontologies, *settings_files(reasoner), *(data or ()), *([repair] if repair else [])])
    check_endings(reports)
    with progress_bar() as bar:
        result = verify(
            ontologies,
            data or (),
            reasoner,
            repair=repair,
            timeout=timeout,
            oracle_timeout=oracle_timeout,
            jobs=jobs,
            scheduler=scheduler,
            cache=not no_cache,
            fetch_imports=fetch_imports,
            ignore_imports=ignore_imports,
            progress=bar,
        )
    # Python would search all that was read for garbage again as it leaves.
    gc.freeze()
    check_outputs(reports, result.files)
    report = verify_report(result)
    write_files(report_files(reports, report))
    sys.stdout.write(to_text(report) if as_json else verify_text(result))
    if result.verdict == "failed":
        raise typer.Exit(1)
    if result.coverage.is_sampled:
        # What HermiT did not decide must not look like a pass to a script.
        raise typer.Exit(ReasonerError.status)
