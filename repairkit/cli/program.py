"""`repairkit program`"""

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
    RewriteTimeout,
)
from repairkit.errors import LimitError

EXAMPLE = "repairkit program policy.ttl --data requests.ttl --program access.lp -n 0"

Bound = Annotated[int | None, typer.Option(metavar="COUNT", help="The most in one deletion.", show_default=False)]


class ProgramSemantics(StrEnum):
    flp = "flp"
    weak = "weak"


def command(
    ontologies: Ontologies,
    program: Annotated[
        Path, typer.Option(metavar="FILE", help="Rules in clingo's language, with DL-atoms.", readable=False)
    ],
    data: Data = None,
    count: Annotated[int, typer.Option("--count", "-n", metavar="COUNT", help="0 is all.")] = 1,
    semantics: Annotated[
        ProgramSemantics, typer.Option(help="weak lets a DL-atom support its own input.")
    ] = ProgramSemantics.flp,
    protect: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Delete no fact of this class, property or individual.")
    ] = None,
    only: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Delete only facts of these.")] = None,
    max_facts: Bound = None,
    max_predicates: Bound = None,
    max_constants: Bound = None,
    timeout: Annotated[float, typer.Option(metavar="SECONDS", help="The solver's time.")] = defaults.PROGRAM_TIMEOUT,
    rewrite_timeout: RewriteTimeout = defaults.REWRITE_TIMEOUT,
    fetch_imports: FetchImports = False,
    ignore_imports: IgnoreImports = False,
    as_json: Json = False,
) -> None:
    """Run rules over an ontology, and repair data that blocks them."""
    import repairkit
    from repairkit.cli.output import show
    from repairkit.reporting.data.programs import program_report, program_text

    result = repairkit.program(
        ontologies,
        data or (),
        program,
        count=count,
        semantics=semantics.value,
        protect=protect or (),
        only=only or (),
        max_facts=max_facts,
        max_predicates=max_predicates,
        max_constants=max_constants,
        timeout=timeout,
        rewrite_timeout=rewrite_timeout,
        fetch_imports=fetch_imports,
        ignore_imports=ignore_imports,
    )
    show(result, program_report(result) if as_json else program_text(result), "consequences, and so change answer sets")
    if result.stopped == "time":
        raise typer.Exit(LimitError.status)
