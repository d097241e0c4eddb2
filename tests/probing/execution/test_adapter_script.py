"""The graph that an adapter gets is indexed late, which no adapter may be able to tell."""

import pickle

import pytest
from rdflib import RDF, Graph

from repairkit.auditing.conformance.cases import turtle
from repairkit.formats.syntax.serialising import to_graph
from repairkit.probing.execution.adapter_script import _graph

TRIPLES = turtle(':x a :A ; :r :y, "text" . :A rdfs:subClassOf :B .')
NEW = turtle(":y a :B .")[0]


@pytest.mark.parametrize(
    "use",
    [
        len,
        sorted,
        lambda graph: TRIPLES[0] in graph,
        lambda graph: sorted(graph.subject_objects(RDF.type)),
        lambda graph: sorted(graph.add(NEW)),
        lambda graph: sorted(graph.remove((None, RDF.type, None))),
        lambda graph: sorted(graph.add(NEW) and each for each in graph if each != NEW),
        lambda graph: sorted(graph.query("SELECT ?o { ?s a ?o }")),
        lambda graph: sorted(Graph().parse(data=graph.serialize(format="turtle"))),
        lambda graph: sorted(pickle.loads(pickle.dumps(graph))),
        lambda graph: sorted(graph + graph),
    ],
)
def test_it_behaves_as_any_graph(use):
    late, usual = _graph([*TRIPLES, *TRIPLES]), to_graph(TRIPLES)
    assert use(late) == use(usual)
    assert sorted(late) == sorted(usual)
