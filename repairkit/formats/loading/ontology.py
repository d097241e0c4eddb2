"""An ontology as it was read: its axioms, and the user's own triples behind each."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from operator import attrgetter
from pathlib import Path
from typing import Any

from rdflib import SKOS, BNode, Literal, URIRef

from repairkit.caching.cache import NO_CACHE, Cache, digest
from repairkit.errors import InputError
from repairkit.formats.loading.imports import load
from repairkit.formats.loading.sources import Source, listed
from repairkit.formats.mapping.index import Index
from repairkit.formats.mapping.namespaces import OWL, RDFS
from repairkit.formats.mapping.read_axioms import MalformedAxiomError, read_axioms
from repairkit.formats.mapping.vocabulary import Triple
from repairkit.formats.syntax.parsing import Document
from repairkit.logic import axioms as ax
from repairkit.logic.individuals import descriptions, is_fact
from repairkit.logic.manchester import Manchester
from repairkit.logic.terms import DataProperty, Entity, ObjectProperty

MOST_LISTED = 8


@dataclass(frozen=True, eq=False)
class Ontology:
    documents: tuple[Document, ...]
    stated: Mapping[ax.Axiom, list[Triple]]
    """Every axiom, declarations and annotations too, with the triples that state it."""
    logical_triples: tuple[Triple, ...]
    """All triples but the annotations."""
    labels: Mapping[str, str]
    ignored_imports: tuple[str, ...]
    files: tuple[Path, ...]
    """Every file that was read for it, which no output may replace."""
    guessed: frozenset[Entity] = frozenset()
    """The properties that nothing shows to be object or data properties, as they were read."""
    schema_terms: frozenset[str] = frozenset()
    """The IRIs of the terms whose facts would state axioms, as those of a subproperty of rdfs:subClassOf do."""
    beyond_dl: frozenset[ax.Axiom] = frozenset()
    """The axioms of statements that OWL 2 DL does not allow, which releases may read differently."""
    warnings: tuple[str, ...] = ()
    """On what has no force."""
    is_dl: bool = True

    @cached_property
    def dispensable(self) -> frozenset[ax.Axiom]:
        """The facts whose clash is no reason to refuse the ontology. No repair rests on them: they are data.

        Those about its own terms or its header only describe it. And where OWL 2 DL has no reading for an ontology, its
        authors have had no reasoner to tell them that its individuals clash.
        """
        facts = [each for each in self.axioms if is_fact(each)]
        return frozenset(descriptions(facts, self.signature) if self.is_dl else facts)

    @cached_property
    def annotated_expressions(self) -> list[Triple]:
        """The links from annotations to the left sides of axioms. A reasoner may treat a node with one otherwise."""
        starts = {each[0] for each in self.logical_triples if isinstance(each[0], BNode)}
        return [each for each in self.triples if each[2] in starts and each[1] == OWL.annotatedSource]

    @cached_property
    def mixed(self) -> frozenset[Entity]:
        """The object properties that may have literals as values too."""
        data = (ObjectProperty(each.iri) for each in self.signature if isinstance(each, DataProperty))
        return self.guessed | self.signature.intersection(data)

    @cached_property
    def axioms(self) -> tuple[ax.Axiom, ...]:
        """The logical axioms, in an order that does not depend on the order of the triples."""
        logical = (axiom for axiom in self.stated if not isinstance(axiom, ax.NonLogicalAxiom))
        return tuple(sorted(logical, key=attrgetter("text")))

    @property
    def not_understood(self) -> list[ax.NotUnderstood]:
        return [axiom for axiom in self.axioms if isinstance(axiom, ax.NotUnderstood)]

    @cached_property
    def signature(self) -> frozenset[Entity]:
        declared = [axiom.entity for axiom in self.stated if isinstance(axiom, ax.Declaration)]
        return frozenset(declared).union(*(axiom.signature for axiom in self.axioms))

    @cached_property
    def show(self) -> Manchester:
        return Manchester(self.labels, self.signature)

    def listed(self, entities: Iterable[Entity]) -> str:
        """Their names for a sentence, or the first few of many."""
        return self.named(each.iri for each in entities if each in self.signature)

    def named(self, iris: Iterable[str]) -> str:
        names = sorted(set(map(self.show.name, iris)))
        rest = names[MOST_LISTED:]
        return ", ".join(names[:MOST_LISTED]) + f" and {len(rest)} more" if rest[1:] else ", ".join(names)

    @property
    def name(self) -> str:
        first, *others = self.documents
        return f"{first.name} (with {len(others)} more)" if others else first.name

    @property
    def triples(self) -> list[Triple]:
        return [triple for document in self.documents for triple in document.triples]

    @property
    def prefixes(self) -> list[tuple[str, str]]:
        return [pair for document in self.documents for pair in document.prefixes]

    @property
    def key(self) -> str | None:
        """For the cache, or None if it was not read from files alone."""
        return _key(self.documents, self.ignored_imports)

    @property
    def digest(self) -> str:
        """The SHA-256 of the one input, or of the sorted digests of several."""
        first, *others = digests = sorted(document.digest for document in self.documents)
        return hashlib.sha256("".join(digests).encode()).hexdigest() if others else first


def read_ontology(
    sources: Source | Iterable[Source],
    fetch_imports: bool = False,
    ignore_imports: bool = False,
    cache: Cache = NO_CACHE,
) -> Ontology:
    """Reads files or graphs, and all that they import, as one ontology."""
    if not (given := listed(sources)):
        raise InputError("No ontology was given.", "Name at least one file or graph.")
    closure = load(given, fetch_imports, ignore_imports, cache)
    documents = closure.documents
    read = cache.remember(_key(documents, ()), partial(understood, documents))
    return Ontology(documents, ignored_imports=closure.ignored, files=closure.files, **read)


def _key(documents: Sequence[Document], ignored: Sequence[str]) -> str | None:
    parts = [(each.name, each.digest, each.location) for each in documents]
    return digest("ontology", parts, ignored) if all(each.location for each in documents) else None


def understood(documents: Sequence[Document]) -> dict[str, Any]:
    index = Index(triple for document in documents for triple in document.triples)
    try:
        reading = read_axioms(index)
    except MalformedAxiomError as error:
        name = next(document.name for document in documents if error.triple in document.triples)
        raise InputError(f"{name}: {error}", "Mend that statement, or export the ontology again.") from None
    left_out = reading.notes.union((one, OWL.imports, other) for one, other in index.pairs(OWL.imports))
    logical = tuple(triple for triple in index.triples if triple not in left_out)
    return {
        "stated": dict(reading.axioms),
        "logical_triples": logical,
        "labels": labels_in(index),
        "guessed": reading.guessed,
        "schema_terms": frozenset(reading.schema_terms),
        "beyond_dl": frozenset(reading.beyond_dl),
        "warnings": tuple(reading.warnings),
        "is_dl": reading.is_dl,
    }


def labels_in(index: Index) -> dict[str, str]:
    """One label for each IRI: English or untagged if there is one, and rdfs:label before skos:prefLabel.

    One in another language is a translation, which is of use only where the IRI does not end in a word.
    """
    ranked = sorted(
        (not (label.language or "en").lower().startswith("en"), rank, str(label), str(subject))
        for rank, predicate in enumerate((RDFS.label, SKOS.prefLabel))
        for subject, label in index.pairs(predicate)
        if isinstance(subject, URIRef) and isinstance(label, Literal) and label.strip()
    )
    return {
        iri: " ".join(label.split())
        for is_foreign, _, label, iri in reversed(ranked)
        if not (is_foreign and re.search(r"[#/][A-Za-z]{3,}\d?$", iri))
    }
