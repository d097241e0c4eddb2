"""The shape of a rule that a cardinality can state: two edges from one individual, whose far ends are equated."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations_with_replacement, product

from repairkit.logic.rules import Atom, Rule
from repairkit.logic.terms import SAME_AS
from repairkit.rewriting.encoding.rollup import Shape, far_end


@dataclass(frozen=True)
class Prong:
    edge: Atom
    tip: int
    beyond: Shape
    """What the rule asks of the tip."""


@dataclass(frozen=True)
class Fork:
    handle: Shape
    center: int
    prongs: tuple[Prong, ...]

    def counted(self, together: bool) -> Iterator[Rule]:
        """The rules that one cardinality over both edges would state.

        Its filler is the union of what the prongs ask of their tips, or with `together` the intersection.
        """
        fillers = [self.prongs] if together else [(prong,) for prong in self.prongs]
        shapes = [self.handle, *(prong.beyond for prong in self.prongs)]
        size = 1 + max(
            self.center, *(prong.tip for prong in self.prongs), *(v for each in shapes for v in each.variables)
        )
        tips = size, size + 1
        for pair in combinations_with_replacement(list(product(self.prongs, fillers)), 2):
            body, offset = list(self.handle.atoms), size + 2
            for tip, (prong, filler) in zip(tips, pair, strict=True):
                body.append(
                    Atom(prong.edge.predicate, tuple(tip if v == prong.tip else v for v in prong.edge.variables))
                )
                for part in filler:
                    for atom in part.beyond.atoms:
                        body.append(
                            Atom(atom.predicate, tuple(tip if v == part.tip else v + offset for v in atom.variables))
                        )
                    offset += size
            yield Rule(tuple(body), Atom(SAME_AS, tips))


def forks(shape: Shape, tips: tuple[int, ...]) -> Iterator[Fork]:
    for edges in product(*map(shape.edges, tips)):
        rest = shape.without(*edges)
        one, other = (Prong(edge, tip, rest.part(tip)) for edge, tip in zip(edges, tips, strict=True))
        center = far_end(one.edge, one.tip)
        beyond = {*one.beyond.variables, *other.beyond.variables}
        if center == far_end(other.edge, other.tip) and center not in beyond and other.tip not in one.beyond.variables:
            yield Fork(rest.without(*one.beyond.atoms, *other.beyond.atoms), center, (one, other))
