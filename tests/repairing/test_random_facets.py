"""Random ontologies about data ranges, judged by HermiT.

HermiT 1.3.8 misses some entailments: it lets xsd:double hold a string, and loses track of an interval of one value
under a complement. So doubles are left to test_random_mixtures.py, and a failure on a new seed
must be read before it is believed.
"""

from random import Random

import pytest

from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.oracle.hermit import Clock, Theory
from tests import notation as n
from tests.generating.ontologies import Generator
from tests.generating.seeds import seeds
from tests.judging.claims import check_repair, check_rules
from tests.judging.hermit import UndecidedError
from tests.logic.facets import all_of, any_of, one_of, typed, within

DEFINED = terms.Datatype(n.BASE + "defined")
VALUES = {
    "integer": [n.integer(each) for each in (-1, 0, 1, 2, 3, 5, 200)],
    "decimal": [n.integer(0), typed("0.5", "decimal"), n.integer(1), n.integer(2), typed("2.5", "decimal")],
    "dateTime": [typed(f"2020-01-{day}T12:00:00+00:00", "dateTime") for day in ("01", "05", "09", "20")],
    "string": [terms.Literal(each) for each in ("a", "ab", "a b", "abcd")],
}
CUTS = {
    "integer": n.integer(50),
    "decimal": typed("1.5", "decimal"),
    "dateTime": typed("2020-01-07T12:00:00+00:00", "dateTime"),
}
RELATIVES = {
    "integer": ["integer", "decimal", "nonNegativeInteger", "positiveInteger", "byte"],
    "decimal": ["integer", "decimal"],
    "dateTime": ["dateTime", "dateTimeStamp"],
}


class Facets(Generator):
    def __init__(self, random):
        super().__init__(random, {"data", *random.sample(["clashes", "inverse", "counting", "values"], 1)})
        self.kind = random.choices(list(VALUES), [6, 2, 1, 1])[0]
        self.definition = ax.DatatypeDefinition(DEFINED, self.interval())

    def case(self, aboxes=4):
        case = super().case(aboxes)
        if any(DEFINED in axiom.signature for axiom in case.axioms):
            case.axioms.append(self.definition)
        return case

    def attribute(self):
        return self.random.choice([n.p, n.p, n.q])

    def literal(self):
        return self.random.choice(VALUES[self.kind])

    def relative(self):
        return self.random.choice(RELATIVES.get(self.kind, [self.kind]))

    def interval(self):
        choice = self.random.choice
        if self.kind == "string":
            limits = dict(zip(["shortest", "longest"], sorted([choice(range(5)), choice(range(1, 5))]), strict=True))
        else:
            ends = sorted(self.random.choices(VALUES[self.kind], k=2), key=VALUES[self.kind].index)
            limits = dict(zip([choice(["ge", "ge", "gt"]), choice(["le", "le", "lt"])], ends, strict=True))
        kept = self.random.sample(sorted(limits), choice([1, 1, 2]))
        return within(choice([self.kind, self.relative()]), **{name: limits[name] for name in kept})

    def datatype(self):
        return self.pick(
            (8, None, self.interval),
            (2, None, lambda: n.xsd(self.relative())),
            (1, None, lambda: DEFINED),
            (0.5, None, lambda: terms.ANY_LITERAL),
            (1, None, lambda: one_of(*self.random.sample(VALUES[self.kind], 2))),
            (0.7, None, lambda: any_of(self.interval(), one_of(self.literal()))),
            (0.7, None, lambda: all_of(self.interval(), ex.DataComplementOf(one_of(self.literal())))),
            (0.5, None, lambda: ex.DataComplementOf(self.interval())),
        )

    def has(self):
        return n.some(self.attribute(), self.datatype())

    def has_either(self):
        """Two tests that cover a datatype between them."""
        attribute, cut = self.attribute(), CUTS.get(self.kind)
        limits = [{"longest": 2}, {"shortest": 3}] if cut is None else [{"lt": cut}, {"ge": cut}]
        return n.either(*(n.some(attribute, within(self.kind, **each)) for each in limits))

    def axiom(self):
        count = self.random.randint(2, 4)
        return self.pick(
            (3, None, super().axiom),
            (3, None, lambda: n.sub(self.name(), self.has())),
            (3, None, lambda: n.sub(self.has(), self.name())),
            (2, None, lambda: n.sub(self.has_either(), self.name())),
            (0.5, None, lambda: n.sub(self.name(), n.either(self.has(), n.only(self.attribute(), self.datatype())))),
            (1, None, lambda: n.sub(n.both(self.has(), self.has()), self.name())),
            (1.5, None, lambda: n.equivalent(self.name(), n.both(self.name(), self.has()))),
            (1, None, lambda: n.sub(self.name(), n.value(self.attribute(), self.literal()))),
            (1.5, None, lambda: n.sub(self.name(), n.only(self.attribute(), self.datatype()))),
            (0.7, None, lambda: n.sub(self.name(), ex.DataMinCardinality(count, self.attribute(), self.datatype()))),
            (0.5, None, lambda: n.sub(self.name(), ex.DataMaxCardinality(1, self.attribute(), self.interval()))),
            (1.5, None, lambda: ax.FunctionalDataProperty(self.attribute())),
            (0.5, None, lambda: ax.DataPropertyRange(self.attribute(), self.datatype())),
            (0.5, None, lambda: ax.SubDataPropertyOf(n.p, n.q)),
        )

    def witness_axiom(self):
        return self.pick((1, None, super().witness_axiom), (2, None, self.axiom))


@pytest.mark.parametrize("seed", seeds(10))
def test_the_rules_derive_nothing_false_and_miss_nothing_promised(seed):
    case = Facets(Random(seed)).case()
    try:
        check_rules(case.axioms, case.aboxes)
    except UndecidedError:
        pytest.skip("HermiT does not decide this case")


def test_a_repair_gives_owlrl_what_follows_from_facets():
    adult, minor = within("integer", ge=18), within("integer", lt=18)
    axioms = [n.sub(n.A, n.some(n.p, n.xsd("byte"))), n.sub(n.either(n.some(n.p, adult), n.some(n.p, minor)), n.B)]
    assert n.sub(n.A, n.B) in check_repair(axioms, [n.facts("x a A")]).axioms


def test_hermit_does_not_mistake_a_range_in_a_question_for_one_in_the_ontology():
    stated = all_of(within("integer", ge=50), ex.DataComplementOf(one_of(60)))
    asked = all_of(within("integer", le=5), ex.DataComplementOf(one_of(0)))
    assert Theory([n.sub(n.A, n.some(n.q, stated))], Clock(60)).is_satisfiable(n.some(n.p, asked))
