"""Statements that OWL 2 DL does not allow, and that published vocabularies have."""

import pytest

from repairkit.formats.loading.ontology import read_ontology
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from tests import notation as n
from tests.abox.kit import turtle
from tests.notation import BASE, A, B, C, atom, p, r, rule, s, sub, x, y

P, Q = n.names(terms.ObjectProperty, "p q")
MEMBER, LABEL = terms.ObjectProperty(terms.RDFS + "member"), terms.DataProperty(terms.RDFS + "label")
READINGS = {
    "an inverse-functional data property": (
        ":p a owl:DatatypeProperty, owl:InverseFunctionalProperty .",
        [ax.HasKey(n.THING, frozenset({p}))],
    ),
    "rdfs:member in a restriction": (
        ":A rdfs:subClassOf [ owl:onProperty rdfs:member ; owl:allValuesFrom :B ] .",
        [sub(A, n.only(MEMBER, B))],
    ),
    "rdfs:label in a restriction, with an annotation property below it": (
        """:A rdfs:subClassOf [ owl:onProperty rdfs:label ; owl:someValuesFrom xsd:string ] .
        :p a owl:AnnotationProperty ; rdfs:subPropertyOf rdfs:label .""",
        [sub(A, n.some(LABEL, n.xsd("string"))), ax.SubDataPropertyOf(p, LABEL)],
    ),
    "rdfs:label only above a property": (":p a owl:DatatypeProperty ; rdfs:subPropertyOf rdfs:label .", []),
    "a property declared as both": (
        ":p a owl:ObjectProperty, owl:DatatypeProperty ; rdfs:domain :A .",
        [ax.ObjectPropertyDomain(P, A), ax.DataPropertyDomain(p, A)],
    ),
    "an object property with a datatype": (
        ":p a owl:ObjectProperty ; rdfs:range xsd:int ; rdfs:subPropertyOf :q .",
        [ax.DataPropertyRange(p, n.xsd("int")), ax.SubDataPropertyOf(p, n.q), n.chain(P, Q)],
    ),
    "a data property below an object property": (
        ":p a owl:DatatypeProperty ; rdfs:subPropertyOf :q . :q a owl:ObjectProperty ; rdfs:range :A .",
        [ax.SubDataPropertyOf(p, n.q), ax.ObjectPropertyRange(Q, A)],
    ),
    "a subproperty of rdf:type": (
        ":r rdfs:subPropertyOf rdf:type . :A rdfs:subClassOf [ owl:onProperty :r ; owl:hasValue :B ] .:B a owl:Class .",
        [
            n.chain(r, terms.TYPE),
            sub(A, n.value(r, terms.NamedIndividual(B.iri))),
            sub(n.value(r, terms.NamedIndividual(B.iri)), B),
        ],
    ),
    "a fact of a subproperty of rdfs:subClassOf": (
        ":r a owl:AnnotationProperty ; rdfs:subPropertyOf rdfs:subClassOf . :A :r :B .",
        [sub(A, B)],
    ),
    "a member of a subclass of owl:TransitiveProperty": (
        ":A rdfs:subClassOf owl:TransitiveProperty . :r a :A .",
        [ax.TransitiveObjectProperty(r), ax.ClassAssertion(A, terms.NamedIndividual(r.iri))],
    ),
}
WARNINGS = {
    ":c a owl:Individual .": ([], "Perhaps owl:NamedIndividual was meant"),
    ":A owl:subClassOf :B .": ([], "Perhaps rdfs:subClassOf was meant"),
    ":A rdfs:subclassOf :B .": ([], "Perhaps rdfs:subClassOf was meant"),
    ":p a owl:DataTypeProperty .": ([], "Perhaps owl:DatatypeProperty was meant"),
    ":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :r ] .": ([], "no force: A rdfs:subClassOf ["),
    ":A rdfs:subClassOf [ a owl:Restriction ; owl:someValuesFrom :B ] .": ([], "no force"),
    ':A rdfs:subClassOf [ owl:onProperty :r ; owl:maxCardinality "few" ] .': ([], "no force"),
    ":A owl:equivalentClass [ owl:intersectionOf (:B [ owl:onProperty :r ]) ] .": ([sub(A, B)], "no force"),
    ":A owl:equivalentClass [ owl:unionOf (:B [ owl:onProperty :r ]) ] .": ([sub(B, A)], "no force"),
    ":A rdfs:subClassOf [ owl:onProperty :r ; owl:someValuesFrom [] ] .": ([sub(A, n.some(r, n.THING))], "no force"),
    ":A rdfs:subClassOf [ owl:onProperty :r ; owl:someValuesFrom :B ; owl:minQualifiedCardinality 0 ] .": (
        [sub(A, n.some(r, B))],
        "no force",
    ),
    ":A rdfs:subClassOf xsd:string .": ([], "says nothing where a class belongs"),
    "rdfs:domain rdfs:range rdfs:Class .": ([], "says nothing of your terms"),
    ":A rdfs:subClassOf [ owl:onProperty :r ; owl:maxCardinality 1 ; owl:onClass :B ] .": (
        [sub(A, ex.ObjectMaxCardinality(1, r))],
        "without its owl:onClass",
    ),
}


@pytest.mark.parametrize(("text", "axioms"), READINGS.values(), ids=READINGS)
def test_it_is_read_as_rule_engines_read_it(text, axioms):
    source = read_ontology(turtle(text))
    assert (set(source.axioms), source.warnings) == (set(axioms), ())


@pytest.mark.parametrize("text", WARNINGS)
def test_what_has_no_force_is_a_warning(text):
    source, (axioms, words) = read_ontology(turtle(text)), WARNINGS[text]
    assert set(source.axioms) == set(axioms) and [words in each for each in source.warnings] == [True]


def test_an_unfinished_restriction_that_links_two_classes_has_force():
    source = read_ontology(turtle(":A rdfs:subClassOf _:x . _:x owl:onProperty :r ; rdfs:subClassOf :B ."))
    assert B in {term for each in source.not_understood for term in each.affects}


RULE = rule([atom(A, x), atom(r, x, y)], [atom(s, y, x), atom(C, n.c)])
WRITTEN = {
    "ofn": f"""Prefix(:=<{BASE}>) Prefix(v:=<urn:example:variable#>) Ontology(DLSafeRule(
        Body(ClassAtom(:A Variable(v:x)) ObjectPropertyAtom(:r Variable(v:x) Variable(v:y)))
        Head(ObjectPropertyAtom(:s Variable(v:y) Variable(v:x)) ClassAtom(:C :c))))""",
    "ttl": n.graph(RULE).serialize(format="turtle"),
}


@pytest.mark.parametrize("ending", WRITTEN)
def test_a_swrl_rule_is_read(tmp_path, ending):
    (path := tmp_path / f"rule.{ending}").write_text(WRITTEN[ending])
    source = read_ontology(path)
    assert source.axioms == (RULE,)
    assert source.show(RULE) == "Rule: A(?x), r(?x, ?y) -> C(c), s(?y, ?x)"


def test_a_swrl_rule_with_a_built_in_is_not_understood_and_affects_its_head():
    source = read_ontology(
        turtle("""@prefix swrl: <http://www.w3.org/2003/11/swrl#> . :v a swrl:Variable .
        [] a swrl:Imp ; swrl:head ([ a swrl:ClassAtom ; swrl:classPredicate :B ; swrl:argument1 :v ]) ;
           swrl:body ([ a swrl:BuiltinAtom ; swrl:builtin :test ; swrl:arguments (:v) ]) .""")
    )
    (statement,) = source.not_understood
    assert "built-in" in statement.reason and statement.affects == {B, terms.NOTHING}


@pytest.mark.parametrize("atom", ["greaterThan(?<urn:a>, 17)", "lessThan(?<urn:a>, ?<urn:a>)", "add(?<urn:a>, 1, 2)"])
def test_a_built_in_is_known_in_manchester_syntax_too(tmp_path, atom):
    (path := tmp_path / "rule.omn").write_text(f"""
        Prefix: : <https://example.org/>  Prefix: swrlb: <http://www.w3.org/2003/11/swrlb#>
        Ontology:  Class: :Adult  DataProperty: :age
        Rule: :age(?<urn:x>, ?<urn:a>), swrlb:{atom} -> :Adult(?<urn:x>)
    """)
    ontology = read_ontology(path)
    assert [each.reason for each in ontology.not_understood] == ["it is a SWRL rule with a built-in"]
    assert not any("swrlb" in each.iri for each in ontology.signature)
