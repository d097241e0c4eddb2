"""Properties that the ontology neither declares nor uses in a way that shows their kind.

Most are read as object properties. Data may give them literals all the same, so their rules are probed with those too.
"""

from __future__ import annotations

from collections.abc import Iterator

from repairkit.formats.loading.ontology import Ontology
from repairkit.logic import expressions as ex
from repairkit.logic.nnf import inclusions, negate, nnf
from repairkit.logic.terms import DataProperty, ObjectProperty
from repairkit.rewriting.result import Gap

COUNTED = (
    "it counts the values of a property whose kind is not declared. If they are literals, too many are a clash. "
    "Declare the property as an owl:ObjectProperty or an owl:DatatypeProperty"
)


def counting_gaps(ontology: Ontology) -> Iterator[Gap]:
    """Two individuals that one may have only one of are equal. Two such literals clash, which no rule here says."""
    for axiom in (each for each in ontology.axioms if not ontology.guessed.isdisjoint(each.signature)):
        sides = (side for sub, sup in inclusions(axiom) or () for side in (negate(nnf(sub)), nnf(sup)))
        limits = (part for side in sides for part in side.walk() if isinstance(part, ex.ObjectMaxCardinality))
        if any(each.property in ontology.guessed for each in limits):
            yield Gap((axiom,), COUNTED, frozenset(), hides_clashes=True)


def guess_warnings(ontology: Ontology) -> Iterator[str]:
    readings = {
        ObjectProperty: "an object property, which may still have literals as values",
        DataProperty: "a data property, since the ontology gives it literals",
    }
    for kind, reading in readings.items():
        if names := ontology.listed(each for each in ontology.guessed if isinstance(each, kind)):
            yield f"no declaration or use shows the kind of {names}. Each is taken for {reading}"


def guess_conditions(ontology: Ontology) -> Iterator[str]:
    if names := ontology.listed(each for each in ontology.guessed if isinstance(each, DataProperty)):
        yield f"the data gives only literals as values of {names}"
