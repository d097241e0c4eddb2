"""Statements that map to no OWL 2 axiom: how to show one, and which facts it could add under any reading."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

import rdflib
from rdflib import OWL, RDF, RDFS, BNode, Namespace, URIRef
from rdflib.term import Node

from repairkit.formats.mapping import vocabulary
from repairkit.formats.mapping.index import Index
from repairkit.formats.mapping.kinds import Kinds
from repairkit.formats.mapping.literals import from_rdflib
from repairkit.formats.mapping.vocabulary import Triple
from repairkit.logic import terms
from repairkit.logic.axioms import NotUnderstood
from repairkit.logic.manchester import Manchester
from repairkit.logic.terms import NOTHING, SAME_AS, AnnotationProperty, Entity

MOST_PARTS = 2000

_SWRL = Namespace(vocabulary.SWRL)
_MINIMA = {OWL.minCardinality, OWL.minQualifiedCardinality}
# With these alone, a statement cannot make two individuals equal.
_HARMLESS: set[Node] = {
    RDF.type,
    RDF.first,
    RDF.rest,
    RDFS.subClassOf,
    RDFS.domain,
    RDFS.range,
    *vocabulary.PROPERTY_LINKS,
}
_HARMLESS |= {OWL.equivalentClass, OWL.disjointWith, OWL.intersectionOf, OWL.unionOf, OWL.complementOf, OWL.inverseOf}
_HARMLESS |= {OWL.onProperty, OWL.onClass, OWL.onDataRange, *vocabulary.QUANTIFIERS, *vocabulary.BUILTIN_ANNOTATIONS}
_PLAIN = {OWL.Thing, OWL.Nothing, OWL.Class, OWL.Restriction, RDF.nil, RDF.List, RDFS.Datatype, RDFS.Class}


def not_understood(index: Index, kinds: Kinds, triple: Triple, reason: str) -> NotUnderstood:
    is_rule = triple[2] == _SWRL.Imp
    parts = list(islice(_parts(index, triple, is_rule), MOST_PARTS))
    if is_rule:
        mentions = {each for _, link, node in parts for each in _rule_terms(kinds, link, node)}
        affects = _rule_heads(index, kinds, triple[0])
    else:
        mentions = {each for part in parts for each in _terms(index, kinds, part)}
        affects = mentions | {NOTHING if all(_is_harmless(kinds, part) for part in parts) else SAME_AS}
    affects |= {SAME_AS} if len(parts) == MOST_PARTS else set()
    return NotUnderstood(statement(index, triple), reason, frozenset(affects), frozenset(mentions))


def _parts(index: Index, triple: Triple, is_rule: bool) -> Iterator[Triple]:
    """The triple, and those on the blank nodes below it. A rule, or an OWL 1 definition, may sit on a named node."""
    yield triple
    is_whole = is_rule or triple[1] in vocabulary.STRUCTURE
    pending = [node for node in triple if isinstance(node, BNode) or (is_whole and node == triple[0])]
    seen = set(pending)
    for node in pending:
        for predicate, targets in index.about(node).items():
            for target in targets:
                yield node, predicate, target
                if target not in seen and (isinstance(target, BNode) or (is_rule and _is_atom_or_list(index, target))):
                    seen.add(target)
                    pending.append(target)


def _is_atom_or_list(index: Index, node: Node) -> bool:
    return any(link in index.about(node) for link in (RDF.first, _SWRL.argument1))


def _is_harmless(kinds: Kinds, part: Triple) -> bool:
    subject, predicate, target = part
    if predicate in _MINIMA:
        return str(target) in ("0", "1")
    is_plain = (
        not vocabulary.is_reserved(end) or end in _PLAIN or kinds.is_data_range(end) for end in (subject, target)
    )
    return (predicate in _HARMLESS or not vocabulary.is_reserved(predicate)) and all(is_plain)


def _terms(index: Index, kinds: Kinds, part: Triple) -> Iterator[Entity]:
    subject, predicate, target = part
    if predicate in vocabulary.BUILTIN_ANNOTATIONS:
        return
    is_about_terms = vocabulary.is_reserved(predicate) and predicate != OWL.hasValue
    for node in (subject, target) if is_about_terms else (predicate,):
        if isinstance(node, URIRef) and not vocabulary.is_reserved(node) and not kinds.is_data_range(node):
            if (kind := kinds.of(node)) is not AnnotationProperty:
                yield kind(str(node))
            if is_about_terms and (kind is AnnotationProperty or OWL.Class in index.objects(node, RDF.type)):
                yield terms.Class(str(node))
            if node in kinds.conflicts:
                yield terms.DataProperty(str(node))


def _rule_terms(kinds: Kinds, link: Node, node: Node) -> list[Entity]:
    if isinstance(node, URIRef) and link == _SWRL.classPredicate:
        return [terms.Class(str(node))]
    if isinstance(node, URIRef) and link == _SWRL.propertyPredicate:
        return [(terms.DataProperty if kinds.of(node) is terms.DataProperty else terms.ObjectProperty)(str(node))]
    return []


def _rule_heads(index: Index, kinds: Kinds, rule: Node) -> set[Entity]:
    atoms = [atom for head in index.objects(rule, _SWRL.head) for atom in index.members(head)]
    found: set[Entity] = set() if atoms else {NOTHING}
    for atom in atoms:
        named = [
            each
            for link, nodes in index.about(atom).items()
            for node in nodes
            for each in _rule_terms(kinds, link, node)
        ]
        is_test = {_SWRL.DifferentIndividualsAtom, _SWRL.BuiltinAtom, _SWRL.DataRangeAtom} & {
            *index.objects(atom, RDF.type)
        }
        found.update(named or [NOTHING if is_test else SAME_AS])
    return found


def statement(index: Index, triple: Triple) -> str:
    """The triple as Turtle would show it, with a glimpse into its blank nodes. A rule is shown as a rule."""
    show = Manchester()

    def render(node: Node, depth: int) -> str:
        if isinstance(node, rdflib.Literal):
            return show(from_rdflib(node))
        if not isinstance(node, BNode):
            return show.name(str(node))
        if depth == 0:
            return "[ … ]"
        if RDF.first in index.about(node):
            return f"( {' '.join(render(member, depth - 1) for member in index.members(node)[:8])} )"
        pairs = islice(((link, value) for link, values in index.about(node).items() for value in values), 8)
        return f"[ {'; '.join(sorted(f'{render(link, 0)} {render(value, depth - 1)}' for link, value in pairs))} ]"

    def atom(node: Node) -> str:
        links = _SWRL.classPredicate, _SWRL.propertyPredicate, _SWRL.builtin, RDF.type
        name = next((value for link in links for value in index.objects(node, link)), node)
        arguments = [value for link in (_SWRL.argument1, _SWRL.argument2) for value in index.objects(node, link)]
        arguments += [member for head in index.objects(node, _SWRL.arguments) for member in index.members(head)]
        return f"{render(name, 2)}({', '.join(render(each, 0) for each in arguments)})"

    if triple[2] == _SWRL.Imp:
        sides = (
            [each for head in index.objects(triple[0], side) for each in index.members(head)]
            for side in (_SWRL.body, _SWRL.head)
        )
        return "Rule: " + " -> ".join(", ".join(map(atom, side)) for side in sides)
    return " ".join(render(node, 3) for node in triple)
