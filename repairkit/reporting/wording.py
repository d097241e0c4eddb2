"""Axioms, rules and probes in the user's own words."""

from __future__ import annotations

import re
from collections.abc import Mapping
from string import ascii_lowercase

import rdflib
from rdflib import RDF
from rdflib.term import Node

from repairkit.formats.loading.ontology import Ontology
from repairkit.formats.mapping.literals import from_rdflib
from repairkit.formats.mapping.vocabulary import Triple
from repairkit.logic import terms
from repairkit.logic.manchester import Manchester
from repairkit.logic.rules import Atom, Rule
from repairkit.probing.probes import owner, variable_of

_LETTERS = "xyz" + ascii_lowercase[22::-1]


def variable_name(number: int) -> str:
    return _LETTERS[number] if number < len(_LETTERS) else f"x{number}"


class Wording:
    def __init__(self, ontology: Ontology, helpers: Mapping[str, str]) -> None:
        labels = {iri: f"helper: {label}" for iri, label in helpers.items()}
        entities = [*ontology.signature, *map(terms.Class, helpers)]
        usual = [(prefix, str(namespace)) for prefix, namespace in rdflib.Graph().namespaces()]
        prefixes = [pair for pair in (*ontology.prefixes, *usual) if pair[0]]
        self.show = Manchester({**ontology.labels, **labels}, entities, prefixes)

    def rule(self, rule: Rule) -> str:
        return f"{', '.join(map(self._atom, rule.body))} → {self._atom(rule.head) if rule.head else 'a clash'}"

    def fact(self, fact: Triple) -> str:
        subject, predicate, target = fact
        return f"{self._node(subject)} {'a' if predicate == RDF.type else self._node(predicate)} {self._node(target)}"

    def _atom(self, atom: Atom) -> str:
        variables = [f"?{variable_name(number)}" for number in atom.variables]
        if isinstance(atom.predicate, terms.NamedIndividual | terms.Literal):
            return f"{variables[0]} = {self.show(atom.predicate)}"
        name = self.show(atom.predicate)
        return f"{name if isinstance(atom.predicate, terms.Entity) else f'({name})'}({', '.join(variables)})"

    def _node(self, node: Node) -> str:
        if isinstance(node, rdflib.Literal):
            return self.show(from_rdflib(node))
        if isinstance(node, rdflib.BNode):
            return f"_:{node}"
        if owner(node) is not None:
            return f":{variable_name(variable_of(node))}"
        name = self.show.name(str(node))
        return name if re.match(r"[<']|.*:", name) else f":{name}"
