"""What a reasoner is given besides the probes: the user's own triples, and the axioms of a repair."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable
from copy import copy
from functools import cache, partial

from repairkit.formats.ontology import Ontology
from repairkit.formats.vocabulary import Triple
from repairkit.formats.write_axioms import declarations, write_axiom
from repairkit.logic import axioms as ax
from repairkit.logic import terms
from repairkit.logic.locality import Modules
from repairkit.probing.probes import Probe
from repairkit.rewriting.normalise import is_fact

LITTLE_DATA = 200


class Setting:
    """An ontology with a repair loaded. Every part that it hands out is a subset of `whole`."""

    def __init__(self, ontology: Ontology, repair: Iterable[ax.Axiom] = ()) -> None:
        self.ontology = ontology
        self.repair = dict.fromkeys(repair)
        self._removed: frozenset[ax.Axiom] = frozenset()
        self._written = cache(write_axiom)
        self._links = cache(_links_individuals)
        self._declared: dict[str, list[Triple]] = defaultdict(list)
        for axiom, triples in ontology.stated.items():
            if isinstance(axiom, ax.Declaration):
                self._declared[axiom.entity.iri] += triples
        schema = [*(axiom for axiom in ontology.axioms if not is_fact(axiom)), *self.repair]
        constants = {each for axiom in schema for each in axiom.signature if isinstance(each, terms.NamedIndividual)}
        # Much data would slow every run, so facts about individuals that no axiom mentions are then left out.
        data = [each for each in ontology.axioms if is_fact(each) and constants.isdisjoint(each.signature)]
        data = data if len(data) > LITTLE_DATA else []
        unreached = {each for each in data if not isinstance(each, ax.SameIndividual | ax.DifferentIndividuals)}
        self.axioms = [axiom for axiom in ontology.axioms if axiom not in unreached]
        reached = {triple for axiom in self.axioms for triple in ontology.stated[axiom]}
        left_out = {triple for axiom in unreached for triple in ontology.stated[axiom]} - reached
        self._own = [triple for triple in ontology.logical_triples if triple not in left_out]
        self._has_unknown_axioms = any(isinstance(axiom, ax.NotUnderstood) for axiom in schema)
        self._can_link = any(map(self._links, schema))
        self._modules = cache(partial(Modules, [*self.axioms, *self.repair]))

    def without(self, axioms: Collection[ax.Axiom]) -> Setting:
        """The same ontology with fewer axioms in its repair."""
        smaller = copy(self)
        smaller.repair = {axiom: None for axiom in self.repair if axiom not in axioms}
        smaller._removed = self._removed.union(axioms).difference(self.ontology.stated)
        return smaller

    @property
    def size(self) -> int:
        return len(self._own)

    @property
    def whole(self) -> list[Triple]:
        return [*self._own, *self._added(list(self.repair))]

    def part(self, axioms: Iterable[ax.Axiom]) -> list[Triple]:
        """The triples of some axioms, with the declarations of their terms."""
        listed, stated = sorted(axioms), self.ontology.stated
        own = [triple for axiom in listed for triple in stated.get(axiom, ())]
        iris = dict.fromkeys(str(node) for triple in own for node in triple)
        declared = [triple for iri in iris for triple in self._declared.get(iri, ())]
        return [*own, *declared, *self._added([axiom for axiom in listed if axiom in self.repair])]

    def module(self, probe: Probe) -> set[ax.Axiom]:
        """The axioms that the probe's data can set off. They hold every justification of its answer."""
        signature = {entity for atom in probe.rule.body for entity in atom.signature}
        return self._modules().module(signature, self._removed)

    def isolates(self, probe: Probe) -> bool:
        """Whether no axiom can connect the probe's individuals to those of another probe."""
        if probe.has_constants or self._has_unknown_axioms:
            return False
        return not (self._can_link and any(map(self._links, self.module(probe))))

    def _added(self, axioms: list[ax.Axiom]) -> list[Triple]:
        return [triple for axiom in (*axioms, *declarations(axioms)) for triple in self._written(axiom)]


def _links_individuals(axiom: ax.Axiom) -> bool:
    kinds = terms.NamedIndividual | terms.AnonymousIndividual | terms.Literal | ax.HasKey
    return bool(axiom.signature & terms.SPECIAL_PROPERTIES) or any(isinstance(part, kinds) for part in axiom.walk())
