"""A run with a known result, which shows whether what is already in a store would colour the probes."""

from __future__ import annotations

from rdflib import OWL, RDF, RDFS, Literal, Namespace

from repairkit_adapters.common.ntriples import Triple, lines
from repairkit_adapters.endpoint.aliases import is_built_in
from repairkit_adapters.endpoint.transport import EndpointError

_C = Namespace("urn:repairkit:canary:")
_FACTS: list[Triple] = [(_C.x, RDF.type, _C.A), (_C.y, RDF.type, _C.B), (_C.x, _C.p, _C.z), (_C.y, _C.d, Literal("c"))]
INDIVIDUALS = (_C.x, _C.y, _C.z)
TRIPLES: list[Triple] = [
    *_FACTS,
    *((each, RDF.type, OWL.Class) for each in (_C.A, _C.B)),
    (_C.x, RDF.type, OWL.Thing),
    (_C.y, RDF.type, OWL.NamedIndividual),
    (_C.p, RDF.type, OWL.ObjectProperty),
    (_C.d, RDF.type, OWL.DatatypeProperty),
    (_C.A, RDFS.subClassOf, _C.B),
]
_TRUE = {*_FACTS, (_C.x, RDF.type, _C.B)}
REMEDY = "Use an empty store with the same settings."


def judge(found: set[Triple], clash: bool) -> None:
    if clash:
        raise EndpointError(
            f"The store finds a clash in consistent data, so it would pass every probe for one. {REMEDY}"
        )
    if false := sorted(lines([each]).strip() for each in found - _TRUE if not _is_trivial(each)):
        raise EndpointError(f"The store says what does not follow from a test graph: {false[0]} {REMEDY}")
    if not found.issuperset(_FACTS):
        raise EndpointError("The store does not give back what was written. Check that all URLs name one store.")


def _is_trivial(triple: Triple) -> bool:
    subject, predicate, target = triple
    if predicate == RDF.type:
        # A blank node is a class expression, and only other data can have brought one.
        return is_built_in(target)
    return subject == target if predicate == OWL.sameAs else predicate in (OWL.topObjectProperty, OWL.topDataProperty)
