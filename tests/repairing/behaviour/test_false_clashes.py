"""A clash that a reasoner reports on the ontology alone is a reason to refuse it only if it is real."""

import pytest
from rdflib import OWL, RDFS, URIRef

import repairkit
from repairkit_adapters.owlrl import OwlRl
from tests import notation as n
from tests.abox.kit import turtle
from tests.notation import A, B, C, r, some, sub

NEEDS_REPAIR = ":A rdfs:subClassOf [ owl:onProperty :r ; owl:someValuesFrom :B ] . :r rdfs:domain :C . "
ZERO = NEEDS_REPAIR + ':A owl:disjointWith :B . :p a owl:DatatypeProperty . :c :p "0.0"^^xsd:float .'


def test_the_answers_are_repaired_and_the_triples_named():
    result = repairkit.repair(turtle(ZERO))
    assert (result.axioms, result.at_risk, result.clashes_complete) == ((sub(A, C),), (), False)
    (warning,) = result.warnings
    assert 'c p "0.0"^^xsd:float' in warning and "cannot be trusted" in warning
    assert len(result.gaps) == 1 and result.conditions == ()


def test_compare_and_gate_go_on_too():
    repair = repairkit.repair(turtle(ZERO)).graph
    assert not repairkit.compare(turtle(ZERO), ["owlrl"]).standings[0].broken
    result = repairkit.gate(turtle(ZERO), repair=repair)
    assert result.passed and "false_clash" in {each.check.kind for each in result.known}


class Alarmed(OwlRl):
    """It reports a clash wherever it sees one plain axiom."""

    def reason(self, graph):
        is_alarmed = (URIRef(A.iri), RDFS.subClassOf, URIRef(C.iri)) in graph and (
            None,
            OWL.someValuesFrom,
            None,
        ) in graph
        triples, clash = super().reason(graph)
        return triples, clash or is_alarmed


def test_a_repair_never_brings_a_false_clash_and_a_gate_fails_one_that_does():
    result = repairkit.repair(turtle(NEEDS_REPAIR), Alarmed())
    assert sub(A, C) not in result.axioms and not result.warnings
    failed = repairkit.gate(turtle(NEEDS_REPAIR), Alarmed(), repair=n.graph(sub(A, C)))
    assert [each.check.kind for each in failed.regressions] == ["false_clash"]


@pytest.mark.parametrize("subject", [":B", "[]"])
def test_a_clash_that_only_a_description_makes_is_a_warning(subject):
    text = f':note a owl:DatatypeProperty, owl:FunctionalProperty . {subject} :note "one", "two" .'
    result = repairkit.repair(turtle(NEEDS_REPAIR + text))
    assert (result.axioms, result.at_risk, result.clashes_complete) == ((sub(A, C),), (), False)
    assert 'note "one"' in result.warnings[0]


@pytest.mark.parametrize("beyond", [":d a owl:Individual .", ":s a rdf:Property ."])
def test_individuals_that_clash_are_refused_only_in_an_ontology_of_owl_2_dl(beyond):
    text = NEEDS_REPAIR + ":c a :A . :A owl:disjointWith :C ."
    with pytest.raises(repairkit.InconsistentOntologyError):
        repairkit.rewrite(turtle(text))
    result = repairkit.rewrite(turtle(text + beyond))
    assert not result.clashes_complete and "c Type A" in result.warnings[-1]


def test_axioms_that_clash_with_no_individual_are_always_refused():
    source = n.graph(sub(n.THING, some(r, B)), sub(B, n.NOTHING)) + turtle(":d a owl:Individual .")
    with pytest.raises(repairkit.InconsistentOntologyError):
        repairkit.repair(source)
