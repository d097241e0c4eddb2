"""Rules that equate two individuals once the data has told all other pairs apart. They have no OWL 2 RL form."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from repairkit.logic.expressions import ObjectMaxCardinality
from repairkit.logic.terms import DIFFERENT_FROM
from repairkit.rewriting.datalog.clauses import Clause, edge, unary
from repairkit.rewriting.normal.normal_form import NormalForm
from repairkit.rewriting.normal.symbols import SAME, Kind


def equalities_by_elimination(form: NormalForm, most: int) -> Iterator[Clause]:
    """Of enumerations, and of at-most restrictions for up to `most` neighbours."""
    symbols = form.symbols
    differ = symbols.of(DIFFERENT_FROM)
    for name, (first, *others) in form.covers.items():
        if all(symbols.kind(case) is Kind.INDIVIDUAL for case in (first, *others)):
            apart = [lit for end, case in enumerate(others, 2) for lit in ((case, end), (differ, 0, end))]
            yield Clause(((name, 0), (first, 1), *apart), (SAME, 0, 1), form.blame(name))
    for limit in form.limits:
        meaning = symbols.meaning(limit.name)
        if isinstance(meaning, ObjectMaxCardinality) and meaning.cardinality <= most:
            ends = range(1, meaning.cardinality + 2)
            counted = [lit for end in ends for lit in (edge(limit.role, 0, end), *unary(limit.qualifiers, end))]
            pairs = [(differ, *pair) for pair in combinations(ends, 2)][1:]
            yield Clause(
                (*unary(limit.trigger, 0), *counted, *pairs), (SAME, 1, 2), (limit.why, form.blame(limit.name))
            )
