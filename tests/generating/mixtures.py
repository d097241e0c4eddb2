"""Random ontologies and data with what HermiT cannot judge, or what tidy files avoid.

That is floats beside other datatypes, each value in several spellings, keys, undeclared terms and blank nodes.
"""

from dataclasses import dataclass

from rdflib import BNode, Literal, URIRef

from repairkit.formats.mapping.literals import from_rdflib
from repairkit.formats.mapping.write_axioms import to_node
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from tests import notation as n
from tests.generating.ontologies import FEATURES, Case, Generator
from tests.judging.values import denoted, holds
from tests.logic.facets import all_of, any_of, one_of, typed, within

ORDERED = {
    "integer": [n.integer(each) for each in (-1, 0, 1, 2, 3, 5, 200)],
    "int": [typed(str(each), "int") for each in (0, 1, 2, 3)],
    "decimal": [typed(each, "decimal") for each in ("0.0", "0.5", "1.0", "2.5")],
    "float": [typed(each, "float") for each in ("-1.0", "0.0", "0.5", "1.0", "2.5")],
    "double": [typed(each, "double") for each in ("-1.0", "0.0", "1.0", "2.0", "2.5")],
    "dateTime": [typed(f"2020-01-{day}T12:00:00+00:00", "dateTime") for day in ("01", "05", "09")],
}
VALUES = {
    **ORDERED,
    "string": [terms.Literal("a"), terms.Literal("ab"), typed("ab", "string"), typed("abcd", "string")],
    "boolean": [n.TRUE, typed("false", "boolean")],
}
UNBOUNDING = {
    "dateTime": [typed("2020-01-05T12:00:00.123456+00:00", "dateTime"), typed("2020-01-05T20:00:00", "dateTime")],
    "string": [terms.Literal("ab", None, "en")],
    "double": [typed("-0.0", "double")],
}
"""Values that no facet is drawn with."""
BLANKS = [terms.AnonymousIndividual(each) for each in ("editor", "author")]


@dataclass(repr=False)
class Mixed(Case):
    undeclared: tuple = ()


class Mixtures(Generator):
    def __init__(self, random, is_horn=True):
        odds = {"data": 0.85, "keys": 0.3, "inverse": 0.4, "counting": 0.4, "clashes": 0.4, "loops": 0.05}
        features = {each for each in FEATURES if random.random() < odds.get(each, 0.2)}
        super().__init__(random, features | ({"blanks"} if random.random() < 0.4 else {"named"}), is_horn)
        self.kinds = [random.choice(["float", "double", "int", "string"]), *random.sample(list(VALUES), 2)]

    def case(self, aboxes=4):
        case = super().case(aboxes)
        signature = sorted({each for axiom in case.axioms for each in axiom.signature})
        share = self.random.choice([0, 0, 0.5, 1])
        undeclared = tuple(each for each in signature if self.random.random() < share)
        return Mixed(case.axioms, [self.disguised(each, case.axioms) for each in case.aboxes], undeclared)

    def disguised(self, abox, axioms):
        """With a blank node for an individual, and each value in one of the spellings that a verdict covers."""
        blanks = {URIRef(n.BASE + each): BNode(each) for each in "xy" if self.random.random() < 0.3}
        return [
            (blanks.get(s, s), p, self.respelt(o, p, axioms) if isinstance(o, Literal) else blanks.get(o, o))
            for s, p, o in abox
        ]

    def respelt(self, node, predicate, axioms):
        attribute = terms.DataProperty(str(predicate))
        space, content = value = denoted(from_rdflib(node))
        if space == "string":
            return to_node(self.random.choice([terms.Literal(content), typed(content, "string")]))
        if space != "decimal" or content.denominator > 1:
            return node
        parts = (part for axiom in axioms for part in axiom.walk())
        own = (each for part in parts if getattr(part, "property", None) == attribute for each in part.parts)
        ranges = (part for each in own if isinstance(each, terms.DataRange) for part in each.walk())
        named = {each for each in ranges if isinstance(each, terms.Datatype) and holds(each, value)}
        datatype = self.random.choice(sorted({n.xsd("integer"), *named} - {terms.ANY_LITERAL}))
        point = ".0" * (datatype == n.xsd("decimal") and self.random.random() < 0.5)
        return to_node(terms.Literal(f"{content}{point}", datatype.iri))

    def attribute(self):
        return self.random.choice([n.p, n.p, n.q])

    def literal(self):
        kind = self.random.choice(self.kinds)
        return self.random.choice([*VALUES[kind], *VALUES[kind], *UNBOUNDING.get(kind, ())])

    def interval(self):
        choice, kind = self.random.choice, self.random.choice(self.kinds)
        if kind == "boolean":
            return n.xsd(kind)
        if kind == "string":
            limits = dict(zip(["shortest", "longest"], sorted([choice(range(4)), choice(range(4))]), strict=True))
        else:
            ends = sorted(self.random.choices(ORDERED[kind], k=2), key=ORDERED[kind].index)
            limits = dict(zip([choice(["ge", "ge", "gt"]), choice(["le", "le", "lt"])], ends, strict=True))
        return within(kind, **{name: limits[name] for name in self.random.sample(sorted(limits), choice([1, 2, 2]))})

    def datatype(self):
        return self.pick(
            (7, None, lambda: n.xsd(self.random.choice(self.kinds))),
            (1, None, lambda: n.xsd(self.random.choice(["byte", "nonNegativeInteger", "decimal"]))),
            (4, None, self.interval),
            (1, None, lambda: terms.ANY_LITERAL),
            (1, None, lambda: one_of(self.literal(), self.literal())),
            (0.7, None, lambda: any_of(self.interval(), one_of(self.literal()))),
            (0.5, None, lambda: all_of(self.interval(), ex.DataComplementOf(one_of(self.literal())))),
            (0.7, None, lambda: ex.DataComplementOf(self.datatype())),
        )

    def has(self):
        return n.some(self.attribute(), self.datatype())

    def key(self):
        offered = [*self.simple, *([n.p, n.q] if "data" in self.features else [])] or [n.p]
        return ax.HasKey(self.name(), frozenset(self.random.choices(offered, k=self.random.choice([1, 2]))))

    def blank_fact(self):
        ends = [self.random.choice(BLANKS), self.random.choice([*BLANKS, n.c])]
        return self.pick(
            (2, None, lambda: ax.ClassAssertion(self.name(), ends[0])),
            (2, None, lambda: ax.ObjectPropertyAssertion(self.random.choice(self.roles), *self.random.sample(ends, 2))),
            (1, "data", lambda: ax.DataPropertyAssertion(self.attribute(), ends[0], self.literal())),
        )

    def axiom(self):
        counting = self.random.choice([ex.DataMinCardinality, ex.DataMaxCardinality, ex.DataExactCardinality])
        return self.pick(
            (10, None, super().axiom),
            (2, "data", lambda: n.sub(self.name(), self.has())),
            (2, "data", lambda: n.equivalent(self.name(), self.has())),
            (1.5, "data", lambda: n.sub(self.name(), n.value(self.attribute(), self.literal()))),
            (1, "data", lambda: n.equivalent(self.name(), n.value(self.attribute(), self.literal()))),
            (1, "data", lambda: n.sub(self.name(), n.only(self.attribute(), self.datatype()))),
            (1, "data", lambda: n.sub(self.name(), counting(1, self.attribute()))),
            (0.5, "data", lambda: n.sub(self.name(), ex.DataMinCardinality(2, self.attribute(), self.datatype()))),
            (1, "data", lambda: ax.DataPropertyRange(self.attribute(), self.datatype())),
            (3, "keys", self.key),
            (3, "blanks", self.blank_fact),
        )

    def case_axiom(self):
        return self.pick(
            (4, None, super().case_axiom),
            (1, "data", lambda: n.sub(self.name(), n.either(self.has(), self.has()))),
            (0.5, "data", lambda: self.definition(n.only(self.attribute(), self.datatype()))),
        )
