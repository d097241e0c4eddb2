"""Regenerates the table of facts recovered in docs/measurements.md.

    python benchmarks/recovery.py FOLDER [NAME...]

FOLDER has been filled by corpora/fetch.py. With names, only their rows are measured again.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from random import Random

import public
from rdflib import RDF, Graph, URIRef
from tables import DOCS, write_table

import repairkit
from repairkit.formats.loading.ontology import read_ontology
from repairkit.formats.mapping.vocabulary import Triple
from repairkit.formats.mapping.write_axioms import write_axioms
from repairkit.formats.syntax.serialising import to_graph
from repairkit.logic import axioms as ax
from repairkit.logic.terms import Class, NamedIndividual, ObjectProperty
from repairkit.oracle.hermit import Clock, ModelFinder
from repairkit.probing.runner import running

PAGE = DOCS / "measurements.md"
HEAD = "| Ontology | Reasoner | Missed | With the repair | And with `--rules` |"
REASONERS = "owlrl", "reasonable"
NAMES = "lubm", "uobm", "galen-module", "npd", "gist", "bfo-2020", "dul", "pizza"
SETS = 150


def drawn(axioms: tuple[ax.Axiom, ...]) -> Iterator[list[ax.Axiom]]:
    """Each set has a few facts about three individuals, in the terms of two axioms that share one."""
    dice, schema = Random(0), [each for each in axioms if not isinstance(each, ax.Assertion | ax.DisjointClasses)]
    for number in range(SETS):
        first = dice.choice(schema)
        second = dice.choice([each for each in schema if each.signature & first.signature] or [first])
        own = sorted(each for each in first.signature | second.signature if not each.is_builtin)
        hub, *others = (NamedIndividual(f"https://example.org/data#{name}{number}") for name in "xyz")
        facts: list[ax.Axiom] = []
        for term in dice.sample(own, min(len(own), dice.randint(1, 3))):
            if isinstance(term, Class):
                facts.append(ax.ClassAssertion(term, dice.choice([hub, hub, *others])))
            elif isinstance(term, ObjectProperty):
                facts.append(ax.ObjectPropertyAssertion(term, *dice.sample([hub, dice.choice(others)], 2)))
        yield facts


@cache
def case(path: Path) -> tuple[set[Triple], set[Triple]]:
    """Consistent facts, and those that HermiT derives from them about their individuals."""
    axioms = read_ontology(path).axioms
    sets = (each for each in drawn(axioms) if ModelFinder([*axioms, *each], (), Clock(20)).find() not in (None, False))
    facts = set(write_axioms([fact for each in sets for fact in each]))
    result, people = repairkit.verify(path, to_graph(facts), "rdf"), {fact[0] for fact in facts}
    if not result.is_consistent:
        raise SystemExit(f"The sets of facts for {path} are not consistent together.")
    return facts, {each for each in result.missed if each[0] in people and isinstance(each[2], URIRef)}


def closure(reasoner: str, triples: Iterable[Triple], update: str = "") -> set[Triple]:
    """Runs the reasoner and the rules in turn, until the rules add nothing."""
    graph = Graph()
    graph += triples
    while True:
        derived = Graph()
        with running(reasoner) as runner:
            derived += (each for each in runner.run(graph).triples if isinstance(each[0], URIRef))
        known = set(derived)
        if update:
            derived.update(update)
        if not (more := set(derived) - known):
            return known
        graph += more


def row(name: str, path: Path, reasoner: str) -> list[object]:
    (facts, entailed), repair = case(path), repairkit.repair(path, reasoner)
    given = [*repair.ontology.logical_triples, *facts]
    before, after = (entailed - closure(reasoner, [*given, *added]) for added in ((), repair.graph))
    last = after and entailed - closure(reasoner, [*given, *repair.graph], repairkit.rule_file(repair, ".ru").text)
    if outside := {str(o if p == RDF.type else p) for _, p, o in after}.difference(repair.at_risk):
        raise SystemExit(f"{name} loses facts of guaranteed terms: {sorted(outside)}")
    misses = (f"{len(each)} ({sum(fact[1] == RDF.type for fact in each)})" for each in (before, after, last))
    return [name, reasoner, *misses]


def main() -> None:
    files, names = public.files(Path(sys.argv[1])), sys.argv[2:]
    order = [(name, reasoner) for name in NAMES for reasoner in REASONERS]
    rows = (row(name, files[name], reasoner) for name, reasoner in order if not names or name in names)
    write_table(PAGE, HEAD, rows, order)


if __name__ == "__main__":
    main()
