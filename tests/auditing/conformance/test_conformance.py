"""The suite finds the known faults of real reasoners, and no others."""

from fnmatch import fnmatchcase
from functools import cache

import pytest
from rdflib import OWL, Literal

import repairkit
from repairkit.auditing.conformance.cases import TERMS

conformance = cache(repairkit.conformance)

# A pattern stands for every case with such a name that expects a fact or a clash.
MISSES = {
    "owlrl": [
        *("cls-thing: an untyped *", "cls-thing: a declared individual"),
        # The last member of a list.
        *("prp-adp: * :[rs])", "eq-diff[23]: * :[xy])"),
        *("dt-type2: some string, plain", "dt-type1: some Literal *"),
        *("dt-diff: *", "dt-not-type: *"),
        *("dt-eq: *", "dt-type2: a whole decimal *", "dt-type2: a narrower type"),
    ],
    "reasonable": [
        *("prp-spo2: *", "cls-oo: *", "cls-max*", "prp-key: *", "dt-type[12]: *"),
        # Every clash but a member of owl:Nothing.
        *("eq-ref: *", "eq-diff*", "prp-fp: different objects", "prp-irp: *", "prp-asyp: *", "prp-pdw: *"),
        *("prp-adp: *", "prp-npa*", "cls-com: *", "cax-dw: *", "cax-adc: *", "dt-diff: *", "dt-not-type: *"),
        *("cls-thing: an untyped object", "dt-eq: an equal number *"),
    ],
}
INVENTIONS = {
    "owlrl": ["prp-key: the only key differs*", "prp-key: the key :d differs (* :d)"],
    "reasonable": ["prp-ifp: unrelated subjects*"],
}


def names(findings):
    return {finding.case.name for finding in findings}


def matching(cases, patterns):
    found = [{case.name for case in cases if fnmatchcase(case.name, pattern)} for pattern in patterns]
    assert all(found)
    return set().union(*found)


@pytest.mark.parametrize("reasoner", MISSES)
def test_the_suite_finds_the_known_misses(reasoner):
    result = conformance(reasoner)
    assert names(result.missed) == matching([case for case in result.cases if not case.is_near_miss], MISSES[reasoner])


@pytest.mark.parametrize("reasoner", INVENTIONS)
def test_the_suite_finds_the_known_false_facts(reasoner):
    result = conformance(reasoner)
    assert names(result.invented) == matching(result.cases, INVENTIONS[reasoner])
    assert {fact for finding in result.invented for fact in finding.facts} <= {
        (TERMS.x, OWL.sameAs, other) for other in (TERMS.y, TERMS.w)
    }


def test_rdfs_knows_only_subclass_subproperty_domain_and_range():
    result = conformance("rdfs")
    derived = [case for case in result.passed if not case.is_near_miss]
    assert {case.rule for case in derived} == {"cax-sco", "prp-spo1", "prp-dom", "prp-rng", "cls-thing"}
    assert [case.title for case in derived if case.rule == "cls-thing"] == ["a stated Thing"]
    assert not result.invented


class Constant:
    name, version = "constant", "1"

    def __init__(self, triples, clash):
        self._result = triples, clash

    def reason(self, graph):
        return self._result


def test_a_reasoner_that_always_finds_a_clash_passes_only_the_clashes():
    result = repairkit.conformance(Constant([], True))
    assert set(result.passed) == {case for case in result.cases if case.clash}
    assert not result.missed and all(finding.clash for finding in result.invented)


def test_a_typed_string_counts_as_the_plain_one():
    result = repairkit.conformance(
        Constant([(TERMS.x, TERMS.d, Literal("a", datatype="http://www.w3.org/2001/XMLSchema#string"))], False)
    )
    assert 'cls-hv1: data value ("a")' in {case.name for case in result.passed}
