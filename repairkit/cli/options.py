"""The arguments that several commands share."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

Ontologies = Annotated[
    list[Path],
    typer.Argument(
        metavar="ONTOLOGY...", help="RDF/XML or Turtle files, read as one ontology.", readable=False, show_default=False
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object, and nothing else.")]
NoHelpers = Annotated[
    bool, typer.Option("--no-helpers", help="Use only the ontology's own terms, even if facts are then lost.")
]
