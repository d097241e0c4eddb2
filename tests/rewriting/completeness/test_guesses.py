"""What a verdict says where the ontology leaves something open: a property's kind, or what a pun may be equal to."""

import pytest
from rdflib import RDF, URIRef

import repairkit
from tests.abox.kit import turtle
from tests.judging.claims import closure
from tests.notation import BASE, facts


def test_a_functional_property_of_no_known_kind_may_hide_a_clash():
    result = repairkit.repair(turtle(":size a owl:FunctionalProperty ; rdfs:domain :A ."))
    assert (result.at_risk, result.clashes_complete) == ((), False)
    assert "size" in result.warnings[0] and "Declare the property" in result.gaps[0].reason


def test_a_declaration_ends_the_guess():
    result = repairkit.repair(turtle(":size a owl:FunctionalProperty, owl:ObjectProperty ; rdfs:domain :A ."))
    assert (result.verdict, result.warnings) == ("complete", ())


def test_a_guarantee_for_a_guessed_property_holds_for_literals_too():
    result = repairkit.repair(turtle(":size rdfs:subPropertyOf :measure . :measure rdfs:domain :A ."), "reasonable")
    assert result.at_risk == () and result.warnings
    assert repairkit.verify(result.merged, turtle(":x :size 3 ."), "reasonable").missed == ()


def test_a_property_that_the_ontology_gives_literals_may_still_have_individuals():
    result = repairkit.repair(turtle(":size rdfs:domain :A . :c :size 3 ."))
    assert (result.verdict, result.conditions) == ("complete", ())
    assert facts("x a A")[0] in closure([*result.merged, *facts("x size y")])


PUN = ":Oak a owl:Class, :Species . :Elm a owl:Class, :Species . :kind a owl:ObjectProperty ; rdfs:range :Species ."


@pytest.mark.parametrize(("more", "is_exposed"), [(":kind a owl:FunctionalProperty .", True), ("", False)])
def test_a_pun_that_can_be_equated_has_a_warning_and_a_condition(more, is_exposed):
    result = repairkit.repair(turtle(PUN + more))
    derived = closure([*result.merged, *facts("x kind Oak, x kind Elm, y a Oak")])
    assert ((URIRef(BASE + "y"), RDF.type, URIRef(BASE + "Elm")) in derived) == is_exposed
    assert [any("Elm, Oak" in each for each in said) for said in (result.warnings, result.conditions)] == [
        is_exposed
    ] * 2
