"""Data, read together with the ontology that declares their terms."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from rdflib import Graph

from repairkit.caching.cache import Cache
from repairkit.errors import InputError
from repairkit.formats.loading.imports import ImportsClosure
from repairkit.formats.loading.ontology import Ontology, labels_in, read_ontology, understood
from repairkit.formats.loading.sources import Source, listed
from repairkit.formats.mapping.index import Index
from repairkit.formats.mapping.vocabulary import Triple
from repairkit.formats.syntax.content import STANDARD_INPUT
from repairkit.formats.syntax.serialising import to_graph


def ontology_of(closure: ImportsClosure) -> Ontology:
    """Of documents that are at hand."""
    documents = closure.documents
    return Ontology(documents, ignored_imports=closure.ignored, files=closure.files, **understood(documents))


def labels_of(triples: Iterable[Triple]) -> dict[str, str]:
    return labels_in(Index(triples))


def with_repair(
    ontology: Source | Iterable[Source], repair: Source | None, fetch_imports: bool, ignore_imports: bool, cache: Cache
) -> tuple[Ontology, Ontology]:
    """An ontology alone, and read together with its repair."""
    named = listed(ontology)
    source = read_ontology(named, fetch_imports, ignore_imports, cache)
    if repair is None:
        return source, source
    return source, read_ontology([*named_again(named, source), repair], fetch_imports, ignore_imports, cache)


def check_standard_input(sources: Iterable[Path | Graph]) -> None:
    if sum(each == STANDARD_INPUT for each in sources if isinstance(each, Path)) > 1:
        raise InputError("Standard input is named twice, but can be read only once.", "Name a file instead of one -.")


def named_again(named: list[Path | Graph], source: Ontology) -> list[Path | Graph]:
    """The ontology is named again so that imports of it are met. Standard input is spent by now."""
    return [
        to_graph(source.triples, source.prefixes) if isinstance(each, Path) and each == STANDARD_INPUT else each
        for each in named
    ]
