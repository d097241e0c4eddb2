"""The RDFS closure of an rdflib graph, as owlrl computes it: https://owl-rl.readthedocs.io/"""

from __future__ import annotations

from importlib.metadata import version

from owlrl import RDFS_Semantics
from rdflib import Graph


class Rdfs:
    name = "rdfs"
    version = version("owlrl")

    def reason(self, graph: Graph) -> tuple[Graph, bool]:
        closure = RDFS_Semantics(graph, False, False)
        closure.closure()
        return graph, bool(closure.error_messages)
