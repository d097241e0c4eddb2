"""Classes and individuals that stand for the data ranges and the values of one family of data properties.

The ranges cut the values into blocks. Each block is a class, the classes are disjoint, and a range is a union of them.
A literal is an individual in its block. A block that the axioms could exhaust is cut into its single values, so that
any other block has a value to spare for each individual that a model puts into it.

A range that cannot be decided is a class about which only the tests on given values say anything. So every clash is
real, and a model is real unless it has a value with a `caveat`.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.logic.datatypes.regions import FOREIGN, Region, regions
from repairkit.logic.datatypes.text_facets import meets
from repairkit.logic.datatypes.values import KNOWN_DATATYPES, Value, contains, is_decidable
from repairkit.logic.manchester import Manchester
from repairkit.logic.terms import Class, ClassExpression, Construct, DataRange, Datatype, Literal, NamedIndividual
from repairkit.oracle.facts import value

NAMESPACE = "urn:repairkit:stand-in:"
DIGITS = 16
"""HermiT makes a clause for each pair of disjoint classes, so more than this are told apart digit by digit."""


@dataclass(frozen=True)
class _Block:
    name: Class
    sample: Value
    is_single: bool
    """Whether it has one value, which need not be the sample."""


class ValueClasses:
    def __init__(self, prefix: str, uses: Collection[Construct], individuals: int, most_singles: int) -> None:
        self._most_singles = most_singles
        """`uses` are the family's ranges, literals, restrictions in negation normal form, keys and disjointness axioms.

        `individuals` is how many a key can apply to.
        """
        self._prefix = f"{NAMESPACE}{prefix}:"
        parts = {part for each in uses if isinstance(each, DataRange) for part in _parts(each)}
        self._tests = frozenset(each for each in parts if isinstance(each, DataRange) and is_decidable(each))
        self._unknown = sorted(parts - self._tests)
        self._literals = {value(each): each for each in sorted(e for e in {*uses, *parts} if isinstance(e, Literal))}
        counts = [each.cardinality for each in uses if isinstance(each, ex.DataMinCardinality)]
        has_key = any(isinstance(each, ax.HasKey) for each in uses)
        # Otherwise no axiom notices if a model has one value twice.
        self._is_counted = bool(counts) or has_key or any(isinstance(each, ax.DisjointDataProperties) for each in uses)
        self._can_merge = any(isinstance(each, ex.DataMaxCardinality) for each in uses)
        demand = sum(counts) + sum(isinstance(each, ex.DataSomeValuesFrom) for each in uses)
        self._blocks: list[_Block] = []
        self._homes: dict[Value, _Block] = {}
        self._may_run_out = False
        self._cut(self._is_counted * demand * (max(individuals, 1) if has_key else 1))
        self.values = {self.exactly(each).iri: each for each in (*self._homes, *self._literals)}
        """The value that each class of one known value stands for."""

    @property
    def outline(self) -> object:
        """If more uses leave this as it is, they can be written in the classes that there are."""
        facets = {part for each in self._tests for part in each.walk() if isinstance(part, ex.FacetRestriction)}
        flags = self._is_counted, self._can_merge, self._may_run_out
        return len(self._blocks), set(self._literals), self._unknown, facets, flags

    def _cut(self, demand: int) -> None:
        """`demand` is the most values that a model can need beside those that are given."""
        given = defaultdict(list)
        for each in (each for each in self._literals if each.kind):
            given[_passed(self._tests, each)].append(each)
        for passed, inside in _regions_by_tests(self._tests).items():
            size = math.inf if any(each.size == math.inf for each in inside) else sum(each.size for each in inside)
            is_exact, own = all(each.is_exact for each in inside), given[passed]
            if size == 1 and is_exact:
                own = [inside[0].value]
            is_scarce = size <= len(own) or size < len(own) + demand
            if is_scarce and is_exact and size - len(own) <= self._most_singles:
                self._homes |= {each: self._add_block(each, True) for each in own}
                for _ in range(int(size) - len(own)):
                    self._add_block(inside[0].value, True)
            else:
                self._may_run_out |= is_scarce
                sample = FOREIGN if FOREIGN in inside else inside[0]
                self._homes |= dict.fromkeys(own, self._add_block(sample.value, False))

    def _add_block(self, sample: Value, is_single: bool) -> _Block:
        self._blocks.append(block := _Block(Class(f"{self._prefix}block:{len(self._blocks)}"), sample, is_single))
        return block

    def members(self, values: DataRange) -> ClassExpression:
        """A value in no block's class is one of no built-in datatype, which spares HermiT a choice between blocks."""
        if is_decidable(values):
            is_inside = contains(values, FOREIGN.value)
            named = ex.union(each.name for each in self._blocks if contains(values, each.sample) != is_inside)
            return _complement(named) if is_inside else named
        match values:
            case ex.DataComplementOf(operand):
                return _complement(self.members(operand))
            case ex.DataIntersectionOf(operands):
                return ex.intersection(map(self.members, operands))
            case ex.DataUnionOf(operands):
                return ex.union(map(self.members, operands))
            case ex.DataOneOf():
                return ex.union(map(self._part, _parts(values)))
        return ex.intersection(map(self._part, _parts(values)))

    def _part(self, part: DataRange | Literal) -> ClassExpression:
        if isinstance(part, Literal):
            return ex.ObjectOneOf(frozenset({self.individual(value(part))}))
        return self.members(part) if is_decidable(part) else Class(f"{self._prefix}range:{self._unknown.index(part)}")

    def individual(self, one: Value) -> NamedIndividual:
        return NamedIndividual(f"{self._prefix}value:{terms.fingerprint([repr(one)], 24)}")

    def exactly(self, one: Value) -> Class:
        """The class that must hold whatever stands for the value."""
        home = self._homes.get(one)
        return home.name if home and home.is_single else Class(self.individual(one).iri)

    def axioms(self) -> Iterator[ax.Axiom]:
        yield from _disjoint([each.name for each in self._blocks], f"{self._prefix}blocks")
        yield from (ax.ClassAssertion(self.exactly(each), self.individual(each)) for each in self._literals)
        shared = [each for each, home in self._homes.items() if not home.is_single]
        yield from (ax.ClassAssertion(self._homes[each].name, self.individual(each)) for each in shared)
        if self._can_merge:
            yield from _disjoint(list(map(self.exactly, shared)), f"{self._prefix}values")
        for block in (each for each in self._blocks if each.is_single and self._is_counted):
            yield ax.SubClassOf(block.name, ex.ObjectOneOf(frozenset({NamedIndividual(block.name.iri)})))
        for part in (each for each in self._unknown if isinstance(each, DataRange)):
            for one in self.values.values():
                if (is_inside := self._is_in(part, one)) is not None:
                    members = self._part(part)
                    yield ax.SubClassOf(self.exactly(one), members if is_inside else _complement(members))

    def _is_in(self, part: DataRange | Literal, one: Value) -> bool | None:
        if isinstance(part, Literal):
            return True if value(part) == one else None
        if isinstance(part, Datatype):
            return True if one in self._literals and self._literals[one].datatype == part.iri else None
        assert isinstance(part, ex.DatatypeRestriction)
        if not one.kind or part.datatype.iri not in KNOWN_DATATYPES:
            return None
        if not contains(decided := _decided(part), one):
            return False
        answers = {meets(each, one) for each in part.restrictions - decided.restrictions}
        return False if False in answers else None if None in answers else True

    def caveat(self, held: Collection[Value]) -> str | None:
        """Why no real value may fit an individual of a model, which stands for the given values that it `held`."""
        show, strange = Manchester(), [self._literals[each] for each in held if not each.kind]
        is_compared = len(held) > 1 or self._is_counted or len(self._blocks) > 1
        if strange and (is_compared or any(self._is_in(part, value(strange[0])) is None for part in self._unknown)):
            name = Datatype(strange[0].datatype or "")
            if name.iri in KNOWN_DATATYPES:
                return f"{show(strange[0])} is not a valid value of its datatype"
            return f"values of the datatype <{name.iri}> cannot be tested or compared, as it is outside OWL 2"
        for part in (each for each in self._unknown if isinstance(each, ex.DatatypeRestriction)):
            if not held or any(self._is_in(part, each) is None for each in held):
                return f"the values of {show(part)} are not known"
        return "a data range may have too few values to go round" if self._may_run_out and not held else None


def _parts(values: DataRange) -> Iterator[DataRange | Literal]:
    """The largest parts of a range that can be decided, and the smallest that cannot."""
    if is_decidable(values) or isinstance(values, Datatype):
        yield values
    elif isinstance(values, ex.DataOneOf):
        yield ex.DataOneOf(known := frozenset(filter(is_decidable, values.literals)))
        yield from values.literals - known
    elif isinstance(values, ex.DatatypeRestriction):
        yield from (values, _decided(values) if is_decidable(values.datatype) else values.datatype)
    else:
        operands = values.parts[0] if isinstance(values.parts[0], frozenset) else values.parts
        yield from (part for each in operands for part in _parts(each))


def _decided(values: ex.DatatypeRestriction) -> ex.DatatypeRestriction:
    """Without the facets that cannot be decided."""
    alone = {each: ex.DatatypeRestriction(values.datatype, frozenset({each})) for each in values.restrictions}
    return ex.DatatypeRestriction(values.datatype, frozenset(each for each in alone if is_decidable(alone[each])))


def _passed(tests: frozenset[DataRange], one: Value) -> frozenset[DataRange]:
    return frozenset(each for each in tests if contains(each, one))


@lru_cache(maxsize=4096)
def _regions_by_tests(tests: frozenset[DataRange]) -> dict[frozenset[DataRange], list[Region]]:
    found = defaultdict(list)
    for region in regions(tests):
        found[_passed(tests, region.value)].append(region)
    return found


def _complement(expression: ClassExpression) -> ClassExpression:
    plain: dict[ClassExpression, ClassExpression] = {terms.THING: terms.NOTHING, terms.NOTHING: terms.THING}
    return plain.get(expression) or ex.ObjectComplementOf(expression)


def _disjoint(classes: Sequence[Class], prefix: str) -> Iterator[ax.Axiom]:
    """Classes that agree in a digit of their numbers have a common superclass, and those of one place are disjoint."""
    if len(classes) <= DIGITS:
        yield from [ax.DisjointClasses(frozenset(classes))] if classes[1:] else []
        return
    unit = 1
    while unit < len(classes):
        digits = [Class(f"{prefix}:{unit}:{each}") for each in range(DIGITS)]
        yield ax.DisjointClasses(frozenset(digits))
        yield from (ax.SubClassOf(each, digits[place // unit % DIGITS]) for place, each in enumerate(classes))
        unit *= DIGITS
