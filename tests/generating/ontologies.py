"""Random TBoxes and ABoxes. The vocabulary is tiny, so that axioms meet each other."""

from dataclasses import dataclass

from hypothesis import strategies as st
from rdflib import RDF, URIRef

from repairkit.formats.mapping.write_axioms import to_node
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.logic.manchester import Manchester
from tests import notation as n

FEATURES = ("inverse", "counting", "chains", "values", "data", "clashes", "loops", "keys")
NOT_HORN = {"unions": 0.8, "universals": 0.4, "numbers": 0.25, "enumerations": 0.15}


@dataclass
class Case:
    axioms: list
    aboxes: list

    def __repr__(self):
        return "\n".join(map(Manchester(), self.axioms))


class Generator:
    def __init__(self, random, features=None, is_horn=True):
        self.random = random
        odds = {"inverse": 0.6, "counting": 0.5, "chains": 0.4, "clashes": 0.4, "loops": 0.1, "keys": 0.05}
        self.features = features or {feature for feature in FEATURES if random.random() < odds.get(feature, 0.25)}
        while not (is_horn or self.features & NOT_HORN.keys()):
            self.features |= {feature for feature, odd in NOT_HORN.items() if random.random() < odd}
        self.is_horn = is_horn
        self.classes = [n.A, n.B, n.C, n.D, n.E, n.F][: random.randint(3, 6)]
        self.roles = [n.r, n.s, n.t][: random.randint(1 + ("chains" in self.features), 3)]
        # OWL 2 lets only properties that no chain builds be counted. They are listed first.
        self.simple = self.roles[: random.randrange(len(self.roles))] if "chains" in self.features else self.roles
        # HermiT misses facts when a chain builds a property that equals another, or its own inverse.
        self.has_long_chains = random.random() < 0.7
        self.cyclic = self.simple if self.has_long_chains else self.roles

    def case(self, aboxes=4):
        axioms = [self.axiom() for _ in range(self.random.randint(3, 8))]
        axioms += [self.witness_axiom() for _ in range(self.random.choice([0, 2, 4, 6]))]
        axioms += [self.case_axiom() for _ in range(0 if self.is_horn else self.random.randint(1, 4))]
        used = {entity for axiom in axioms for entity in axiom.signature if not entity.is_builtin}
        return Case(list(dict.fromkeys(axioms)), [self.abox(sorted(used)) for _ in range(aboxes)])

    def pick(self, *options):
        """Runs one of the options, each a weight, the feature that it needs, and a function."""
        allowed = [(weight, make) for weight, feature, make in options if not feature or feature in self.features]
        return self.random.choices([make for _, make in allowed], [weight for weight, _ in allowed])[0]()

    def name(self):
        return self.random.choice(self.classes)

    def role(self, roles=None):
        role = self.random.choice(roles or self.roles)
        return n.inv(role) if "inverse" in self.features and self.random.random() < 0.3 else role

    def attribute(self):
        return self.random.choice([n.p, n.q])

    def individual(self):
        return self.random.choice([n.c, n.d])

    def datatype(self):
        return self.random.choice(
            [terms.ANY_LITERAL, *map(n.xsd, ("integer", "decimal", "boolean", "positiveInteger"))]
        )

    def literal(self):
        return self.random.choice([n.integer(-1), n.integer(7), n.integer(7), n.TRUE])

    def left(self, depth):
        return self.pick(
            (8, None, self.name),
            (3 * depth, None, lambda: n.some(self.role(), self.left(depth - 1))),
            (depth, None, lambda: n.some(self.role(), n.THING)),
            (2 * depth, None, lambda: n.both(self.left(depth - 1), self.left(depth - 1))),
            (0.3 * depth, None, lambda: n.either(self.left(depth - 1), self.left(depth - 1))),
            (1, "values", lambda: n.value(self.role(), self.individual())),
            (0.3, "values", lambda: ex.ObjectOneOf(frozenset({self.individual()}))),
            (1.5, "data", lambda: n.some(self.attribute(), self.datatype())),
            (0.7, "data", lambda: n.value(self.attribute(), self.literal())),
            (0.5 * bool(self.simple), "loops", lambda: ex.ObjectHasSelf(self.role(self.simple))),
            (0.5 * depth, "universals", lambda: n.only(self.role(), self.left(depth - 1))),
            (0.3 * depth, "universals", lambda: ex.ObjectComplementOf(self.left(depth - 1))),
            (0.3 * depth * bool(self.simple), "numbers", self.number),
        )

    def right(self, depth):
        counts = bool(self.simple) * depth
        return self.pick(
            (6, None, self.name),
            (4 * depth, None, lambda: n.some(self.role(), self.right(depth - 1))),
            (0.5 * depth, None, lambda: n.some(self.role(), n.THING)),
            (1.5 * depth, None, lambda: n.only(self.role(), self.right(depth - 1))),
            (depth, None, lambda: n.both(self.right(depth - 1), self.right(depth - 1))),
            (counts, "counting", self.at_most_one),
            (0.3 * counts, "counting", lambda: ex.ObjectMinCardinality(2, self.role(self.simple), self.name())),
            (0.5, "clashes", lambda: ex.ObjectComplementOf(self.left(1))),
            (2.5, "values", lambda: n.value(self.role(), self.individual())),
            (0.05, "values", lambda: ex.ObjectOneOf(frozenset({self.individual()}))),
            (1.5, "data", lambda: n.some(self.attribute(), self.datatype())),
            (0.7, "data", lambda: n.value(self.attribute(), self.literal())),
            (0.3, "data", lambda: ex.DataMinCardinality(2, self.attribute(), self.datatype())),
            (0.3, "data", lambda: ex.DataMaxCardinality(1, self.attribute(), self.datatype())),
            (0.5, "data", lambda: n.only(self.attribute(), self.datatype())),
            (1.5 * bool(self.simple), "loops", lambda: ex.ObjectHasSelf(self.role(self.simple))),
            (depth, "unions", lambda: n.either(self.right(depth - 1), self.right(depth - 1))),
            (0.3 * counts, "numbers", self.number),
        )

    def axiom(self):
        simple, complex_ = self.simple, [role for role in self.roles if role not in self.simple]
        counts = bool(simple)
        return self.pick(
            (7, None, lambda: n.sub(self.name(), self.right(2))),
            (4, None, lambda: n.sub(self.left(2), self.name())),
            (2, None, lambda: n.sub(self.left(1), self.right(1))),
            (1.5, None, lambda: n.equivalent(self.name(), n.both(self.name(), n.some(self.role(), self.name())))),
            (0.1, None, lambda: n.sub(n.THING, self.right(1))),
            (1, None, lambda: ax.ObjectPropertyDomain(self.random.choice(self.roles), self.right(1))),
            (1, None, lambda: ax.ObjectPropertyRange(self.random.choice(self.roles), self.name())),
            (2 * (len(self.roles) > 1), None, self.inclusion),
            (0.5 * bool(self.cyclic), "inverse", lambda: ax.SymmetricObjectProperty(self.random.choice(self.cyclic))),
            (2.5 * counts, "counting", lambda: ax.FunctionalObjectProperty(self.random.choice(simple))),
            (counts, "counting", lambda: ax.InverseFunctionalObjectProperty(self.random.choice(simple))),
            (2, "chains", lambda: ax.TransitiveObjectProperty(self.random.choice(complex_))),
            (3, "chains", lambda: self.chain(self.random.choice(complex_))),
            (1.5, "clashes", lambda: n.disjoint(*self.random.sample(self.classes, 2))),
            (0.2 * counts, "clashes", lambda: ax.AsymmetricObjectProperty(self.random.choice(simple))),
            (0.2 * counts, "clashes", lambda: ax.IrreflexiveObjectProperty(self.random.choice(simple))),
            (0.3 * (len(simple) > 1), "clashes", lambda: ax.DisjointObjectProperties(frozenset(simple[:2]))),
            (1, "values", lambda: ax.ClassAssertion(self.right(1), self.individual())),
            (0.3, "values", lambda: ax.DifferentIndividuals(frozenset({n.c, n.d}))),
            (1, "data", lambda: ax.DataPropertyDomain(self.attribute(), self.name())),
            (0.5, "data", lambda: ax.DataPropertyRange(self.attribute(), self.datatype())),
            (0.7, "data", lambda: ax.FunctionalDataProperty(self.attribute())),
            (0.7, "data", lambda: ax.SubDataPropertyOf(n.p, n.q)),
            (0.2, "data", lambda: ax.DisjointDataProperties(frozenset({n.p, n.q}))),
            (1, "loops", lambda: ax.ReflexiveObjectProperty(self.random.choice(self.roles))),
            (2 * counts, "keys", lambda: ax.HasKey(self.name(), frozenset({self.random.choice(simple)}))),
        )

    def witness_axiom(self):
        """An axiom that makes an anonymous individual, or acts on one."""
        counts = bool(self.simple)
        return self.pick(
            (5, None, lambda: n.sub(self.name(), n.some(self.role(), self.name()))),
            (2, None, lambda: n.sub(n.some(self.role(), n.both(self.name(), self.name())), self.name())),
            (1, None, lambda: n.sub(self.name(), n.only(self.role(), self.name()))),
            (len(self.roles) > 1, None, self.inclusion),
            (3 * counts, "counting", lambda: n.sub(self.name(), self.at_most_one())),
            (2, "values", lambda: n.sub(self.name(), n.value(self.role(), self.individual()))),
        )

    def case_axiom(self):
        """An axiom that is not Horn, or one that settles a case split."""
        counts = bool(self.simple)
        return self.pick(
            (5, "unions", lambda: n.sub(self.name(), self.union())),
            (1, "unions", lambda: n.equivalent(self.name(), self.union())),
            (1, "unions", lambda: ax.DisjointUnion(self.name(), frozenset(self.random.sample(self.classes, 2)))),
            (1, "unions", lambda: ax.ObjectPropertyDomain(self.random.choice(self.roles), self.union())),
            (1, "unions", lambda: ax.ObjectPropertyRange(self.random.choice(self.roles), self.union())),
            (1, "unions", lambda: n.sub(self.name(), n.some(self.role(), self.union()))),
            (2, "unions", lambda: n.sub(self.left(1), n.either(self.right(1), self.right(1)))),
            (2, None, lambda: n.disjoint(*self.random.sample(self.classes, 2))),
            (3, "universals", lambda: self.definition(n.only(self.role(), self.left(1)))),
            (2, "universals", lambda: self.definition(ex.ObjectComplementOf(self.left(1)))),
            (3 * counts, "numbers", lambda: self.definition(self.number())),
            (2 * counts, "numbers", lambda: n.sub(self.name(), self.number())),
            (2, "enumerations", lambda: n.equivalent(self.name(), ex.ObjectOneOf(frozenset({n.c, n.d})))),
            (2, "enumerations", lambda: n.sub(self.name(), n.only(self.role(), ex.ObjectOneOf(frozenset({n.c, n.d}))))),
            (2, "enumerations", lambda: ax.ClassAssertion(self.name(), self.individual())),
        )

    def union(self):
        return n.either(*self.random.sample(self.classes, self.random.choice([2, 2, 3])))

    def definition(self, expression):
        return self.random.choice([n.equivalent, n.sub])(n.both(self.left(0), expression), self.name())

    def number(self):
        if "data" in self.features and self.random.random() < 0.3:
            kind = self.random.choice([ex.DataMinCardinality, ex.DataMaxCardinality])
            return kind(self.random.randint(1, 2), self.attribute(), self.datatype())
        kind = self.random.choice([ex.ObjectMinCardinality, ex.ObjectMaxCardinality, ex.ObjectExactCardinality])
        return kind(self.random.randint(1, 2), self.role(self.simple), self.random.choice([n.THING, self.left(1)]))

    def at_most_one(self):
        return ex.ObjectMaxCardinality(
            1, self.role(self.simple), self.random.choice([n.THING, self.name(), self.left(1)])
        )

    def inclusion(self):
        low, high = sorted(self.random.sample(range(len(self.roles)), 2))
        if self.roles[high] in self.simple and self.random.random() < 0.3:
            low, high = high, low
        return n.chain(self.role([self.roles[low]]), self.roles[high])

    def chain(self, whole):
        lower = self.roles[: self.roles.index(whole)]
        if not (lower and self.has_long_chains):
            return ax.TransitiveObjectProperty(whole)
        one, other = self.role(lower), self.role(lower)
        return n.chain(
            *self.random.choice([(one, other), (one, other), (whole, one), (one, whole), (one, other, one)]), whole
        )

    def abox(self, vocabulary):
        own = [URIRef(n.BASE + name) for name in "xyz"]
        individuals = [*own, *own, *(to_node(each) for each in vocabulary if isinstance(each, terms.NamedIndividual))]
        predicates = [each for each in vocabulary if isinstance(each, terms.Term)]
        found = []
        for term in self.random.choices(predicates, k=self.random.randint(1, 6)) if predicates else ():
            subject, target = self.random.choice(individuals), self.random.choice(individuals)
            if isinstance(term, terms.Class):
                found.append((subject, RDF.type, to_node(term)))
            else:
                is_data = isinstance(term, terms.DataProperty)
                found.append((subject, to_node(term), to_node(self.literal()) if is_data else target))
        return found


def cases(**options):
    return st.randoms(use_true_random=True).map(lambda random: Generator(random, **options).case())
