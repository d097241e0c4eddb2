"""The tables of the OWL 2 mapping to RDF, shared by both directions.

https://www.w3.org/TR/owl2-mapping-to-rdf/
"""

from __future__ import annotations

from typing import Any

from rdflib import OWL, RDF, RDFS, URIRef
from rdflib.term import Node

from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms

Triple = tuple[Node, Node, Node]

SWRL = "http://www.w3.org/2003/11/swrl#"
SHACL = "http://www.w3.org/ns/shacl#"

DECLARATIONS: dict[Node, type[terms.Entity]] = {
    OWL.Class: terms.Class,
    RDFS.Datatype: terms.Datatype,
    OWL.ObjectProperty: terms.ObjectProperty,
    OWL.DatatypeProperty: terms.DataProperty,
    OWL.AnnotationProperty: terms.AnnotationProperty,
    OWL.NamedIndividual: terms.NamedIndividual,
}

CHARACTERISTICS: dict[Node, type[ax.Characteristic]] = {
    OWL.FunctionalProperty: ax.FunctionalObjectProperty,
    OWL.InverseFunctionalProperty: ax.InverseFunctionalObjectProperty,
    OWL.ReflexiveProperty: ax.ReflexiveObjectProperty,
    OWL.IrreflexiveProperty: ax.IrreflexiveObjectProperty,
    OWL.SymmetricProperty: ax.SymmetricObjectProperty,
    OWL.AsymmetricProperty: ax.AsymmetricObjectProperty,
    OWL.TransitiveProperty: ax.TransitiveObjectProperty,
}

# Each predicate with the constructs that it makes on an object property and on a data property.
QUANTIFIERS: dict[Node, tuple[Any, Any]] = {
    OWL.someValuesFrom: (ex.ObjectSomeValuesFrom, ex.DataSomeValuesFrom),
    OWL.allValuesFrom: (ex.ObjectAllValuesFrom, ex.DataAllValuesFrom),
    OWL.hasValue: (ex.ObjectHasValue, ex.DataHasValue),
}
CARDINALITIES: dict[Node, tuple[Any, Any]] = {
    OWL.minCardinality: (ex.ObjectMinCardinality, ex.DataMinCardinality),
    OWL.maxCardinality: (ex.ObjectMaxCardinality, ex.DataMaxCardinality),
    OWL.cardinality: (ex.ObjectExactCardinality, ex.DataExactCardinality),
}
QUALIFIED_CARDINALITIES: dict[Node, tuple[Any, Any]] = {
    OWL.minQualifiedCardinality: CARDINALITIES[OWL.minCardinality],
    OWL.maxQualifiedCardinality: CARDINALITIES[OWL.maxCardinality],
    OWL.qualifiedCardinality: CARDINALITIES[OWL.cardinality],
}
RESTRICTIONS = frozenset({*QUANTIFIERS, *CARDINALITIES, *QUALIFIED_CARDINALITIES, OWL.hasSelf})
CLASS_CONSTRUCTORS = RESTRICTIONS | {OWL.intersectionOf, OWL.unionOf, OWL.complementOf, OWL.oneOf}
DATA_CONSTRUCTORS = frozenset({OWL.intersectionOf, OWL.unionOf, OWL.oneOf, OWL.datatypeComplementOf, OWL.onDatatype})

# Predicates that build an expression or a list, and state nothing by themselves.
STRUCTURE = (
    CLASS_CONSTRUCTORS
    | DATA_CONSTRUCTORS
    | {OWL.onProperty, OWL.onProperties, OWL.onClass, OWL.onDataRange, OWL.withRestrictions, RDF.first, RDF.rest}
)
PROPERTY_LINKS = frozenset({RDFS.subPropertyOf, OWL.equivalentProperty, OWL.propertyDisjointWith})

BUILTIN_ANNOTATIONS = frozenset(
    {
        *(RDFS.label, RDFS.comment, RDFS.seeAlso, RDFS.isDefinedBy),
        *(OWL.deprecated, OWL.versionInfo, OWL.priorVersion, OWL.backwardCompatibleWith, OWL.incompatibleWith),
    }
)


def is_reserved(node: Node) -> bool:
    return isinstance(node, URIRef) and str(node).startswith((terms.OWL, terms.RDF, terms.RDFS, terms.XSD))
