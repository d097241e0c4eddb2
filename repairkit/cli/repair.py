"""`repairkit repair`"""

from __future__ import annotations

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from repairkit.cli.options import (
    FetchImports,
    IgnoreImports,
    Jobs,
    Json,
    NoCache,
    NoHelpers,
    Ontologies,
    OracleTimeout,
    ReasonerName,
    Reports,
    RewriteTimeout,
    Scheduler,
    Timeout,
)
from repairkit.defaults import ORACLE_TIMEOUT, REASONER, REWRITE_TIMEOUT, TIMEOUT

EXAMPLE = "repairkit repair university.ttl -r owlrl -o repair.ttl"
_TO_WRITE = (
    "-o FILE.ttl",
    "saves the added axioms. The first line holds once they are in the same graph as the ontology",
)


class Requirement(StrEnum):
    answers = "answers"
    complete = "complete"


def command(
    ontologies: Ontologies,
    reasoner: ReasonerName = REASONER,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write the repair as an ontology.")
    ] = None,
    merged: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the input and the repair as one ontology.")
    ] = None,
    rules: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Write the rules that have no OWL form, as Jena rules (.rules), SPARQL Update (.ru) or N3 (.n3).",
        ),
    ] = None,
    reports: Reports = None,
    queries: Annotated[
        list[Path] | None,
        typer.Option("--query", metavar="FILE.rq", help="Repair only what this query needs.", readable=False),
    ] = None,
    data: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE",
            help="Repair only for data with the classes and properties that this file or folder uses.",
            readable=False,
        ),
    ] = None,
    checks: Annotated[
        Path | None,
        typer.Option(metavar="FILE.rq", help="Write a SPARQL query that tells whether a gap touches your data."),
    ] = None,
    hierarchy: Annotated[
        bool,
        typer.Option(
            "--hierarchy", help="Also write the entailed subclass and subproperty triples that the reasoner lacks."
        ),
    ] = False,
    no_helpers: NoHelpers = False,
    no_clashes: Annotated[
        bool, typer.Option("--no-clashes", help="Leave out the axioms that serve only to find inconsistent data.")
    ] = False,
    timeout: Timeout = TIMEOUT,
    oracle_timeout: OracleTimeout = ORACLE_TIMEOUT,
    rewrite_timeout: RewriteTimeout = REWRITE_TIMEOUT,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    no_cache: NoCache = False,
    fetch_imports: FetchImports = False,
    ignore_imports: IgnoreImports = False,
    strict: Annotated[
        bool,
        typer.Option("--strict", help="Exit with 1 if the verdict is partial, or with --query, if a query is at risk."),
    ] = False,
    require: Annotated[
        Requirement | None,
        typer.Option(help="Exit with 1 unless every answer is guaranteed, or with complete, as --strict does."),
    ] = None,
    verbose: Annotated[bool, typer.Option("--verbose", help="Show every axiom, gap and example.")] = False,
    as_json: Json = False,
) -> None:
    """Write the few axioms that make a reasoner complete."""
    from repairkit.cli.progress import progress_bar
    from repairkit.formats.files import check_outputs, write_files
    from repairkit.formats.loading import folders
    from repairkit.formats.loading.data import check_standard_input
    from repairkit.formats.rules.rule_files import rule_writer_for
    from repairkit.formats.syntax.serialising import serialiser_for
    from repairkit.probing.execution.registry import settings_files
    from repairkit.repairing.job import repair
    from repairkit.reporting.data.remarks import skipped_lines
    from repairkit.reporting.gap_rules import rule_file
    from repairkit.reporting.json_report import repair_report, to_text
    from repairkit.reporting.lines import as_text, printable
    from repairkit.reporting.report_files import check_endings, report_files
    from repairkit.reporting.summary import summary_text
    from repairkit.reporting.terminal import repair_text

    reports, queries = reports or [], queries or []
    outputs = list(filter(None, [output, merged, rules, checks, *reports]))
    sources, skipped = folders.data_files(data or [])
    data_files = [each for each in sources if isinstance(each, Path)]
    sys.stderr.write(as_text(skipped_lines(skipped)))
    check_standard_input([*ontologies, *data_files])
    check_outputs(outputs, [*ontologies, *settings_files(reasoner), *queries, *data_files])
    serialisers = {path: serialiser_for(path) for path in (output, merged) if path}
    if rules:
        rule_writer_for(rules)  # Refuses a bad ending before any work is done.
    check_endings(reports)
    with progress_bar() as bar:
        result = repair(
            ontologies,
            reasoner,
            queries=queries,
            data=data_files or None,
            checks=checks is not None,
            hierarchy=hierarchy,
            helpers=not no_helpers,
            clashes=not no_clashes,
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
    check_outputs(outputs, result.ontology.files)
    report = repair_report(result)
    graphs = {path: write(result.graph if path == output else result.merged) for path, write in serialisers.items()}
    rule_files = {rules: rule_file(result, rules)} if rules else {}
    texts = {path: file.text.encode() for path, file in rule_files.items()}
    texts |= {checks: result.checks.encode()} if checks and result.checks else {}
    write_files(graphs | texts | report_files(reports, report))
    for path, file in rule_files.items():
        for rule, reason in file.left_out.items():
            print(printable(f"warning: {path} leaves out {rule}, because {reason}."), file=sys.stderr)
    files = f"Wrote {', '.join(map(str, outputs))}." if outputs else "Nothing was written."
    more = "" if any(each.suffix.lower() == ".html" for each in reports) else ", and --report FILE.html explains it"
    hint = "" if verbose else f" --verbose shows everything{more}."
    steps = [_TO_WRITE] if (result.additions or result.hierarchy) and not (output or merged) else []
    text_of = repair_text if verbose else summary_text
    sys.stdout.write(to_text(report) if as_json else text_of(result, files + hint, steps))
    is_strict = strict or require is Requirement.complete
    is_met = not result.gaps if is_strict else result.answers_complete
    if (is_strict or require) and not (all(q.verdict == "guaranteed" for q in result.queries) if queries else is_met):
        raise typer.Exit(1)
