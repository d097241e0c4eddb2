"""`repairkit verify`, run as a user runs it."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from rdflib import RDF
from typer.testing import CliRunner

from repairkit import InputError
from repairkit.cli.app import app
from tests import notation as n
from tests.generating.pigeons import pigeonholes

PROGRAM = Path(sys.executable).with_name("repairkit")


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    n.graph(n.sub(n.A, n.some(n.r, n.B)), n.sub(n.some(n.r, n.THING), n.C), n.sub(n.D, n.E)).serialize("ontology.ttl")
    n.graph(n.sub(n.A, n.C)).serialize("repair.ttl")
    Path("data/more").mkdir(parents=True)
    for name, text in {"x.ttl": ":x a :A .", "data/more/y.ttl": ":y a :A .", "data/.hidden.ttl": "not RDF"}.items():
        Path(name).write_text(n.PREFIXES + text)
    Path("data/notes.txt").write_text("not RDF")


def run(arguments):
    """In this process, so that HermiT starts only once."""
    return CliRunner().invoke(app, ["verify", "ontology.ttl", "-r", "rdfs", *arguments.split()])


def test_the_program_prints_the_misses_in_files_and_folders_as_json_and_exits_with_1():
    command = [PROGRAM, "verify", "ontology.ttl", "-r", "rdfs", "--data", "x.ttl", "--data", "data", "--json"]
    result = subprocess.run(command, capture_output=True, text=True, timeout=300)
    report = json.loads(result.stdout)
    assert (result.returncode, result.stderr, report["format"], report["invented"]) == (1, "", 1, [])
    assert report["missed"] == [[n.BASE + name, str(RDF.type), n.C.iri] for name in "xy"]


def test_a_miss_is_printed_as_a_fact():
    assert run("--data x.ttl").stdout.splitlines()[0].split() == ["missed", ":x", "a", ":C"]


def test_a_repair_that_recovers_every_miss_passes():
    result = run("--data x.ttl --repair repair.ttl --report report.json")
    report = json.loads(Path("report.json").read_text())
    assert (result.exit_code, report["verdict"], report["missed"]) == (0, "passed", [])
    assert report["recovered"] == report["without_repair"]["missed"] != []


def test_a_time_out_is_not_a_pass():
    n.graph(*pigeonholes(n.F)).serialize("hard.ttl")
    # The easy data is enough to fill a batch of its own.
    Path("mixed.ttl").write_text(n.PREFIXES + "".join(f":a :r :b{i} . :a a :C . " for i in range(30)) + ":z a :F .")
    assert run("--data x.ttl").exit_code == 1
    result = run("hard.ttl --data mixed.ttl --oracle-timeout 2 --json")
    report = json.loads(result.stdout)
    assert (result.exit_code, report["verdict"], report["sampled"]) == (3, "inconclusive", True)
    assert report["counts"]["checked"] < report["counts"]["individuals"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--data absent.ttl", "absent.ttl"),
        ("--data empty", "holds no data files"),
        ("--data x.ttl --repair absent.ttl", "absent.ttl"),
        ("--data x.ttl --report report.txt", "names no report format"),
        ("--data x.ttl --report x.ttl", "x.ttl"),
        ("--data - --repair -", "Standard input"),
    ],
)
def test_bad_input_is_named(arguments, message):
    Path("empty").mkdir()
    error = run(arguments).exception
    assert isinstance(error, InputError) and message in str(error)
