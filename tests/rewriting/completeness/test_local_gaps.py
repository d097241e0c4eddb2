"""A gap costs only the terms that it can reach. A missed equality costs owl:sameAs, and a condition."""

import pytest

import repairkit
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.rewriting.completeness.equality import NAMES_DIFFER, UNLESS_FOUND
from tests import notation as n
from tests.abox.kit import turtle
from tests.judging.claims import check_rules, closure
from tests.judging.small_models import SmallModels
from tests.notation import A, B, C, D, E, F, c, d, f, facts, iris, p, r, s, some, sub, t

ONE, TWO = ex.ObjectOneOf(frozenset({c})), ex.ObjectOneOf(frozenset({c, d}))
BLANK = terms.AnonymousIndividual("someone")
FUNCTIONAL = ax.FunctionalObjectProperty
GAPS = {
    "a witness that is a named individual": ([sub(A, some(r, B)), sub(B, ONE), sub(n.value(r, c), C)], "", "x a A"),
    "a witness that is one of two": (
        [sub(A, some(r, B)), n.equivalent(B, TWO), ax.ObjectPropertyDomain(r, C), sub(n.value(r, c), D)],
        "D r =",
        "x a A",
    ),
    "a witness that a named individual counts": (
        [
            sub(A, some(r, B)),
            sub(B, n.value(s, c)),
            ax.InverseFunctionalObjectProperty(s),
            ax.ObjectPropertyDomain(r, C),
        ],
        "B r s =",
        "x a A, y s c",
    ),
    "a counted chain": (
        [sub(A, some(r, B)), n.chain(s, r, f), FUNCTIONAL(f), ax.ObjectPropertyDomain(r, C)],
        "B f r =",
        "x s y, y a A, x f z",
    ),
    "a counted loop": ([sub(A, ex.ObjectHasSelf(r)), FUNCTIONAL(r), sub(A, some(s, B))], "=", "x a A, x r y"),
    "a counted date": (
        [sub(A, ex.DataExactCardinality(1, p, n.xsd("date"))), ax.DataPropertyDomain(p, A), FUNCTIONAL(r)],
        "",
        "x a A",
    ),
    "the top property": ([sub(A, n.only(terms.TOP_OBJECT_PROPERTY, B)), sub(B, C)], "B C", "x a A, y a E"),
    "the bottom property": ([n.chain(t, terms.BOTTOM_OBJECT_PROPERTY), ax.ObjectPropertyDomain(t, A)], "", "x a A"),
    "an anonymous individual": ([sub(A, n.value(r, BLANK)), ax.ObjectPropertyDomain(r, C)], "C r", "x a A"),
}


@pytest.mark.parametrize(("axioms", "lost", "data"), GAPS.values(), ids=GAPS)
def test_the_other_terms_are_guaranteed(axioms, lost, data):
    axioms = [*axioms, sub(E, F)]
    rewriting = check_rules(axioms, [facts(data)], SmallModels)
    at_risk = {term.iri for gap in rewriting.gaps for term in gap.at_risk}
    assert at_risk == {terms.SAME_AS.iri if each == "=" else n.BASE + each for each in lost.split()}
    assert (NAMES_DIFFER + UNLESS_FOUND in rewriting.conditions) == ("=" in lost)


def test_a_rule_for_equality_that_the_reasoner_misses_costs_only_same_as():
    result = repairkit.repair(n.graph(sub(A, ex.ObjectMaxCardinality(1, r, B)), sub(B, C)), "rdfs")
    assert result.at_risk == (terms.SAME_AS.iri,) and result.conditions[-1] == NAMES_DIFFER


def test_an_equality_by_cases_among_the_ontologys_own_individuals_is_not_hidden_in_the_condition():
    third = terms.NamedIndividual(n.BASE + "e")
    own = [n.equivalent(A, TWO), ax.ClassAssertion(A, third), ax.ClassAssertion(B, c), ax.ClassAssertion(B, d)]
    result = repairkit.repair(n.graph(*own, sub(B, C), sub(E, F)))
    assert set(iris("B C")) <= set(result.at_risk) and set(iris("E F")).isdisjoint(result.at_risk)
    assert "mentions none of c, d, e" in result.conditions[-1]


TYPING = ":r rdfs:subPropertyOf rdf:type . :A rdfs:subClassOf :B ."


@pytest.mark.parametrize("reasoner", ["owlrl", "rdf"])
def test_a_subproperty_of_rdf_type_is_probed(reasoner):
    result = repairkit.repair(turtle(TYPING), reasoner)
    assert any("never only by r" in each for each in result.conditions) == (reasoner == "rdf")
    assert facts("x a B")[0] in closure([*result.merged, *facts("x r A")])


def test_a_subproperty_of_rdfs_subclass_of_is_a_condition():
    result = repairkit.repair(turtle(":s rdfs:subPropertyOf :r . :r rdfs:subPropertyOf rdfs:subClassOf ."))
    assert (result.at_risk, result.conditions) == ((), ("the data gives no fact of r, s, which would state an axiom",))


@pytest.mark.parametrize(("folder", "guaranteed"), [("date-every-term", None), ("enum-every-term", "X Y")])
def test_the_reported_inputs(shared, folder, guaranteed):
    result = repairkit.repair(shared / "cases" / "reports" / folder / "ontology.ttl")
    lost = set(map(terms.local_name, result.at_risk))
    assert lost.isdisjoint(guaranteed.split()) if guaranteed else not lost and not result.clashes_complete
