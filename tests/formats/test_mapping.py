import pytest
from rdflib import Graph

from repairkit.errors import InputError
from repairkit.formats.ontology import read_ontology
from repairkit.formats.serialising import serialiser_for
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from tests import hermit
from tests.notation import (
    BASE,
    PREFIXES,
    THING,
    A,
    B,
    C,
    both,
    c,
    chain,
    d,
    disjoint,
    either,
    equivalent,
    graph,
    integer,
    inv,
    only,
    p,
    q,
    r,
    s,
    some,
    sub,
    t,
    value,
    xsd,
)

SMALL = ex.DatatypeRestriction(xsd("integer"), frozenset({ex.FacetRestriction(terms.XSD + "maxInclusive", integer(9))}))
RANGES = [
    SMALL,
    ex.DataComplementOf(xsd("string")),
    ex.DataOneOf(frozenset({integer(1), terms.Literal("un", language="fr")})),
    *(kind(frozenset({xsd("int"), xsd("string")})) for kind in (ex.DataUnionOf, ex.DataIntersectionOf)),
]
EXPRESSIONS = [
    *(both(B, C), either(B, C), ex.ObjectComplementOf(B), ex.ObjectOneOf(frozenset({c, d})), ex.ObjectHasSelf(r)),
    *(some(inv(r), B), only(r, B), value(r, c), only(p, xsd("int")), value(p, integer(1))),
    *(some(p, values) for values in RANGES),
    *(
        kind(2, r, filler)
        for kind in (ex.ObjectMinCardinality, ex.ObjectMaxCardinality, ex.ObjectExactCardinality)
        for filler in (THING, B)
    ),
    *(
        kind(2, p, filler)
        for kind in (ex.DataMinCardinality, ex.DataMaxCardinality, ex.DataExactCardinality)
        for filler in (terms.ANY_LITERAL, xsd("int"))
    ),
]
AXIOMS = [
    *(sub(A, expression) for expression in EXPRESSIONS),
    *(equivalent(A, some(r, B)), disjoint(A, B), disjoint(A, B, C), ax.DisjointUnion(A, frozenset({B, C}))),
    *(
        chain(r, s),
        chain(r, inv(s), t),
        ax.InverseObjectProperties(r, s),
        ax.EquivalentObjectProperties(frozenset({r, s})),
    ),
    *(ax.DisjointObjectProperties(frozenset(roles)) for roles in ({r, s}, {r, s, t})),
    *(kind(r) for kind in ax.Characteristic.__subclasses__()),
    *(
        ax.ObjectPropertyDomain(r, A),
        ax.ObjectPropertyRange(r, A),
        ax.DataPropertyDomain(p, A),
        ax.DataPropertyRange(p, SMALL),
    ),
    *(ax.SubDataPropertyOf(p, q), ax.FunctionalDataProperty(p), ax.HasKey(A, frozenset({r, p}))),
    *(kind(frozenset({p, q})) for kind in (ax.EquivalentDataProperties, ax.DisjointDataProperties)),
    ax.DatatypeDefinition(terms.Datatype(BASE + "small"), SMALL),
    *(kind(frozenset({c, d})) for kind in (ax.SameIndividual, ax.DifferentIndividuals)),
    ax.ClassAssertion(some(r, B), c),
    *(kind(r, c, d) for kind in (ax.ObjectPropertyAssertion, ax.NegativeObjectPropertyAssertion)),
    *(kind(p, c, integer(1)) for kind in (ax.DataPropertyAssertion, ax.NegativeDataPropertyAssertion)),
]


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
        ":A owl:subClassOf :B .",
        ":A rdfs:subClassOf [ owl:onProperty :r ; owl:someValuesFrom :B ; owl:allValuesFrom :C ] .",
        ":r rdfs:subPropertyOf rdf:type .",
        "[] a <http://www.w3.org/2003/11/swrl#Imp> .",
        ":r a owl:ObjectProperty, owl:DatatypeProperty ; rdfs:domain :A .",
    ],
)
def test_what_is_not_owl_2_is_counted_and_named(turtle):
    (statement,) = read(turtle).not_understood
    assert statement.statement and statement.reason


@pytest.mark.parametrize(
    ("turtle", "cause"),
    [
        (":A rdfs:subClassOf [ a owl:Restriction ; owl:someValuesFrom :B ] .", "no owl:onProperty"),
        (':A rdfs:subClassOf [ owl:onProperty :r ; owl:maxCardinality "few" ] .', "not a whole number"),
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
