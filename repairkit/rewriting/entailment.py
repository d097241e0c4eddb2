"""Whether the saturated program entails a rule. A yes is sure. A no is sure only for a Horn ontology with no gaps."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

from repairkit.logic import terms
from repairkit.logic.rules import Atom, Rule
from repairkit.rewriting.datalog.clauses import Lit
from repairkit.rewriting.datalog.engine import Program
from repairkit.rewriting.datalog.invariants import Invariants
from repairkit.rewriting.datalog.simplify import entails
from repairkit.rewriting.saturation.program import HornProgram
from repairkit.rewriting.unfolding.naming import Naming


class Entailment:
    def __init__(self, program: HornProgram, naming: Naming) -> None:
        self._program, self._naming = program, naming

    def holds(self, rule: Rule) -> bool:
        """Of anonymous individuals too."""
        body, head = self._naming.clause(rule)
        return entails(self._program.whole.closure(body), head)

    def holds_of_named(self, rule: Rule) -> bool:
        """With keys, which hold of named individuals only."""
        body, head = self._naming.clause(rule)
        return entails(self._named.closure(body), head)

    def is_void(self, rule: Rule) -> bool:
        """Whether a rule for a fact applies to inconsistent data only."""
        return not rule.is_clash and self.holds(Rule(rule.body, None))

    def settles(self, rule: Rule) -> bool:
        """Whether the rule holds, or its body makes two of its individuals equal."""
        body, head = self._naming.clause(rule)
        closure = self._program.whole.closure(body)
        return entails(closure, head) or closure.merges > 0

    def with_helpers(self, giving: Sequence[Rule]) -> Callable[[Rule, bool], bool]:
        """As `holds` or, given True, `holds_of_named`, for any rule, with helper classes that these rules give."""
        invariants = Invariants(giving, self._program.whole, self._lits)
        return lambda rule, is_key: invariants.prove(rule, self._named if is_key else self._program.whole)

    def _lits(self, atom: Atom) -> list[Lit] | None:
        predicate, ranges = atom.predicate, self._program.ranges
        if isinstance(predicate, terms.Literal):
            return [(constant, *atom.variables)] if (constant := ranges.constant(predicate)) else None
        if isinstance(predicate, terms.DataRange):
            # The regions need not fit a range that has bounds or values of its own.
            is_plain = not any(isinstance(part, terms.Literal) for part in predicate.walk())
            return [(each, *atom.variables) for each in ranges.atoms(predicate)] if is_plain else None
        return [(self._program.symbols.of(predicate), *atom.variables)]

    @cached_property
    def _named(self) -> Program:
        return Program(self._program.clauses, self._program.facts.background)
