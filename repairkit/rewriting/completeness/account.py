"""The one entry to this package: the gaps and conditions of a rewriting, alone or on a given reasoner."""

from __future__ import annotations

from collections.abc import Callable, Collection, Container, Iterable, Iterator, Sequence
from functools import cached_property

from repairkit.formats.loading.ontology import Ontology
from repairkit.logic.rules import Rule
from repairkit.logic.terms import SAME_AS, Term
from repairkit.rewriting.completeness.behaviour import Behaviour, behaviour_account
from repairkit.rewriting.completeness.between_bounds import Bound, Loss
from repairkit.rewriting.completeness.conditions import data_conditions
from repairkit.rewriting.completeness.equality import gap_reaching, with_equality_condition
from repairkit.rewriting.completeness.lost_rules import LostRules
from repairkit.rewriting.completeness.reach import Reach
from repairkit.rewriting.completeness.readings import counting_gaps, reading_warnings, typing_conditions
from repairkit.rewriting.datalog.clauses import Body, Clause, Lit
from repairkit.rewriting.datatypes.samples import compares_values
from repairkit.rewriting.normal.normal_form import Omission
from repairkit.rewriting.normal.symbols import BOTTOM
from repairkit.rewriting.result import NAMED_ONLY, NO_RL_FORM, Account, Consequence, Gap, Rewriting
from repairkit.rewriting.saturation.program import HornProgram


class Accounting:
    def __init__(
        self,
        ontology: Ontology,
        terms: frozenset[Term],
        program: HornProgram,
        bound: Bound | None,
        translate: Callable[[Rule], tuple[Body, Lit]],
    ) -> None:
        """`translate` takes a rule of a rewriting back to the program's symbols."""
        self._ontology, self._terms, self._program, self._bound = ontology, terms, program, bound
        self._symbols, self._translate = program.symbols, translate

    def of_rewriting(
        self,
        clauses: Sequence[Clause],
        consequences: Sequence[Consequence],
        omissions: Iterable[Omission],
        is_grounded: bool,
    ) -> Account:
        """What is at risk even if a reasoner applies every rule. `omissions` are those that the passes have made."""
        omitted = [*omissions, *self._spelling_omissions(clauses)]
        conditions = list(data_conditions(self._ontology, self._program, clauses, consequences, is_grounded))
        if self._bound is None:
            gaps = self._omission_gaps([*self._program.form.omissions, *omitted])
        else:
            # The bound has the program's own omissions among its losses.
            gaps = [*map(self._loss_gap, self._bound.losses), *self._omission_gaps(omitted)]
            conditions += self._bound.conditions
        return Account((*gaps, *counting_gaps(self._ontology)), with_equality_condition(conditions, gaps))

    def of_owl_rl(self, rewriting: Rewriting, unwritten: Collection[Consequence]) -> Account:
        """What is at risk with a complete OWL 2 RL reasoner, which lacks just the rules that have no form there."""
        lost = self._lost_rules(rewriting, set(unwritten))
        found = (lost.gap(each, NAMED_ONLY if each.is_from_swrl else NO_RL_FORM) for each in unwritten)
        gaps = [*rewriting.gaps, *filter(None, found)]
        conditions = *rewriting.conditions, *typing_conditions(self._ontology, self._program.form, gaps, ())
        gaps, conditions = self._with_equality(gaps, conditions, lost, follows_equality=True)
        return Account(tuple(gaps), conditions, warnings=(*reading_warnings(self._ontology), *rewriting.warnings))

    def of_reasoner(self, rewriting: Rewriting, behaviour: Behaviour) -> Account:
        """The verdict of a repair."""
        lost = self._lost_rules(rewriting, behaviour.failing)
        found = behaviour_account(self._ontology, self._terms, self._program.equating, rewriting, lost, behaviour)
        typing = typing_conditions(self._ontology, self._program.form, found.gaps, behaviour.untyping)
        gaps, conditions = self._with_equality(
            found.gaps, (*found.conditions, *typing), lost, behaviour.chaining.follows_equality
        )
        return Account(
            tuple(gaps), conditions, warnings=(*reading_warnings(self._ontology), *rewriting.warnings, *found.warnings)
        )

    def _with_equality(
        self, gaps: Sequence[Gap], conditions: Iterable[str], lost: LostRules, follows_equality: bool
    ) -> tuple[list[Gap], tuple[str, ...]]:
        """No data could meet the condition on equality if the ontology's own facts broke it, so those are a gap."""
        is_missed = any(SAME_AS in gap.at_risk for gap in gaps)
        own = lost.own_equalities(follows_equality) if is_missed else None
        equal, gaps = (self._ontology.listed(own[0]), [*gaps, own[1]]) if own else ("", list(gaps))
        return gaps, with_equality_condition(conditions, gaps, follows_equality, equal)

    def _lost_rules(self, rewriting: Rewriting, lost: Container[Consequence]) -> LostRules:
        return LostRules(rewriting.consequences, lost, self._terms, self._translate, self._program)

    def _spelling_omissions(self, clauses: Iterable[Clause]) -> Iterator[Omission]:
        if any(spellings[1:] for spellings in self._program.ranges.spellings.values()):
            reason = "it compares data values, and the ontology spells one value in several ways"
            for clause in (each for each in clauses if compares_values(each, self._symbols)):
                yield Omission(frozenset(clause.head[:1]), reason, clause.why)

    def _loss_gap(self, loss: Loss) -> Gap:
        lost = (self._symbols.meaning(number) for number in loss.symbols - {BOTTOM})
        at_risk = frozenset(term for term in lost if isinstance(term, Term))
        return Gap(loss.axioms, loss.reason, at_risk, BOTTOM in loss.symbols)

    def _omission_gaps(self, omissions: Iterable[Omission]) -> list[Gap]:
        symbols, gaps = self._symbols, []
        for each in omissions:
            numbers = self._reach.of(each)
            reached = {symbols.meaning(number) for number in numbers if not symbols.is_fresh(number)}
            gaps.append(gap_reaching(reached, self._terms, self._program.form.blamed_for(each), each.reason))
        return [gap for gap in dict.fromkeys(gaps) if gap.at_risk or gap.hides_clashes]

    @cached_property
    def _reach(self) -> Reach:
        return Reach(self._program.form)
