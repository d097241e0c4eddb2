"""What may be given as an ontology or as data: paths, rdflib graphs and owlready2 ontologies."""

from __future__ import annotations

import io
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Any, Protocol, runtime_checkable

from rdflib import Graph

from repairkit.errors import InputError
from repairkit.formats.mapping.literals import exact_literals


@runtime_checkable
class Owlready(Protocol):
    """An `owlready2.Ontology`, which is not imported for this."""

    def save(self, file: Any, format: str) -> Any: ...

    def indirectly_imported_ontologies(self) -> Iterable[Any]: ...


Source = str | PathLike[str] | Graph | Owlready


def listed(sources: Source | Iterable[Source]) -> list[Path | Graph]:
    is_one = isinstance(sources, str | bytes | PathLike | Graph) or not isinstance(sources, Iterable)
    found: list[Path | Graph] = []
    for each in [sources] if is_one else sources:  # type: ignore[union-attr]
        if isinstance(each, Graph | str | PathLike):
            found.append(each if isinstance(each, Graph) else Path(each))
        elif isinstance(each, Owlready):
            found += map(_graph, dict.fromkeys([each, *each.indirectly_imported_ontologies()]))
        else:
            raise InputError(f"{each!r:.80} is no ontology or data.", "Give a path, a graph or an owlready2 ontology.")
    return found


def _graph(ontology: Owlready) -> Graph:
    ontology.save(text := io.BytesIO(), format="ntriples")
    with exact_literals():
        return Graph().parse(data=text.getvalue(), format="nt")
