"""IRIs with the prefixes of the user's files, as Turtle and SPARQL write them."""

from __future__ import annotations

import re
from collections.abc import Sequence

_LOCAL = re.compile(r"(?![.-])(?:[\w.:-]|%[0-9A-Fa-f]{2})+(?<!\.)")
"""What may follow a prefix with no escape."""


class Prefixed:
    def __init__(self, declared: Sequence[tuple[str, str]] = ()) -> None:
        """A prefix that is bound to several namespaces keeps its first meaning."""
        first = dict(reversed(declared))
        pairs = (pair for pair in dict.fromkeys(declared) if first[pair[0]] == pair[1])
        self._longest_first = sorted(pairs, key=lambda pair: -len(pair[1]))

    def __call__(self, iri: str) -> str:
        for prefix, namespace in self._longest_first:
            if iri.startswith(namespace) and _LOCAL.fullmatch(iri, len(namespace)):
                return f"{prefix}:{iri.removeprefix(namespace)}"
        return f"<{iri}>"
