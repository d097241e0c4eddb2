"""Random ontologies with what published vocabularies have, and OWL 2 DL forbids or rule reasoners cannot follow."""

from rdflib import OWL, RDF, RDFS, XSD, BNode, Graph, Literal, URIRef

from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from tests import notation as n
from tests.generating.ontologies import FEATURES, Case, Generator
from tests.logic.facets import typed

ODDITIES = ("named witnesses", "counted paths", "dates", "special", "blanks", "swrl", "equalities")
DATES = [typed(f"2020-01-0{day}", "date") for day in (1, 2)]
BLANK = terms.AnonymousIndividual("someone")


class Gaps(Generator):
    """Axioms that leave a gap, among ordinary ones that the gap may or may not reach."""

    def __init__(self, random, is_horn=True):
        odds = {"inverse": 0.6, "counting": 0.7, "values": 0.4, "chains": 0.3, "clashes": 0.25}
        features = {each for each in FEATURES if random.random() < odds.get(each, 0.15)}
        features |= {*random.sample(ODDITIES, random.choice([1, 1, 2]))}
        features |= {"data"} if "dates" in features else set()
        features |= {"counting", random.choice(["chains", "loops", "values"])} if "counted paths" in features else set()
        super().__init__(random, features, is_horn)
        self.classes = n.names(terms.Class, "A B C D E F G H")[: random.randint(4, 8)]
        self.simple = self.roles if "counted paths" in features else self.simple

    def case(self, aboxes=8):
        axioms = [self.axiom() for _ in range(self.random.randint(2, 5))]
        axioms += [self.witness_axiom() for _ in range(self.random.randint(1, 5))]
        axioms += [self.case_axiom() for _ in range(0 if self.is_horn else self.random.randint(1, 2))]
        axioms += [self.oddity() for _ in range(self.random.randint(1, 4))]
        used = {each for axiom in axioms for each in axiom.signature if not each.is_builtin}
        return Case(list(dict.fromkeys(axioms)), [self.abox(sorted(used)) for _ in range(aboxes)])

    def axiom(self):
        simple, self.simple = self.simple, self.simple[: len(self.roles) - ("chains" in self.features)]
        try:
            return super().axiom()
        finally:
            self.simple = simple

    def datatype(self):
        return n.xsd("date") if "dates" in self.features and self.random.random() < 0.6 else super().datatype()

    def abox(self, vocabulary):
        def dated(node):
            is_date = isinstance(node, Literal) and "dates" in self.features and self.random.random() < 0.6
            return Literal(self.random.choice(DATES).lexical, datatype=XSD.date) if is_date else node

        return [(s, p, dated(o)) for s, p, o in super().abox(vocabulary)]

    def one_of(self, *members):
        return ex.ObjectOneOf(frozenset(members or self.random.sample([n.c, n.d], self.random.choice([1, 1, 2]))))

    def oddity(self):
        choice, name, role = self.random.choice, self.name, self.role
        special = choice([terms.TOP_OBJECT_PROPERTY, terms.BOTTOM_OBJECT_PROPERTY])
        counting = choice([ex.DataMinCardinality, ex.DataMaxCardinality, ex.DataExactCardinality])
        return self.pick(
            (3, "named witnesses", lambda: choice([n.sub, n.equivalent])(name(), self.one_of())),
            (1, "named witnesses", lambda: n.sub(name(), choice([n.some, n.only])(role(), self.one_of()))),
            (2, "named witnesses", lambda: n.sub(name(), n.some(role(), n.both(name(), self.one_of())))),
            (0.5, "named witnesses", lambda: n.sub(name(), ex.ObjectMinCardinality(2, role(), name()))),
            (2, "counted paths", lambda: ax.FunctionalObjectProperty(role())),
            (2, "counted paths", lambda: n.sub(name(), self.at_most_one())),
            (2, "counted paths", self.path),
            (0.5, "counted paths", lambda: ax.HasKey(name(), frozenset({role()}))),
            (4, "dates", lambda: n.sub(name(), counting(choice([1, 1, 2]), self.attribute(), self.datatype()))),
            (1, "dates", lambda: ax.SubDataPropertyOf(n.p, n.q)),
            (1, "dates", lambda: n.sub(n.some(self.attribute(), self.datatype()), name())),
            (2, "special", lambda: n.sub(name(), choice([n.some, n.only])(special, self.right(1)))),
            (2, "special", lambda: n.sub(choice([n.some, n.only])(special, name()), self.right(1))),
            (1, "special", lambda: n.sub(name(), ex.ObjectMaxCardinality(1, special, name()))),
            (1, "special", lambda: n.chain(*self.random.sample([special, choice(self.roles)], 2))),
            (0.5, "special", lambda: ax.ObjectPropertyDomain(special, name())),
            (2, "blanks", lambda: ax.ClassAssertion(self.right(2), BLANK)),
            (2, "blanks", lambda: n.sub(name(), n.value(role(), BLANK))),
            (1, "blanks", lambda: n.sub(*self.random.sample([name(), self.one_of(BLANK)], 2))),
            (1, "blanks", lambda: n.sub(n.value(role(), BLANK), name())),
            (6, "swrl", self.rule),
            (1, "equalities", lambda: ax.SameIndividual(frozenset({n.c, n.d}))),
            (
                2,
                "equalities",
                lambda: ax.ObjectPropertyAssertion(choice(self.roles), self.individual(), self.individual()),
            ),
            (1, "equalities", lambda: ax.ClassAssertion(name(), self.individual())),
            (2, "equalities", lambda: ax.FunctionalObjectProperty(role())),
            (1, "equalities", lambda: ax.HasKey(choice([n.THING, n.only(role(), name())]), frozenset({role()}))),
        )

    def path(self):
        return self.pick(
            (1, None, lambda: n.chain(self.role(), self.role(), self.random.choice(self.roles))),
            (1, None, lambda: ax.TransitiveObjectProperty(self.random.choice(self.roles))),
            (1, None, lambda: n.sub(self.name(), ex.ObjectHasSelf(self.role()))),
            (1, None, lambda: n.sub(self.name(), n.value(self.role(), self.individual()))),
        )

    def rule(self):
        body = [self.atom([n.x, n.y, n.z], is_head=False) for _ in range(self.random.randint(1, 3))]
        bound = [each for each in (n.x, n.y, n.z) if any(each in atom.arguments for atom in body)]
        head = [self.atom(bound or [n.c], is_head=True) for _ in range(self.random.choice([0, 1, 1, 1, 1, 1, 2]))]
        if any(n.v in atom.arguments for atom in head) and not any(n.v in atom.arguments for atom in body):
            body.append(n.atom(self.attribute(), n.x, n.v))
        return n.rule(body, head)

    def atom(self, variables, is_head):
        one, other = (self.random.choice([*variables * 4, n.c]) for _ in range(2))
        return self.pick(
            (5, None, lambda: n.atom(self.name(), one)),
            (6, None, lambda: n.atom(self.random.choice(self.roles), one, other)),
            (0.7, None, lambda: n.atom(self.right(1) if is_head else self.left(1), one)),
            (1, None, lambda: n.atom(self.random.choice([terms.SAME_AS, terms.DIFFERENT_FROM]), one, other)),
            (2, "data", lambda: n.atom(self.attribute(), one, self.random.choice([n.v, n.v, self.literal()]))),
        )


class Vocabularies:
    """Triples that only the RDF-based semantics can read. Each has an OWL 2 RL rule, or no force at all."""

    def __init__(self, random):
        self.random, self.graph = random, Graph()
        self.classes = [URIRef(n.BASE + each) for each in "ABCDE"]
        reserved = [RDFS.member, RDF.value, RDFS.label, RDF.subject, RDFS.seeAlso]
        self.properties = [*(URIRef(n.BASE + each) for each in "rst"), *random.sample(reserved, random.randrange(2))]
        for each in self.properties[:3]:
            kinds = [OWL.ObjectProperty, OWL.DatatypeProperty, RDF.Property]
            self.graph += [(each, RDF.type, kind) for kind in random.sample(kinds, random.choice([0, 1, 1, 2]))]
        self.graph += [(each, RDF.type, OWL.Class) for each in self.classes]
        for _ in range(random.randint(4, 9)):
            self.graph.add(self.statement())

    def name(self):
        return self.random.choice(self.classes)

    def property(self):
        return self.random.choice(self.properties)

    def node(self, *pairs):
        node = BNode(f"n{len(self.graph)}")
        self.graph += [(node, *pair) for pair in ((RDF.type, OWL.Restriction), *pairs)]
        return node

    def restriction(self, *pairs):
        return self.node((OWL.onProperty, self.property()), *pairs)

    def value(self):
        return self.random.choice([Literal("a"), Literal("b"), URIRef(n.BASE + "c"), self.name()])

    def statement(self):
        choice, name, role, restriction = self.random.choice, self.name, self.property, self.restriction
        characteristics = [OWL.InverseFunctionalProperty, OWL.SymmetricProperty, OWL.TransitiveProperty]
        options = [
            (4, lambda: (name(), RDFS.subClassOf, name())),
            (3, lambda: (role(), RDFS.domain, choice([name(), name(), RDFS.Resource]))),
            (3, lambda: (role(), RDFS.range, choice([name(), name(), RDFS.Literal, RDFS.Resource]))),
            (4, lambda: (role(), choice([RDFS.subPropertyOf, RDFS.subPropertyOf, OWL.equivalentProperty]), role())),
            (1, lambda: (role(), OWL.inverseOf, role())),
            (2, lambda: (role(), RDF.type, choice(characteristics))),
            (2, lambda: (name(), RDFS.subClassOf, restriction((OWL.allValuesFrom, name())))),
            (2, lambda: (restriction((OWL.someValuesFrom, choice([name(), OWL.Thing]))), RDFS.subClassOf, name())),
            (2, lambda: (name(), OWL.equivalentClass, restriction((OWL.hasValue, self.value())))),
            (
                1.5,
                lambda: (choice(self.properties[:3]), RDFS.subPropertyOf, choice([RDF.type] * 2 + [RDFS.subClassOf])),
            ),
            (1, lambda: (choice([URIRef(n.BASE + "c"), name()]), role(), self.value())),
            (1, lambda: (name(), choice([RDFS.subClassOf, OWL.equivalentClass]), restriction())),
            (0.5, lambda: (name(), RDFS.subClassOf, self.node((OWL.allValuesFrom, name())))),
            (0.5, lambda: (name(), URIRef(terms.OWL + "subClassOf"), name())),
            (0.5, lambda: (URIRef(n.BASE + "c"), RDF.type, URIRef(terms.OWL + "Individual"))),
        ]
        return self.random.choices([make for _, make in options], [weight for weight, _ in options])[0]()

    def data(self, can_have):
        """`can_have` says whether the ontology lets a property have a value of some kind."""
        names, found = [URIRef(n.BASE + each) for each in "xyz"], []
        for _ in range(self.random.randint(1, 5)):
            subject, role, value = (
                self.random.choice(names),
                self.property(),
                self.random.choice([*names, self.value()]),
            )
            is_typing = self.random.random() < 0.3 or not can_have(role, value)
            found.append((subject, RDF.type, self.name()) if is_typing else (subject, role, value))
        return found
