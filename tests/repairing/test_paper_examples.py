"""Examples 1 to 7 of Stoilos, Cuenca Grau, Motik and Horrocks, "Repairing Ontologies for Incomplete Reasoners".

The paper's university is a harbour here.
"""

import pytest
from rdflib import RDF, URIRef

import repairkit
from repairkit.logic import axioms as ax
from repairkit.logic.profile import is_rl
from repairkit.logic.terms import Class, ObjectProperty
from repairkit.probing.prober import Prober
from repairkit.probing.setting import Setting
from repairkit.rewriting.rewriter import Rewriter
from repairkit_adapters.classify import Classify
from repairkit_adapters.rdf import Rdf
from repairkit_adapters.rdfs import Rdfs
from tests.judging.claims import closure
from tests.judging.hermit import Judge
from tests.notation import BASE, both, disjoint, facts, graph, iris, names, ontology, some, sub
from tests.reasoners import Blind, Rl, runner_of

Cargo, Carrier, Oil, Tanker, Supertanker, Tug, Escort, Barge = names(
    Class, "Cargo Carrier Oil Tanker Supertanker Tug Escort Barge"
)
carries, tows = names(ObjectProperty, "carries tows")

IN_RL = [
    sub(some(carries, Cargo), Carrier),
    sub(Oil, Cargo),
    sub(Supertanker, Tanker),
    disjoint(Carrier, Cargo),
    ax.ObjectPropertyDomain(tows, Tug),
]
HARBOUR = [*IN_RL, sub(Tanker, some(carries, Oil)), sub(both(Escort, Supertanker), some(tows, Barge))]
TANKERS_CARRY, ESCORTS_TOW = sub(Tanker, Carrier), sub(both(Escort, Supertanker), Tug)

DATA = facts("x a Supertanker, x a Escort, y carries z, z a Oil")
ANSWERS = set(facts("x a Tanker, y a Carrier, x a Carrier, x a Tug"))


def answers(reasoner, *extra):
    return closure([*graph(*HARBOUR), *extra, *DATA], reasoner) & ANSWERS


def test_example_1_two_answers_need_the_axioms_outside_rl():
    assert [axiom for axiom in HARBOUR if is_rl(axiom)] == IN_RL
    assert Judge(graph(*HARBOUR)).entailed(DATA, ANSWERS) == ANSWERS
    assert Judge(graph(*IN_RL)).entailed(DATA, facts("x a Carrier, x a Tug")) == set()


def test_example_2_each_algorithm_finds_more_than_the_one_before():
    assert answers(Rdf()) == set()
    assert answers(Rdfs()) == set(facts("x a Tanker"))
    assert answers(Rl()) == set(facts("x a Tanker, y a Carrier"))
    assert answers(Classify()) == set(facts("x a Tanker, y a Carrier, x a Carrier"))


@pytest.mark.parametrize(("reasoner", "expected"), [(Rl(), {TANKERS_CARRY, ESCORTS_TOW}), (Classify(), {ESCORTS_TOW})])
def test_example_3_the_repair_fits_the_algorithm(reasoner, expected):
    result = repairkit.repair(graph(*HARBOUR), reasoner)
    assert (result.verdict, set(result.axioms)) == ("complete", expected)
    assert answers(reasoner, *result.graph) == ANSWERS


def test_example_3_no_repair_exists_for_rdfs_but_one_axiom_helps():
    result = repairkit.repair(graph(*HARBOUR), "rdfs")
    assert (result.verdict, result.clashes_complete) == ("partial", False)
    assert any(gap.is_beyond_reasoner for gap in result.gaps)
    assert (result.axioms, result.at_risk) == ((TANKERS_CARRY,), iris("Carrier Tug"))


def test_example_4_the_rewriting_is_the_rl_axioms_and_two_more():
    result = repairkit.rewrite(graph(*HARBOUR))
    assert (set(result.kept), set(result.added)) == (set(IN_RL), {TANKERS_CARRY, ESCORTS_TOW})
    assert result.verdict == "complete"


@pytest.mark.parametrize("reasoner", [Rdf(), Rdfs(), Rl(), Classify()])
def test_example_5_these_algorithms_are_monotonic_and_blind_to_names(reasoner):
    def renamed(triples):
        return {(URIRef(s.replace(BASE, "urn:other:")), p, o) for s, p, o in triples}

    found = answers(reasoner)
    typings = [fact for fact in DATA if fact[1] == RDF.type and fact[0] == URIRef(BASE + "x")]
    about_x = {fact for fact in ANSWERS if fact[0] == URIRef(BASE + "x")}
    assert closure([*graph(*HARBOUR), *renamed(typings)], reasoner) & renamed(about_x) == renamed(found & about_x)
    assert found <= answers(reasoner, *graph(TANKERS_CARRY))


def test_example_6_probes_cannot_vouch_for_an_algorithm_that_goes_by_names():
    picky = Blind(lambda triple: triple[0] == URIRef(BASE + "x"))
    result = repairkit.repair(graph(*HARBOUR), picky)
    assert result.verdict == "complete"
    assert answers(picky, *result.graph) == set(facts("y a Carrier"))


def test_example_6_an_algorithm_that_drops_the_probes_is_not_called_complete():
    result = repairkit.repair(graph(*HARBOUR), Blind(lambda triple: triple[0].startswith("urn:repairkit:probe:")))
    assert (result.verdict, result.axioms) == ("partial", ())


@pytest.mark.parametrize(("reasoner", "heads"), [(Rl(), {Carrier, Tug}), (Classify(), {Tug})])
def test_example_7_the_essential_subset_is_what_the_algorithm_fails(reasoner, heads):
    source = ontology(*HARBOUR)
    essential = Prober(runner_of(reasoner), Setting(source)).failing(Rewriter(source).rewrite().consequences)
    assert sorted(each.rule.head.predicate for each in essential) == sorted(heads)
