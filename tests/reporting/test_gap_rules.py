"""A reasoner, its repair and the rule file, run in turn, give what HermiT gives."""

import pytest
from rdflib import Graph

import repairkit
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit_adapters.owlrl import OwlRl
from tests.formats.rules.rule_engines import ENGINES
from tests.judging.hermit import Judge
from tests.notation import A, B, C, D, E, F, both, chain, either, f, facts, graph, inv, r, s, some, sub, t

ALTERNATIVES = (t, A, B), (s, C, D), (f, A, E), (inv(f), C, E), (inv(t), B, F), (inv(s), B, E)
CASES = {
    "a loop and a merged successor": (
        [
            *(sub(A, some(r, B)), chain(r, f), ax.FunctionalObjectProperty(f)),
            *(sub(B, ex.ObjectHasSelf(s)), sub(ex.ObjectHasSelf(t), C), chain(s, t), sub(C, D)),
        ],
        "x a A, x f y, z t z, z f w",
    ),
    "a reflexive property": (
        [ax.ReflexiveObjectProperty(r), chain(r, t), sub(some(r, A), B), ax.ObjectPropertyDomain(s, C)],
        "x a A, y s z",
    ),
    "helper classes": (
        [sub(both(*(some(role, either(*fillers)) for role, *fillers in ALTERNATIVES)), ex.ObjectHasSelf(r))],
        "x t y, x s y, x f y, y t x, y s x, y f x, y a B, y a C, y a A",
    ),
}


@pytest.fixture(scope="module")
def repairs():
    return {name: repairkit.repair(graph(*axioms)) for name, (axioms, _) in CASES.items()}


def reasoned(triples):
    data = Graph()
    data += triples
    closure, clash = OwlRl().reason(data)
    assert not clash
    return set(closure)


# Jena and EYE are slow to start, so they run one case.
@pytest.mark.parametrize(
    ("case", "engine"), [*((case, "rdflib") for case in CASES), *((next(iter(CASES)), e) for e in ("jena", "eye"))]
)
def test_the_rules_close_the_gaps(repairs, case, engine):
    (axioms, text), (ending, run), repair = CASES[case], ENGINES[engine], repairs[case]
    judge, data, file = Judge(graph(*axioms), 30_000), facts(text), repairkit.rule_file(repair, ending)
    questions = set(judge.questions(data))
    entailed = judge.entailed(data, questions)
    known = reasoned([*repair.merged, *data])
    assert known & questions < entailed
    assert not file.left_out
    # owlrl also derives triples about literals, which are not RDF and which the engines refuse.
    while added := run(file.text.encode(), [fact for fact in known if fact[0] in {q[0] for q in questions}]) - known:
        known = reasoned(known | added)
    assert known & questions == entailed
