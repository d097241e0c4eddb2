"""reasonable, an OWL 2 RL reasoner in Rust: https://github.com/gtfierro/reasonable"""

from __future__ import annotations

from importlib.metadata import version

from rdflib import OWL, RDF, Graph
from rdflib.term import Node


class Reasonable:
    name = "reasonable"
    install = "Install it: pip install reasonable"

    def __init__(self) -> None:
        import reasonable

        self._engine = reasonable.PyReasoner
        self.version = version("reasonable")

    def reason(self, graph: Graph) -> tuple[list[tuple[Node, Node, Node]], bool]:
        # An engine that is given more triples after its first run can lose them, so each run has a new one.
        engine = self._engine()
        engine.from_graph(graph)
        triples = list(engine.reason())
        # Sets compare hashes first, which spares rdflib's slow equality.
        return triples, not {(RDF.type, OWL.Nothing)}.isdisjoint(triple[1:] for triple in triples)
