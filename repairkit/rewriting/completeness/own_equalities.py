"""Equalities that the ontology entails by itself, and that the reasoner may miss.

No data could meet the condition on equality then. So the condition leaves those individuals out, and asks that the data
does too. What the ontology says of them is at risk, with all that can follow from it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from repairkit.logic.terms import SAME_AS, NamedIndividual
from repairkit.rewriting.completeness.lost_rules import LostRules
from repairkit.rewriting.normal.normal_form import sources
from repairkit.rewriting.normal.symbols import SAME, Kind
from repairkit.rewriting.result import Gap
from repairkit.rewriting.saturation.program import HornProgram

REASON = "they make individuals of the ontology equal, and facts about one may not reach the other"


@dataclass(frozen=True)
class Equal:
    individuals: list[NamedIndividual]
    gap: Gap


class OwnEqualities:
    def __init__(self, program: HornProgram, equates_some: Callable[[Iterable[NamedIndividual]], bool]) -> None:
        """`equates_some` is asked of a complete reasoner, and only if the rules themselves may lack an equality."""
        self._program, self._symbols, self._equates_some = program, program.symbols, equates_some

    def missed(self, lost: LostRules, beyond_rules: Sequence[Gap], follows_equality: bool) -> Equal | None:
        """`beyond_rules` are the gaps of the rewriting."""
        symbols, whole = self._symbols, self._program.own_closure
        meanings = {-atom: symbols.meaning(atom) for atom in symbols.having(Kind.INDIVIDUAL)}
        names = {node: each for node, each in meanings.items() if isinstance(each, NamedIndividual)}
        roots = {node: whole.representative(node) for node in names}
        by_cases = [gap for gap in beyond_rules if SAME_AS in gap.at_risk]
        if by_cases and self._equates_some({root: names[node] for node, root in roots.items()}.values()):
            equal, axioms = set(roots.values()), tuple(sorted({axiom for gap in by_cases for axiom in gap.axioms}))
            unknown = [term for gap in beyond_rules for term in gap.at_risk]
        else:
            pairs = [pair for pair in roots.items() if pair[0] != pair[1]]
            if pairs and follows_equality:
                found = self._program.facts.closure(lost.applied())
                pairs = [pair for pair in pairs if found.why((SAME, *pair)) is None]
            equal, unknown = {root for _, root in pairs}, []
            axioms = sources(tuple(whole.why((SAME, *pair)) or () for pair in pairs))
        if not equal:
            return None
        individuals = sorted(names[node] for node, root in roots.items() if root in equal)
        facts = {
            symbols.meaning(fact[0]) for root in equal for fact in whole.about(root) if not symbols.is_fresh(fact[0])
        }
        gap = lost.gap_from([*facts, *individuals, *unknown, SAME_AS])
        return Equal(individuals, replace(gap, axioms=axioms, reason=REASON))
