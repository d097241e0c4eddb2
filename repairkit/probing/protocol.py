"""All that repairkit knows of a reasoner.

An adapter is a class that takes no arguments and has these three members. It need not import repairkit, and
is registered under the entry-point group `repairkit.reasoners`.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Protocol, runtime_checkable

from rdflib import Graph

from repairkit.formats.vocabulary import Triple


@runtime_checkable
class Reasoner(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def version(self) -> str: ...

    def reason(self, graph: Graph) -> tuple[Iterable[Triple], bool]:
        """All the triples that the reasoner holds true of a graph, and whether it finds the graph inconsistent.

        The graph is the adapter's to change. Nothing may carry over from one call to the next.
        """
        ...
