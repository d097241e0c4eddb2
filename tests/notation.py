"""A short way to write ontologies and data in tests."""

from rdflib import OWL, RDF, URIRef

from repairkit.formats.loading.ontology import read_ontology
from repairkit.formats.mapping.write_axioms import declarations, write_axioms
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


def graph(*axioms, undeclared=()):
    declared = [each for each in declarations(axioms) if each.entity not in undeclared]
    return to_graph(write_axioms([*axioms, *declared]), [("", BASE)])


def ontology(*axioms):
    return read_ontology(graph(*axioms))


def facts(text):
    """Triples from text such as "x a A, x r y, x = y"."""
    special, rows = {"a": RDF.type, "=": OWL.sameAs}, map(str.split, text.split(","))
    return [(URIRef(BASE + s), special.get(p) or URIRef(BASE + p), URIRef(BASE + o)) for s, p, o in rows]


def iris(words):
    return tuple(sorted(BASE + word for word in words.split()))
