"""`repairkit compare`"""

from __future__ import annotations

import sys
from typing import Annotated

import typer

from repairkit.cli.options import (
    FetchImports,
    IgnoreImports,
    Jobs,
    Json,
    NoCache,
    Ontologies,
    OracleTimeout,
    Reports,
    RewriteTimeout,
    Scheduler,
    Timeout,
)
from repairkit.defaults import ORACLE_TIMEOUT, REWRITE_TIMEOUT, TIMEOUT
from repairkit.errors import ReasonerError

EXAMPLE = "repairkit compare university.ttl -r owlrl -r rdfs --report compare.html"


def command(
    ontologies: Ontologies,
    reasoners: Annotated[
        list[str], typer.Option("--reasoner", "-r", metavar="REASONER", help="A reasoner to compare. Repeat it.")
    ],
    reports: Reports = None,
    timeout: Timeout = TIMEOUT,
    oracle_timeout: OracleTimeout = ORACLE_TIMEOUT,
    rewrite_timeout: RewriteTimeout = REWRITE_TIMEOUT,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    no_cache: NoCache = False,
    fetch_imports: FetchImports = False,
    ignore_imports: IgnoreImports = False,
    as_json: Json = False,
) -> None:
    """Show which reasoner loses least on an ontology."""
    from repairkit.auditing.compare import compare
    from repairkit.cli.progress import progress_bar
    from repairkit.formats.files import check_outputs, write_files
    from repairkit.probing.execution.registry import settings_files
    from repairkit.reporting.comparison import compare_report, compare_text
    from repairkit.reporting.json_report import to_text
    from repairkit.reporting.report_files import check_endings, report_files

    reports = reports or []
    check_outputs(reports, [*ontologies, *settings_files(*reasoners)])
    check_endings(reports)
    with progress_bar() as bar:
        result = compare(
            ontologies,
            reasoners,
            timeout=timeout,
            oracle_timeout=oracle_timeout,
            rewrite_timeout=rewrite_timeout,
            jobs=jobs,
            scheduler=scheduler,
            cache=not no_cache,
            fetch_imports=fetch_imports,
            ignore_imports=ignore_imports,
            progress=bar,
        )
    check_outputs(reports, result.ontology.files)
    report = compare_report(result)
    write_files(report_files(reports, report))
    sys.stdout.write(to_text(report) if as_json else compare_text(result))
    if any(each.broken for each in result.standings):
        raise typer.Exit(ReasonerError.status)
