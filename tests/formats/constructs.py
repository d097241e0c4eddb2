"""One axiom for each construct of OWL 2."""

from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from tests.notation import (
    BASE,
    THING,
    A,
    B,
    C,
    both,
    c,
    chain,
    d,
    disjoint,
    either,
    equivalent,
    integer,
    inv,
    only,
    p,
    q,
    r,
    s,
    some,
    sub,
    t,
    value,
    xsd,
)

SMALL = ex.DatatypeRestriction(xsd("integer"), frozenset({ex.FacetRestriction(terms.XSD + "maxInclusive", integer(9))}))
RANGES = [
    SMALL,
    ex.DataComplementOf(xsd("string")),
    ex.DataOneOf(frozenset({integer(1), terms.Literal("un", language="fr")})),
    *(kind(frozenset({xsd("int"), xsd("string")})) for kind in (ex.DataUnionOf, ex.DataIntersectionOf)),
]
EXPRESSIONS = [
    *(both(B, C), either(B, C), ex.ObjectComplementOf(B), ex.ObjectOneOf(frozenset({c, d})), ex.ObjectHasSelf(r)),
    *(some(inv(r), B), only(r, B), value(r, c), only(p, xsd("int")), value(p, integer(1))),
    *(some(p, values) for values in RANGES),
    *(
        kind(2, r, filler)
        for kind in (ex.ObjectMinCardinality, ex.ObjectMaxCardinality, ex.ObjectExactCardinality)
        for filler in (THING, B)
    ),
    *(
        kind(2, p, filler)
        for kind in (ex.DataMinCardinality, ex.DataMaxCardinality, ex.DataExactCardinality)
        for filler in (terms.ANY_LITERAL, xsd("int"))
    ),
]
AXIOMS = [
    *(sub(A, expression) for expression in EXPRESSIONS),
    *(equivalent(A, some(r, B)), disjoint(A, B), disjoint(A, B, C), ax.DisjointUnion(A, frozenset({B, C}))),
    *(
        chain(r, s),
        chain(r, inv(s), t),
        ax.InverseObjectProperties(r, s),
        ax.EquivalentObjectProperties(frozenset({r, s})),
    ),
    *(ax.DisjointObjectProperties(frozenset(roles)) for roles in ({r, s}, {r, s, t})),
    *(kind(r) for kind in ax.Characteristic.__subclasses__()),
    *(
        ax.ObjectPropertyDomain(r, A),
        ax.ObjectPropertyRange(r, A),
        ax.DataPropertyDomain(p, A),
        ax.DataPropertyRange(p, SMALL),
    ),
    *(ax.SubDataPropertyOf(p, q), ax.FunctionalDataProperty(p), ax.HasKey(A, frozenset({r, p}))),
    *(kind(frozenset({p, q})) for kind in (ax.EquivalentDataProperties, ax.DisjointDataProperties)),
    ax.DatatypeDefinition(terms.Datatype(BASE + "small"), SMALL),
    *(kind(frozenset({c, d})) for kind in (ax.SameIndividual, ax.DifferentIndividuals)),
    ax.ClassAssertion(some(r, B), c),
    *(kind(r, c, d) for kind in (ax.ObjectPropertyAssertion, ax.NegativeObjectPropertyAssertion)),
    *(kind(p, c, integer(1)) for kind in (ax.DataPropertyAssertion, ax.NegativeDataPropertyAssertion)),
]
