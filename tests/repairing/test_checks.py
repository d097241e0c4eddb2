"""The query of `--checks` names the individuals that a gap may touch, on each of four engines."""

import gzip
import json
from functools import cache

import pytest
from rdflib import Graph, URIRef

import repairkit
from repairkit.formats.mapping.literals import exact_literals
from repairkit_adapters.owlrl import OwlRl
from repairkit_adapters.rdfs import Rdfs
from repairkit_adapters.reasonable import Reasonable
from tests.conftest import ROOT
from tests.judging.claims import closure
from tests.judging.engines import jena_engine, on_oxigraph, on_rdflib, virtuoso_engine
from tests.notation import BASE, PREFIXES
from tests.reasoners import Mixed

FLEET = """
    :tows a owl:ObjectProperty . :has a owl:ObjectProperty .
    :Carrier rdfs:subClassOf [ owl:unionOf (:Truck :Van) ] .
    [ owl:intersectionOf (:Truck [ owl:onProperty :tows ; owl:someValuesFrom :Van ]) ] rdfs:subClassOf :Mixed .
    [ owl:onProperty :has ; owl:someValuesFrom :Mixed ] rdfs:subClassOf :Convoy .
"""
DEPOT = FLEET + ":Depot rdfs:subClassOf [ owl:onProperty :has ; owl:someValuesFrom :Carrier ] ."
PATH = ":r a owl:ObjectProperty . :s a owl:ObjectProperty . :t owl:propertyChainAxiom (:r :s) ."
RANGES = """
    :age a owl:DatatypeProperty, owl:FunctionalProperty ; rdfs:range xsd:integer .
    :born a owl:DatatypeProperty ; rdfs:range xsd:date . :name a owl:DatatypeProperty ; rdfs:range xsd:string .
    :weight a owl:DatatypeProperty ; rdfs:range xsd:float . :seen a owl:DatatypeProperty ; rdfs:range xsd:dateTime .
    :alive a owl:DatatypeProperty ; rdfs:range xsd:boolean .
"""
TYPED = """:x :age 3 ; :born "2020-01-02"^^xsd:date ; :name "X" ; :weight "1.5"^^xsd:float ; :alive true ;
    :seen "2020-01-02T03:04:05Z"^^xsd:dateTime ."""
TWO = """
    :r a owl:ObjectProperty . :A rdfs:subClassOf [ owl:onProperty :r ; owl:maxCardinality 2 ] .
    :B owl:disjointWith :C .
"""
PARTY = ":Party owl:equivalentClass [ owl:unionOf (:Firm :Person) ] ; owl:disjointWith :Place ." + RANGES
TEAMS = """
    :age a owl:DatatypeProperty ; rdfs:range xsd:integer . :member a owl:ObjectProperty . :Team owl:disjointWith :Site .
    :League owl:equivalentClass [ owl:intersectionOf (:Team [ owl:onProperty :member ; owl:allValuesFrom :Team ]) ] .
"""
EVERYONE = "owl:Thing rdfs:subClassOf :A . :B a owl:Class ; :note 'a class' . :note a owl:AnnotationProperty ."
STATUS = ":is a owl:DatatypeProperty . :Open owl:equivalentClass [ owl:onProperty :is ; owl:hasValue 'open' ] ."
SAME = ":f a owl:ObjectProperty, owl:FunctionalProperty ."
CASES = {
    "a union whose case is known": (FLEET, OwlRl, ":x a :Carrier, :Van .", ""),
    "a union with no case": (FLEET, OwlRl, ":x a :Carrier ; :tows :y . :y a :Van .", "x"),
    "a union whose cases add nothing": (PARTY, OwlRl, ":x a :Party .", ""),
    "a choice that the rules cover": (TEAMS, OwlRl, ":x a :Team ; :age 3 .", ""),
    "a witness with no case": (DEPOT, OwlRl, ":x a :Depot . :y a :Depot ; :has :z . :z a :Carrier, :Van .", "x"),
    "a rule that did not fire": (PATH, Reasonable, ":x :r :y . :y :s :z . :v :r :w .", "x"),
    "a rule whose fact is stated": (PATH, Reasonable, ":x :r :y ; :t :z . :y :s :z .", ""),
    "values of the right types": (RANGES, OwlRl, TYPED, ""),
    "values of wrong types": (
        RANGES,
        OwlRl,
        ":v :age 'old' . :w :born 'May' . :x :name 'X'@en . :y :age 1.5 .",
        "v w x y",
    ),
    "two values of one": (RANGES, OwlRl, ":x :age 3, 4 . :y :age 5 .", "x"),
    "a count": (TWO, OwlRl, ":x a :A ; :r :u, :v, :w . :y a :A ; :r :u, :v .", "x"),
    "an individual with no term": (EVERYONE, OwlRl, ":x a :B . :y :foreign :z .", "y z"),
    "a value in an odd spelling": (STATUS, OwlRl, ":x :is 'open'^^xsd:token . :y :is 'open' . :z :is 'shut' .", "x"),
    "names that may be one thing": (SAME, Rdfs, ":x :f :y, :z . :v :f :w .", "y z"),
    "an equality that is not followed": (":A rdfs:subClassOf :B .", Rdfs, ":x owl:sameAs :y .", "x"),
}


def turtle(text):
    with exact_literals():
        return Graph().parse(data=PREFIXES + text)


@pytest.fixture(scope="module", params=["rdflib", "oxigraph", "jena", "virtuoso"])
def rows(request, tmp_path_factory):
    if request.param in ("rdflib", "oxigraph"):
        yield on_rdflib if request.param == "rdflib" else on_oxigraph
        return
    with jena_engine() if request.param == "jena" else virtuoso_engine(tmp_path_factory.mktemp("store")) as engine:
        yield engine


def closed(ontology, reasoner, data, data_for=None):
    result = repairkit.repair(ontology, reasoner, checks=True, oracle_timeout=0, ignore_imports=True, data=data_for)
    return result.checks, closure([*result.ontology.triples, *result.graph], reasoner, data)


@cache
def case(name):
    ontology, reasoner, data, _ = CASES[name]
    return closed(turtle(ontology), reasoner(), turtle(data))


def test_just_the_individuals_that_a_gap_may_touch_are_named(rows):
    named = {name: " ".join(sorted({str(row[0]).removeprefix(BASE) for row in rows(*case(name))})) for name in CASES}
    assert named == {name: each[-1] for name, each in CASES.items()}


def test_a_row_says_why_and_cites_the_axiom():
    why = "it must be in one of several cases, and the data does not say which"
    assert on_oxigraph(*case("a union with no case")) == {(BASE + "x", why, "Carrier SubClassOf Truck or Van")}


def test_a_complete_verdict_with_no_condition_has_a_query_that_finds_nothing(rows):
    assert rows(*closed(turtle(":A rdfs:subClassOf :B ."), OwlRl(), turtle(":x a :A ."))) == set()


def test_what_has_no_test_always_gives_a_row():
    ((individual, alarm, _),) = on_oxigraph(*closed(turtle("[] a :A ."), Mixed(), []))
    assert individual is None and alarm.startswith("there is no test")


def test_an_ignored_import_is_named_in_a_comment():
    query, derived = closed(turtle("<urn:o> owl:imports <urn:absent> . :A rdfs:subClassOf :B ."), OwlRl(), [])
    assert "\n# This leaves aside the import <urn:absent>" in query and not on_oxigraph(query, derived)


def test_an_axiom_that_is_left_out_gives_a_row_only_with_data_that_can_set_it_off():
    ontology = turtle(":A rdfs:subClassOf [ owl:onProperty :r ; owl:hasValue [] ] . :C a owl:Class .")
    assert not on_oxigraph(*closed(ontology, OwlRl(), turtle(":x a :C .")))
    assert BASE + "x" in {row[0] for row in on_oxigraph(*closed(ontology, OwlRl(), turtle(":x a :A .")))}


def test_a_term_outside_the_vocabulary_gives_a_row(rows):
    ontology = turtle(":A rdfs:subClassOf :B . :C rdfs:subClassOf :B . :r a owl:ObjectProperty .")
    found = rows(*closed(ontology, OwlRl(), turtle(":x a :A . :y a :C . :z :r :x ."), data_for=turtle(":v a :A .")))
    assert {row[:2] for row in found} == {(BASE + each, "it has a term outside the vocabulary") for each in "yz"}


def test_labels_stay_text(rows):
    label = 'a "} UNION { \\\\u0022 \\n # $1'
    ontology = turtle(FLEET + f":Carrier rdfs:label '{label}' .")
    ((_, _, cause),) = rows(*closed(ontology, OwlRl(), turtle(":x a :Carrier .")))
    assert '"} UNION { \\' in cause and "u0022" in cause


@cache
def public(path, data):
    return closed(path, OwlRl(), Graph().parse(ROOT / "tests" / "repairing" / data))


@pytest.mark.parametrize(("name", "data"), [("prov.nq", "provenance.ttl"), ("gr.nq", "shop.ttl")])
def test_well_typed_data_of_public_vocabularies_gives_no_row(shared, rows, name, data):
    assert rows(*public(shared / "field" / "vocabularies" / name, data)) == set()


def test_the_three_colouring_trap_gives_a_row(shared):
    trap = shared / "cases" / "traps" / "three-colouring"
    recorded = json.loads(gzip.decompress(trap.with_suffix(".json.gz").read_bytes()))
    data = [tuple(map(URIRef, each)) for each in recorded["facts"]]
    assert on_oxigraph(*closed(trap.with_suffix(".ttl"), Reasonable(), data))
