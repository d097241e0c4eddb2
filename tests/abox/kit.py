"""Short ways to write queries and data, and HermiT as the judge of a query."""

import tempfile
from itertools import product
from pathlib import Path

from rdflib import RDF, Graph, URIRef

from repairkit.formats.syntax.serialising import to_graph
from tests import notation as n

_FOLDER = tempfile.TemporaryDirectory()


def sparql(text, name="query.rq", folder=None):
    path = Path(folder or tempfile.mkdtemp(dir=_FOLDER.name)) / name
    prefixes = n.PREFIXES.replace("@prefix", "PREFIX").replace(" .\n", "\n")
    path.write_text(prefixes + text)
    return path


def turtle(text):
    return Graph().parse(data=n.PREFIXES + text, format="turtle")


def data(text):
    return to_graph(n.facts(text) if text else [])


def short(triples):
    """As `notation.facts` reads them."""
    words = (" ".join("a" if node == RDF.type else str(node).removeprefix(n.BASE) for node in each) for each in triples)
    return ", ".join(sorted(words))


def rows(answers):
    return [" ".join(str(node).removeprefix(n.BASE) for node in row) for row in answers.rows]


def all_facts(individuals, terms):
    people = [URIRef(n.BASE + name) for name in individuals]
    typings = [(one, RDF.type, URIRef(term.iri)) for term in terms if type(term) is n.terms.Class for one in people]
    roles = [URIRef(term.iri) for term in terms if type(term) is n.terms.ObjectProperty]
    return [*typings, *product(people, roles, people)]


def tree(random, classes, roles, depth=2):
    parts = random.sample(classes, random.randint(0 if depth else 1, 1))
    branches = random.randint(0 if parts else 1, 2) if depth else 0
    parts += [
        n.some(random.choice(roles), tree(random, classes, roles, random.randrange(depth))) for _ in range(branches)
    ]
    return n.both(*parts)


def as_pattern(expression, term):
    """The triple patterns that say that a term is in a class of `tree`."""
    found = []
    for number, part in enumerate(n.ex.conjuncts(expression)):
        if isinstance(part, n.terms.Class):
            found.append(f"{term} a <{part.iri}> .")
        else:
            other, role = f"?v{term.strip('?:')}_{number}", n.terms.named(part.property)
            found += [
                f"{term} {'' if role == part.property else '^'}<{role.iri}> {other} .",
                as_pattern(part.filler, other),
            ]
    return " ".join(found)


def el_axioms(random, classes, roles, count):
    axioms = [n.sub(tree(random, classes, roles, 1), tree(random, classes, roles, 1)) for _ in range(count)]
    return [*axioms, *(n.chain(*random.sample(roles, 2)) for _ in range(random.randrange(2) * (len(roles) > 1)))]


def declared(axioms, terms):
    return n.graph(*axioms, *map(n.ax.Declaration, terms))
