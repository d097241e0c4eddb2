"""Set REPAIRKIT_EXAMPLES for a longer run."""

from itertools import combinations, count

import pytest
from hypothesis import event, given, reject
from hypothesis import strategies as st
from rdflib import RDF, BNode, Graph, URIRef

import repairkit
from repairkit.abox.why_not import abduction
from repairkit.formats.syntax.serialising import to_graph
from tests import notation as n
from tests.abox.kit import all_facts, as_pattern, declared, el_axioms, short, sparql, tree
from tests.generating.ontologies import cases
from tests.judging.hermit import Judge, UndecidedError
from tests.notation import A, B, C, F, r, s

randoms = st.randoms(use_true_random=True)
GOAL = n.terms.Class(n.BASE + "Goal")


@given(cases() | cases(is_horn=False), randoms)
def test_facts_and_tree_queries_agree_with_hermit(case, random):
    wanted = tree(random, [A, B, C, F], [r, s, n.inv(r)])
    ontology, facts = n.graph(*case.axioms), case.aboxes[0]
    judge = Judge(n.graph(*case.axioms, n.sub(wanted, GOAL)))
    try:
        entailed = judge.entailed(facts, questions := judge.questions(facts))
    except UndecidedError:
        reject()
    try:
        everything = repairkit.query(ontology, to_graph(facts), sparql("SELECT * { ?s ?p ?o }"))
        members = repairkit.query(ontology, to_graph(facts), sparql(f"SELECT ?x {{ {as_pattern(wanted, '?x')} }}"))
    except (repairkit.InconsistentDataError, repairkit.InconsistentOntologyError):
        assert entailed is None
        return
    if entailed is None:
        assert everything.gaps or everything.clash_gaps
        return
    event("complete" if not members.gaps else "with gaps")
    goals = {(each, RDF.type, URIRef(GOAL.iri)) for (each,) in members.rows}
    expected = {fact for fact in entailed if fact[2] == URIRef(GOAL.iri)}
    assert goals <= expected and (goals == expected or members.gaps)
    found = set(everything.rows).intersection(questions)
    assert found <= entailed and (found == entailed - expected or everything.gaps)


@given(cases(is_horn=False), randoms)
def test_why_not_blames_the_data_just_if_hermit_does(case, random):
    wanted, facts = tree(random, [A, B, C, F], [r, s, n.inv(r)], 1), case.aboxes[0]
    judge = Judge(n.graph(*case.axioms, n.sub(wanted, GOAL)))
    goals = [(each, RDF.type, URIRef(GOAL.iri)) for each in sorted({subject for subject, _, _ in facts})]
    try:
        entailed = judge.entailed(facts, goals)
    except UndecidedError:
        reject()
    if entailed is None:
        reject()
    path = sparql(f"SELECT ?x {{ {as_pattern(wanted, '?x')} }}")
    for goal in goals:
        options = {"answer": goal[:1], "count": 1, "search_timeout": 0.01, "oracle_timeout": 5}
        cause = repairkit.why_not(n.graph(*case.axioms), to_graph(facts), path, **options).cause
        event(cause)
        assert cause in ("answered" if goal in entailed else "data", "unknown")


def chase(axioms, facts, depth):
    """A model of EL axioms with inverses, cut off at a depth. It shares nothing with the engine."""
    graph, depths, done, fresh = to_graph(facts), {}, set(), count()

    def successors(node, role):
        name = URIRef(n.terms.named(role).iri)
        return list(graph.objects(node, name) if role == n.terms.named(role) else graph.subjects(name, node))

    def holds(node, each):
        if isinstance(each, n.ex.ObjectSomeValuesFrom):
            return any(holds(other, each.filler) for other in successors(node, each.property))
        if isinstance(each, n.terms.Class):
            return each == n.THING or (node, RDF.type, URIRef(each.iri)) in graph
        return all(holds(node, part) for part in each.operands)

    def link(node, role, other):
        ends = (node, other) if role == n.terms.named(role) else (other, node)
        graph.add((ends[0], URIRef(n.terms.named(role).iri), ends[1]))

    def make(node, each):
        for part in n.ex.conjuncts(each):
            if isinstance(part, n.terms.Class):
                graph.add((node, RDF.type, URIRef(part.iri)))
            elif depths.get(node, 0) < depth and (node, part) not in done:
                done.add((node, part))
                depths[other := BNode(f"w{next(fresh)}")] = depths.get(node, 0) + 1
                link(node, part.property, other)
                make(other, part.filler)

    size = -1
    while size < (size := len(graph)):
        if size > 600:
            reject()
        for axiom in axioms:
            for node in {*graph.subjects(), *(o for _, p, o in graph if p != RDF.type)}:
                if not isinstance(axiom, n.ax.SubClassOf):
                    for other in successors(node, axiom.sub):
                        link(node, axiom.sup, other)
                elif holds(node, axiom.sub):
                    make(node, axiom.sup)
    return graph


@given(randoms)
def test_queries_with_forks_and_cycles_agree_with_a_chase(random):
    roles = [r, s, n.inv(r)][: random.randint(2, 3)]
    axioms = [*el_axioms(random, [A, B], roles, 2), n.sub(A, n.some(random.choice(roles), random.choice([A, B])))]
    facts = random.sample(all_facts("xy", [A, B, r, s]), 2) + n.facts("x a A")
    terms = ["?a", "?b", "?c", "?d", "?b", "?c", ":x"]
    edges = [
        f"{random.choice(terms)} :{random.choice('rrs')} {random.choice(terms)} ." for _ in range(random.randint(2, 4))
    ]
    text = " ".join([*edges, *(f"{random.choice(terms)} a :B ." for _ in range(random.randrange(2)))])
    selected = [each for each in ("?a", "?d") if each in text and random.random() < 0.7]
    path = sparql(f"SELECT DISTINCT {' '.join(selected)} {{ {text} }}" if selected else f"ASK {{ {text} }}")
    model = chase(axioms, facts, 5).query(path.read_text())
    expected = (
        {tuple(row) for row in model if BNode not in map(type, row)} if selected else {()} if model.askAnswer else set()
    )
    found = repairkit.query(declared(axioms, [A, B, r, s]), to_graph(facts), path)
    event("some" if expected else "none")
    assert (set(found.rows), found.gaps) == (expected, ())


@pytest.mark.parametrize("few", [0, abduction.FEW_INDIVIDUALS], ids=["with variables", "ground"])
@given(randoms)
def test_solutions_agree_with_brute_force_and_hermit(few, random):
    roles = [r, s, n.inv(r)][: random.randint(2, 3)]
    axioms = el_axioms(random, [A, B, C], roles, 4)
    axioms += [n.disjoint(*random.sample([A, B, C], 2))] * (random.random() < 0.3)
    wanted, abducibles = tree(random, [A, B, C], roles, 1), random.sample([A, B, C, r, s], 2)
    facts = [*random.sample(all_facts("xy", [A, B, C, r, s]), 2), *n.facts("x a F, y a F")]
    judge = Judge(declared([*axioms, n.sub(wanted, GOAL)], [A, B, C, F, r, s]))
    goal, path = n.facts("x a Goal"), sparql(f"ASK {{ {as_pattern(wanted, ':x')} }}")
    if judge.entailed(facts, goal) != set():
        reject()
    expected = []
    for size in (1, 2, 3):
        for added in map(set, combinations(all_facts("xy", abducibles), size)):
            is_new = not any(old <= added for old in expected)
            if (
                is_new
                and judge.entailed([*facts, *added], goal)
                and not (Graph() + to_graph(added)).query(path.read_text()).askAnswer
            ):
                expected.append(added)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(abduction, "FEW_INDIVIDUALS", few)
        patch.setattr(abduction, "MOST_FACTS", 3)
        ontology = declared(axioms, [A, B, C, r, s])
        found = repairkit.why_not(ontology, to_graph(facts), path, abducibles=[e.iri for e in abducibles], count=0)
    event("some" if expected else "none")
    assert (found.cause, found.gaps) == ("data", ()) and found.stopped != "time"
    assert sorted(map(short, found.solutions)) == sorted(map(short, expected))
    assert list(map(len, found.solutions)) == list(map(len, expected))
