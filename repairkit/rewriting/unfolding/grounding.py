"""OWL 2 RL cannot speak of all individuals, so a rule that does is repeated for each way to mention one.

      ⊤(x) → A(x)
─────────────────────────────────────────────────
B(x) → A(x)    r(x, y) → A(x)    r(y, x) → A(x)    …
"""

from __future__ import annotations

from collections.abc import Iterator, Set
from functools import cached_property

from repairkit.formats.loading.ontology import Ontology
from repairkit.logic.individuals import is_fact
from repairkit.logic.terms import Class, NamedIndividual, ObjectProperty, Term
from repairkit.rewriting.datalog.clauses import Clause, Lit, tidy, variables
from repairkit.rewriting.normal.symbols import TOP, Symbols


def is_about_everything(clause: Clause) -> bool:
    return any(lit[0] == TOP for lit in clause.body)


def mentions(terms: Set[Term], symbols: Symbols, variable: int, other: int) -> Iterator[Lit]:
    """Each single fact that is about a variable."""
    for term in sorted(terms):
        number = symbols.of(term)
        yield (number, variable) if isinstance(term, Class) else (number, variable, other)
        if isinstance(term, ObjectProperty):
            yield number, other, variable


class Grounding:
    def __init__(self, ontology: Ontology, terms: Set[Term], symbols: Symbols) -> None:
        self._ontology, self._terms, self._symbols = ontology, terms, symbols

    def of(self, clause: Clause) -> Iterator[Clause]:
        bare = next((lit for lit in clause.body if lit[0] == TOP), None)
        if bare is None:
            yield clause
            return
        rest = [lit for lit in clause.body if lit != bare]
        facts = list(mentions(self._terms, self._symbols, bare[1], len(variables(clause.body))))
        for lit in [*facts, *((one, bare[1]) for one in self._unmentioned)]:
            body, head = tidy([*rest, lit], clause.head)
            if head not in body:
                yield from self.of(Clause(body, head, clause.why, clause.use))

    @cached_property
    def _unmentioned(self) -> list[int]:
        """The ontology's individuals that have no class or property in it."""
        facts = [each for each in self._ontology.axioms if is_fact(each) and not self._terms.isdisjoint(each.signature)]
        rest = self._ontology.signature.difference(*(axiom.signature for axiom in facts))
        return [self._symbols.of(one) for one in sorted(rest) if isinstance(one, NamedIndividual)]
