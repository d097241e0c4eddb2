"""Case splits over a witness's data value, as covers that the bounds then treat like any other union.

the tests on the witness of ∃p.R cut R into R1 … Rn
───────────────────────────────────────────────────
            ∃p.R ⊑ ∃p.R1 ⊔ … ⊔ ∃p.Rn
"""

from __future__ import annotations

from collections.abc import Mapping

from repairkit.logic import expressions as ex
from repairkit.logic.terms import DataProperty
from repairkit.rewriting.normal.normal_form import Atoms, Existential, NormalForm
from repairkit.rewriting.normal.ranges import Ranges
from repairkit.rewriting.normal.symbols import BOTTOM, Kind


def add_splits(form: NormalForm, ranges: Ranges, wanted: Mapping[Existential, Atoms], most: int) -> None:
    """Adds a cover for each existential that its tests cut into few enough pieces."""
    for existential, tests in wanted.items():
        if len(pieces := _pieces(ranges, existential.fillers, tests, most)) > 1:
            cases = tuple(_case(form, ranges, existential, piece) for piece in pieces)
            name = form.symbols.intern(Kind.COVER, ex.union(map(form.symbols.expression, cases)))
            form.covers.setdefault(name, cases)
            form.mentions[name] += form.mentions[existential.trigger]
            form.imply(frozenset({existential.trigger}), name)
            form.split.add(existential)


def _pieces(ranges: Ranges, fillers: Atoms, tests: Atoms, most: int) -> list[int]:
    """The parts of the filler that no test tells apart, or none if they are too many."""
    pieces = list(fillers)
    for test in sorted(tests):
        sides = [test, ranges.complement(test)]
        parts = [ranges.intersection(piece, side) for piece in pieces for side in sides] if pieces else sides
        if len(pieces := [part for part in parts if part != BOTTOM]) > most:
            return []
    return pieces


def _case(form: NormalForm, ranges: Ranges, existential: Existential, piece: int) -> int:
    attribute = form.symbols.meaning(existential.role)
    assert isinstance(attribute, DataProperty)
    name = form.symbols.intern(Kind.IMPLIES, ex.DataSomeValuesFrom(attribute, ranges.meaning(piece)))
    form.mentions[name] += form.mentions[existential.trigger]
    form.existentials.setdefault(Existential(name, existential.role, frozenset({piece}), 1))
    return name
