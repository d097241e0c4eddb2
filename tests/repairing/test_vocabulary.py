"""`repair --data`: a repair for all data with the terms of some."""

import gzip
import json

import pytest
from rdflib import Graph
from typer.testing import CliRunner

import repairkit
from repairkit.cli.app import app
from repairkit.formats.loading.vocabulary import vocabulary_of
from repairkit.logic.axioms import ClassAssertion, ObjectPropertyDomain
from repairkit_adapters.owlrl import OwlRl
from tests import notation as n
from tests.judging.claims import closure
from tests.notation import BASE, A, B, C, D, E, F, both, either, facts, graph, iris, r, s, some, sub, t

TWO_PARTS = sub(A, some(r, B)), ObjectPropertyDomain(r, C), sub(D, some(s, B)), ObjectPropertyDomain(s, E)
FLEET = sub(F, either(A, B)), sub(both(A, some(t, B)), D), sub(some(s, D), E)


def data(text):
    found = Graph()
    found += facts(text)
    return found


def test_a_rule_that_no_such_data_fires_is_left_out():
    ontology = graph(*TWO_PARTS)
    result = repairkit.repair(ontology, OwlRl(), data=data("x a A, x foreign y"))
    assert (result.verdict, result.axioms, result.vocabulary) == ("complete", (sub(A, C),), iris("A"))
    assert result.conditions == ("the data uses no other classes and properties of the ontology than these 1: A",)
    assert "data that uses only the terms in yours" in str(result)
    assert facts("z a C")[0] in closure([*ontology, *result.graph], data=facts("z a A"))


def test_a_rule_is_kept_if_other_rules_or_the_ontologys_own_facts_fire_it():
    ontology = graph(*TWO_PARTS, sub(F, A), ClassAssertion(D, n.c))
    result = repairkit.repair(ontology, OwlRl(), data=data("x a F"))
    assert set(facts("x a C, c a E")) <= closure([*ontology, *result.graph], data=facts("x a F"))


def test_a_rule_is_left_out_if_what_gives_its_premise_gives_its_conclusion_too():
    ontology = graph(sub(F, both(A, C)), *TWO_PARTS[:2])
    assert repairkit.repair(ontology, OwlRl(), data=data("x a F")).axioms == ()
    assert repairkit.repair(ontology, OwlRl(), data=data("x a F, y a A")).axioms == (sub(A, C),)


def test_a_gap_that_no_such_data_reaches_is_left_out():
    ontology = graph(*FLEET)
    assert repairkit.repair(ontology, OwlRl(), data=data("x a F, x t y, z s x")).at_risk == iris("E")
    assert repairkit.repair(ontology, OwlRl(), data=data("x a A, x t y, z s x")).verdict == "complete"
    assert repairkit.repair(ontology, OwlRl(), data=data("x a F, z s x")).verdict == "complete"


def test_it_combines_with_queries(tmp_path):
    (query := tmp_path / "q.rq").write_text(f"SELECT * {{ ?x a <{BASE}E> }}")
    both_parts = repairkit.repair(graph(*TWO_PARTS), OwlRl(), data=data("x a A, x a D"), queries=[query])
    one_part = repairkit.repair(graph(*TWO_PARTS), OwlRl(), data=data("x a A"), queries=[query])
    assert both_parts.axioms == (sub(D, E),) and one_part.axioms == ()
    assert [(each.verdict, each.foreign) for each in (*both_parts.queries, *one_part.queries)] == [
        ("guaranteed", ())
    ] * 2


def test_a_gate_honours_the_vocabulary_and_still_fails_within_it(tmp_path):
    repair = repairkit.repair(ontology := graph(*TWO_PARTS), OwlRl(), data=data("x a A")).graph
    repair.serialize(path := tmp_path / "repair.ttl")
    assert repairkit.gate(ontology, OwlRl(), repair=path).passed
    assert repairkit.gate(graph(*TWO_PARTS, sub(F, some(s, B))), OwlRl(), repair=path).passed
    assert not repairkit.gate(graph(*TWO_PARTS, sub(A, some(s, B))), OwlRl(), repair=path).passed


@pytest.mark.parametrize(
    ("name", "syntax"),
    [
        ("d.ttl", "turtle"),
        ("d.nt.gz", "nt"),
        ("d.rdf", "xml"),
        ("d.jsonld", "json-ld"),
        ("d.owl", "turtle"),
        ("d", "nt"),
    ],
)
def test_each_syntax_gives_the_same_vocabulary(tmp_path, name, syntax):
    content = data("x a A, x r B, x foreign C").serialize(format=syntax, encoding="utf-8")
    (path := tmp_path / name).write_bytes(gzip.compress(content) if name.endswith(".gz") else content)
    assert vocabulary_of(path, n.ontology(*TWO_PARTS)) == set(iris("A r"))


@pytest.mark.parametrize(("name", "syntax"), [("d.ttl", "turtle"), ("d.rdf", "xml")])
def test_a_file_that_is_cut_off_is_refused(tmp_path, name, syntax):
    (path := tmp_path / name).write_text(data("x a A, y r z").serialize(format=syntax)[:-12])
    with pytest.raises(repairkit.InputError, match=name):
        vocabulary_of(path, n.ontology(*TWO_PARTS))


def test_data_in_another_namespace_is_refused():
    with pytest.raises(repairkit.InputError, match="uses no class or property of"):
        repairkit.repair(graph(*TWO_PARTS), OwlRl(), data=data("x a Other"))


def test_the_command_takes_a_folder_and_writes_over_no_data(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    graph(*TWO_PARTS).serialize("o.ttl")
    (tmp_path / "data").mkdir()
    data("x a A").serialize("data/d.ttl")
    done = CliRunner().invoke(app, ["repair", "o.ttl", "--data", "data", "--checks", "c.rq", "--json"])
    assert json.loads(done.stdout)["vocabulary"] == list(iris("A")) and "SELECT" in (tmp_path / "c.rq").read_text()
    refused = CliRunner().invoke(app, ["repair", "o.ttl", "--data", "data", "-o", "data/d.ttl"])
    assert isinstance(refused.exception, repairkit.InputError) and len(Graph().parse("data/d.ttl")) == 1
