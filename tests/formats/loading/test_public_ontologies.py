"""Reading public ontologies, with the OWL API as the judge."""

import csv
from collections import Counter
from dataclasses import fields, replace
from pathlib import Path

import pytest
from rdflib import OWL, RDF, Graph, Namespace, URIRef

from repairkit.errors import InputError
from repairkit.formats.loading.ontology import read_ontology
from repairkit.formats.mapping.write_axioms import declarations, write_axioms
from repairkit.formats.syntax.serialising import serialiser_for, to_graph
from repairkit.logic import axioms as ax
from repairkit.logic import terms
from tests.judging import hermit

MANIFEST = Path(__file__).parents[4] / "shared" / "ontologies" / "MANIFEST.tsv"
ROWS = csv.DictReader(MANIFEST.read_text().splitlines(), delimiter="\t") if MANIFEST.exists() else ()
MAIN = {row["name"]: MANIFEST.parent / row["file"] for row in ROWS if row["role"] == "main"}

HEADER = URIRef("urn:written"), RDF.type, OWL.Ontology

# Our count less the OWL API's.
DIFFERENCES = {
    # Annotation properties that are also declared as object or data properties. In RDF their axioms have force.
    "chembl": {
        "DataPropertyAssertion": 364,
        "ObjectPropertyAssertion": 115,
        "DataPropertyDomain": 3,
        "ObjectPropertyDomain": 5,
        "SubDataPropertyOf": 24,
        "SubObjectPropertyOf": 58,
    },
    "ro": {"DLSafeRule": 25, "Rule": -25},
    # The OWL API 3 predates the OBO 1.4 mapping: it skips these tags, and takes a metadata tag for a relation.
    "envo": {
        "FunctionalObjectProperty": 1,
        "InverseFunctionalObjectProperty": 1,
        "InverseObjectProperties": 40,
        "ObjectPropertyDomain": 53,
        "ObjectPropertyRange": 52,
        "SubPropertyChainOf": 62,
        "SubClassOf": -2,
    },
}


def kind(axiom):
    return (
        "SubPropertyChainOf"
        if isinstance(getattr(axiom, "sub", None), ax.ObjectPropertyChain)
        else type(axiom).__name__
    )


@pytest.mark.parametrize("name", MAIN or ["absent"])
def test_the_axioms_of_each_kind_are_as_many_as_the_owl_api_finds(shared, name):
    source = read_ontology(MAIN[name], ignore_imports=True)
    documents = source.documents
    imports = {
        iri: next((each.path for each in documents if iri in each.iris or iri.endswith("/" + each.path.name)), None)
        for document in documents
        for iri in document.imports
    }
    try:
        theirs = hermit.load_files(MAIN[name], imports)
    except hermit.UndecidedError:
        pytest.skip("the OWL API cannot read it")
    counts = Counter(map(kind, source.axioms))
    counts.subtract(str(axiom.getAxiomType()).replace("Irrefexive", "Irreflexive") for axiom in theirs)
    assert {key: count for key, count in counts.items() if count} == DIFFERENCES.get(name, {})


def test_fibo_is_read_whole_through_its_catalog(shared):
    assert len(read_ontology(MAIN["fibo-corporate-bodies"]).documents) > 40


def nameless(part):
    """Anonymous individuals get new names each time that they are read."""
    if isinstance(part, terms.AnonymousIndividual):
        return terms.AnonymousIndividual("")
    if isinstance(part, frozenset | tuple):
        return type(part)(map(nameless, part))
    if isinstance(part, terms.Construct):
        return replace(part, **{each.name: nameless(getattr(part, each.name)) for each in fields(part)})
    return part


def test_the_w3c_premises_survive_read_write_read(shared, tmp_path):
    suite, test = (
        Graph().parse(shared / "ontologies" / "w3c-owl2-tests" / "all.rdf"),
        Namespace("http://www.w3.org/2007/OWL/testOntology#"),
    )
    links = test.rdfXmlPremiseOntology, test.fsPremiseOntology, test.owlXmlPremiseOntology
    outcomes, refused = Counter(), set()
    for case, text in sorted(pair for link in links for pair in suite.subject_objects(link)):
        (tmp_path / "premise.owl").write_text(text)
        try:
            first = read_ontology(tmp_path / "premise.owl", ignore_imports=True)
        except InputError:
            refused.add(case.rpartition("/")[2].replace("-2D", "-"))
            continue
        understood = [axiom for axiom in first.stated if not isinstance(axiom, ax.Unmapped)]
        outcomes["with gaps" if first.not_understood else "whole"] += 1
        for path in (tmp_path / "written.ttl", tmp_path / "written.rdf"):
            path.write_bytes(
                serialiser_for(path)(to_graph([HEADER, *write_axioms([*understood, *declarations(understood)])]))
            )
            # In RDF, a key on a property with two sides is one on both.
            again, before = (
                Counter(nameless(e) for e in axioms if not (isinstance(e, ax.HasKey) and e.signature & first.mixed))
                for axioms in (read_ontology(path).axioms, set(first.axioms).intersection(understood))
            )
            assert again == before, case
    broken_lists = {"New-Feature-Rational-002", "New-Feature-Rational-003"}
    not_rdf_xml, contains_itself = "FS2RDF-literals-ar", "TestCase-3AWebOnt-I5.26-007"
    assert refused == {*broken_lists, not_rdf_xml, contains_itself}
    assert outcomes["with gaps"] <= 16 and outcomes["whole"] > 500
    print(outcomes)
