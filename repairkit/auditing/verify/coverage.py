"""An account of what HermiT checked, and of each reason why it did not check the rest."""

from __future__ import annotations

from collections.abc import Iterator

from repairkit.auditing.verify.reference import Reference
from repairkit.auditing.verify.result import Coverage
from repairkit.auditing.verify.scope import Scope
from repairkit.formats.loading.data import KnowledgeBase
from repairkit.oracle.process import OUT_OF_TIME

MOST_CHARACTERS, MOST_REFUSALS = 300, 5


def coverage(base: KnowledgeBase, scope: Scope, reference: Reference, seconds: float) -> Coverage:
    unsure = {fact[0] for fact in reference.undecided}
    checked = scope.individuals & reference.bounded - unsure - reference.unsure
    partly = scope.individuals & (unsure | reference.sampled | reference.unsure)
    is_whole = reference.consistent_parts == reference.parts and not unsure
    unchecked = [*(() if is_whole else troubles(reference, seconds)), *_left_out(base, scope)]
    unchecked += [f"More may follow, since {caveat}." for caveat in sorted(reference.caveats)[:MOST_REFUSALS]]
    unread = tuple(map(base.whole.show, scope.unread))
    if reference.clash:
        # A clash stands whatever else was left out, and leaves no facts to compare.
        return Coverage(
            len(scope.individuals), 0, 0, reference.parts, reference.consistent_parts, 0, 0, False, (), unread
        )
    return Coverage(
        individuals=len(scope.individuals),
        checked=len(checked),
        partly_checked=len(partly),
        parts=reference.parts,
        consistent_parts=reference.consistent_parts,
        entailed=len(reference.entailed),
        undecided=len(reference.undecided),
        is_sampled=not is_whole,
        unchecked=tuple(unchecked),
        not_understood=unread,
    )


def troubles(reference: Reference, seconds: float) -> Iterator[str]:
    if OUT_OF_TIME in reference.troubles:
        yield f"HermiT did not finish within its share of {seconds:g} s."
    for trouble in sorted(reference.troubles - {OUT_OF_TIME})[:MOST_REFUSALS]:
        yield f"HermiT refused some of the input, or failed on it: {' '.join(trouble.split())[:MOST_CHARACTERS]}"


def _left_out(base: KnowledgeBase, scope: Scope) -> Iterator[str]:
    if scope.unread:
        total = len(base.whole.axioms)
        yield f"HermiT was not given {len(scope.unread)} of the {total} statements: SWRL rules, or not understood."
    for iri in base.ignored_imports:
        yield f"The import <{iri}> was not found."
