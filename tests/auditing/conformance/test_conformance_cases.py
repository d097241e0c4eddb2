"""The suite is complete, and what it expects is right."""

import pytest
from rdflib import OWL, RDF, Graph

from repairkit.auditing.conformance.cases import TERMS, cases
from repairkit.formats.loading.ontology import read_ontology
from tests.judging.hermit import Judge

# Tables 4 to 8 of https://www.w3.org/TR/owl2-profiles/#OWL_2_RL
TABLES = {
    "eq": "ref sym trans rep-s rep-p rep-o diff1 diff2 diff3",
    "prp": "ap dom rng fp ifp irp symp asyp trp spo1 spo2 eqp1 eqp2 pdw adp inv1 inv2 key npa1 npa2",
    "cls": "thing nothing1 nothing2 int1 int2 uni com svf1 svf2 avf hv1 hv2 maxc1 maxc2 maxqc1 maxqc2 maxqc3 maxqc4 oo",
    "cax": "sco eqc1 eqc2 dw adc",
    "dt": "type1 type2 eq diff not-type",
}
RULES = [f"{table}-{rule}" for table, rules in TABLES.items() for rule in rules.split()]


def test_every_rule_about_data_has_a_case():
    assert {case.rule for case in cases()} == set(RULES)


def test_each_case_has_its_own_name_and_one_kind_of_expectation():
    assert len({case.name for case in cases()}) == len(cases())
    assert all(bool(case.follows) + bool(case.never) + case.clash <= 1 for case in cases())


def for_hermit(case):
    """The case's axioms, respelt in the two places where HermiT cannot read them as they are."""
    graph, names = Graph(), {}
    if case.rule == "eq-rep-p":
        # It has the direct semantics, in which sameAs says nothing of properties.
        names = {OWL.sameAs: OWL.equivalentProperty}
    if case.rule == "prp-key":
        # It misses a key that is an anonymous inverse.
        names = {subject: TERMS.q for subject, predicate, _ in case.ontology if predicate == OWL.inverseOf}
        graph.add((TERMS.q, RDF.type, OWL.ObjectProperty))
    for triple in case.ontology:
        graph.add(tuple(names.get(node, node) for node in triple))
    return graph


@pytest.mark.parametrize("rule", RULES)
def test_hermit_confirms_what_each_case_expects(rule):
    for case in (case for case in cases() if case.rule == rule):
        graph = for_hermit(case)
        # The judge would pass over a malformed axiom in silence.
        assert not (graph and read_ontology(graph).not_understood), case.name
        facts = [(s, p, OWL.Thing if (p, o) == (RDF.type, OWL.NamedIndividual) else o) for s, p, o in case.data]
        entailed = Judge(graph, 30_000).entailed(facts, [*case.follows, *case.never])
        assert entailed == (None if case.clash else set(case.follows)), case.name
