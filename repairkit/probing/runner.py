"""Running a reasoner: counting the runs, turning its faults into errors, and not repeating a run of the same shape."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain

from rdflib import Graph, Literal
from rdflib.term import Node

from repairkit.errors import ReasonerError
from repairkit.formats.literals import quiet_literals
from repairkit.formats.vocabulary import Triple, is_reserved
from repairkit.probing.probes import Probe
from repairkit.probing.protocol import Reasoner


@dataclass(frozen=True)
class Outcome:
    triples: frozenset[Triple]
    clash: bool

    def answers(self, question: Triple | None) -> bool:
        return self.clash if question is None else question in self.triples


class Runner:
    def __init__(self, reasoner: Reasoner) -> None:
        self.reasoner = reasoner
        self.runs = 0
        self._shapes: dict[tuple[Node | int, ...], bool] = {}

    def run(self, triples: Iterable[Triple]) -> Outcome:
        graph = Graph()
        for triple in triples:
            graph.add(triple)
        try:
            with quiet_literals():
                closure, clash = self.reasoner.reason(graph)
                outcome = Outcome(frozenset(closure), bool(clash))
        except Exception as error:
            cause = f"The reasoner {self.reasoner.name} failed: {type(error).__name__}: {error}"
            raise ReasonerError(cause, "Check that it can load this ontology, or choose another with -r.") from error
        self.runs += 1
        return outcome

    def passes(self, probe: Probe, ontology: list[Triple]) -> bool:
        """Runs one probe by itself. Its result stands for every run that differs from it only in names."""
        facts, question = probe.data()
        numbers: dict[Node, int] = {}
        nodes = chain(question or (), *facts, *ontology)
        shape = tuple(
            n if isinstance(n, Literal) or is_reserved(n) else numbers.setdefault(n, len(numbers)) for n in nodes
        )
        key = (question is None, *shape)
        if key not in self._shapes:
            self._shapes[key] = self.run([*ontology, *facts]).answers(question)
        return self._shapes[key]
