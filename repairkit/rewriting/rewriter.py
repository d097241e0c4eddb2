"""The rewriting of Definition 4: from an ontology to rules over its own terms, with an account of what they miss."""

from __future__ import annotations

from collections.abc import Iterable

from repairkit.budgets import BUDGETS, Budgets
from repairkit.defaults import REWRITE_TIMEOUT
from repairkit.formats.loading.ontology import Ontology
from repairkit.logic.axioms import Axiom
from repairkit.logic.terms import Term
from repairkit.rewriting.bounds.refine import Prover
from repairkit.rewriting.completeness.account import Accounting
from repairkit.rewriting.completeness.readings import own_clash_account
from repairkit.rewriting.deadline import Deadline
from repairkit.rewriting.encoding.helper_terms import used_helpers
from repairkit.rewriting.entailment import Entailment
from repairkit.rewriting.examples.candidates import Candidates
from repairkit.rewriting.passes import PASSES, Context, RuleSet
from repairkit.rewriting.result import Consequence, Rewriting
from repairkit.rewriting.to_datalog import saturate
from repairkit.rewriting.unfolding.consequences import Consequences
from repairkit.rewriting.unfolding.naming import Naming
from repairkit.rewriting.unfolding.shortcuts import Shortcuts


class Rewriter:
    """Saturates an ontology once, and runs the passes on request. An inconsistent ontology is refused."""

    def __init__(
        self,
        ontology: Ontology,
        prover: Prover | None = None,
        seconds: float = REWRITE_TIMEOUT,
        budgets: Budgets = BUDGETS,
    ) -> None:
        """The prover is asked only about what the rules leave out. `seconds` is for all rewritings together."""
        self.ontology, self.budgets, self._deadline = ontology, budgets, Deadline(seconds)
        self.terms = frozenset(each for each in ontology.signature if isinstance(each, Term) and not each.is_builtin)
        with self._deadline.counting("finding what the existential and non-Horn axioms imply"):
            self._saturated = saturated = saturate(ontology, self.terms, prover, budgets)
        self._naming = naming = Naming(ontology, saturated.program.symbols)
        self.entailment = Entailment(saturated.program, naming)
        self.consequences = Consequences(ontology, saturated.program, saturated.plain, naming)
        equates_some = prover.equates_some if prover else lambda _: False
        self.accounting = Accounting(
            ontology, self.terms, saturated.program, saturated.bound, naming.clause, equates_some
        )
        self.candidates = Candidates(saturated.program, saturated.unmended, self.consequences, naming)
        self._shortcuts = Shortcuts(self.terms, saturated.program, self.consequences, naming)
        self._rewritings: dict[tuple[bool, bool], Rewriting] = {}

    @property
    def equating(self) -> tuple[Axiom, ...]:
        """The axioms that can make two individuals equal."""
        return self._saturated.program.equating

    def rewrite(self, helpers: bool = True, is_tight: bool = False) -> Rewriting:
        """A tight rewriting has fewer rules, and more helper classes."""
        if (helpers, is_tight) not in self._rewritings:
            extra_rules = self.budgets.extra_rules_if_many if is_tight else self.budgets.extra_rules
            context = Context(self.ontology, self.terms, self._saturated, self.consequences, helpers, extra_rules)
            with self._deadline.counting("unfolding the rules into the ontology's own terms"):
                self._rewritings[helpers, is_tight] = self._rewrite(context)
        return self._rewritings[helpers, is_tight]

    def _rewrite(self, context: Context) -> Rewriting:
        rules = RuleSet(self._saturated.clauses)
        for each in PASSES:
            rules = each(rules, context)
        consequences = self.consequences.of(rules.clauses)
        account = self.accounting.of_rewriting(rules.clauses, consequences, rules.omissions, rules.is_grounded)
        labels = used_helpers((each.rule for each in consequences), self._naming.labels)
        gaps, warnings = own_clash_account(self.ontology, self._saturated.clashing_facts)
        return Rewriting(consequences, (*account.gaps, *gaps), account.conditions, labels, rules.extras, warnings)

    def shortcuts(self, applied: Iterable[Consequence] = ()) -> list[Consequence]:
        with self._deadline.counting("classifying"):
            return self._shortcuts.beyond(applied)
