"""Locality modules: the axioms that data over some terms can ever set off.

This is syntactic ⊥-locality (Cuenca Grau, Horrocks, Kazakov and Sattler, 2008), except that an individual counts as a
term: what the ontology says about an individual stays out of the module until the module mentions that individual.

Whether an axiom can be violated, when every other term is empty, is a monotone formula over the terms. The formulas
are kept as one circuit, so that a module costs time in proportion to its own size.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Container, Iterable, Sequence

from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic.nnf import inclusions, negate, nnf
from repairkit.logic.terms import NOTHING, SPECIAL_PROPERTIES, THING, Class, Construct, Entity, NamedIndividual

_ALWAYS = 0


class Modules:
    """An index of axioms that finds the module of any signature."""

    def __init__(self, axioms: Iterable[ax.Axiom]) -> None:
        # A gate opens when so many of its inputs have. Each gate lists those that it is an input of.
        self._needs, self._feeds = [0], [list[int]()]
        self._terms: dict[Entity, int] = dict.fromkeys(sorted(SPECIAL_PROPERTIES), _ALWAYS)
        self._axioms: dict[int, ax.Axiom] = {}
        self._is_beyond: dict[float, dict[int, bool]] = defaultdict(dict)
        """For a size, and the gate of a term: whether the module of that term alone is larger."""
        for axiom in dict.fromkeys(axioms):
            gate = self._gate([self._applies(axiom)], 1)
            self._axioms[gate] = axiom
            # Disjointness of names derives no fact, so it brings in none. To be disjoint with `not A` is to be an A.
            if not (isinstance(axiom, ax.DisjointClasses) and all(type(each) is Class for each in axiom.operands)):
                self._feeds[gate] += set(self._each(axiom.signature)) - {_ALWAYS}

    def module(self, signature: Iterable[Entity], without: Collection[ax.Axiom] = ()) -> set[ax.Axiom]:
        return self.module_within(math.inf, signature, without) or set()

    def module_within(
        self, most: float, signature: Iterable[Entity], without: Collection[ax.Axiom] = ()
    ) -> set[ax.Axiom] | None:
        """The module, or None as soon as it has more than `most` axioms."""
        starts = {self._terms.get(entity, _ALWAYS) for entity in signature}
        is_beyond = {} if without else self._is_beyond[most]
        found = self._opened(starts, most, without, is_beyond)
        if found is None and not without:
            for gate in starts - is_beyond.keys():
                is_beyond[gate] = self._opened({gate}, most, (), is_beyond) is None
        return None if found is None else set(found)

    def setting_off(
        self, axioms: Container[ax.Axiom], terms: Sequence[Entity], others: Iterable[Entity]
    ) -> list[Entity] | None:
        """A minimal set of the terms, without which the rest and the others have none of the axioms in their module.

        None if the others alone have one. The terms are let in one by one, and each that opens an axiom is taken back.
        """
        fatal, inputs = {gate for gate, axiom in self._axioms.items() if axiom in axioms}, Counter[int]()

        def lets_in(start: int) -> bool:
            pending, fed = [] if inputs[start] else [start], [start]
            inputs[start] += 1
            for gate in pending:
                if gate in fatal:
                    inputs.subtract(fed)
                    fatal.add(start)
                    return False
                fed += self._feeds[gate]
                for other in self._feeds[gate]:
                    inputs[other] += 1
                    pending += [other] if inputs[other] == self._needs[other] else ()
            return True

        if not all(map(lets_in, [_ALWAYS, *(self._terms.get(each, _ALWAYS) for each in others)])):
            return None
        return [each for each in terms if not lets_in(self._terms.get(each, _ALWAYS))]

    def _opened(
        self, starts: set[int], most: float, without: Collection[ax.Axiom], is_beyond: dict[int, bool]
    ) -> list[ax.Axiom] | None:
        needs, feeds, axioms = self._needs, self._feeds, self._axioms
        pending = list(starts | {_ALWAYS})
        inputs, found = dict.fromkeys(pending, 1), []
        for gate in pending:
            if gate in axioms:
                if without and axioms[gate] in without:
                    continue
                found.append(axioms[gate])
                if len(found) > most:
                    return None
            elif is_beyond.get(gate):
                return None
            for other in feeds[gate]:
                inputs[other] = count = inputs.get(other, 0) + 1
                if count == needs[other]:
                    pending.append(other)
        return found

    def _gate(self, inputs: Iterable[int], need: int) -> int:
        self._needs.append(need)
        self._feeds.append([])
        for each in inputs:
            self._feeds[each].append(len(self._needs) - 1)
        return len(self._needs) - 1

    def _any(self, inputs: Iterable[int]) -> int:
        gates = set(inputs)
        return min(gates) if len(gates) == 1 or _ALWAYS in gates else self._gate(gates, 1)

    def _all(self, inputs: Iterable[int]) -> int:
        gates = set(inputs) - {_ALWAYS}
        return min(gates, default=_ALWAYS) if len(gates) < 2 else self._gate(gates, len(gates))

    def _each(self, entities: Iterable[Entity]) -> list[int]:
        listed = [entity for entity in entities if entity not in (THING, NOTHING)]
        self._terms |= {entity: self._gate((), 1) for entity in listed if entity not in self._terms}
        return [self._terms[entity] for entity in listed]

    def _applies(self, axiom: ax.Axiom) -> int:
        """Opens if the axiom can be violated."""
        if isinstance(axiom, ax.DisjointClasses):
            return self._gate([self._possible(nnf(each)) for each in axiom.operands], min(2, len(axiom.operands)))
        if (parts := inclusions(axiom)) is not None:
            return self._any(self._possible(ex.intersection([nnf(sub), negate(nnf(sup))])) for sub, sup in parts)
        match axiom:
            case ax.SubObjectPropertyOf(sub) | ax.SubDataPropertyOf(sub):
                return self._all(self._each(sub.signature))
            case ax.HasKey(keyed, properties):
                keys = (entity for key in properties for entity in key.signature)
                return self._all([self._possible(nnf(keyed)), *self._each(keys)])
            case ax.ObjectPropertyAssertion(_, source, target):
                return self._any(self._each(source.signature | target.signature))
            case ax.DataPropertyAssertion(_, source):
                return self._any(self._each(source.signature))
        return self._any(self._each(axiom.signature))

    def _possible(self, expression: Construct) -> int:
        """Opens if an expression in negation normal form can have a member."""
        match expression:
            case Class():
                return _ALWAYS if expression == THING else self._any(self._each([expression]))
            case ex.ObjectOneOf(individuals) if all(isinstance(one, NamedIndividual) for one in individuals):
                return self._any(self._each(expression.signature))
            case ex.ObjectIntersectionOf(operands):
                return self._all(map(self._possible, operands))
            case ex.ObjectUnionOf(operands):
                return self._any(map(self._possible, operands))
            case ex.ObjectSomeValuesFrom(role, filler) | ex.ObjectMinCardinality(_, role, filler):
                return self._all([*self._each(role.signature), self._possible(filler)])
            case ex.ObjectHasSelf(role) | ex.DataSomeValuesFrom(role) | ex.DataMinCardinality(_, role):
                return self._all(self._each(role.signature))
        return _ALWAYS
