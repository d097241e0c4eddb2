"""owlrl's OWL 2 RL closure: https://owl-rl.readthedocs.io/"""

from __future__ import annotations

from importlib.metadata import version

from owlrl import OWLRL_Semantics
from rdflib import Graph

from repairkit_adapters.owlrl.indexed_graph import IndexedGraph


class OwlRl:
    name = "owlrl"
    version = version("owlrl")

    def reason(self, graph: Graph) -> tuple[Graph, bool]:
        # The flags leave out the axiomatic triples, as owlrl's own DeductiveClosure does by default.
        closure = OWLRL_Semantics(indexed := IndexedGraph(graph), False, False)
        closure.closure()
        return indexed, bool(closure.error_messages)
