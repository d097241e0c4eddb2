"""Set REPAIRKIT_EXAMPLES for a longer run."""

from itertools import combinations

import pytest
from hypothesis import event, given, reject
from hypothesis import strategies as st
from rdflib import RDF, BNode, URIRef

import repairkit
from repairkit.formats.syntax.serialising import to_graph
from tests import notation as n
from tests.abox.forgetting import canonical
from tests.abox.kit import all_facts, declared, el_axioms, tree
from tests.judging.hermit import Judge
from tests.notation import A, B, C, r, s

randoms = st.randoms(use_true_random=True)
TERMS = [A, B, C, r, s]
GOAL = n.terms.Class(n.BASE + "Goal")


def draw(random, has_hierarchy):
    """A request that follows from the data."""
    for _ in range(50):
        tbox = [
            each
            for each in el_axioms(random, [A, B, C], [r, s], 2)
            if has_hierarchy or isinstance(each, n.ax.SubClassOf)
        ]
        blank = {URIRef(n.BASE + "z"): BNode("z")}
        facts = [
            tuple(blank.get(node, node) for node in fact) for fact in random.sample(all_facts("xyz", TERMS[:4]), 4)
        ]
        facts += n.facts("x r y, y a A")
        model = canonical.saturated(canonical.abox(facts), [each for each in tbox if isinstance(each, n.ax.SubClassOf)])
        request = [(tree(random, [A, B, C], [r, r, s]), random.choice("xy")) for _ in range(4)]
        if request := [each for each in request if canonical.holds(model, *each)][:2]:
            return tbox, facts, request
    return reject()


def forget(tbox, facts, request, **options):
    file = n.graph(*(n.ax.ClassAssertion(concept, *n.names(n.terms.NamedIndividual, who)) for concept, who in request))
    try:
        return repairkit.forget(declared(tbox, TERMS), to_graph(facts), file, **options)
    except repairkit.InputError as error:
        assert "everything is in" in error.cause or "not cycle-restricted" in error.cause
        reject()


def follows(tbox, facts, concept, who):
    named = [tuple(URIRef(f"urn:blank:{node}") if isinstance(node, BNode) else node for node in fact) for fact in facts]
    return bool(Judge(declared([*tbox, n.sub(concept, GOAL)], TERMS)).entailed(named, n.facts(f"{who} a Goal")))


def unravelled(graph, node, depth):
    classes = [n.terms.Class(str(each)) for each in graph.objects(node, RDF.type)]
    edges = [(p, o) for p, o in graph.predicate_objects(node) if p != RDF.type and depth]
    return n.both(
        *classes, *(n.some(n.terms.ObjectProperty(str(p)), unravelled(graph, o, depth - 1)) for p, o in edges)
    )


@given(randoms, st.sampled_from(["iq", "cq"]))
def test_hermit_finds_that_a_repair_follows_from_the_input_and_hides_the_request(random, entailment):
    tbox, facts, request = draw(random, has_hierarchy=True)
    result = forget(tbox, facts, request, entailment=entailment)
    assert not any(follows(tbox, result.graph, *each) for each in request)
    assert all(follows(tbox, facts, unravelled(result.graph, URIRef(n.BASE + who), 3), who) for who in "xy")
    lost = {(each.type, each.individual.iri[-1]) for each in result.repairs[0].lost}
    for each in (
        (concept, who)
        for axiom in tbox
        if isinstance(axiom, n.ax.SubClassOf)
        for concept in canonical.conjuncts(axiom.sup)
        for who in "xy"
    ):
        assert follows(tbox, result.graph, *each) == (follows(tbox, facts, *each) and each not in lost)


@pytest.mark.parametrize("entailment", ["iq", "cq"])
@given(randoms)
def test_the_repairs_are_the_optimal_ones_among_the_canonical(entailment, random):
    tbox, facts, request = draw(random, has_hierarchy=False)
    is_cq, result = entailment == "cq", forget(tbox, facts, request, entailment=entailment, all=True, limit=100)
    reference = canonical.Canonical(canonical.abox(facts), tbox, request, is_cq)
    if len(seeds := reference.seeds()) > 40 or sum(map(len, reference.types.values())) > 40:
        reject()

    def entails(one, other):
        return canonical.entails(one, other, tbox, is_cq, "xy")

    def is_own(seed, repair):
        lost = {(each.type, each.individual.iri[-1]) for each in repair.lost}
        return all(reference.covers(seed[who], atom) for atom, who in lost) and all(
            (a, who) in lost for who in seed for a in seed[who]
        )

    repairs, ours = list(map(reference.repair, seeds)), [canonical.abox(each.graph) for each in result.repairs]
    event(f"{min(len(ours), 3)} repairs")
    for mine, repair in zip(ours, result.repairs, strict=True):
        own = next(each for seed, each in zip(seeds, repairs, strict=True) if is_own(seed, repair))
        assert entails(mine, own) and entails(own, mine) and entails(canonical.abox(facts), mine)
    assert not any(entails(one, other) or entails(other, one) for one, other in combinations(ours, 2))
    assert all(any(entails(mine, each) for mine in ours) for each in repairs)


@given(randoms)
def test_brute_force_finds_no_better_repair(random):
    """It tries every ABox with one more fact, about the repair's objects and one new variable."""
    tbox, facts, request = draw(random, has_hierarchy=False)
    original, ours = canonical.abox(facts), canonical.abox(forget(tbox, facts, request).graph)
    nodes = {"x", "y", ("spare",), *canonical.objects(ours)}
    if len(nodes) > 7:
        reject()
    extras = [
        *((c, u) for c in (A, B, C) for u in nodes),
        *((role, u, v) for role in (r, s) for u in nodes for v in nodes),
    ]
    for bigger in (ours | {extra} for extra in extras):
        model = canonical.saturated(bigger, tbox, nodes="xy")
        is_repair = not any(canonical.holds(model, *each) for each in request) and canonical.entails(
            original, bigger, tbox, False, "xy"
        )
        assert not is_repair or canonical.entails(ours, bigger, tbox, False, "xy")
