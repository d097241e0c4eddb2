"""forget, in the scenarios of section 6 of Baader, Koopmann, Kriegel and Nuradiansyah, on each ontology's EL part."""

from __future__ import annotations

import time
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import Any

from public import campus
from rdflib import RDF, Graph, URIRef

from repairkit.abox.engine.knowledge import Knowledge
from repairkit.abox.forgetting.job import Forgetter
from repairkit.abox.forgetting.saturation import DataSaturation
from repairkit.errors import LimitError
from repairkit.formats.loading.assertions import read_assertions
from repairkit.formats.loading.ontology import read_ontology
from repairkit.formats.mapping.write_axioms import declarations, write_axioms
from repairkit.formats.syntax.serialising import to_graph
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.logic.el import el_inclusions, property_inclusions
from repairkit.oracle.hermit import Clock

HEAD = "| Ontology | Facts | Scenario | Loading | Requests | Finished | Mean | Worst | Most new facts | MB |"
REQUESTS, FACTS = 8, 100_000


def cases(files: dict[str, Path], is_large: bool) -> Iterator[tuple[Any, ...]]:
    for name in ("lubm", "galen-module", "so"):
        yield from ((row, name, files[name], scenario) for scenario in ("S1", "S2"))


def row(folder: Path, name: str, path: Path, scenario: str) -> list[object]:
    """Every other request is under CQ, if the ontology allows that."""
    source, dice = read_ontology(path).axioms, Random(0)
    axioms = [*(ax.SubClassOf(*each) for each in el_inclusions(source))]
    axioms += [ax.SubObjectPropertyOf(*each) for each in property_inclusions(source)]  # type: ignore[arg-type]
    ontology, data = to_graph(write_axioms([*axioms, *declarations(axioms)])), folder / "data.nt"
    signature = sorted(set().union(*(axiom.signature for axiom in axioms)) - {terms.THING})
    if name == "lubm":
        campus.write(data, FACTS, vocabulary=signature[0].iri.partition("#")[0] + "#")
    else:
        _random_data(signature, dice).serialize(data, "nt", encoding="utf-8")
    start = time.monotonic()
    knowledge = Knowledge(read_assertions(ontology, data))
    loading, saturation = time.monotonic() - start, DataSaturation(knowledge, ())
    everyone, is_restricted = sorted(knowledge.facts.individuals), not saturation.cycle()
    held = [n for n, each in sorted(saturation.meanings.items(), key=lambda pair: pair[1]) if each != terms.THING]
    held = [n for n in held if not knowledge.facts.individuals.isdisjoint(saturation.model.sets[n])]
    times, added = [], []
    for number in range(REQUESTS):
        concept = dice.choice([n for n in held if scenario == "S2" or _is_complex(saturation.meanings[n])])
        members = sorted(knowledge.facts.individuals & saturation.model.sets[concept])
        nodes = [dice.choice(members)] if scenario == "S1" else dice.sample(everyone, len(everyone) // 10)
        people = (terms.NamedIndividual(str(knowledge.facts.table.nodes[node])) for node in nodes)
        request, start = [ax.ClassAssertion(saturation.meanings[concept], each) for each in people], time.monotonic()
        try:
            result = Forgetter(knowledge, request, (), "cq" if number % 2 and is_restricted else "iq", Clock(60)).run(
                None, None
            )
            added.append(len(result.repairs[0].added))
        except LimitError:
            pass
        times.append(time.monotonic() - start)
    seconds = f"{sum(times) / len(times):.1f}", f"{max(times):.1f}"
    label = f"{scenario}, IQ{' and CQ' * is_restricted}"
    return [name, f"{FACTS:,}", label, f"{loading:.1f}", REQUESTS, len(added), *seconds, f"{max(added):,}"]


def _is_complex(concept: terms.ClassExpression) -> bool:
    return not isinstance(concept, terms.Class) and not (
        isinstance(concept, ex.ObjectSomeValuesFrom) and concept.filler == terms.THING
    )


def _random_data(signature: list[terms.Entity], dice: Random) -> Graph:
    """Each individual has one class, and one edge to another in its group of 20."""
    classes, roles = (
        [URIRef(e.iri) for e in signature if isinstance(e, kind)] for kind in (terms.Class, terms.ObjectProperty)
    )
    graph, people = Graph(), [URIRef(f"{campus.DATA}i{number}") for number in range(FACTS // 2)]
    for place, each in enumerate(people):
        other = people[place - place % 20 + dice.randrange(20)]
        graph.add((each, RDF.type, dice.choice(classes))).add((each, dice.choice(roles), other))
    return graph
