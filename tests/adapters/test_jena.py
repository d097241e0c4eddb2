"""Jena runs in a process of its own here, since that of the tests holds HermiT's Java runtime."""

from contextlib import ExitStack
from functools import cache
from pathlib import Path
from zipfile import ZipFile

import pytest
from rdflib import OWL, RDF, RDFS, BNode, Literal, URIRef

import repairkit
from repairkit.errors import InputError, ReasonerError
from repairkit.logic.expressions import ObjectComplementOf
from repairkit.probing.runner import running
from repairkit_adapters.jena.installation import NoJenaError, default_installation, installation_in
from tests.judging.claims import check_repair
from tests.notation import BASE, NOTHING, THING, A, B, C, D, disjoint, facts, graph, inv, only, r, some, sub, xsd
from tests.reasoners import Started
from tests.system import require

DEBIAN = Path("/usr/share/java")
EXISTENTIAL = [sub(A, some(r, B)), sub(B, D), sub(some(r, D), C)]
BOTH = pytest.mark.parametrize("home", ["", DEBIAN], ids=["owlready2", "debian"])


@pytest.fixture(scope="module")
def start():
    """Starts each reasoner once."""

    @cache
    def runner(name, home=""):
        require(not home or (home / "jena-core.jar").exists(), "apt-get install libapache-jena-java")
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("JENA_HOME", str(home))
            return stack.enter_context(running(name, 120))

    with ExitStack() as stack:
        yield runner


@pytest.fixture(autouse=True)
def no_jena_home(monkeypatch):
    monkeypatch.delenv("JENA_HOME", raising=False)


def core_jar(path, version):
    path.parent.mkdir(exist_ok=True)
    with ZipFile(path, "w") as jar:
        jar.writestr("META-INF/maven/org.apache.jena/jena-core/pom.properties", f"version={version}\n")


@pytest.mark.parametrize(("name", "expected"), [("jena", (1, 1)), ("jena-mini", (1, 0)), ("jena-micro", (0, 0))])
def test_each_name_runs_a_reasoner_of_its_own(start, name, expected):
    universal = start(name).run([*graph(sub(A, only(r, B))), *facts("x a A, x r y")])
    existential = start(name).run([*graph(sub(A, some(r, B)), sub(some(r, THING), C)), *facts("x a A")])
    assert start(name).reasoner.name == name
    assert (universal.answers(*facts("y a B")), existential.answers(*facts("x a C"))) == expected


def test_jena_home_selects_another_version(start):
    assert start("jena").reasoner.version.startswith("2.10")
    assert int(start("jena", DEBIAN).reasoner.version.split(".")[0]) >= 3


@BOTH
@pytest.mark.parametrize("axiom", [disjoint(A, B), sub(B, NOTHING)])
def test_a_clash_is_found_and_does_not_carry_over(start, home, axiom):
    assert start("jena", home).run([*graph(axiom), *facts("x a A, x a B")]).clash
    assert not start("jena", home).run([*graph(axiom), *facts("x a A")]).clash
    assert not start("jena", home).run([]).clash


def test_micro_finds_a_member_of_nothing(start):
    assert start("jena-micro").run([(BNode(), RDF.type, OWL.Nothing)]).clash


@BOTH
def test_odd_iris_and_literals_keep_their_spelling(start, home):
    low, high = URIRef(BASE + "low"), URIRef(BASE + "high")
    typed = ["01 integer", "1 integer", "1 int", "1 boolean", "a string", "ten integer", "1.50 decimal", "? unknown"]
    targets = [Literal(text, datatype=xsd(kind).iri, normalize=False) for text, kind in map(str.split, typed)]
    targets += [Literal("<b >x</b>", datatype=RDF.XMLLiteral, normalize=False)]
    targets += [Literal("a"), Literal(""), Literal('"\\\n\0é😀'), Literal("a", lang="en-GB"), BNode("odd node")]
    targets += map(URIRef, ["urn:a b<>", "relative", "HTTP://example.org/a/../é😀%7e"])
    data = [(URIRef("urn:a b<>"), low, target) for target in targets]
    found = start("jena", home).run([(low, RDFS.subPropertyOf, high), *data]).triples
    assert {repr(target) for _, predicate, target in found if predicate == high} == set(map(repr, targets))


@BOTH
def test_jenas_own_blank_nodes_are_left_out(start, home):
    given = [*graph(sub(A, some(r, B))), *facts("x a A")]
    found = start("jena", home).run(given).triples
    assert {node for triple in found for node in triple if isinstance(node, BNode)} <= {each[0] for each in given}


def test_micro_is_given_an_inverse_existential_for_a_universal(start):
    result = check_repair([sub(A, only(r, C))], [facts("x a A, x r y")], Started(start("jena-micro")))
    assert (result.verdict, result.axioms) == ("complete", (sub(some(inv(r), A), C),))


@pytest.mark.parametrize("name", ["jena-mini", "jena-micro"])
@pytest.mark.parametrize("axiom", [sub(A, ObjectComplementOf(B)), disjoint(A, B, C)], ids=["complement", "all"])
def test_a_missed_clash_is_repaired(start, name, axiom):
    data = facts("x a A, x a B")
    assert not start(name).run([*graph(axiom), *data]).clash
    result = check_repair([axiom], [data, facts("x a A, y a B")], Started(start(name)))
    assert result.clashes_complete
    assert start(name).run([*graph(axiom), *result.graph, *data]).clash


@BOTH
def test_the_full_reasoner_drops_an_existential_once_the_property_has_any_value(start, home):
    assert start("jena", home).run([*graph(*EXISTENTIAL), *facts("x a A")]).answers(*facts("x a C"))
    assert not start("jena", home).run([*graph(*EXISTENTIAL), *facts("x a A, x r y")]).answers(*facts("x a C"))


def test_the_full_reasoner_is_not_trusted_with_an_existential(start):
    assert check_repair(EXISTENTIAL, [facts("x a A, x r y")], Started(start("jena"))).axioms == (sub(A, C),)


@pytest.mark.parametrize("name", ["jena", "jena-micro"])
def test_lubm_needs_at_most_three_axioms(shared, start, name):
    result = repairkit.repair(shared / "ontologies/lubm/univ-bench.owl", Started(start(name)))
    assert result.verdict == "complete"
    assert len(result.axioms) <= 3


def test_pellet_and_arq_are_kept_off_the_class_path():
    names = [jar.name for jar in default_installation().jars]
    assert names and not [name for name in names if "pellet" in name or "arq" in name]


def test_a_distribution_has_its_jars_in_lib(tmp_path):
    core_jar(tmp_path / "lib" / "jena-core-5.6.0.jar", "5.6.0")
    assert installation_in(tmp_path).version == "5.6.0"
    core_jar(tmp_path / "lib" / "jena-core-4.9.0.jar", "4.9.0")
    with pytest.raises(NoJenaError, match=r"more than one Jena: 4\.9\.0, 5\.6\.0"):
        installation_in(tmp_path)


def test_a_jena_home_without_jena_is_an_error(tmp_path, monkeypatch):
    monkeypatch.setenv("JENA_HOME", str(tmp_path))
    with pytest.raises(ReasonerError, match="JENA_HOME is set, but there is no jena-core"), running("jena") as runner:
        runner.run([])


def test_a_jena_that_lacks_classes_is_an_error(tmp_path, monkeypatch):
    core_jar(tmp_path / "jena-core.jar", "5.6.0")
    monkeypatch.setenv("JENA_HOME", str(tmp_path))
    with pytest.raises(ReasonerError, match=r"Jena 5\.6\.0 in .* does not load"), running("jena") as runner:
        runner.run([])


def test_a_home_in_the_settings_comes_before_the_default(tmp_path):
    (settings := tmp_path / "new.toml").write_text('[jena]\nhome = "absent"\n')
    with pytest.raises(InputError, match="no jena-core jar in absent"), running(settings) as runner:
        runner.run([])
