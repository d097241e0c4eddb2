"""The entailed rules from one class or property fact to a class. The weakest reasoners can use no others."""

from __future__ import annotations

from collections.abc import Iterable, Set
from functools import cached_property

from repairkit.logic.terms import Term
from repairkit.rewriting.datalog.clauses import Clause, tidy, variables
from repairkit.rewriting.datalog.engine import Program
from repairkit.rewriting.datalog.simplify import entails, without_redundant
from repairkit.rewriting.normal.symbols import BOTTOM, Kind
from repairkit.rewriting.result import Consequence
from repairkit.rewriting.saturation.program import HornProgram
from repairkit.rewriting.unfolding.consequences import Consequences
from repairkit.rewriting.unfolding.grounding import mentions
from repairkit.rewriting.unfolding.naming import Naming


class Shortcuts:
    def __init__(self, terms: Set[Term], program: HornProgram, consequences: Consequences, naming: Naming) -> None:
        self._terms, self._program, self._consequences, self._naming = terms, program, consequences, naming

    def beyond(self, applied: Iterable[Consequence]) -> list[Consequence]:
        """Those that the applied rules do not give."""
        program = Program((Clause(*self._naming.clause(each.rule)) for each in applied), self._program.facts.background)
        clauses = ((each, *self._naming.clause(each.rule)) for each in self._all)
        return [each for each, body, head in clauses if not entails(program.closure(body), head)]

    @cached_property
    def _all(self) -> tuple[Consequence, ...]:
        symbols, clauses = self._program.symbols, []
        for body in dict.fromkeys(tidy([lit], (BOTTOM,))[0] for lit in mentions(self._terms, symbols, 0, 1)):
            closure = self._program.whole.closure(body)
            for fact, why in closure.facts.items() if closure.clash is None else ():
                if symbols.kind(fact[0]) is Kind.CLASS and fact[1] in variables(body) and fact not in body:
                    clauses.append(Clause(*tidy(body, fact), why))
        return self._consequences.of(without_redundant(clauses, (), (), self._program.facts.background))
