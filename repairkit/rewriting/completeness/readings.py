"""What a verdict must say of the statements that OWL 2 DL does not allow, or leaves open.

A property whose kind nothing shows is read as an object property, and its rules are probed with literals too.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator

from repairkit.formats.loading.ontology import Ontology
from repairkit.formats.mapping.typing_properties import typing_axioms
from repairkit.logic import expressions as ex
from repairkit.logic.axioms import Axiom
from repairkit.logic.nnf import inclusions, negate, nnf
from repairkit.rewriting.normal.normal_form import NormalForm
from repairkit.rewriting.normal.roles import Roles
from repairkit.rewriting.result import Gap

NO_SCHEMA = "the data gives no fact of"
TYPED = "the data gives an individual a class by rdf:type, and never only by"
OWN_CLASH = "the ontology's own facts clash, whatever the data"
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


def reading_warnings(ontology: Ontology) -> Iterator[str]:
    yield from ontology.warnings
    if names := ontology.listed(ontology.guessed):
        yield f"no declaration or use shows whether the values of these are individuals or literals: {names}"
    if names := ontology.listed(ontology.mixed - ontology.guessed):
        yield f"these are declared or used both as object and as data properties, and are read as both: {names}"


def reading_conditions(ontology: Ontology) -> Iterator[str]:
    if names := ontology.named(ontology.schema_terms):
        yield f"{NO_SCHEMA} {names}, which would state an axiom"


def typing_conditions(
    ontology: Ontology, form: NormalForm, gaps: Iterable[Gap], untyping: Container[Axiom]
) -> Iterator[str]:
    """A subproperty of rdf:type gives classes only if the reasoner knows that, and finds all its facts.

    A chain could also lead from an anonymous individual to a class that only the data names.
    """
    lost, axioms = {term for gap in gaps for term in gap.at_risk}, typing_axioms(ontology.axioms)
    chained = Roles(form).chained_from(each.role for each in form.existentials) if axioms else set()
    unsure = [e for e in axioms if e in untyping or e.signature & lost or form.symbols.of(e.sub) in chained]
    if names := ontology.listed(term for each in unsure for term in each.sub.signature):
        yield f"{TYPED} {names}"


def own_clash_account(ontology: Ontology, clashing: tuple[Axiom, ...]) -> tuple[tuple[Gap, ...], tuple[str, ...]]:
    """The gap and the warning for a clash among the ontology's own facts."""
    if not clashing:
        return (), ()
    warning = (
        f"the ontology's own facts are inconsistent, as in: {'; '.join(map(ontology.show, clashing))}. "
        "A reasoner may report that whatever the data, so clashes cannot be trusted. "
        "The repair rests on its other axioms alone"
    )
    return (Gap(clashing, OWN_CLASH, frozenset(), hides_clashes=True),), (warning,)
