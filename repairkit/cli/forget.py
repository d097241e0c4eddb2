"""`repairkit forget`"""

from __future__ import annotations

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from repairkit import defaults
from repairkit.cli.options import (
    Data,
    FetchImports,
    IgnoreImports,
    Json,
    Ontologies,
    OracleTimeout,
    RewriteTimeout,
)

EXAMPLE = 'repairkit forget family.ttl --data people.ttl --assertion "eve Type child some Ill" -o public.ttl'


class ForgetEntailment(StrEnum):
    iq = "iq"
    cq = "cq"


def command(
    ontologies: Ontologies,
    data: Data,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="FILE", help="Write the new data. With --all, also NAME-2, NAME-3 and so on."
        ),
    ] = None,
    request: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Triples `:x a CLASS` to forget.", readable=False)
    ] = None,
    assertions: Annotated[
        list[str] | None, typer.Option("--assertion", metavar="TEXT", help="`INDIVIDUAL Type CLASS` to forget.")
    ] = None,
    everyone: Annotated[
        list[str] | None, typer.Option(metavar="CLASS", help="Forget this of every individual.")
    ] = None,
    keep: Annotated[list[str] | None, typer.Option(metavar="TEXT", help="An assertion that must still follow.")] = None,
    entailment: Annotated[
        ForgetEntailment, typer.Option(help="Keep the answers of instance queries, or of conjunctive ones.")
    ] = ForgetEntailment.iq,
    lists_all: Annotated[bool, typer.Option("--all", help="List every optimal repair.")] = False,
    limit: Annotated[int, typer.Option(metavar="COUNT", help="The most that --all lists.")] = defaults.FORGET_LIMIT,
    interactive: Annotated[bool, typer.Option("--interactive", help="Ask when there is a choice.")] = False,
    oracle_timeout: OracleTimeout = defaults.ORACLE_TIMEOUT,
    rewrite_timeout: RewriteTimeout = defaults.REWRITE_TIMEOUT,
    fetch_imports: FetchImports = False,
    ignore_imports: IgnoreImports = False,
    as_json: Json = False,
) -> None:
    """Remove a consequence from data, and keep everything else."""
    import repairkit
    from repairkit.cli.asking import choose
    from repairkit.cli.output import show
    from repairkit.formats.files import check_outputs, write_files
    from repairkit.formats.syntax.serialising import serialiser_for
    from repairkit.reporting.data.forgetting import forgetting_report, forgetting_text

    inputs = [*ontologies, *(data or ()), *([request] if request else ())]
    check_outputs([output] if output else (), inputs)
    serialise = serialiser_for(output) if output else None
    result = repairkit.forget(
        ontologies,
        data or (),
        request,
        assertions=assertions or (),
        everyone=everyone or (),
        keep=keep or (),
        entailment=entailment.value,
        all=lists_all,
        limit=limit,
        choose=choose if interactive else None,
        oracle_timeout=oracle_timeout,
        rewrite_timeout=rewrite_timeout,
        fetch_imports=fetch_imports,
        ignore_imports=ignore_imports,
    )
    if output and serialise:
        paths = [output, *(output.with_stem(f"{output.stem}-{n + 1}") for n in range(1, len(result.repairs)))]
        check_outputs(paths, [*inputs, *result.ontology.files])
        write_files({path: serialise(each.graph) for path, each in zip(paths, result.repairs, strict=True)})
    show(result, forgetting_report(result) if as_json else forgetting_text(result), "consequences")
