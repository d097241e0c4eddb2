"""Classes, properties and individuals as users write them: by local name, prefixed name, label or IRI."""

from __future__ import annotations

import re
from collections import defaultdict
from difflib import get_close_matches
from functools import cached_property

from rdflib import RDF, Literal, URIRef
from rdflib.term import Node

from repairkit.abox.engine.facts import NAMESPACE
from repairkit.abox.engine.knowledge import Knowledge
from repairkit.errors import InputError
from repairkit.formats.mapping.vocabulary import Triple
from repairkit.formats.sparql.query_syntax import is_absolute
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.logic.terms import (
    Class,
    ClassExpression,
    DataProperty,
    Entity,
    NamedIndividual,
    ObjectProperty,
    local_name,
)

TERMS = Class, ObjectProperty, DataProperty
TOKEN = re.compile(r"""<[^<>\s]*>|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[()]|[^\s()]+""")
_LITERAL = re.compile(
    r'"(?P<text>(?:[^"\\]|\\.)*)"(?:@(?P<language>[a-zA-Z]+(?:-\w+)*)|\^\^(?P<datatype><[^>\s]*>|xsd:\w+))?'
)
_WORDS = {Class: "class", ObjectProperty: "property", DataProperty: "data property", NamedIndividual: "individual"}
_BEYOND_EL = {"or", "not", "only", "value", "min", "max", "exactly", "Self", "inverse"}
_DEEPEST = 100


class Names:
    def __init__(self, knowledge: Knowledge) -> None:
        self._knowledge = knowledge
        self.prefixes: dict[str, set[str]] = defaultdict(set)
        for prefix, namespace in (("owl", terms.OWL), *knowledge.assertions.prefixes):
            self.prefixes[prefix].add(namespace)

    def candidates(self, text: str, *kinds: type[Entity], by_label: bool = True) -> list[Entity]:
        bare = text[1:-1] if re.fullmatch(r"""<.*>|'.*'|".*\"""", text, re.DOTALL) else text
        bare = re.sub(r"\\(.)", r"\1", bare)
        prefix, colon, rest = bare.partition(":")
        prefixed = [namespace + rest for namespace in self.prefixes.get(prefix, ())] if colon else []
        local = rest if colon and not prefix else bare
        for iris in ([bare], prefixed, None):
            options = self._by_name.get(local, ()) if iris is None else iris
            if found := sorted(each for iri in options for kind in kinds if self._has(each := kind(iri))):
                return found
        labels = self._knowledge.wording.labels if by_label else {}
        labelled = (iri for iri, label in labels.items() if label == bare)
        return sorted(each for iri in labelled for kind in kinds if self._has(each := kind(iri)))

    def find(self, text: str, *kinds: type[Entity]) -> Entity:
        found = self.candidates(text, *kinds)
        if len({each.iri for each in found}) > 1:
            iris = ", ".join(sorted({f"<{each.iri}>" for each in found})[:5])
            raise InputError(f"{text} is ambiguous: it could be {iris}.", "Write the IRI, or a prefixed name.")
        if not found:
            what = " or ".join(dict.fromkeys(_WORDS[kind] for kind in kinds))
            close = get_close_matches(local_name(text.strip("<>'\"")), list(self._by_name)[:20_000], n=1)
            guess = "".join(f"Did you mean {each}? " for each in close if self.candidates(each, *kinds))
            raise InputError(f"Neither the ontology nor the data has the {what} {text}.", f"{guess}Check the spelling.")
        return found[0]

    def node(self, text: str) -> Node:
        """An individual or a literal. A new individual needs its IRI, or a prefixed name."""
        if self.candidates(text, NamedIndividual):
            return URIRef(self.find(text, NamedIndividual).iri)
        if found := _LITERAL.fullmatch(text):
            datatype = found["datatype"] and found["datatype"].strip("<>").replace("xsd:", terms.XSD, 1)
            return Literal(re.sub(r"\\(.)", r"\1", found["text"]), found["language"], datatype, normalize=False)
        for pattern, kind in ((r"[+-]?\d+", "integer"), (r"[+-]?\d*\.\d+", "decimal"), ("true|false", "boolean")):
            if re.fullmatch(pattern, text, re.ASCII):
                return Literal(text, datatype=terms.XSD + kind, normalize=False)
        prefix, colon, rest = text.partition(":")
        namespaces = self.prefixes.get(prefix, set()) if colon else set()
        iri = min(namespaces) + rest if len(namespaces) == 1 else text.removeprefix("<").removesuffix(">")
        is_iri = is_absolute(iri) and not re.search(r'[\s<>"{}|^`\\]', iri)
        return URIRef(iri if is_iri else self.find(text, *TERMS, NamedIndividual).iri)

    def triple(self, text: str) -> Triple:
        """From text such as `ann a Postdoc` or `ann teaches logic`."""
        words = re.finditer(f"{_LITERAL.pattern}|{TOKEN.pattern}", text.strip().removesuffix(" ."))
        match [each[0] for each in words]:
            case [subject, "a" | "Type", kind]:
                return self.node(subject), RDF.type, URIRef(self.find(kind, Class).iri)
            case [subject, role, target]:
                return self.node(subject), URIRef(self.find(role, ObjectProperty, DataProperty).iri), self.node(target)
        raise InputError(f"{text!r} is no fact.", "Write `ann a Postdoc` or `ann teaches logic`.")

    def expression(self, text: str) -> ClassExpression:
        """An EL class in Manchester syntax, such as `child some (Ill and Adult)`."""
        tokens = TOKEN.findall(text)[::-1]

        def fail(problem: str) -> InputError:
            return InputError(f"{text!r} is no EL class: {problem}.", "Use names, `and`, `some` and brackets.")

        def conjunction(depth: int) -> ClassExpression:
            parts = [primary(depth)]
            while tokens[-1:] in (["and"], ["that"]):
                tokens.pop()
                parts.append(primary(depth))
            return ex.intersection(parts)

        def primary(depth: int) -> ClassExpression:
            if not tokens or tokens[-1] in (")", "and", "some") or depth > _DEEPEST:
                raise fail("it nests too deeply" if depth > _DEEPEST else "a class is missing")
            if (token := tokens.pop()) == "(":
                inner = conjunction(depth + 1)
                if not tokens or tokens.pop() != ")":
                    raise fail("a bracket is not closed")
                return inner
            if tokens[-1:] == ["some"]:
                tokens.pop()
                return ex.ObjectSomeValuesFrom(ObjectProperty(self.find(token, ObjectProperty).iri), primary(depth + 1))
            return Class(self.find(token, Class).iri)

        if beyond := sorted(_BEYOND_EL.intersection(tokens)):
            raise fail(f"it uses `{beyond[0]}`")
        found = conjunction(0)
        if tokens:
            raise fail(f"{tokens[-1]} is not expected")
        return found

    def _has(self, entity: Entity) -> bool:
        facts = self._knowledge.facts
        if isinstance(entity, NamedIndividual):
            return facts.table.known(URIRef(entity.iri)) in facts.individuals
        return entity in self._terms

    @cached_property
    def _terms(self) -> set[Entity]:
        knowledge = self._knowledge
        used = map(knowledge.symbols.meaning, knowledge.facts.asserted)
        known = {
            each
            for each in (*knowledge.ontology.signature, *used, terms.THING, terms.NOTHING)
            if isinstance(each, terms.Term)
        }
        return {each for each in known if not each.iri.startswith(NAMESPACE)}

    @cached_property
    def _by_name(self) -> dict[str, list[str]]:
        facts, found = self._knowledge.facts, defaultdict(list)
        nodes = (facts.table.nodes[number] for number in sorted(facts.individuals))
        for iri in dict.fromkeys(
            [*sorted(each.iri for each in self._terms), *(str(n) for n in nodes if type(n) is URIRef)]
        ):
            found[local_name(iri)].append(iri)
        return found
