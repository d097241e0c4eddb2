"""Ontologies from outside the project, with what HermiT entails from recorded data."""

import csv
import gzip
import json
from pathlib import Path

import pytest
from rdflib import RDF, URIRef

import repairkit
from tests.judging.claims import closure

INDEX = Path(__file__).parents[3] / "shared" / "cases" / "traps" / "index.tsv"
TRAPS = list(csv.DictReader(INDEX.read_text().splitlines(), delimiter="\t")) if INDEX.exists() else [{"name": "absent"}]


def check(result, recorded):
    cases = json.loads(gzip.decompress(recorded.read_bytes()))
    loaded = [*result.ontology.logical_triples, *result.graph]

    def triples(rows):
        return {tuple(map(URIRef, row)) for row in rows}

    missed = triples(cases["entailed"]) - closure([*loaded, *triples(cases["facts"])])
    assert {str(o if p == RDF.type else p) for _, p, o in missed} <= set(result.at_risk)
    if result.clashes_complete:
        assert all(closure([*loaded, *triples(rows)]) is None for rows in cases["inconsistent"])


@pytest.mark.parametrize("trap", TRAPS, ids=lambda trap: trap["name"])
def test_a_trap_gets_its_verdict_and_owns_up_to_all_that_it_misses(shared, trap):
    result = repairkit.repair(INDEX.with_name(trap["name"] + ".ttl"))
    check(result, INDEX.with_name(trap["name"] + ".json.gz"))
    assert result.verdict == trap["verdict"].replace("no-miss", "complete")
    if trap["verdict"] == "complete":
        assert len(result.axioms) <= 1.5 * int(trap["most_axioms"]) + 1


def test_lubm_is_complete_with_at_most_three_axioms(shared):
    result = repairkit.repair(shared / "ontologies" / "lubm" / "univ-bench.owl")
    assert result.verdict == "complete" and len(result.axioms) <= 3
    check(result, shared / "cases" / "real" / "lubm.json.gz")
