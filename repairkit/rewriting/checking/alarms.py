"""The alarms for a verdict. If a reasoner's closure raises none, it has every fact that its data entails.

The closure then satisfies each clause that matters, so it holds all that the rules give. It leaves no doubt, so the
rules give all that is entailed. And it meets the conditions, on which the rest of the verdict stands.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence, Set
from functools import cached_property

from repairkit.formats.loading.ontology import Ontology
from repairkit.logic.alarms import Alarm, PatternAlarm, TermAlarm
from repairkit.logic.axioms import Axiom
from repairkit.logic.locality import Modules
from repairkit.logic.rules import Atom, Predicate
from repairkit.logic.terms import SAME_AS, Term
from repairkit.rewriting.checking.doubts import Doubt, Doubts
from repairkit.rewriting.checking.expanding import Expansion
from repairkit.rewriting.datalog.clauses import CLASH, Body, Clause, Lit, Use, unary, variables
from repairkit.rewriting.datalog.engine import Program
from repairkit.rewriting.datalog.simplify import entails
from repairkit.rewriting.normal.normal_form import Origin, sources
from repairkit.rewriting.normal.symbols import BOTTOM, OWN, RANGES, SAME, TOP, Kind
from repairkit.rewriting.result import Account, Gap, Rewriting
from repairkit.rewriting.saturation.lowering import by_any_path
from repairkit.rewriting.saturation.program import HornProgram

LACKS = "a rule should have given it a fact of {}"
CLASHES = "its facts may be inconsistent, and the reasoner does not notice"
MAY_BE_ONE = "it and another name may be one thing"
UNSEEN_PATH = "a path through an individual without a name may give it a fact of {}"
UNTESTED = "it may set off an axiom that has no exact test: {}"


class GapAlarms:
    def __init__(
        self,
        ontology: Ontology,
        program: HornProgram,
        rewriting: Rewriting,
        account: Account,
        applied: Iterable[Clause],
        met: Set[Axiom],
    ) -> None:
        """The reasoner is known to follow the `applied` clauses, and to find the clashes of the axioms in `met`."""
        self._ontology, self._program, self._symbols, self._met = ontology, program, program.symbols, met
        self._gaps, self._at_risk = account.gaps, self._costs(account.gaps)
        # Where only the reasoner falls short, no choice matters.
        self._has_doubts, self._doubts = bool(rewriting.gaps), Doubts(program, self._costs(rewriting.gaps))
        # On inconsistent data no term is guaranteed. So if clashes can be missed, all that leads to one is tested.
        self._open = self._at_risk if account.clashes_complete else self._doubts.leading_to({*self._at_risk, SAME})
        sure = range(len(self._symbols)) if account.clashes_complete else self._open
        self._wide, self._narrow = Expansion(program, True, sure), Expansion(program, is_wide=False)
        given = (each for each in program.clauses if each.use is Use.GIVEN and self._is_own(each.head[0]))
        self._applied = Program([*applied, *filter(self._is_plain, given)], program.facts.background)

    def __iter__(self) -> Iterator[Alarm]:
        for clause in self._program.clauses:
            if clause.use is not Use.GIVEN and self._is_own(clause.head[0]):
                yield from self._unapplied(clause)
        for doubt in (*(self._doubts if self._has_doubts else ()), *self._unseen_paths()):
            yield from self._raised_by(doubt)
        yield from self._untested() if self._has_doubts else ()

    def _costs(self, gaps: Sequence[Gap]) -> set[int]:
        terms = {self._symbols.of(term) for gap in gaps for term in sorted(gap.at_risk)}
        return terms | {BOTTOM for gap in gaps if gap.hides_clashes}

    def _is_own(self, predicate: int) -> bool:
        return predicate in (BOTTOM, SAME) or self._symbols.kind(predicate) in (*OWN, Kind.INDIVIDUAL)

    def _is_plain(self, clause: Clause) -> bool:
        return all(self._symbols.kind(lit[0]) not in (Kind.START, Kind.END) for lit in clause.body)

    def _unapplied(self, clause: Clause) -> Iterator[Alarm]:
        head, axioms = clause.head, sources(clause.why)
        if head == CLASH and len(axioms) == 1 and axioms[0] in self._met:
            return
        for body in self._wide.of(clause.body, head[1:] or tuple(variables(clause.body)[:1])):
            is_settled = head[0] not in self._open or entails(self._applied.closure(body), head)
            if head not in body and (not is_settled or self._rests_on_a_condition(body, head)):
                cause = self._cited(axioms or self._behind(lit[0] for lit in clause.body) or self._blamed(head[0]))
                yield PatternAlarm(self._why(head, body), cause, self._atoms(body), self._holding(head, body))

    def _rests_on_a_condition(self, body: Body, head: Lit) -> bool:
        """Probes vouch for no individual without facts, no unusual spelling, and no literal in a name's place."""
        symbols, values = self._symbols, [lit[2] for lit in body if self._symbols.is_data_role(lit[0])]
        is_mixed = head[0] == SAME and any(symbols.meaning(lit[0]) in self._ontology.mixed for lit in body)
        is_tested = any(lit[0] == TOP or symbols.kind(lit[0]) in RANGES for lit in body if lit[1] not in head[2:])
        return is_mixed or is_tested or len(set(values)) < len(values)

    def _why(self, head: Lit, body: Body) -> str:
        is_value = any(self._symbols.is_data_role(lit[0]) and lit[2:] == head[1:2] for lit in body)
        if head == CLASH or is_value:
            return CLASHES
        is_equality = head[0] == SAME or self._symbols.kind(head[0]) is Kind.INDIVIDUAL
        return MAY_BE_ONE if is_equality else LACKS.format(self._ontology.show(self._symbols.meaning(head[0])))

    def _holding(self, head: Lit, body: Body) -> tuple[tuple[Atom, ...], ...]:
        if self._symbols.kind(head[0]) is Kind.INDIVIDUAL:
            other = 1 + max(variables(body))
            return (self._atoms([(head[0], other), (SAME, head[1], other)]),)
        return () if head == CLASH else (self._atoms([head]),)

    def _unseen_paths(self) -> Iterator[Doubt]:
        """Where the automaton of a property at risk takes a step that no edge between names shows."""
        symbols, form = self._symbols, self._program.form
        for each in (each for each in form.implications if each.origin is Origin.DERIVED):
            roles = {atom: symbols.tested_role(atom) for atom in each.body}
            for role in sorted(self._at_risk.intersection(roles.values())):
                rest = unary((atom for atom in each.body if roles[atom] is None), 0)
                reason = UNSEEN_PATH.format(self._ontology.show(symbols.meaning(role)))
                axioms = sources(each.why) or self._behind(each.body) or self._blamed(role)
                yield Doubt(((TOP, 0), *(by_any_path(lit, symbols) for lit in rest)), (), reason, axioms)

    def _raised_by(self, doubt: Doubt) -> Iterator[Alarm]:
        own = variables(doubt.body)
        known = [body for each in doubt.unless for body in self._narrow.of(each)]
        for body in self._wide.of(doubt.body, (0, *doubt.distinct)):
            # The expansions number their new variables alike.
            start = 1 + max(variables(body))
            apart = [[(lit[0], *(n if n in own else n + start for n in lit[1:])) for lit in each] for each in known]
            closure = self._applied.closure(e for e in body if self._symbols.kind(e[0]) is not Kind.UNKNOWN_RANGE)
            if closure.clash is None and not any(all(closure.why(lit) is not None for lit in each) for each in apart):
                unless = tuple(dict.fromkeys(map(self._atoms, apart)))
                yield PatternAlarm(doubt.reason, self._cited(doubt.axioms), self._atoms(body), unless, doubt.distinct)

    def _untested(self) -> Iterator[Alarm]:
        """An axiom does nothing unless the data has some term that brings it into the locality module."""
        for omission in self._doubts.untested:
            axioms = self._program.form.blamed_for(omission)
            why, cause = UNTESTED.format(omission.reason), self._cited(axioms)
            iris = self._setting_off(axioms)
            yield PatternAlarm(why, cause) if iris is None else TermAlarm(why, cause, iris)

    def _setting_off(self, axioms: Sequence[Axiom]) -> tuple[str, ...] | None:
        """Few terms, of which data must use one to bring in any of these. None if no data is needed."""
        if not axioms or any(SAME_AS in axiom.signature for axiom in axioms):
            return None
        signature = self._ontology.signature
        terms = sorted(each for each in signature if isinstance(each, Term))
        found = self._modules.setting_off(set(axioms), terms, signature.difference(terms))
        return None if found is None else tuple(each.iri for each in found)

    @cached_property
    def _modules(self) -> Modules:
        return Modules(self._ontology.axioms)

    def _behind(self, atoms: Iterable[int]) -> tuple[Axiom, ...]:
        return sources(self._program.form.blame(*atoms))

    def _blamed(self, predicate: int) -> tuple[Axiom, ...]:
        term = self._symbols.meaning(predicate)
        return next((gap.axioms for gap in self._gaps if term in gap.at_risk), ())

    def _cited(self, axioms: Sequence[Axiom]) -> str:
        most = self._program.budgets.cited_axioms
        return "; ".join([*map(self._ontology.show, axioms[:most]), *["…"] * (len(axioms) > most)])

    def _atoms(self, body: Iterable[Lit]) -> tuple[Atom, ...]:
        def atom(lit: Lit) -> Atom:
            predicate = self._symbols.meaning(lit[0])
            assert isinstance(predicate, Predicate)
            return Atom(predicate, lit[1:])

        return tuple(map(atom, body))
