"""Reasoners that derive what is false, or that do not behave like a fixed set of rules."""

from itertools import count

import pytest
from rdflib import OWL, RDF, RDFS, URIRef

import repairkit
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.probing import assumptions
from repairkit.reporting.json_report import repair_report
from repairkit.reporting.terminal import repair_text
from repairkit_adapters.owlrl import OwlRl
from repairkit_adapters.reasonable import Reasonable
from tests.judging.claims import check_repair, closure
from tests.notation import A, B, C, D, E, c, disjoint, facts, graph, names, p, r, s, some, sub, value

PLAIN = [sub(A, B), sub(some(r, B), C), sub(D, some(r, A))]


def is_probe(node):
    return node.startswith("urn:repairkit:probe:")


class Flaky(OwlRl):
    def __init__(self):
        self.runs = count()

    def reason(self, graph):
        derived, clash = super().reason(graph)
        extra = [
            (each, RDF.type, URIRef(f"urn:run:{next(self.runs)}")) for each in derived.subjects() if is_probe(each)
        ]
        return [*derived, *extra], clash


class Picky(OwlRl):
    """Takes no notice of individuals with a web address."""

    def reason(self, graph):
        for triple in [each for each in graph if each[0].startswith("https://example.org/data/")]:
            graph.remove(triple)
        return super().reason(graph)


class Lazy(OwlRl):
    """Gives up on a large input."""

    def reason(self, graph):
        return (graph, False) if len(graph) > 400 else super().reason(graph)


MANY = [sub(each, A) for each in names(terms.Class, " ".join(f"K{number}" for number in range(220)))]


@pytest.mark.parametrize(
    ("reasoner", "axioms", "broken"),
    [
        (Flaky(), PLAIN, assumptions.UNREPEATABLE),
        (Picky(), PLAIN, assumptions.NAMES_MATTER),
        (Lazy(), MANY, assumptions.NOT_MONOTONIC),
    ],
    ids=["flaky", "picky", "lazy"],
)
def test_a_reasoner_that_breaks_an_assumption_gets_no_guarantee(reasoner, axioms, broken):
    result = repairkit.repair(graph(*axioms), reasoner)
    assert (result.verdict, result.broken_assumptions, result.clashes_complete) == ("partial", (broken,), False)
    assert A.iri in result.at_risk and f"the guarantee does not hold for owlrl {reasoner.version}" in repair_text(
        result
    )


@pytest.mark.parametrize("reasoner", [OwlRl(), Reasonable()], ids=["owlrl", "reasonable"])
def test_a_reasoner_that_behaves_gets_no_warning(reasoner):
    result = repairkit.repair(graph(*PLAIN, disjoint(C, E), ax.FunctionalObjectProperty(s)), reasoner)
    assert (result.broken_assumptions, result.inventions) == ((), ())


@pytest.mark.parametrize(
    ("reasoner", "axiom"),
    [
        (OwlRl(), ax.HasKey(A, frozenset({r, s}))),
        (OwlRl(), ax.HasKey(A, frozenset({p}))),
        (Reasonable(), ax.InverseFunctionalObjectProperty(r)),
    ],
    ids=["owlrl's object key", "owlrl's data key", "reasonable's inverse-functional property"],
)
def test_an_axiom_from_which_the_reasoner_invents_facts_is_a_warning(reasoner, axiom):
    result = repairkit.repair(graph(axiom, sub(C, D)), reasoner)
    (warning,) = repair_report(result)["inventions"]
    assert result.inventions[0].axioms == (axiom,) and warning["invented"][1] == str(OWL.sameAs)
    assert f"{reasoner.name} invents" in repair_text(result)


def test_an_axiom_in_a_gap_still_gets_its_warning():
    axiom = ax.InverseFunctionalObjectProperty(r)
    source = graph(axiom, sub(A, some(r, B)), sub(B, value(r, c)))
    result = repairkit.repair(source, Reasonable())
    assert any(axiom in gap.axioms for gap in result.gaps)
    assert [each.axioms for each in result.inventions] == [(axiom,)]
    assert repairkit.repair(source, OwlRl()).inventions == ()


class Muddled(OwlRl):
    """Puts a member of one of two disjoint classes into every range, if the ontology has both kinds of axiom."""

    def reason(self, graph):
        derived, clash = super().reason(graph)
        members = [one for kind in graph.subjects(OWL.disjointWith) for one in derived.subjects(RDF.type, kind)]
        return [
            *derived,
            *((one, RDF.type, kind) for one in members for kind in graph.objects(None, RDFS.range)),
        ], clash


def test_a_false_fact_that_takes_two_axioms_is_traced_to_them():
    culprits = {disjoint(A, B), ax.ObjectPropertyRange(s, E)}
    (invention,) = repairkit.repair(graph(*culprits, *PLAIN[1:]), Muddled()).inventions
    assert set(invention.axioms) == culprits and invention.probe.data()[1][2] == URIRef(E.iri)


def test_a_form_that_invents_facts_beside_the_users_axioms_gives_way_to_another():
    axioms = [sub(A, some(r, B)), ax.ObjectPropertyDomain(r, ex.ObjectComplementOf(C)), ax.ObjectPropertyRange(s, E)]
    assert disjoint(A, C) in repairkit.repair(graph(*axioms), OwlRl()).axioms
    result = check_repair(axioms, [facts("x a A"), facts("x a C"), facts("x a A, x a C")], Muddled())
    assert (result.verdict, result.inventions) == ("complete", ())


def test_reasonable_is_given_disjointness_in_a_form_whose_clash_it_finds():
    result = check_repair([disjoint(A, B)], [facts("x a A, x a B"), facts("x a A, y a B")], Reasonable())
    assert result.verdict == "complete" and closure([*result.merged, *facts("x a A, x a B")], Reasonable()) is None


def test_a_literal_that_comes_back_in_another_spelling_is_still_the_answer():
    result = repairkit.repair(graph(sub(A, value(p, terms.Literal("plain")))), Reasonable())
    assert (result.verdict, result.axioms) == ("complete", ())
    assert not any("owl:sameAs" in condition for condition in result.conditions)
