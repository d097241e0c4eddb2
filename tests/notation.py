"""A short way to write ontologies and data in tests."""

from rdflib import OWL, RDF, BNode, URIRef

from repairkit.formats.loading.ontology import read_ontology
from repairkit.formats.mapping.vocabulary import SWRL_TERMS as SWRL
from repairkit.formats.mapping.write_axioms import declarations, to_node, write_axiom, write_axioms
from repairkit.formats.syntax.serialising import to_graph
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms

BASE = "https://example.org/test#"
PREFIXES = f"""@prefix : <{BASE}> .
@prefix owl: <{terms.OWL}> .
@prefix rdf: <{terms.RDF}> .
@prefix rdfs: <{terms.RDFS}> .
@prefix xsd: <{terms.XSD}> .
"""


def names(kind, words):
    return [kind(BASE + word) for word in words.split()]


A, B, C, D, E, F = names(terms.Class, "A B C D E F")
r, s, t, f = names(terms.ObjectProperty, "r s t f")
p, q = names(terms.DataProperty, "p q")
c, d = names(terms.NamedIndividual, "c d")
x, y, z, v = (ax.Variable(f"urn:example:variable#{each}") for each in "xyzv")
THING, NOTHING, inv, sub = terms.THING, terms.NOTHING, terms.inverse, ax.SubClassOf
TRUE = terms.Literal("true", terms.XSD + "boolean")


def xsd(name):
    return terms.Datatype(terms.XSD + name)


def integer(number):
    return terms.Literal(str(number), terms.XSD + "integer")


def _restriction(on_objects, on_data):
    return lambda role, filler: (on_data if isinstance(role, terms.DataProperty) else on_objects)(role, filler)


some = _restriction(ex.ObjectSomeValuesFrom, ex.DataSomeValuesFrom)
only = _restriction(ex.ObjectAllValuesFrom, ex.DataAllValuesFrom)
value = _restriction(ex.ObjectHasValue, ex.DataHasValue)


def both(*operands):
    return ex.intersection(operands)


def either(*operands):
    return ex.union(operands)


def disjoint(*operands):
    return ax.DisjointClasses(frozenset(operands))


def equivalent(*operands):
    return ax.EquivalentClasses(frozenset(operands))


def chain(*roles):
    """The last role includes the chain of the others."""
    return ax.SubObjectPropertyOf(ax.ObjectPropertyChain(roles[:-1]) if roles[2:] else roles[0], roles[-1])


def atom(predicate, *arguments):
    return ax.RuleAtom(predicate, arguments)


def rule(body, head):
    return ax.DLSafeRule(tuple(sorted(set(body))), tuple(sorted(set(head))))


def _rule_triples(axiom):
    name = "s" + terms.fingerprint([axiom.text], 12)
    yield BNode(name), RDF.type, SWRL.Imp
    for side, atoms in (("body", axiom.body), ("head", axiom.head)):
        cells = [*(BNode(f"{name}{side}{place}") for place in range(len(atoms))), RDF.nil]
        yield BNode(name), SWRL[side], cells[0]
        for cell, rest, each in zip(cells, cells[1:], atoms, strict=False):
            yield from ((cell, RDF.first, BNode(cell + "a")), (cell, RDF.rest, rest))
            yield from _atom_triples(BNode(cell + "a"), each)


def _atom_triples(node, each):
    for link, argument in zip((SWRL.argument1, SWRL.argument2), each.arguments, strict=False):
        is_variable = isinstance(argument, ax.Variable)
        yield node, link, URIRef(argument.iri) if is_variable else to_node(argument)
        yield from [(URIRef(argument.iri), RDF.type, SWRL.Variable)] if is_variable else []
    if each.predicate in (terms.SAME_AS, terms.DIFFERENT_FROM):
        yield (
            node,
            RDF.type,
            SWRL.SameIndividualAtom if each.predicate == terms.SAME_AS else SWRL.DifferentIndividualsAtom,
        )
    elif isinstance(each.predicate, terms.ClassExpression):
        *parts, (_, _, kind) = write_axiom(ax.ClassAssertion(each.predicate, c))
        yield from (*parts, (node, RDF.type, SWRL.ClassAtom), (node, SWRL.classPredicate, kind))
    elif isinstance(each.predicate, terms.Datatype):
        yield from ((node, RDF.type, SWRL.DataRangeAtom), (node, SWRL.dataRange, to_node(each.predicate)))
    else:
        is_data = isinstance(each.predicate, terms.DataProperty)
        yield node, RDF.type, SWRL.DatavaluedPropertyAtom if is_data else SWRL.IndividualPropertyAtom
        yield node, SWRL.propertyPredicate, to_node(each.predicate)


def graph(*axioms, undeclared=()):
    declared = [each for each in declarations(axioms) if each.entity not in undeclared]
    rules = [each for each in axioms if isinstance(each, ax.DLSafeRule)]
    triples = write_axioms([*(each for each in axioms if each not in rules), *declared])
    return to_graph([*triples, *(triple for each in rules for triple in _rule_triples(each))], [("", BASE)])


def ontology(*axioms):
    return read_ontology(graph(*axioms))


def facts(text):
    """Triples from text such as "x a A, x r y, x = y"."""
    special, rows = {"a": RDF.type, "=": OWL.sameAs}, map(str.split, text.split(","))
    return [(URIRef(BASE + s), special.get(p) or URIRef(BASE + p), URIRef(BASE + o)) for s, p, o in rows]


def iris(words):
    return tuple(sorted(BASE + word for word in words.split()))
