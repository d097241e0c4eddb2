"""The rewriting of Definition 4: from an ontology to rules over its own terms, with an account of what they miss."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Set
from dataclasses import replace
from itertools import chain, islice

from repairkit.budgets import BUDGETS, Budgets
from repairkit.defaults import REWRITE_TIMEOUT
from repairkit.formats.loading.ontology import Ontology
from repairkit.logic.alarms import Alarm, PatternAlarm
from repairkit.logic.axioms import Axiom, DifferentIndividuals
from repairkit.logic.rules import Predicate
from repairkit.logic.terms import Class, Construct, Term
from repairkit.rewriting.bounds.refine import Prover
from repairkit.rewriting.checking.alarms import GapAlarms
from repairkit.rewriting.checking.assumed import OUTSIDE, assumed_alarms
from repairkit.rewriting.completeness.account import Accounting
from repairkit.rewriting.completeness.behaviour import Behaviour
from repairkit.rewriting.completeness.readings import own_clash_account
from repairkit.rewriting.datalog.clauses import Clause
from repairkit.rewriting.deadline import Deadline
from repairkit.rewriting.encoding.helper_terms import used_helpers
from repairkit.rewriting.entailment import Entailment
from repairkit.rewriting.examples.candidates import Candidates
from repairkit.rewriting.passes import PASSES, Context, RuleSet
from repairkit.rewriting.result import TOO_MANY_NAMES, Account, Consequence, Gap, Rewriting
from repairkit.rewriting.stages import begin_stage, end_step
from repairkit.rewriting.to_datalog import saturate
from repairkit.rewriting.unfolding.consequences import Consequences
from repairkit.rewriting.unfolding.long_lists import long_lists
from repairkit.rewriting.unfolding.naming import Naming
from repairkit.rewriting.unfolding.needless import needless
from repairkit.rewriting.unfolding.shortcuts import Shortcuts
from repairkit.rewriting.within import Vocabulary, firing


class Rewriter:
    """Saturates an ontology once, and runs the passes on request. An inconsistent ontology is refused."""

    def __init__(
        self,
        ontology: Ontology,
        prover: Prover | None = None,
        seconds: float = REWRITE_TIMEOUT,
        budgets: Budgets = BUDGETS,
        iris: Set[str] | None = None,
    ) -> None:
        """The prover is asked only about what the rules leave out. `seconds` is for all rewritings together.

        With `iris`, it is for data that uses no other term. Each rewriting must then go through `narrowed`.
        """
        self.ontology, self.budgets, self._deadline = ontology, budgets, Deadline(seconds)
        self.terms = frozenset(each for each in ontology.signature if isinstance(each, Term) and not each.is_builtin)
        self.vocabulary = None if iris is None else Vocabulary(ontology, iris, budgets)
        if self.vocabulary:
            ontology, self.terms = self.vocabulary.ontology, self.vocabulary.live
        self._rewritten = ontology
        with self._deadline.counting("finding what the existential and non-Horn axioms imply"):
            self._saturated = saturated = saturate(ontology, self.terms, prover, budgets)
        has_equality = bool(saturated.program.equating)
        listing = (each for each in saturated.axioms if has_equality or not isinstance(each, DifferentIndividuals))
        self._lists = {each.axiom: each for each in long_lists(listing, saturated.program.symbols)}
        self._naming = naming = Naming(self.ontology, saturated.program.symbols)
        self.entailment = Entailment(saturated.program, naming)
        self.consequences = Consequences(ontology, saturated.program, saturated.plain, naming)
        equates_some = prover.equates_some if prover else lambda _: False
        listed = [clause for each in self._lists.values() for clause in each.by_halves]
        self.accounting = Accounting(
            ontology, self.terms, saturated.program, saturated.bound, naming.clause, equates_some, listed
        )
        self.candidates = Candidates(saturated.program, saturated.unmended, self.consequences, naming)
        self._shortcuts = Shortcuts(self.terms, saturated.program, self.consequences, naming)
        self._rewritings: dict[tuple[bool, bool], Rewriting] = {}
        self._spelt: dict[tuple[Axiom, bool], tuple[Consequence, ...]] = {}

    @property
    def equating(self) -> tuple[Axiom, ...]:
        """The axioms that can make two individuals equal."""
        return self._saturated.program.equating

    def rewrite(self, helpers: bool = True, is_tight: bool = False) -> Rewriting:
        """A tight rewriting has fewer rules, and more helper classes."""
        if (helpers, is_tight) not in self._rewritings:
            extra_rules = self.budgets.extra_rules_if_many if is_tight else self.budgets.extra_rules
            lists = list(self._lists.values())
            context = Context(
                self._rewritten,
                self.terms,
                self._saturated,
                self.consequences,
                lists,
                helpers,
                extra_rules,
                self.vocabulary is None,
            )
            with self._deadline.counting("unfolding the rules into the ontology's own terms"):
                self._rewritings[helpers, is_tight] = self._rewrite(context)
        return self._rewritings[helpers, is_tight]

    def _rewrite(self, context: Context) -> Rewriting:
        rules = RuleSet(self._saturated.clauses)
        begin_stage("unfolding", len(PASSES))
        for each in PASSES:
            rules = each(rules, context)
            end_step()
        consequences = self.consequences.of(rules.clauses)
        account = self.accounting.of_rewriting(rules.clauses, consequences, rules.omissions, rules.is_grounded)
        labels = used_helpers((each.rule for each in consequences), self._naming.labels)
        gaps, warnings = own_clash_account(self.ontology, self._saturated.clashing_facts)
        idle = self._idle_lists() if not account.clashes_complete else []
        gaps = (*gaps, *(Gap((axiom,), TOO_MANY_NAMES, frozenset(), hides_clashes=True) for axiom in idle))
        sampled = {axiom: self.consequences.of(each.sample) for axiom, each in self._lists.items() if axiom not in idle}
        consequences = (*consequences, *chain(*sampled.values()))
        gaps = (*account.gaps, *gaps)
        return Rewriting(consequences, gaps, account.conditions, labels, rules.extras, warnings, sampled)

    def _idle_lists(self) -> list[Axiom]:
        """Lists of different individuals that are not worth their many rules, once some clashes are missed anyway."""
        lists = (each for each in self._lists.values() if isinstance(each.axiom, DifferentIndividuals))
        return [each.axiom for each in lists if len(each.by_halves) > self.budgets.many_rules]

    def spelt_out(self, rewriting: Rewriting, lists: Collection[Axiom], helpers: bool = True) -> Rewriting:
        """With rules that say all that these long lists do, in place of their samples."""
        if not lists:
            return rewriting
        if new := [each for each in lists if (each, helpers) not in self._spelt]:
            ways = (self._lists[each].by_halves if helpers else self._lists[each].by_pairs for each in new)
            self._spelt |= {(each, helpers): self.consequences.of(way) for each, way in zip(new, ways, strict=True)}
        gone = {each for axiom in lists for each in rewriting.sampled[axiom]}
        added = [each for axiom in lists for each in self._spelt[axiom, helpers]]
        return replace(
            rewriting,
            consequences=(*(each for each in rewriting.consequences if each not in gone), *added),
            labels={**rewriting.labels, **used_helpers((each.rule for each in added), self._naming.labels)},
            sampled={axiom: its for axiom, its in rewriting.sampled.items() if axiom not in lists},
        )

    def with_pairs(self, rewriting: Rewriting, members: Mapping[Axiom, Collection[Predicate]]) -> Rewriting:
        """With a rule for each pair that these members of long lists are in."""
        symbols, known = self._saturated.program.symbols, {each.rule for each in rewriting.consequences}
        pairs = (self._lists[axiom].pairs_with(list(map(symbols.of, its))) for axiom, its in members.items())
        added = (each for each in self.consequences.of(chain(*pairs)) if each.rule not in known)
        return replace(rewriting, consequences=(*rewriting.consequences, *added)) if members else rewriting

    def narrowed(self, rewriting: Rewriting) -> Rewriting:
        with self._deadline.counting("finding what the vocabulary can lead to"):
            return self.vocabulary.narrowed(rewriting) if self.vocabulary else rewriting

    def sparing(self, rewriting: Rewriting, missed: Iterable[Consequence]) -> Rewriting:
        """Without those of the missed rules that add nothing to data in the vocabulary."""
        if self.vocabulary is None:
            return rewriting
        program, stated = self._saturated.program, self.vocabulary.stated
        clauses = {each: Clause(*self._naming.clause(each.rule)) for each in rewriting.consequences}
        unstated = {program.symbols.of(each) for each in sorted(self.terms - stated)}
        # Rules about values are probed for each spelling, and a check could not ask for a helper.
        plain = {e: its for e, its in clauses.items() if not (e.rule.data_variables or rewriting.has_helper(e))}
        candidates = sorted(plain.keys() & set(missed), key=lambda each: each.rule)
        gone = set(
            needless(map(plain.__getitem__, candidates), [*clauses.values()], unstated, program.facts.background)
        )
        kept = tuple(each for each in rewriting.consequences if clauses[each] not in gone)
        return replace(rewriting, consequences=kept, spared=tuple(each for each in candidates if plain[each] in gone))

    def alarms(self, rewriting: Rewriting, account: Account, seen: Behaviour, most: int | None) -> list[Alarm]:
        """For a reasoner that behaves so, with the repair that has this account. With `most`, only the first."""
        is_trusted = not (seen.chaining.breach or seen.broken_assumptions)
        applied = (each.rule for each in rewriting.consequences if is_trusted and each not in seen.failing)
        missed = {each.because for each in seen.failing}
        met = {axiom for axiom in rewriting.sampled if is_trusted and (axiom,) not in missed}
        clauses = [Clause(*self._naming.clause(rule)) for rule in applied]
        own = {each for each in self.ontology.signature if isinstance(each, Term) and not each.is_builtin}
        unreached = own - self.vocabulary.reached(rewriting) if self.vocabulary else set()
        with self._deadline.counting("making the checks"):
            gaps = GapAlarms(self._rewritten, self._saturated.program, rewriting, account, clauses, met)
            live = (each for each in gaps if unreached.isdisjoint(each.needs))
            assumed = assumed_alarms(self.ontology, account, seen, unreached)
            return list(islice(chain(assumed, map(self._spared_alarm, rewriting.spared), live), most))

    def _spared_alarm(self, spared: Consequence) -> Alarm:
        rule, cause = spared.rule, "; ".join(map(self.ontology.show, spared.because))
        return PatternAlarm(OUTSIDE, cause, rule.body, ((rule.head,),) if rule.head else ())

    def has_helper(self, helper: Construct) -> bool:
        """Whether a rewriting so far has used it."""
        return isinstance(helper, Class) and helper.iri in self._naming.labels

    def shortcuts(self, applied: Iterable[Consequence] = ()) -> list[Consequence]:
        with self._deadline.counting("classifying"):
            found = self._shortcuts.beyond(applied)
        return firing(found, self.vocabulary.reached(self.rewrite())) if self.vocabulary else found
