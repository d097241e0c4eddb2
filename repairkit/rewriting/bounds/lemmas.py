"""A lemma is a Horn consequence of axioms that are not Horn: a clause on one individual and at most one neighbour."""

from __future__ import annotations

from collections.abc import Iterable

from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.rewriting.datalog.clauses import CLASH, Body, Clause, Lit, tidy, variables
from repairkit.rewriting.normal.normal_form import NormalForm, Origin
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


def expression(body: Body, symbols: Symbols) -> terms.ClassExpression:
    """What a lemma's body says of variable 0."""
    own = [symbols.expression(lit[0]) for lit in body if lit[1:] == (0,)]
    return ex.intersection([*own, *(_neighbour(lit, body, symbols) for lit in body if len(lit) == 3)])


def _neighbour(edge: Lit, body: Body, symbols: Symbols) -> terms.ClassExpression:
    atoms, name = [lit[0] for lit in body if lit[1:] == (1,)], symbols.meaning(edge[0])
    if not isinstance(name, terms.DataProperty):
        return ex.ObjectSomeValuesFrom(symbols.role(_role(edge)), ex.intersection(map(symbols.expression, atoms)))
    meanings = map(symbols.meaning, atoms)
    ranges = frozenset(
        ex.DataOneOf(frozenset({each})) if isinstance(each, terms.Literal) else each
        for each in meanings
        if isinstance(each, terms.Literal | terms.DataRange)
    )
    values = ex.DataIntersectionOf(ranges) if len(ranges) > 1 else next(iter(ranges), terms.ANY_LITERAL)
    return ex.DataSomeValuesFrom(name, values)


def _role(edge: Lit) -> int:
    return edge[0] if edge[1] == 0 else -edge[0]


def with_lemmas(form: NormalForm, lemmas: Iterable[Clause]) -> NormalForm:
    """A copy of the form in which the lemmas hold, of anonymous individuals as of named ones."""
    form, symbols = form.copy(), form.symbols
    for each in lemmas:
        atoms = {lit[0] for lit in each.body if lit[1:] == (0,)} - {TOP}
        for edge in (lit for lit in each.body if len(lit) == 3):
            test = symbols.intern(Kind.IMPLIED, _neighbour(edge, each.body, symbols))
            form.step(frozenset(lit[0] for lit in each.body if lit[1:] == (1,)), -_role(edge), test)
            atoms.add(test)
        form.imply(frozenset(atoms), each.head[0], each.why, Origin.DERIVED)
    return form
