import random

import pytest
from rdflib import Graph

import repairkit
from repairkit.errors import InputError
from repairkit.formats.loading.ontology import read_ontology
from repairkit.formats.syntax.serialising import serialiser_for
from repairkit.logic import axioms as ax
from repairkit.logic import terms
from tests.formats.constructs import AXIOMS, SMALL
from tests.judging import hermit
from tests.notation import (
    BASE,
    PREFIXES,
    A,
    B,
    C,
    both,
    equivalent,
    graph,
    p,
    q,
    r,
    s,
    some,
    sub,
    xsd,
)


def read(turtle):
    return read_ontology(Graph().parse(data=PREFIXES + turtle))


@pytest.mark.parametrize("ending", [".ttl", ".rdf", ".owl", ".nt"])
def test_every_construct_is_read_back_as_it_was_written(tmp_path, ending):
    path = tmp_path / f"all{ending}"
    path.write_bytes(serialiser_for(path)(graph(*AXIOMS)))
    assert set(read_ontology(path).axioms) == set(AXIOMS)


def test_json_ld_holds_every_construct(tmp_path):
    written = serialiser_for(tmp_path / "all.jsonld")(graph(*AXIOMS))
    assert set(read_ontology(Graph().parse(data=written, format="json-ld")).axioms) == set(AXIOMS)


def test_the_owl_api_reads_each_axiom_as_the_same_kind():
    def kinds(axiom):
        return [
            str(each.getAxiomType()).lower()
            for each in hermit.load(graph(axiom)).getAxioms()
            if each.getAxiomType().toString() != "Declaration"
        ]

    for axiom in AXIOMS:
        name = "SubPropertyChainOf" if "Chain" in axiom.text else type(axiom).__name__
        # The OWL API misspells IrreflexiveObjectProperty.
        assert [kind.replace("irrefexive", "irreflexive") for kind in kinds(axiom)] == [name.lower()]


def test_every_construct_can_be_shown():
    show = read_ontology(graph(*AXIOMS)).show
    assert len({show(axiom) for axiom in AXIOMS}) == len(AXIOMS)
    assert show(sub(A, some(p, SMALL))) == 'A SubClassOf p some xsd:integer[<= "9"^^xsd:integer]'


def test_undeclared_properties_get_their_kind_from_their_use():
    source = read(":p rdfs:range xsd:int ; rdfs:subPropertyOf :q . :r owl:inverseOf :s .")
    assert set(source.axioms) == {
        ax.DataPropertyRange(p, xsd("int")),
        ax.SubDataPropertyOf(p, q),
        ax.InverseObjectProperties(r, s),
    }


def test_annotations_are_kept_from_the_reasoner_and_give_labels():
    source = read(':A rdfs:subClassOf :B ; rdfs:label "un"@fr, "first one"@en .')
    assert len(source.logical_triples) == 1
    assert source.show(*source.axioms) == "'first one' SubClassOf B"


@pytest.mark.parametrize(
    "turtle",
    [
        ":A rdfs:subClassOf [ owl:onProperty :r ; owl:someValuesFrom :B ; owl:allValuesFrom :C ] .",
        "owl:sameAs rdfs:subPropertyOf :r . :r a owl:ObjectProperty .",
        ":A rdfs:subClassOf [ owl:onProperty :r ; owl:maxCardinality :few ] .",
    ],
)
def test_what_is_not_owl_2_is_counted_and_named(turtle):
    (statement,) = read(turtle).not_understood
    assert statement.statement and statement.reason


@pytest.mark.parametrize(
    ("turtle", "cause"),
    [
        (":A owl:equivalentClass [ owl:unionOf [ rdf:first :B ] ] .", "list is broken"),
        (":A rdfs:subClassOf _:x . _:x owl:complementOf _:x .", "contains itself"),
        (":A owl:equivalentClass [ owl:unionOf _:l ] . _:l rdf:first :B ; rdf:rest _:l .", "circle"),
        ("<urn:o> owl:imports <urn:absent> .", "imports <urn:absent>"),
    ],
)
def test_damaged_axioms_are_refused(turtle, cause):
    with pytest.raises(InputError, match=cause):
        read(turtle)


def test_several_files_are_one_ontology_with_blank_nodes_of_their_own(tmp_path):
    for name, role in (("one", "r"), ("other", "s")):
        (tmp_path / name).write_text(
            f"{PREFIXES} :A rdfs:subClassOf _:x . _:x owl:onProperty :{role} ; owl:someValuesFrom :B ."
        )
    assert set(read_ontology([tmp_path / "one", tmp_path / "other"]).axioms) == {sub(A, some(r, B)), sub(A, some(s, B))}


@pytest.mark.parametrize("ending", [".ttl", ".owl"])
@pytest.mark.parametrize(("encoding", "newline"), [("utf-8-sig", "\n"), ("utf-16", "\r\n"), ("utf-8", "\r")])
def test_a_file_reads_the_same_however_an_editor_saved_it(tmp_path, ending, encoding, newline):
    axiom, path = sub(terms.Class(BASE + "Café"), some(r, B)), tmp_path / f"saved{ending}"
    path.write_text(serialiser_for(path)(graph(axiom)).decode(), encoding=encoding, newline=newline)
    assert read_ontology(path).axioms == (axiom,)


def test_shacl_shapes_beside_the_axioms_are_no_axioms():
    source = read("""@prefix sh: <http://www.w3.org/ns/shacl#> .
        :A a owl:Class, sh:NodeShape ; rdfs:subClassOf :B ;
            sh:property [ a sh:PropertyShape ; sh:path :r ; sh:in (1 2) ] .""")
    assert source.axioms == (sub(A, B),)


def test_owl_1_idioms_punning_annotated_axioms_and_shared_nodes_are_read():
    source = read("""
        :A a rdfs:Class, :C ; owl:intersectionOf (:B _:x) . :r a rdf:Property .
        _:x owl:onProperty :r ; owl:someValuesFrom :B . :C rdfs:subClassOf _:x .
        [] a owl:Axiom ; owl:annotatedSource :C ; owl:annotatedProperty rdfs:subClassOf ;
            owl:annotatedTarget _:x ; rdfs:comment "why" .""")
    pun = ax.ClassAssertion(C, terms.NamedIndividual(A.iri))
    assert set(source.axioms) == {pun, equivalent(A, both(B, some(r, B))), sub(C, some(r, B))}


def test_the_order_of_triples_and_the_names_of_blank_nodes_do_not_change_the_repair(tmp_path, university):
    lines = Graph().parse(university).serialize(format="nt").splitlines()
    random.Random(1).shuffle(lines)
    (tmp_path / "shuffled.nt").write_text("\n".join(lines))
    assert repairkit.repair(tmp_path / "shuffled.nt").axioms == repairkit.repair(university).axioms


def test_a_translation_names_a_term_only_if_its_iri_does_not():
    source = read(':Cheese rdfs:subClassOf :C0017 ; rdfs:label "queijo"@pt . :C0017 rdfs:label "comida"@pt .')
    assert list(source.labels.values()) == ["comida"]
