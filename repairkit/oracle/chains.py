"""The edges that transitivity and property chains add to a model. HermiT leaves them implicit."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from repairkit.logic import axioms as ax
from repairkit.logic.nnf import role_inclusions
from repairkit.logic.terms import TOP_OBJECT_PROPERTY, ObjectInverseOf, ObjectPropertyExpression, inverse, named

Edge = tuple[int, str, int]


class ChainEdges:
    def __init__(self, axioms: Iterable[ax.Axiom]) -> None:
        # HermiT ties every node to one hub by the top property.
        top = ax.TransitiveObjectProperty(TOP_OBJECT_PROPERTY), ax.SymmetricObjectProperty(TOP_OBJECT_PROPERTY)
        inclusions = [each for axiom in (*axioms, *top) for each in role_inclusions(axiom)]
        self._inclusions = [each for each in inclusions if each[0][1:]]
        self.has_long_chains = any(set(links) != {whole} for links, whole in self._inclusions)
        """Whether some chain is more than transitivity."""
        # The other inclusions hold in the model already, until a chain adds to their left side.
        for _, whole in self._inclusions:
            self._inclusions += [
                each for each in inclusions if named(each[0][0]) == named(whole) and each not in self._inclusions
            ]

    def added(self, edges: Iterable[Edge]) -> Iterator[Edge]:
        """The edges of each property that a chain can build, once all chains are followed."""
        roles = {named(role).iri: named(role) for links, whole in self._inclusions for role in (*links, whole)}
        reach: dict[ObjectPropertyExpression, dict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
        for source, iri, target in edges:
            if iri in roles:
                reach[roles[iri]][source].add(target)
                reach[ObjectInverseOf(roles[iri])][target].add(source)
        is_growing = True
        while is_growing:
            is_growing = False
            for (first, *others), whole in self._inclusions:
                steps, forward, backward = [reach[link] for link in others], reach[whole], reach[inverse(whole)]
                for source, ends in list(reach[first].items()):
                    for step in steps:
                        ends = set().union(*(step.get(node, ()) for node in ends))
                    for target in ends - forward[source]:
                        forward[source].add(target)
                        backward[target].add(source)
                        is_growing = True
        for role in {named(whole) for _, whole in self._inclusions}:
            yield from ((source, role.iri, target) for source, ends in reach[role].items() for target in ends)
