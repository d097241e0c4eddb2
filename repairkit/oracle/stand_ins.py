"""Axioms with no datatype, literal or data property, which have a model just if the given ones do.

HermiT 1.3.8 takes any literal for a float, and refuses some valid times. So it never sees one. Each data property
becomes an object property, and `value_classes` supplies what it leads to. An axiom about everything is narrowed to the
class of true individuals, since it must not apply to those that stand for values.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.logic.datatypes.definitions import Definitions
from repairkit.logic.datatypes.families import Families
from repairkit.logic.individuals import Changed, individuals_of, replaced
from repairkit.logic.nnf import inclusions, negate, nnf
from repairkit.logic.terms import NOTHING, THING, ClassExpression, Construct, DataProperty, DataRange, ObjectProperty
from repairkit.oracle.facts import plain, value
from repairkit.oracle.value_classes import NAMESPACE, ValueClasses

ATTRIBUTE = NAMESPACE + "property:"
"""Before the IRI of a data property, this makes that of its stand-in."""
INDIVIDUAL = terms.Class(NAMESPACE + "individual")

_ON_OBJECTS: dict[type, type] = {
    ex.DataSomeValuesFrom: ex.ObjectSomeValuesFrom,
    ex.DataAllValuesFrom: ex.ObjectAllValuesFrom,
    ex.DataMinCardinality: ex.ObjectMinCardinality,
    ex.DataMaxCardinality: ex.ObjectMaxCardinality,
    ex.DataExactCardinality: ex.ObjectExactCardinality,
    ax.SubDataPropertyOf: ax.SubObjectPropertyOf,
    ax.EquivalentDataProperties: ax.EquivalentObjectProperties,
    ax.DisjointDataProperties: ax.DisjointObjectProperties,
    ax.DataPropertyDomain: ax.ObjectPropertyDomain,
    ax.DataPropertyRange: ax.ObjectPropertyRange,
    ax.FunctionalDataProperty: ax.FunctionalObjectProperty,
}
_Family = frozenset[DataProperty]


class NoStandInsError(Exception):
    """The axioms use a top property in a way that would reach from individuals to values."""


class StandIns:
    def __init__(self, axioms: Sequence[ax.Axiom], questions: Sequence[ax.Axiom], most_singles: int) -> None:
        """`questions` are not among the `axioms` that result, but can be `translated` to go with them."""
        self._most_singles = most_singles
        self._definitions, self._families = Definitions(axioms), Families(axioms)
        stated = [each for each in axioms if not _says_nothing(each)]
        self._signature = frozenset[terms.Entity]().union(*(each.signature for each in (*stated, *questions)))
        self._uses = self._uses_in([*stated, *questions])
        self._named = sum(isinstance(each, terms.NamedIndividual) for each in self._signature)
        self._classes: dict[_Family, ValueClasses] = {}
        self._is_narrowed = bool(self._uses) and any(map(_reaches_values, (*stated, *questions)))
        self.axioms = [each for axiom in stated for each in self.translated(axiom)]
        self.axioms += [each for family in sorted(self._uses, key=min) for each in self.of(min(family)).axioms()]
        if terms.BOTTOM_DATA_PROPERTY in self._signature:
            self.axioms.append(ax.ObjectPropertyDomain(_role(terms.BOTTOM_DATA_PROPERTY), NOTHING))
        if self._is_narrowed:
            self.axioms += _individuals([*stated, *questions], self._signature)

    def serves(self, questions: Sequence[ax.Axiom]) -> bool:
        """Whether they can be translated, though the stand-ins were not made for them."""
        uses = self._uses_in(questions)
        new = {entity for each in questions for entity in each.signature} - self._signature
        if self._is_narrowed and any(isinstance(each, ObjectProperty | terms.NamedIndividual) for each in new):
            return False
        if (uses or self._uses) and not self._is_narrowed and any(map(_reaches_values, questions)):
            return False
        return all(
            family in self._uses
            and (
                more <= self._uses[family]
                or ValueClasses("", self._uses[family] | more, self._named, self._most_singles).outline
                == self.of(min(family)).outline
            )
            for family, more in uses.items()
        )

    def of(self, attribute: DataProperty) -> ValueClasses:
        if (family := self._families.of(attribute)) not in self._classes:
            prefix = terms.fingerprint([min(family).iri], 12)
            self._classes[family] = ValueClasses(prefix, self._uses[family], self._named, self._most_singles)
        return self._classes[family]

    def expression(self, expression: ClassExpression) -> ClassExpression:
        """Its members among the true individuals."""
        return ex.intersection([self._on_objects(expression), *[INDIVIDUAL] * self._is_narrowed])

    def translated(self, axiom: ax.Axiom) -> list[ax.Axiom]:
        match axiom:
            case ax.DataPropertyAssertion(attribute, source, target):
                other = self.of(attribute).individual(value(target))
                return [ax.ObjectPropertyAssertion(_role(attribute), source, other)]
            case ax.NegativeDataPropertyAssertion(attribute, source, target):
                others = ex.ObjectComplementOf(self.of(attribute).exactly(value(target)))
                return [ax.ClassAssertion(ex.ObjectAllValuesFrom(_role(attribute), others), source)]
        if not (self._is_narrowed and _reaches_values(axiom)):
            return [self._on_objects(axiom) if _has_values(axiom) else axiom]
        match axiom:
            case ax.ReflexiveObjectProperty(role):
                # Only a property that no chain builds can have a self restriction.
                loop = ObjectProperty(f"{NAMESPACE}loop:{terms.named(role).iri}")
                return [ax.SubClassOf(INDIVIDUAL, ex.ObjectHasSelf(loop)), ax.SubObjectPropertyOf(loop, role)]
            case ax.HasKey(keyed, properties):
                return [self._on_objects(ax.HasKey(ex.intersection([INDIVIDUAL, keyed]), properties))]
            case ax.ClassAssertion():
                return [self._on_objects(axiom)]
        if (pairs := inclusions(axiom)) is None:
            raise NoStandInsError
        return [ax.SubClassOf(self.expression(sub), self._on_objects(sup)) for sub, sup in pairs]

    def _on_objects(self, construct: Changed) -> Changed:
        return replaced(construct, self._stand_in)

    def _stand_in(self, part: Construct) -> Construct | None:
        if isinstance(part, DataProperty):
            return _role(part)
        if isinstance(part, ex.DataHasValue):
            part = ex.DataSomeValuesFrom(part.property, ex.DataOneOf(frozenset({part.value})))
        if type(part) in _ON_OBJECTS:
            classes = self.of(min(each for each in part.signature if isinstance(each, DataProperty)))
            parts = (classes.members(self._range(each)) if isinstance(each, DataRange) else each for each in part.parts)
            return self._on_objects(_ON_OBJECTS[type(part)](*parts))  # type: ignore[no-any-return]
        if self._is_narrowed and isinstance(part, ClassExpression) and _is_on_top(part):
            filler = part.parts[-1]
            if isinstance(part, ex.ObjectAllValuesFrom):
                return type(part)(part.property, ex.union([self._on_objects(filler), negate(INDIVIDUAL)]))
            return replace(part, filler=self.expression(filler))  # type: ignore[call-arg]
        return None

    def _range(self, values: DataRange) -> DataRange:
        expanded = self._definitions.expand(values)
        return replaced(expanded, lambda part: plain(part) if isinstance(part, terms.Literal) else None)

    def _uses_in(self, axioms: Iterable[ax.Axiom]) -> dict[_Family, set[Construct]]:
        found: dict[_Family, set[Construct]] = defaultdict(set)
        for axiom in filter(_has_values, axioms):
            if terms.TOP_DATA_PROPERTY in axiom.signature:
                raise NoStandInsError
            for attribute, use in _uses(axiom):
                found[self._families.of(attribute)].add(self._range(use) if isinstance(use, DataRange) else use)
        return dict(found)


def _uses(axiom: ax.Axiom) -> Iterator[tuple[DataProperty, Construct]]:
    if isinstance(axiom, ax.DataPropertyAssertion | ax.NegativeDataPropertyAssertion):
        yield axiom.property, axiom.target
        return
    for attribute in (each for each in axiom.signature if isinstance(each, DataProperty)):
        is_key = isinstance(axiom, ax.HasKey) and attribute in axiom.properties
        yield attribute, axiom if is_key or isinstance(axiom, ax.DisjointDataProperties) else terms.ANY_LITERAL
    pairs = [(axiom.keyed, NOTHING)] if isinstance(axiom, ax.HasKey) else inclusions(axiom) or []
    for part in (part for pair in pairs for each in pair for part in each.walk()):
        if isinstance(part, ex.DataHasValue):
            yield part.property, ex.DataOneOf(frozenset({part.value}))
        elif type(part) in _ON_OBJECTS:
            yield part.parts[-2], part.parts[-1]
    for part in (part for sub, sup in pairs for each in (negate(nnf(sub)), nnf(sup)) for part in each.walk()):
        if isinstance(part, ex.DataSomeValuesFrom | ex.DataMinCardinality | ex.DataMaxCardinality):
            yield part.property, part


def _role(attribute: DataProperty) -> ObjectProperty:
    return ObjectProperty(ATTRIBUTE + attribute.iri)


def _has_values(axiom: ax.Axiom) -> bool:
    return any(isinstance(each, DataProperty) for each in axiom.signature)


def _says_nothing(axiom: ax.Axiom) -> bool:
    """A definition is expanded wherever its datatype is used."""
    is_inclusion = isinstance(axiom, ax.SubObjectPropertyOf | ax.SubDataPropertyOf)
    is_below_top = is_inclusion and axiom.parts[1] in (terms.TOP_OBJECT_PROPERTY, terms.TOP_DATA_PROPERTY)
    return is_below_top or isinstance(axiom, ax.DatatypeDefinition)


def _is_on_top(expression: ClassExpression) -> bool:
    role = getattr(expression, "property", None)
    return role is not None and terms.TOP_OBJECT_PROPERTY in role.signature and hasattr(expression, "filler")


def _reaches_values(axiom: ax.Axiom) -> bool:
    """Whether it says anything of an individual that has no class, no name and no edge but a data property's."""
    if isinstance(axiom, ax.ObjectPropertyAssertion):
        return False
    if terms.TOP_OBJECT_PROPERTY in axiom.signature:
        return True
    if isinstance(axiom, ax.HasKey):
        return not axiom.properties
    if isinstance(axiom, ax.DisjointClasses):
        return sum(_holds_of_values(nnf(each)) for each in axiom.operands) >= min(2, len(axiom.operands))
    pairs = [] if isinstance(axiom, ax.Assertion) else inclusions(axiom) or []
    return any(_holds_of_values(nnf(sub)) and not _holds_of_values(nnf(sup)) for sub, sup in pairs)


def _holds_of_values(expression: ClassExpression) -> bool:
    """Of an expression in negation normal form."""
    if isinstance(expression, ex.ObjectIntersectionOf | ex.ObjectUnionOf):
        return (any if isinstance(expression, ex.ObjectUnionOf) else all)(map(_holds_of_values, expression.operands))
    limits = ex.ObjectAllValuesFrom | ex.DataAllValuesFrom | ex.ObjectMaxCardinality | ex.DataMaxCardinality
    return expression == THING or isinstance(expression, limits | ex.ObjectComplementOf)


def _individuals(axioms: Sequence[ax.Axiom], signature: Iterable[terms.Entity]) -> Iterator[ax.Axiom]:
    """What makes the class of true individuals hold all of them. There is always at least one."""
    everyone = sorted({each for axiom in axioms for each in individuals_of(axiom)})
    for individual in everyone or [terms.NamedIndividual(NAMESPACE + "someone")]:
        yield ax.ClassAssertion(INDIVIDUAL, individual)
    for role in sorted(each for each in signature if isinstance(each, ObjectProperty) and not each.is_builtin):
        yield from (ax.ObjectPropertyDomain(role, INDIVIDUAL), ax.ObjectPropertyRange(role, INDIVIDUAL))
