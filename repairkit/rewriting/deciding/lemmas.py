"""A lemma is a Horn consequence of axioms that are not Horn: a clause whose body is a tree."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.rewriting.datalog.clauses import CLASH, Body, Clause, Lit, tidy, variables
from repairkit.rewriting.normal.normal_form import Atoms, NormalForm, Origin
from repairkit.rewriting.normal.symbols import BOTTOM, TOP, Kind, Symbols

_READABLE = frozenset({Kind.CLASS, Kind.INDIVIDUAL, Kind.IMPLIES, Kind.IMPLIED, Kind.COVER, Kind.STATE})
"""The atoms that are exactly their meaning in some model of the normal form."""


def is_readable(atom: int, symbols: Symbols) -> bool:
    """A blank node of the ontology is not: it is data like any other, which no rule and no other file can name."""
    if symbols.kind(atom) is not Kind.STATE:
        return symbols.kind(atom) in _READABLE and not isinstance(symbols.meaning(atom), terms.AnonymousIndividual)
    return is_readable(symbols.parts(atom)[0], symbols) or symbols.parts(atom)[0] == BOTTOM


def as_state(lit: Lit, symbols: Symbols) -> Lit:
    """The literal with a path state replaced by its state, which means the same."""
    return (*symbols.parts(lit[0]), lit[1]) if symbols.kind(lit[0]) is Kind.PATH_STATE else lit


def is_lemma_body(body: Iterable[Lit], symbols: Symbols) -> bool:
    """Whether a body is readable atoms on one variable, or on the two ends of one edge."""
    lits = [lit for lit in body if lit[0] != TOP]
    edges = [lit for lit in lits if len(lit) == 3]
    if len(edges) > 1 or len(variables(lits)) > len(edges) + 1 or any(lit[1] == lit[2] for lit in edges):
        return False
    values = [lit[2] for lit in edges if symbols.is_data_role(lit[0])]
    ranges = [lit for lit in lits if len(lit) == 2 and lit[1] in values]
    return all(symbols.kind(lit[0]) in (Kind.RANGE, Kind.LITERAL) for lit in ranges) and all(
        is_readable(lit[0], symbols) for lit in lits if len(lit) == 2 and lit not in ranges
    )


def lemma(body: Iterable[Lit], head: Lit) -> tuple[Body, Lit]:
    """A body and head whose variable 0 is the individual that they are about. That of a clash is the body's own."""
    lits = list(body)
    return (tidy(lits, (BOTTOM, 0))[0], CLASH) if head == CLASH else tidy(lits, head)


def with_lemmas(form: NormalForm, lemmas: Iterable[Clause]) -> NormalForm:
    """A copy of the form in which the lemmas hold, of anonymous individuals as of named ones."""
    form = form.copy()
    for each in lemmas:
        form.imply(_tests(form, each.body, 0), each.head[0], each.why, Origin.DERIVED)
    return form


def _tests(form: NormalForm, body: Sequence[Lit], root: int) -> Atoms:
    """Atoms that follow from what the body says of a variable. It adds a step for each edge."""
    atoms = {lit[0] for lit in body if lit[1:] == (root,)} - {TOP}
    for edge in (lit for lit in body if len(lit) == 3 and root in lit[1:]):
        role, end = (edge[0], edge[2]) if edge[1] == root else (-edge[0], edge[1])
        below = _tests(form, [lit for lit in body if lit != edge], end)
        atoms.add(test := form.symbols.intern(Kind.IMPLIED, _some(role, below, form.symbols)))
        form.step(below, -role, test)
    return frozenset(atoms)


def _some(role: int, atoms: Atoms, symbols: Symbols) -> terms.ClassExpression:
    name = symbols.meaning(abs(role))
    if not isinstance(name, terms.DataProperty):
        return ex.ObjectSomeValuesFrom(symbols.role(role), ex.intersection(map(symbols.expression, sorted(atoms))))
    ranges = frozenset(
        ex.DataOneOf(frozenset({each})) if isinstance(each, terms.Literal) else each
        for each in map(symbols.meaning, atoms)
        if isinstance(each, terms.Literal | terms.DataRange)
    )
    values = ex.DataIntersectionOf(ranges) if len(ranges) > 1 else next(iter(ranges), terms.ANY_LITERAL)
    return ex.DataSomeValuesFrom(name, values)
