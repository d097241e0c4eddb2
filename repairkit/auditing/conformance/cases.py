"""The cases of the suite, read from the TOML files beside this module.

A file holds groups, and a group holds axioms in Turtle and cases about them. A case has `data`, and one of:

    follows = "…"    facts that the reasoner must derive
    clash = true     the data is inconsistent
    never = "…"      a near miss: the data is consistent, and these facts, if any, do not follow

`vary` lists texts for each `$name`, and a group is repeated for every combination. `$r` stands in turn for the property
:r, for its named inverse and for its anonymous inverse; under an inverse the facts about :r are turned round.
The terms of `_KINDS` are declared. Individuals are not, as in most data.

The rules are those of tables 4 to 8 in https://www.w3.org/TR/owl2-profiles/#OWL_2_RL
"""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from itertools import product
from string import Template
from typing import Any

from rdflib import OWL, RDF, RDFS, XSD, Graph, Namespace

from repairkit.formats.mapping.literals import exact_literals
from repairkit.formats.mapping.vocabulary import Triple

TERMS = Namespace("https://example.org/conformance#")
PREFIXES = {"": str(TERMS), "owl": str(OWL), "rdf": str(RDF), "rdfs": str(RDFS), "xsd": str(XSD)}

_KINDS = {OWL.Class: "ABCD", OWL.ObjectProperty: "qrstu", OWL.DatatypeProperty: "def"}
_ROLES = {"": ":r", "named inverse": ":q", "anonymous inverse": "[ owl:inverseOf :r ]"}
_FILES = ("eq", "prp", "cls", "cax", "dt")


@dataclass(frozen=True)
class Case:
    rule: str
    """The OWL 2 RL rule that it tests, such as `prp-key`."""
    title: str
    axioms: str
    """In Turtle, without `PREFIXES` and declarations."""
    data: tuple[Triple, ...]
    follows: tuple[Triple, ...]
    never: tuple[Triple, ...]
    clash: bool

    @property
    def name(self) -> str:
        return f"{self.rule}: {self.title}"

    @property
    def is_near_miss(self) -> bool:
        return not (self.follows or self.clash)

    @property
    def ontology(self) -> list[Triple]:
        """The axioms, with a declaration for each term of the case."""
        axioms = turtle(self.axioms)
        used = {node for triple in (*axioms, *self.data, *self.follows, *self.never) for node in triple}
        declared = [(TERMS[name], RDF.type, kind) for kind, names in _KINDS.items() for name in names]
        return [*(triple for triple in declared if triple[0] in used), *axioms]


@cache
def cases() -> tuple[Case, ...]:
    texts = (files(__package__).joinpath(f"{name}.toml").read_text(encoding="utf-8") for name in _FILES)
    return tuple(case for text in texts for group in tomllib.loads(text)["group"] for case in _variants(group))


@cache
def turtle(text: str) -> tuple[Triple, ...]:
    """The triples of a text that uses `PREFIXES`, and may lack its last full stop."""
    header = "".join(f"@prefix {prefix}: <{iri}> .\n" for prefix, iri in PREFIXES.items())
    with exact_literals():
        graph = Graph(bind_namespaces="none").parse(data=header + _closed(text), format="turtle")
    return tuple(sorted(graph, key=lambda triple: [node.n3() for node in triple]))


def _variants(group: Mapping[str, Any]) -> Iterator[Case]:
    axioms, vary = group.get("axioms", ""), group.get("vary", {})
    roles = _ROLES if re.search(r"\$r\b", axioms) else [""]
    for entry, role, texts in product(group["cases"], roles, product(*vary.values())):
        values = {"r": _ROLES[role], **dict(zip(vary, texts, strict=True))}
        stated = _closed(Template(axioms).substitute(values))
        if role == "named inverse":
            stated += "\n:q owl:inverseOf :r ."
        data, follows, never = (
            _facts(Template(entry.get(key, "")).substitute(values), is_inverse=bool(role))
            for key in ("data", "follows", "never")
        )
        variant = "; ".join(filter(None, (*texts, role)))
        title = f"{entry['name']} ({variant})" if variant else entry["name"]
        yield Case(group["rule"], title, stated, data, follows, never, entry.get("clash", False))


def _facts(text: str, is_inverse: bool) -> tuple[Triple, ...]:
    return tuple((o, p, s) if is_inverse and p == TERMS.r else (s, p, o) for s, p, o in turtle(text))


def _closed(text: str) -> str:
    text = text.strip().removesuffix(".").rstrip()
    return text and f"{text} ."
