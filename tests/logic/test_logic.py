import pytest

from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.logic.datatypes.regions import regions
from repairkit.logic.datatypes.values import contains, value_of
from repairkit.logic.locality import Modules
from repairkit.logic.manchester import Manchester
from repairkit.logic.nnf import nnf
from repairkit.logic.profile import is_rl
from tests.notation import (
    NOTHING,
    THING,
    A,
    B,
    C,
    D,
    both,
    c,
    chain,
    disjoint,
    either,
    equivalent,
    only,
    p,
    r,
    s,
    some,
    sub,
    t,
    value,
    xsd,
)


@pytest.mark.parametrize(
    "axiom",
    [
        sub(either(A, some(r, THING)), both(only(r, B), ex.ObjectMaxCardinality(1, r, C), value(r, c))),
        sub(some(p, xsd("int")), ex.ObjectComplementOf(some(r, A))),
        equivalent(A, value(r, c)),
        sub(A, NOTHING),
    ],
)
def test_inside_the_rl_grammar(axiom):
    assert is_rl(axiom)


@pytest.mark.parametrize(
    "axiom",
    [
        sub(A, some(r, B)),
        sub(THING, A),
        sub(only(r, A), B),
        sub(A, either(B, C)),
        sub(A, ex.ObjectMaxCardinality(2, r)),
        equivalent(A, some(r, B)),
        ax.ReflexiveObjectProperty(r),
        ax.DataPropertyRange(p, xsd("date")),
    ],
)
def test_outside_the_rl_grammar(axiom):
    assert not is_rl(axiom)


def test_negation_moves_inwards():
    negated = ex.ObjectComplementOf(both(A, only(r, B), ex.ObjectMinCardinality(2, s)))
    assert nnf(negated) == either(
        ex.ObjectComplementOf(A), some(r, ex.ObjectComplementOf(B)), ex.ObjectMaxCardinality(1, s)
    )


def literal(lexical, datatype):
    return terms.Literal(lexical, terms.XSD + datatype)


def test_literals_are_compared_by_value():
    assert value_of(literal("01", "byte")) == value_of(literal("1.0", "decimal")) != value_of(literal("1", "double"))
    assert (
        value_of(terms.Literal("a")) == value_of(literal("a", "string")) != value_of(terms.Literal("a", language="en"))
    )
    assert value_of(literal("300", "byte")) is None


def test_the_regions_of_a_finite_datatype_add_up_to_its_size():
    for name, size in (("byte", 256), ("unsignedShort", 65536), ("boolean", 2)):
        assert sum(region.size for region in regions([]) if contains(xsd(name), region.value)) == size


def test_a_module_holds_what_the_data_can_set_off_and_no_more():
    reached = {sub(A, some(r, B)), ax.ObjectPropertyDomain(r, C)}
    others = [sub(both(A, D), B), sub(D, A), chain(r, s, t), disjoint(A, D)]
    assert Modules([*reached, *others]).module([A]) == reached


def test_to_be_disjoint_with_a_complement_brings_its_class_into_a_module():
    axioms = {disjoint(A, ex.ObjectComplementOf(B)), sub(B, C)}
    assert Modules(axioms).module([A]) == axioms


def test_a_module_that_was_too_large_decides_no_other_question_wrongly():
    axioms = [sub(A, B), sub(B, C), sub(C, D)]
    modules = Modules(axioms)
    assert modules.module_within(1, [B, D]) is None and modules.module_within(1, [A]) is None
    assert modules.module_within(1, [D]) == set()
    assert modules.module_within(2, [B]) == set(axioms[1:])
    assert modules.module_within(1, [B], without=axioms[2:]) == {axioms[1]}


def test_two_terms_that_would_read_alike_are_shown_by_iri():
    twin = terms.Class("https://example.org/other#A")
    assert Manchester({}, [A, twin, B])(sub(A, both(twin, B))) == f"<{A.iri}> SubClassOf <{twin.iri}> and B"
