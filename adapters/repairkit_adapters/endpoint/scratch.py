"""The life of a scratch graph: filled, set up, and removed whatever happens."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, wait
from functools import partial
from threading import Thread

from rdflib import BNode
from rdflib.term import Node

from repairkit_adapters.common.ntriples import Triple, lines
from repairkit_adapters.endpoint.store import Store
from repairkit_adapters.endpoint.transport import EndpointError, UnansweredError

TRIPLES_PER_WRITE = 200
SECONDS_FOR_LAST_WRITE = 20
"""An interrupted adapter has 30 s, and needs some of them for the removal."""


class Scratch:
    def __init__(self, store: Store, graph: str, setup: Sequence[str], teardown: Sequence[str]) -> None:
        self._store, self._graph, self._setup, self._teardown = store, graph, setup, teardown
        self._last_write: Future[None] | None = None
        self._is_set_up = False

    def fill(self, triples: Sequence[Triple]) -> None:
        for portion in _portions(triples):
            self._write(partial(self._store.add, self._graph, lines(portion)))

    def set_up(self) -> None:
        self._is_set_up = True
        for statement in self._setup:
            self._write(partial(self._store.update, statement.replace("{graph}", self._graph)))

    def remove(self) -> None:
        """May be called again, if it was itself interrupted."""
        if (write := self._last_write) is None:
            return
        wait([write], SECONDS_FOR_LAST_WRITE)
        is_open = not write.done() or isinstance(write.exception(), UnansweredError)
        faults = []
        for statement in self._teardown if self._is_set_up else ():
            try:
                self._store.update(statement.replace("{graph}", self._graph))
            except EndpointError as error:
                faults.append(f"`teardown` failed for <{self._graph}>: {error}")
        self._is_set_up = False
        try:
            self._store.drop(self._graph)
        except EndpointError as error:
            faults.append(f"The graph <{self._graph}> may be left in the store: {error}")
        else:
            self._last_write = None
        if is_open:
            faults.append(f"The store may yet finish a write. Check later that the graph <{self._graph}> is gone.")
        if faults:
            raise EndpointError(" ".join(faults))

    def _write(self, request: Callable[[], None]) -> None:
        """A signal interrupts only the main thread. A write that it cut might be finished after the removal."""
        write: Future[None] = Future()

        def work() -> None:
            try:
                request()
            except Exception as error:
                write.set_exception(error)
            else:
                write.set_result(None)

        self._last_write = write
        Thread(target=work, daemon=True).start()
        write.result()


def _portions(triples: Sequence[Triple]) -> Iterator[list[Triple]]:
    """Short writes leave time for the removal. A blank node's label holds for one request, so its triples share one."""
    leaders: dict[Node, Node] = {}

    def leader(node: Node) -> Node:
        while (above := leaders.setdefault(node, node)) != node:
            leaders[node] = leaders[above]
            node = above
        return node

    for subject, _, target in triples:
        if isinstance(subject, BNode) and isinstance(target, BNode):
            leaders[leader(subject)] = leader(target)
    groups: dict[object, list[Triple]] = {}
    for triple in triples:
        groups.setdefault(next((leader(node) for node in triple if isinstance(node, BNode)), triple), []).append(triple)
    portion: list[Triple] = []
    for group in groups.values():
        if portion and len(portion) + len(group) > TRIPLES_PER_WRITE:
            yield portion
            portion = []
        portion += group
    if portion:
        yield portion
