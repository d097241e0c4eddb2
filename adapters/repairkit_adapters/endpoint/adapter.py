"""Any SPARQL store with inference. docs/external-reasoners.md describes the settings."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from rdflib import Graph
from rdflib.term import Node

from repairkit_adapters.common import settings
from repairkit_adapters.common.ntriples import Triple, lines
from repairkit_adapters.common.spelling import respelled
from repairkit_adapters.endpoint import canary
from repairkit_adapters.endpoint.aliases import Aliases
from repairkit_adapters.endpoint.credentials import Credentials
from repairkit_adapters.endpoint.questions import StoreQueries
from repairkit_adapters.endpoint.scratch import Scratch
from repairkit_adapters.endpoint.store import Store
from repairkit_adapters.endpoint.transport import EndpointError, RefusedError, Transport, address


class Endpoint:
    name = "endpoint"
    is_shared = True

    def __init__(
        self,
        *,
        query_url: str,
        update_url: str = "",
        graph_store_url: str = "",
        setup: Sequence[str] = (),
        teardown: Sequence[str] = (),
        prologue: str = "",
        scope: str = "graph",
        clash_query: str = "",
        clash_pattern: str = "",
        auth: str = "none",
        user_env: str = "",
        password_env: str = "",
        token_env: str = "",
        timeout: float = 60,
        retries: int = 2,
    ) -> None:
        urls = (
            address("query_url", query_url),
            address("update_url", update_url) if update_url else None,
            address("graph_store_url", graph_store_url) if graph_store_url else None,
        )
        credentials = Credentials(auth, user_env=user_env, password_env=password_env, token_env=token_env)
        transport = Transport(credentials, settings.seconds("timeout", timeout), settings.whole("retries", retries, 0))
        self._store, self._quote = Store(transport, *urls), transport.quote
        self._setup, self._teardown = settings.texts("setup", setup), settings.texts("teardown", teardown)
        self._prologue = settings.text("prologue", prologue)
        self._is_whole_store = settings.choice("scope", scope, "graph", "store") == "store"
        self._clash_query = settings.text("clash_query", clash_query)
        self._clash = settings.pattern("clash_pattern", clash_pattern)
        self._scratch: Scratch | None = None
        self._is_checked = False

    @cached_property
    def version(self) -> str:
        return self._store.server() or "unknown"

    def reason(self, graph: Graph) -> tuple[set[Triple], bool]:
        if not self._is_checked:
            canary.judge(*self._run(canary.TRIPLES, canary.INDIVIDUALS))
            self._is_checked = True
        return self._run(list(graph))

    def close(self) -> None:
        if self._scratch:
            self._scratch.remove()
            self._scratch = None

    def _run(self, triples: Sequence[Triple], watched: Sequence[Node] = ()) -> tuple[set[Triple], bool]:
        self.close()
        aliases = Aliases(triples)
        self._scratch = Scratch(self._store, aliases.graph, self._setup, self._teardown)
        try:
            found, clash = self._observe(self._scratch, aliases, watched)
        except BaseException as error:
            self._close_after(error)
            raise
        self.close()
        for triple in found:
            if any(map(aliases.is_foreign, triple)):
                example = self._quote(lines([triple]))
                raise EndpointError(f"Other data in the store would colour the probes: {example} {canary.REMEDY}")
        named = ((aliases.original(s), aliases.original(p), aliases.original(o)) for s, p, o in found)
        return respelled(named, triples), clash

    def _observe(self, scratch: Scratch, aliases: Aliases, watched: Sequence[Node]) -> tuple[list[Triple], bool]:
        questions = StoreQueries(self._store, aliases, self._prologue, self._is_whole_store)
        try:
            scratch.fill(aliases.triples)
            scratch.set_up()
            found = [*questions.facts(), *(each for node in watched for each in questions.about(aliases.alias(node)))]
            return found, questions.has_clash(self._clash_query)
        except RefusedError as error:
            # A refusal for another reason may quote the data.
            if self._clash and self._clash.search(error.body) and not self._clash.search(lines(aliases.triples)):
                return aliases.triples, True
            raise

    def _close_after(self, cause: BaseException) -> None:
        """A failed removal neither hides the first fault nor swallows an interrupt."""
        try:
            self.close()
        except EndpointError as error:
            if isinstance(cause, Exception):
                raise EndpointError(f"{cause} {error}") from None
