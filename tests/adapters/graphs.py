"""Small graphs for the tests of adapters."""

from rdflib import XSD, Graph, Literal, Namespace

from repairkit.formats.mapping.literals import exact_literals

EX = Namespace("https://example.org/")
LITERALS = [
    Literal("01", datatype=XSD.integer, normalize=False),
    Literal("1.50", datatype=XSD.decimal, normalize=False),
    Literal("s", datatype=XSD.string),
    Literal("é😀\r\n", lang="en-GB"),
    Literal('" } } ; DROP ALL # \\u0022 {graph} {input} \\'),
    Literal("x", datatype=EX.datatype),
]


def graph(turtle=""):
    prefixes = f"@prefix : <{EX}> . @prefix owl: <http://www.w3.org/2002/07/owl#> ."
    with exact_literals():
        return Graph().parse(data=f"{prefixes} @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . {turtle}")


def with_literals():
    made = graph(":p rdfs:subPropertyOf :q .")
    for literal in LITERALS:
        made.add((EX.x, EX.p, literal))
    return made


def values(closure, predicate):
    return {target for _, each, target in closure if each == predicate}
