"""Each next step that a repair names is taken here, for real. Set REPAIRKIT_EXAMPLES for a longer run."""

from dataclasses import replace
from random import Random

import pytest
from rdflib import Literal

import repairkit
from repairkit.budgets import BUDGETS
from repairkit.formats.syntax.serialising import to_graph
from repairkit.probing.probes import Probe
from repairkit.reporting.gap_rules import rule_file
from repairkit.reporting.json_report import repair_report
from repairkit_adapters.owlrl import OwlRl
from tests import notation as n
from tests.abox.kit import turtle
from tests.budgeted import repair_within
from tests.formats.rules.rule_engines import rdflib_update
from tests.generating.ontologies import Generator
from tests.generating.seeds import seeds
from tests.notation import A, B, C, graph, r, s, some, sub, t

TEAM = """
    :member a owl:ObjectProperty .
    :Team owl:equivalentClass [ a owl:Restriction ; owl:onProperty :member ; owl:minCardinality 2 ] .
"""
CONVOY = """
    :tows a owl:ObjectProperty . :has a owl:ObjectProperty .
    :Carrier rdfs:subClassOf [ owl:unionOf (:Truck :Van) ] .
    [ owl:intersectionOf (:Truck [ owl:onProperty :tows ; owl:someValuesFrom :Van ]) ] rdfs:subClassOf :Mixed .
    [ owl:onProperty :has ; owl:someValuesFrom :Mixed ] rdfs:subClassOf :Convoy .
"""
ANYTHING = ":Alarm owl:equivalentClass [ owl:onProperty owl:topObjectProperty ; owl:allValuesFrom :Fire ] ."


def steps(repair):
    return {each["step"]: each["effect"] for each in repair_report(repair)["next_steps"]}


def recovers(repair, loss):
    """Whether owlrl and the rule file, run in turn, give the lost fact."""
    (data, fact), rules = Probe(loss.example).data(), rule_file(repair, ".ru").text.encode()
    known, more = set(), {*repair.merged, *data}
    while more - known:
        known = {*more, *(each for each in OwlRl().reason(to_graph(more))[0] if not isinstance(each[0], Literal))}
        more = rdflib_update(rules, known)
    return fact in known


def test_a_complete_repair_has_no_next_step():
    assert steps(repairkit.repair(graph(sub(A, some(r, B)), sub(some(r, B), C)))) == {}


def test_rules_are_named_for_the_terms_that_they_bring_back_and_for_no_others():
    repair = repairkit.repair(turtle(TEAM + CONVOY), OwlRl())
    assert sorted(loss.has_rules for loss in repair.losses) == [False, True]
    assert all(loss.has_rules == recovers(repair, loss) for loss in repair.losses)
    assert "bring back some facts of Team." in steps(repair)["--rules FILE.ru"]
    assert "--rules FILE.ru" not in steps(repairkit.repair(turtle(CONVOY), OwlRl()))


def test_another_reasoner_is_named_only_if_it_applies_the_axiom():
    pytest.importorskip("reasonable")
    chain = graph(n.chain(r, s, t))
    named = steps(repairkit.repair(chain, "reasonable"))
    assert list(named)[:2] == ["--rules FILE.ru", "-r owlrl"] and "edit the ontology" not in named
    assert "repairkit compare" in named["-r owlrl"] and repairkit.repair(chain, "owlrl").verdict == "complete"
    text = turtle("[ owl:onProperty :p ; owl:someValuesFrom xsd:string ] rdfs:subClassOf :A .")
    assert repairkit.repair(text, "owlrl").at_risk and "-r owlrl" not in steps(repairkit.repair(text, "reasonable"))


def test_data_is_named_only_if_some_data_escapes_the_gap():
    assert "--data FILE" in steps(repairkit.repair(turtle(TEAM + ":Car a owl:Class ."), OwlRl()))
    assert not repairkit.repair(turtle(TEAM + ":Car a owl:Class ."), OwlRl(), data=turtle(":x a :Car .")).at_risk
    own_facts = repairkit.repair(turtle(TEAM + ":a :member :b, :c . :b owl:differentFrom :c ."), OwlRl())
    assert own_facts.at_risk and "--data FILE" not in steps(own_facts)


def test_checks_are_named_only_if_they_can_give_no_row():
    for text, is_useful in ((TEAM, True), (ANYTHING, False)):
        named = steps(repairkit.repair(turtle(text), OwlRl()))
        rows = list(turtle("").query(repairkit.repair(turtle(text), OwlRl(), checks=True).checks))
        assert ("--checks FILE.rq" in named) == (not rows) == ("repairkit verify" not in named) == is_useful


@pytest.mark.parametrize("checks", [False, True])
def test_checks_that_are_too_long_are_not_named_and_are_whole_if_asked_for(checks):
    repair = repair_within(replace(BUDGETS, advised_alarms=1), turtle(CONVOY + TEAM), OwlRl(), checks=checks)
    assert "repairkit verify" in steps(repair) and not any("checks" in gap.remedies for gap in repair.gaps)
    usual = repairkit.repair(turtle(CONVOY + TEAM), OwlRl(), checks=True)
    assert any("checks" in gap.remedies for gap in usual.gaps) and usual.checks.count("AS ?alarm") > 2
    assert repair.checks == (usual.checks if checks else None)


def test_an_axiom_to_reword_is_named_only_if_nothing_else_puts_the_term_at_risk():
    effect = steps(repairkit.repair(turtle(TEAM), OwlRl()))["edit the ontology"]
    assert "Team" in effect and effect.endswith("at risk: Team EquivalentTo member min 2 owl:Thing")
    twice = repairkit.repair(turtle(TEAM + TEAM.replace(":member", ":fan")), OwlRl())
    assert twice.at_risk and "edit the ontology" not in steps(twice)
    # Either axiom gives the loop, and a gap names only one of them.
    loops = turtle(":r a owl:ReflexiveProperty . :A rdfs:subClassOf [ owl:onProperty :r ; owl:hasSelf true ] .")
    assert "edit the ontology" not in steps(repairkit.repair(loops, OwlRl()))


@pytest.mark.parametrize("seed", seeds(8))
def test_the_steps_help_on_random_ontologies(seed):
    print(axioms := Generator(Random(f"remedies {seed}"), is_horn=seed % 3 == 0).case(0).axioms)
    try:
        repair = repairkit.repair(graph(*axioms), OwlRl())
    except repairkit.InconsistentOntologyError:
        pytest.skip("the ontology has no model")
    assert all(gap["next"] for gap in repair_report(repair)["gaps"])
    assert all(recovers(repair, loss) for loss in repair.losses if loss.has_rules)
    for axiom, terms in list(repair.sole_causes.items())[:2]:
        rest = repairkit.repair(graph(*(each for each in repair.ontology.axioms if each != axiom)), OwlRl())
        assert not {each.iri for each in terms}.intersection(rest.at_risk), axiom
