"""On random ontologies and data, verify agrees with a judge that puts each fact to HermiT, on all the data at once."""

from random import Random

import pytest
from rdflib import OWL, Graph, Literal, URIRef

import repairkit
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit_adapters.rdf import Rdf
from tests import notation as n
from tests.generating.ontologies import FEATURES, Generator
from tests.generating.seeds import seeds
from tests.judging.hermit import Judge, UndecidedError

THEMES = {"values"}, {"keys", "values"}, {"counting", "inverse"}, {"chains", "values"}, {"data", "clashes"}


class BeyondHorn(Generator):
    def axiom(self):
        tag = n.value(n.f, self.individual())
        return self.pick(
            (12, None, super().axiom),
            (3, None, lambda: n.sub(self.name(), n.either(self.right(1), self.right(1)))),
            (2, None, lambda: n.sub(n.either(self.name(), self.name()), self.name())),
            (1, None, lambda: n.sub(n.only(self.role(), self.name()), self.name())),
            (0.5, None, lambda: n.disjoint(self.name(), ex.ObjectComplementOf(self.name()))),
            (4, "values", lambda: self.random.choice([n.sub(self.name(), tag), n.sub(tag, self.name())])),
            (1, "values", lambda: n.sub(self.name(), ex.ObjectOneOf(frozenset({n.c, n.d})))),
            (2, "values", lambda: ax.DifferentIndividuals(frozenset({n.c, n.d}))),
        )


def draw(random, theme):
    """An ontology, and three pieces of data that share only its individuals. Two of them have one shape."""
    case = BeyondHorn(random, theme | set(random.sample(FEATURES, 2))).case(aboxes=2)
    own = {URIRef(n.BASE + name) for name in "xyz"}
    data = [
        tuple(node + str(number) if node in own else node for node in fact)
        for number, abox in enumerate([*case.aboxes, case.aboxes[0]])
        for fact in abox[:3]
    ]
    # The judge's parser drops `c differentFrom c`.
    if random.random() < 0.4 and data[0][0] != data[-1][0]:
        data.append((data[0][0], random.choice([OWL.sameAs, OWL.differentFrom]), data[-1][0]))
    return case.axioms, data


def check(axioms, data):
    source, graph = n.graph(*axioms), Graph()
    for fact in data:
        graph.add(fact)
    judge = Judge(source, 300)
    differences = Graph()
    differences += graph.triples((None, OWL.differentFrom, None))
    questions = judge.questions(data)
    entailed = Judge(source + differences, 300).entailed([fact for fact in data if fact not in differences], questions)
    try:
        result = repairkit.verify(source, graph, Rdf(), oracle_timeout=20)
    except repairkit.InconsistentOntologyError:
        assert judge.entailed([], []) is None
        return
    assert result.is_consistent == (entailed is not None), (axioms, data)
    if entailed is not None:
        asked = {fact for fact in result.missed if not isinstance(fact[2], Literal) or fact in questions}
        assert (asked, result.invented) == (entailed - {*source, *data}, ()), (axioms, data)
        assert result.coverage.checked == result.coverage.individuals


@pytest.mark.parametrize("seed", seeds(20))
def test_a_reasoner_that_derives_nothing_misses_just_what_hermit_entails(seed):
    try:
        check(*draw(Random(seed), THEMES[seed % len(THEMES)]))
    except UndecidedError:
        pytest.skip("the judge ran out of time, or refused the ontology")
