"""The facts that are read off HermiT's models."""

import random
from dataclasses import replace

import pytest

from repairkit.budgets import BUDGETS
from repairkit.logic import axioms as ax
from repairkit.logic import terms
from repairkit.oracle.facts import SAME, TYPE, value
from repairkit.oracle.hermit import Clock, ModelFinder
from tests import notation as n
from tests.notation import A, B, C, D, c, d, f, r, s, t

x, y, z = n.names(terms.NamedIndividual, "x y z")
is_a, edge = ax.ClassAssertion, ax.ObjectPropertyAssertion


def finder(*axioms):
    return ModelFinder(axioms, {each.iri for each in (x, y, z, c, d)}, Clock(60))


def test_a_fact_that_rests_on_a_choice_is_not_forced_and_is_decided_by_denial():
    models = finder(n.sub(A, n.either(B, C)), n.sub(n.either(B, C), D), is_a(A, x))
    model, entailed = models.find(), (x.iri, TYPE, D.iri)
    assert entailed in model.facts - model.forced
    assert models.find([entailed]) is False
    assert (x.iri, TYPE, C.iri) in models.find([(x.iri, TYPE, B.iri)]).facts


def test_equalities_and_values_are_facts():
    seven = n.integer(7)
    said = edge(f, x, y), edge(f, x, z), ax.DataPropertyAssertion(n.p, y, seven)
    model = finder(ax.FunctionalObjectProperty(f), *said).find()
    assert {(y.iri, SAME, z.iri), (z.iri, n.p.iri, value(seven))} <= model.forced


def test_a_chain_through_an_anonymous_individual_gives_an_edge_that_cannot_be_denied():
    models = finder(n.sub(A, n.some(r, n.value(s, c))), n.chain(r, s, t), is_a(A, x))
    assert (x.iri, t.iri, c.iri) in models.find().facts
    assert models.find([(x.iri, t.iri, c.iri)]) is False


def test_a_transitive_property_with_an_equivalent_loses_no_fact():
    roles = ax.TransitiveObjectProperty(r), ax.EquivalentObjectProperties(frozenset({r, s}))
    model = finder(*roles, n.sub(n.some(n.inv(s), A), B), edge(r, x, y), edge(r, y, z), is_a(A, x)).find()
    assert (z.iri, TYPE, B.iri) in model.forced


def test_axioms_outside_owl_2_dl_are_unknown_with_a_reason():
    models = finder(ax.TransitiveObjectProperty(r), ax.FunctionalObjectProperty(r), edge(r, x, y))
    assert models.find() is None
    assert "Non-simple property" in models.trouble


def test_chains_that_are_left_to_hermit_are_not_called_exact():
    clock = Clock(60, budgets=replace(BUDGETS, oracle_states=1))
    assert not ModelFinder([n.chain(r, s, t), n.sub(A, n.only(t, B))], (), clock).is_exact


def random_hierarchy(draw):
    """Regular, since a property is built only from those before it. The last two may be equal."""
    roles = [r, s, t, f]
    for place, whole in enumerate(roles[1:], 1):
        one, other = (draw.choice([role, role, n.inv(role)]) for role in draw.choices(roles[:place], k=2))
        paths = (one,), (one, other), (whole, one), (one, whole), (whole, whole), (n.inv(whole),)
        if whole == f and draw.random() < 0.5:
            yield ax.EquivalentObjectProperties(frozenset({t, f}))
        else:
            yield from (n.chain(*path, whole) for path in draw.sample(paths, 2))


@pytest.mark.parametrize("seed", range(20))
def test_a_restriction_reaches_just_where_the_chains_lead(seed):
    draw, individuals = random.Random(seed), [x, y, z, c, d]
    data = [edge(draw.choice([r, r, s, t, f]), *draw.sample(individuals, 2)) for _ in range(6)]
    after, before = ({role.iri: terms.Class(role.iri + word) for role in (r, s, t, f)} for word in ("After", "Before"))
    marks = [is_a(n.only(role, after[role.iri]), x) for role in (r, s, t, f)]
    marks += [n.sub(n.some(role, A), before[role.iri]) for role in (r, s, t, f)]
    facts = finder(*random_hierarchy(draw), *data, *marks, is_a(A, x)).find().facts
    edges = [fact for fact in facts if fact[1] != TYPE]
    assert {(who, kind) for who, link, kind in facts if link == TYPE and kind not in (A.iri, n.THING.iri)} == {
        *((target, after[role].iri) for source, role, target in edges if source == x.iri),
        *((source, before[role].iri) for source, role, target in edges if target == x.iri),
    }
