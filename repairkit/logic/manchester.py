"""Axioms and expressions in Manchester syntax, with labels for names.

https://www.w3.org/TR/owl2-manchester-syntax/
"""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.logic.prefixes import Prefixed
from repairkit.logic.terms import Construct, Entity

_PREFIXES = {terms.OWL: "owl:", terms.RDF: "rdf:", terms.RDFS: "rdfs:", terms.XSD: "xsd:"}
_FACETS = {"minInclusive": ">=", "minExclusive": ">", "maxInclusive": "<=", "maxExclusive": "<"}
_INFIX: dict[type, str] = {
    ex.ObjectSomeValuesFrom: "some",
    ex.DataSomeValuesFrom: "some",
    ex.ObjectAllValuesFrom: "only",
    ex.DataAllValuesFrom: "only",
    ex.ObjectHasValue: "value",
    ex.DataHasValue: "value",
    ex.ObjectIntersectionOf: "and",
    ex.DataIntersectionOf: "and",
    ex.ObjectUnionOf: "or",
    ex.DataUnionOf: "or",
    ex.ObjectMinCardinality: "min",
    ex.DataMinCardinality: "min",
    ex.ObjectMaxCardinality: "max",
    ex.DataMaxCardinality: "max",
    ex.ObjectExactCardinality: "exactly",
    ex.DataExactCardinality: "exactly",
}
_KEYWORDS: dict[type, str] = {
    ax.SubClassOf: "SubClassOf",
    ax.EquivalentClasses: "EquivalentTo",
    ax.EquivalentObjectProperties: "EquivalentTo",
    ax.EquivalentDataProperties: "EquivalentTo",
    ax.DatatypeDefinition: "EquivalentTo",
    ax.DisjointClasses: "DisjointWith",
    ax.DisjointObjectProperties: "DisjointWith",
    ax.DisjointDataProperties: "DisjointWith",
    ax.DisjointUnion: "DisjointUnionOf",
    ax.SubObjectPropertyOf: "SubPropertyOf",
    ax.SubDataPropertyOf: "SubPropertyOf",
    ax.InverseObjectProperties: "InverseOf",
    ax.ObjectPropertyDomain: "Domain",
    ax.DataPropertyDomain: "Domain",
    ax.ObjectPropertyRange: "Range",
    ax.DataPropertyRange: "Range",
    ax.HasKey: "HasKey",
    ax.SameIndividual: "SameAs",
    ax.DifferentIndividuals: "DifferentFrom",
}


class Manchester:
    """Renders constructs. A name is its label or else its local name, and is spelt out where two would read alike."""

    def __init__(
        self,
        labels: Mapping[str, str] | None = None,
        entities: Iterable[Entity] = (),
        prefixes: Sequence[tuple[str, str]] = (),
    ) -> None:
        self._labels, self._spelt_out = labels or {}, Prefixed(prefixes)
        self._uses = Counter(self._short(iri) for iri in {entity.iri for entity in entities})

    def name(self, iri: str) -> str:
        short = self._short(iri)
        return short if short and self._uses[short] < 2 else self._spelt_out(iri)

    def _short(self, iri: str) -> str:
        for namespace, prefix in _PREFIXES.items():
            if iri.startswith(namespace):
                return prefix + iri.removeprefix(namespace)
        text = self._labels.get(iri) or terms.local_name(iri)
        return text if re.fullmatch(r"[\w.-]*", text) else "'" + re.sub(r"(['\\])", r"\\\1", text) + "'"

    def __call__(self, construct: Construct) -> str:
        return self._axiom(construct) if isinstance(construct, ax.Axiom) else self._expression(construct)

    def _axiom(self, axiom: ax.Axiom) -> str:
        kind = type(axiom).__name__
        match axiom:
            case ax.NotUnderstood(statement):
                return statement
            case ax.Declaration(terms.NamedIndividual() as individual):
                return f"Individual: {self(individual)}"
            case ax.DLSafeRule(body, head):
                return f"Rule: {', '.join(map(self, body))} -> {', '.join(map(self, head))}".strip()
            case ax.ClassAssertion(expression, individual):
                return f"{self(individual)} Type {self(expression)}"
            case ax.Characteristic(role) | ax.FunctionalDataProperty(role):
                return f"{re.sub('(Object|Data)Property', '', kind)}: {self(role)}"
            case ax.ObjectPropertyAssertion(role, source, target) | ax.DataPropertyAssertion(role, source, target):
                return f"{self(source)} {self(role)} {self(target)}"
            case ax.NegativeObjectPropertyAssertion() | ax.NegativeDataPropertyAssertion():
                return f"not ({self(axiom.source)} {self(axiom.property)} {self(axiom.target)})"
        if type(axiom) not in _KEYWORDS:
            return axiom.text
        first, *rest = parts = _parts(axiom)
        if len(parts) > 2 and not isinstance(axiom, ax.DisjointUnion | ax.HasKey):
            return f"{re.sub('Object|Data', '', kind)}: {', '.join(map(self, parts))}"
        return f"{self(first)} {_KEYWORDS[type(axiom)]} {', '.join(map(self, rest or [first]))}"

    def _expression(self, construct: Construct) -> str:
        match construct:
            case Entity(iri):
                return self.name(iri)
            case ax.Variable(iri):
                return f"?{self._short(iri)}"
            case ax.RuleAtom(predicate, arguments):
                return f"{self._nested(predicate)}({', '.join(map(self, arguments))})"
            case terms.AnonymousIndividual(node):
                return f"_:{node}"
            case terms.Literal(lexical, datatype, language):
                suffix = f"@{language}" if language else f"^^{self.name(datatype)}" if datatype else ""
                return json.dumps(lexical, ensure_ascii=False) + suffix
            case terms.ObjectInverseOf(role):
                return f"inverse {self(role)}"
            case ax.ObjectPropertyChain(links):
                return " o ".join(map(self, links))
            case ex.ObjectComplementOf(operand) | ex.DataComplementOf(operand):
                return f"not {self._nested(operand)}"
            case ex.ObjectOneOf() | ex.DataOneOf():
                return f"{{{', '.join(map(self, _parts(construct)))}}}"
            case ex.ObjectHasSelf(role):
                return f"{self(role)} Self"
            case ex.DatatypeRestriction(base, restrictions):
                return f"{self(base)}[{', '.join(map(self, sorted(restrictions)))}]"
            case ex.FacetRestriction(facet, value):
                local = facet.rpartition("#")[2]
                return f"{_FACETS.get(local, local)} {self(value)}"
        word = f"{_INFIX[type(construct)]} {getattr(construct, 'cardinality', '')}".strip()
        return f" {word} ".join(map(self._nested, _parts(construct)))

    def _nested(self, construct: Construct) -> str:
        return f"({self(construct)})" if type(construct) in _INFIX else self(construct)


def _parts(construct: Construct) -> list[Construct]:
    parts: list[Construct] = []
    for value in construct.parts:
        parts += sorted(value) if isinstance(value, frozenset) else [value] if isinstance(value, Construct) else []
    return parts
