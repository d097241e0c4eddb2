"""owlrl, after HermiT has added every inclusion between named classes.

This is `classify` in Example 2 of Stoilos, Cuenca Grau, Motik and Horrocks, "Repairing Ontologies for Incomplete
Reasoners".
"""

from __future__ import annotations

from functools import lru_cache

from rdflib import RDFS, Graph, URIRef

from repairkit.formats.mapping.index import Index
from repairkit.formats.mapping.read_axioms import read_axioms
from repairkit.logic import axioms as ax
from repairkit.oracle.release import hermit_version
from repairkit_adapters.classify.classification import classified
from repairkit_adapters.hermit import Hermit
from repairkit_adapters.owlrl import OwlRl


class Classify:
    name = "classify"
    install = Hermit.install

    def __init__(self) -> None:
        self.version = f"{OwlRl.version}+hermit-{hermit_version()}"
        # Most runs differ from an earlier one only in their data.
        self._classified = lru_cache(maxsize=64)(classified)

    def reason(self, graph: Graph) -> tuple[Graph, bool]:
        axioms = read_axioms(Index(graph)).axioms
        schema = (each for each in axioms if not isinstance(each, (ax.Assertion, ax.NonLogicalAxiom, ax.Unmapped)))
        for low, high in self._classified(frozenset(schema)):
            graph.add((URIRef(low), RDFS.subClassOf, URIRef(high)))
        return OwlRl().reason(graph)
