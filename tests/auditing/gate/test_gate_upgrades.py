"""An upgrade of repairkit alone fails no gate. The files in release-0.1.0 were written by that release."""

from dataclasses import replace
from pathlib import Path

import pytest
from rdflib import RDFS, Graph, URIRef
from typer.testing import CliRunner

import repairkit
from repairkit.cli.app import app
from repairkit.formats.stored.baselines import read_baseline
from repairkit.logic import axioms as ax
from repairkit.logic import terms
from repairkit_adapters.owlrl import OwlRl
from repairkit_adapters.reasonable import Reasonable
from tests.notation import A, B, C, graph, r, s, some, sub, t
from tests.reasoners import Blind

OLD = Path(__file__).with_name("release-0.1.0")
HELPED = (
    sub(A, some(r, B)),
    ax.TransitiveObjectProperty(r),
    sub(some(s, some(r, B)), C),
    sub(some(t, some(r, B)), some(r, B)),
)


def pinned(reasoner):
    """Under the name and version that the old files record."""
    old = read_baseline(OLD / "gate.baseline")
    reasoner.name, reasoner.version = old.reasoner, old.version
    return reasoner


def gate(reasoner, **options):
    return repairkit.gate(OLD / "plant.ttl", reasoner, repair=OLD / "repair.ttl", **options)


@pytest.mark.parametrize("options", [{}, {"baseline": OLD / "gate.baseline"}], ids=["repair alone", "baseline"])
def test_what_only_this_release_finds_is_listed_and_passes(options):
    result = gate(pinned(OwlRl()), **options)
    assert result.passed and result.new and set(result.new) <= set(result.known)
    assert "new: " in str(result) and not result.improvements


def test_the_digests_of_ontology_and_repair_are_those_of_the_old_release():
    result = gate(OwlRl(), baseline=OLD / "gate.baseline")
    assert (result.baseline.ontology, result.baseline.repair) == (result.current.ontology, result.current.repair)
    assert result.baseline.tool == "repairkit 0.1.0" != result.current.tool


def test_a_reasoner_that_changed_under_its_version_still_fails_an_old_baseline():
    result = gate(pinned(Blind(lambda triple: triple[1] == RDFS.domain)), baseline=OLD / "gate.baseline")
    assert not result.passed and not result.new


def test_what_this_release_reads_otherwise_is_no_edit():
    result = repairkit.gate(OLD / "published.ttl", pinned(OwlRl()), baseline=OLD / "published.baseline")
    assert result.baseline.ontology != result.current.ontology
    assert result.passed and result.new and result.improvements


def test_an_edit_of_such_an_ontology_still_fails():
    edit = graph(sub(A, some(r, B)), ax.ObjectPropertyDomain(r, C))
    result = repairkit.gate([OLD / "published.ttl", edit], pinned(OwlRl()), baseline=OLD / "published.baseline")
    assert [each.check.probe.rule.head.predicate for each in result.regressions] == [C]


def test_this_releases_own_baseline_excuses_no_probe_that_passed(tmp_path):
    current = gate(OwlRl(), update=True).current
    entries = {key: replace(each, holds=True) for key, each in current.entries.items()}
    (path := tmp_path / "gate.baseline").write_bytes(replace(current, entries=entries).to_bytes())
    result = gate(OwlRl(), baseline=path)
    assert len(result.regressions) == sum(not each.holds for each in current.entries.values()) > 0


@pytest.fixture(scope="module")
def renamed():
    """A repair whose helper terms have names that no release gives them."""
    made, found = repairkit.repair(graph(*HELPED), Reasonable()), Graph()
    names = {URIRef(iri): URIRef(f"{terms.HELPER_NAMESPACE}old{n}") for n, iri in enumerate(made.helpers)}
    found += (tuple(names.get(node, node) for node in triple) for triple in made.graph)
    return found, list(names.values())


def test_helper_terms_of_another_release_are_judged_by_what_they_force(renamed):
    repair, helpers = renamed
    assert helpers and repairkit.gate(graph(*HELPED), Reasonable(), repair=repair).passed


def test_a_false_axiom_about_such_a_helper_fails(renamed):
    repair, helpers = renamed
    false = repair + graph(*(sub(terms.Class(str(each)), A) for each in helpers))
    result = repairkit.gate(graph(*HELPED), Reasonable(), repair=false)
    assert "unsound_repair" in {each.check.kind for each in result.regressions}


def test_the_gate_that_each_release_left_passes(shared, monkeypatch):
    for folder in (shared / "released").iterdir():
        monkeypatch.chdir(folder)
        result = CliRunner().invoke(app, ["gate"], catch_exceptions=False)
        assert result.exit_code == 0, result.output
