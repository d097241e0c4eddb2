"""A class that HermiT needs hours to find empty."""

from repairkit.logic import terms
from tests import notation as n

HOLES = 14


def pigeonholes(kind):
    """Each member of the class puts one pigeon more than there are holes into holes of their own."""
    sits = [[terms.Class(f"{n.BASE}Pigeon{i}In{j}") for j in range(HOLES)] for i in range(HOLES + 1)]
    return [*(n.sub(kind, n.either(*row)) for row in sits), *(n.disjoint(*hole) for hole in zip(*sits, strict=True))]
