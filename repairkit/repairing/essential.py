"""The essential subset (Definition 6): the rules of a rewriting that the reasoner does not apply by itself."""

from __future__ import annotations

from dataclasses import dataclass

from repairkit.logic.terms import HELPER_NAMESPACE
from repairkit.probing.prober import Prober
from repairkit.probing.probes import Probe
from repairkit.rewriting.naming import with_earlier_helpers
from repairkit.rewriting.result import Consequence, Rewriting
from repairkit.rewriting.rewriter import TIGHT, Rewriter

FEW = 8
"""So few missed rules are not worth trading for helper classes."""


@dataclass(frozen=True)
class Essential:
    rewriting: Rewriting
    missed: dict[Consequence, Probe]


def essential_subset(rewriter: Rewriter, prober: Prober, helpers: bool) -> Essential:
    """Prefers the ontology's own terms, unless helper classes make the subset clearly smaller."""

    def probed(rewriting: Rewriting) -> Essential:
        return Essential(rewriting, prober.failing(rewriting.consequences))

    best = probed(rewriter.rewrite(helpers))
    if helpers and len(best.missed) > FEW:
        tight = rewriter.rewrite(budget=TIGHT)
        if len(tight.consequences) < len(best.rewriting.consequences):
            other = probed(tight)
            best = other if 1.25 * len(other.missed) + 1 < len(best.missed) else best
    if best.rewriting.labels and any(each.iri.startswith(HELPER_NAMESPACE) for each in rewriter.ontology.signature):
        # The ontology holds an earlier repair. Its helpers serve only if they need no new axiom, which could be false.
        again = probed(with_earlier_helpers(best.rewriting))
        best = best if any(map(again.rewriting.has_helper, again.missed)) else again
    return best
