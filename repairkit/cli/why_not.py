"""`repairkit why-not`"""

from __future__ import annotations

from enum import StrEnum
from typing import Annotated

import typer

from repairkit import defaults
from repairkit.cli.options import (
    Data,
    FetchImports,
    IgnoreImports,
    Jobs,
    Json,
    NoCache,
    Ontologies,
    OracleTimeout,
    Query,
    RewriteTimeout,
    Scheduler,
    Timeout,
)
from repairkit.errors import LimitError

EXAMPLE = "repairkit why-not university.ttl --data staff.ttl --query employees.rq --answer ann -r owlrl"


class Minimality(StrEnum):
    set = "set"
    size = "size"


def command(
    ontologies: Ontologies,
    query: Query,
    data: Data = None,
    answer: Annotated[
        list[str] | None,
        typer.Option(metavar="[VAR=]TERM", help="The missing answer of a SELECT, once for each variable."),
    ] = None,
    reasoner: Annotated[
        str | None, typer.Option("--reasoner", "-r", metavar="REASONER", help="Check that this reasoner finds it.")
    ] = None,
    abducibles: Annotated[
        list[str] | None, typer.Option("--abducible", metavar="TERM", help="A class or property to add facts for.")
    ] = None,
    minimal: Annotated[Minimality, typer.Option(help="size lists only the smallest solutions.")] = Minimality.set,
    count: Annotated[int, typer.Option("--count", "-n", metavar="COUNT", help="0 is all.")] = defaults.SOLUTIONS,
    search_timeout: Annotated[
        float, typer.Option(metavar="SECONDS", help="The time for finding solutions.")
    ] = defaults.SEARCH_TIMEOUT,
    timeout: Timeout = defaults.TIMEOUT,
    oracle_timeout: OracleTimeout = defaults.ORACLE_TIMEOUT,
    rewrite_timeout: RewriteTimeout = defaults.REWRITE_TIMEOUT,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    no_cache: NoCache = False,
    fetch_imports: FetchImports = False,
    ignore_imports: IgnoreImports = False,
    as_json: Json = False,
) -> None:
    """Explain a missing answer, and show what would bring it."""
    import repairkit
    from repairkit.cli.output import show
    from repairkit.reporting.data.explanations import closing_text, explanation_report, opening_text, solution_text

    def stream(result: repairkit.Explanation) -> None:
        print(
            solution_text(result, len(result.solutions) - 1) if result.solutions else opening_text(result),
            end="",
            flush=True,
        )

    result = repairkit.why_not(
        ontologies,
        data or (),
        query,
        reasoner,
        answer=answer or (),
        abducibles=abducibles or (),
        minimal=minimal.value,
        count=count,
        search_timeout=search_timeout,
        timeout=timeout,
        oracle_timeout=oracle_timeout,
        rewrite_timeout=rewrite_timeout,
        jobs=jobs,
        scheduler=scheduler,
        cache=not no_cache,
        fetch_imports=fetch_imports,
        ignore_imports=ignore_imports,
        on_solution=None if as_json else stream,
    )
    text = closing_text(result) if result.proof is None else opening_text(result)
    is_refuted = result.cause == "data" and not result.ontology.ignored_imports
    hidden = "solutions" if is_refuted else "the answer, or solutions"
    show(result, explanation_report(result) if as_json else text, hidden)
    if result.stopped == "time" and not result.solutions:
        raise typer.Exit(LimitError.status)
