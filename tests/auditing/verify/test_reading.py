"""Data that is read as numbers says just what it says when all of it is read as axioms."""

from random import Random

import pytest
from rdflib import OWL, RDF, RDFS, XSD, BNode, Graph, Literal, URIRef

import repairkit
from repairkit.abox.engine.facts import Facts
from repairkit.auditing.verify.reading import read_inputs
from repairkit.caching.cache import NO_CACHE
from repairkit.formats.loading.assertions import Assertions
from repairkit.formats.loading.ontology import read_ontology
from repairkit.logic import axioms as ax
from repairkit.reporting.verification import verify_report, verify_text
from repairkit.rewriting.normal.symbols import Symbols
from repairkit_adapters.rdf import Rdf
from tests import notation as n
from tests.auditing.verify.test_verify import WITNESS, verify
from tests.generating.published import Vocabularies
from tests.generating.seeds import seeds


def oddities(vocabulary):
    """What data files have beside facts."""
    one, blank, note = URIRef(n.BASE + "x"), BNode("blank"), BNode("note")
    fact = one, vocabulary.property(), URIRef(n.BASE + "w")
    repeated = zip((OWL.annotatedSource, OWL.annotatedProperty, OWL.annotatedTarget), fact, strict=True)
    yield [(URIRef("urn:data"), RDF.type, OWL.Ontology), (URIRef("urn:data"), vocabulary.property(), one)]
    yield [(URIRef("urn:data"), RDF.type, OWL.Ontology)]
    yield [fact, (note, RDF.type, OWL.Axiom), (note, *fact[1:]), *((note, *each) for each in repeated)]
    yield [(one, vocabulary.property(), Literal("ten", datatype=XSD.integer))]
    yield [(one, RDF.type, URIRef("urn:other")), (one, URIRef("urn:unknown"), blank), (one, RDFS.label, Literal("x"))]
    yield [(blank, RDF.type, OWL.NamedIndividual), (one, vocabulary.property(), blank)]
    yield [(one, OWL.sameAs, vocabulary.value()), (one, OWL.differentFrom, vocabulary.value())]
    yield [(one, RDF.type, URIRef("http://www.w3.org/ns/shacl#NodeShape")), (one, RDF.type, RDFS.Resource)]
    yield [(vocabulary.property(), RDFS.subPropertyOf, vocabulary.random.choice([RDF.type, RDFS.subClassOf]))]
    yield [(URIRef("urn:unknown"), RDFS.domain, vocabulary.name()), (one, URIRef("urn:unknown"), one)]


@pytest.mark.parametrize("seed", seeds(60))
def test_the_outline_and_the_plain_facts_are_the_axioms_of_the_whole(seed):
    vocabulary, data = Vocabularies(random := Random(seed)), Graph()
    data += [fact for _ in range(random.randint(1, 4)) for fact in vocabulary.data(lambda *_: True)]
    data += [triple for each in oddities(vocabulary) if random.random() < 0.15 for triple in each]
    inputs = read_inputs(vocabulary.graph, data, None, False, False, NO_CACHE)
    facts = Facts(Assertions(inputs.outline, inputs.table, (), ()), Symbols())
    assert {*inputs.outline.axioms, *map(facts.axiom, facts)} == set(read_ontology([vocabulary.graph, data]).axioms)


@pytest.mark.parametrize("ending", ["nt", "ttl"])
def test_a_file_gives_the_same_whether_or_not_it_is_streamed(tmp_path, ending):
    text = ':x a :A ; rdfs:label "Ex" . :z :r [ a :A ] . <urn:other#z> a :B .'
    Graph().parse(data=n.PREFIXES + text).serialize(path := tmp_path / f"data.{ending}", "nt", encoding="utf-8")
    result = repairkit.verify(n.graph(*WITNESS), [path, path], Rdf())
    assert (len(result.missed), result.coverage.individuals, result.coverage.parts) == (3, 4, 3)
    assert verify_report(result)["documents"] == ["the graph", str(path)] and path in result.files
    assert ":Ex a :C" in verify_text(result) and f"<{n.BASE}z> :r _:" in verify_text(result)
    assert sum(isinstance(each, ax.Assertion) for each in result.source.axioms) == 4
    assert {subject for subject, _, _ in result.missed} <= {subject for subject, _, _ in result.source.triples}


def test_an_ill_typed_value_is_left_out_and_does_not_pass():
    result = verify([ax.DataPropertyDomain(n.p, n.A)], [':x :p "ten"^^xsd:integer . :y a :A ; :p 1 .'], "owlrl")
    assert (result.missed, result.invented, len(result.coverage.not_understood)) == ((), (), 1)
    assert result.verdict == "inconclusive"


def test_a_swrl_rule_among_the_data_is_applied():
    data = n.graph(n.rule([n.atom(n.B, n.x)], [n.atom(n.C, n.x)]), ax.ClassAssertion(n.B, n.c))
    assert list(repairkit.verify(n.graph(*WITNESS), data, Rdf()).missed) == n.facts("c a C")


def test_the_data_stays_out_of_the_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("REPAIRKIT_CACHE", str(cache := tmp_path / "cache"))
    n.graph(*WITNESS).serialize(ontology := tmp_path / "ontology.ttl")
    (data := tmp_path / "data.ttl").write_text(n.PREFIXES + ":secret a :A .")
    assert repairkit.verify(ontology, data, Rdf()).missed == repairkit.verify(ontology, data, Rdf()).missed != ()
    kept = [each.read_bytes() for each in cache.rglob("*") if each.is_file()]
    assert any(n.A.iri.encode() in each for each in kept) and not any(b"secret" in each for each in kept)
