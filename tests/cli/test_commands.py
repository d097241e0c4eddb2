"""The installed program, run as a user runs it."""

import json
import os
import pty
import re
import subprocess
import sys
from pathlib import Path

import pytest
from rdflib import Graph

from repairkit.formats.loading.ontology import read_ontology
from repairkit.logic.profile import is_rl
from tests.notation import BASE, PREFIXES

PROGRAM = Path(sys.executable).with_name("repairkit")
SMALL = f"""{PREFIXES}
:A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :r ; owl:someValuesFrom :B ] .
:r a owl:ObjectProperty ; rdfs:domain :C .
"""
LOOP = ":C rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :r ; owl:hasSelf true ] ."


@pytest.fixture
def run(tmp_path):
    (tmp_path / "small.ttl").write_text(SMALL)

    def program(*arguments, **environment):
        command = [PROGRAM, *arguments]
        return subprocess.run(
            command, cwd=tmp_path, env=os.environ | environment, capture_output=True, text=True, timeout=300
        )

    return program


def test_each_axiom_is_printed_with_its_data_and_if_asked_its_sources(run):
    result = run("repair", "small.ttl")
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout.startswith("With 1 axiom added, owlrl")
    assert "\n  A SubClassOf C\n    given   :x a :A\n    misses  :x a :C\n" in result.stdout
    assert "\nNext\n  -o FILE.ttl  " in result.stdout and "Verdict: complete. Nothing was written." in result.stdout
    assert run("repair", "small.ttl", "--report", "r.html").stdout.endswith("r.html. --verbose shows everything.\n")
    verbose = run("repair", "small.ttl", "--verbose", "-o", "repair.ttl").stdout
    assert "  because r Domain C\n          A SubClassOf r some B\n" in verbose
    assert verbose.endswith("Verdict: complete. Wrote repair.ttl.\n") and "Next" not in verbose


def test_the_readme_shows_what_its_command_prints(run, university):
    readme = (university.parents[1] / "README.md").read_text()
    shown = readme.split("```text\n")[1].split("```")[0].splitlines()
    printed = run("repair", university.with_name("fleet.ttl"), "-o", "repair.ttl").stdout
    assert all(line.partition(", owlrl ")[0] in printed for line in shown if line != "…")


def test_json_goes_to_standard_output_and_to_the_report(run, tmp_path):
    result = run("repair", "small.ttl", "--json", "--report", "report.json", "--strict")
    report = json.loads(result.stdout)
    assert (result.returncode, report) == (0, json.loads((tmp_path / "report.json").read_text()))
    fixed = {"format": 1, "verdict": "complete", "at_risk": [], "clashes_complete": True, "conditions": [], "gaps": []}
    assert fixed.items() <= report.items() and report["reasoner"].keys() == {"name", "version"}
    assert {"axioms": 2, "rewriting": 2, "repair": 1, "helpers": 0}.items() <= report["counts"].items()
    assert report["counts"]["reasoner_runs"] > 0


def test_a_partial_verdict_is_a_finding_only_with_strict_and_its_repair_is_written(run, tmp_path):
    (tmp_path / "small.ttl").write_text(SMALL + LOOP)
    assert run("repair", "small.ttl").returncode == 0
    result = run("repair", "small.ttl", "--strict", "--json", "-o", "repair.ttl")
    assert (result.returncode, json.loads(result.stdout)["at_risk"]) == (1, [BASE + "r"])
    assert len(read_ontology(tmp_path / "repair.ttl").axioms) == 1


@pytest.mark.parametrize(
    ("more", "statuses"),
    [("", [0, 0]), (":p a owl:DatatypeProperty ; rdfs:range xsd:integer .", [0, 1]), (LOOP, [1, 1])],
)
def test_a_build_can_require_the_answers_alone(run, tmp_path, more, statuses):
    (tmp_path / "small.ttl").write_text(SMALL + more)
    results = [run("repair", "small.ttl", "--json", "--require", each) for each in ("answers", "complete")]
    assert [each.returncode for each in results] == statuses
    assert json.loads(results[0].stdout)["answers_complete"] == (not statuses[0])


def test_for_rdfs_it_says_that_no_axiom_helps(run, university):
    printed = run("repair", university, "-r", "rdfs").stdout
    assert "Because rdfs does not apply the axiom" in printed and "\n  -r owlrl  " in printed


def test_merged_keeps_every_triple(run, tmp_path):
    (tmp_path / "small.ttl").write_text(SMALL + ':A rdfs:comment "0.10"^^xsd:double, "x"@en ; :note [ :odd (1 2) ] .')
    run("repair", "small.ttl", "--merged", "merged.rdf")
    source, merged = (read_ontology(tmp_path / name) for name in ("small.ttl", "merged.rdf"))
    assert len(set(merged.triples)) == len(set(source.triples)) + 3
    assert set(source.axioms) < set(merged.axioms) and b">0.10<" in (tmp_path / "merged.rdf").read_bytes()


@pytest.mark.parametrize("ending", [".ttl", ".owl", ".jsonld"])
def test_the_same_input_gives_the_same_bytes(run, tmp_path, university, ending):
    for seed in "12":
        run("rewrite", university, "-o", f"rewriting{seed}{ending}", PYTHONHASHSEED=seed)
        run(
            "repair",
            university,
            "-o",
            f"repair{seed}{ending}",
            "--merged",
            f"merged{seed}{ending}",
            PYTHONHASHSEED=seed,
        )
    for name in ("rewriting", "repair", "merged"):
        assert (tmp_path / f"{name}1{ending}").read_bytes() == (tmp_path / f"{name}2{ending}").read_bytes()


def test_rewrite_writes_owl_2_rl(run, tmp_path, university):
    report = json.loads(run("rewrite", university, "-o", "rl.ttl", "--json").stdout)
    axioms = read_ontology(tmp_path / "rl.ttl").axioms
    assert (report["verdict"], report["counts"]["rewriting"]) == ("complete", len(axioms))
    assert all(map(is_rl, axioms))


def test_a_label_cannot_act_on_the_terminal_or_break_the_file(run, tmp_path):
    (tmp_path / "small.ttl").write_text(SMALL + r':A rdfs:label "[red]\u001B[2J \"\"\" é" .')
    result = run("repair", "small.ttl", "--merged", "merged.ttl", PYTHONIOENCODING="ascii")
    assert result.returncode == 0 and "\x1b" not in result.stdout and "[red]" in result.stdout
    assert any("\x1b[2J" in node for _, _, node in Graph().parse(tmp_path / "merged.ttl"))


@pytest.mark.parametrize("no_color", ["", "1"])
def test_a_terminal_gets_a_progress_bar_in_colour_unless_that_is_refused(university, no_color):
    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "NO_COLOR": no_color}
    if not no_color:
        del environment["NO_COLOR"]
    command = [PROGRAM, "repair", university, "--no-cache"]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=terminal, env=environment)
    os.close(terminal)
    shown = b""
    while b"minimising" not in shown:
        shown += os.read(screen, 4096)
    process.kill()
    process.wait()
    os.close(screen)
    assert b"probing" in shown
    assert bool(re.search(rb"\x1b\[(\d+;)*[39]\d[;m]", shown)) != bool(no_color)


BAD = {
    "missing": (["absent.ttl"], None, "absent.ttl does not exist"),
    "empty": (["bad.ttl"], "", "is empty"),
    "broken Turtle": (["bad.ttl"], PREFIXES + ":A :b ;; .. ]", "bad.ttl, line 6"),
    "cut-off XML": (
        ["bad.ttl"],
        '<?xml version="1.0"?><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">',
        "not valid XML",
    ),
    "a web page": (["bad.ttl"], "<!DOCTYPE html><html></html>", "HTML page"),
    "inconsistent": (["bad.ttl"], SMALL + ":c a :A, :D . :C owl:disjointWith :D .", "C DisjointWith D"),
    "unknown reasoner": (["small.ttl", "-r", "pellet"], None, "Installed: "),
    "unknown ending": (["small.ttl", "--merged", "merged.txt"], None, "names no syntax"),
    "unknown report": (["small.ttl", "--report", "report.txt"], None, "names no report format"),
    "over the input": (["small.ttl", "--merged", "./small.ttl"], None, "would be overwritten"),
    "no such folder": (["small.ttl", "--merged", "absent/merged.ttl"], None, "does not exist"),
}


@pytest.mark.parametrize("name", BAD)
def test_bad_input_gives_a_cause_and_a_remedy_and_writes_nothing(run, tmp_path, name):
    arguments, content, cause = BAD[name]
    if content is not None:
        (tmp_path / "bad.ttl").write_text(content)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    result = run("repair", *arguments, "-o", "repair.ttl", "--json")
    assert (result.returncode, result.stdout) == (2, "")
    assert result.stderr.startswith("error: ") and cause in result.stderr and "Traceback" not in result.stderr
    assert result.stderr.splitlines()[-1].startswith("  ")
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_third_partys_adapter_is_found_and_its_failure_is_exit_3(run, tmp_path):
    (tmp_path / "mine.py").write_text(
        "class Mine:\n name = version = 'mine'\n def reason(self, graph): print('noise'); 1 / 0\n"
    )
    (tmp_path / "mine-1.dist-info").mkdir()
    (tmp_path / "mine-1.dist-info" / "METADATA").write_text("Name: mine\nVersion: 1\n")
    (tmp_path / "mine-1.dist-info" / "entry_points.txt").write_text("[repairkit.reasoners]\nmine = mine:Mine\n")
    result = run("repair", "small.ttl", "-r", "mine", "--json", PYTHONPATH=str(tmp_path))
    assert (result.returncode, result.stdout) == (3, "")
    assert "error: The reasoner mine failed: ZeroDivisionError" in result.stderr


def test_an_imported_file_is_never_overwritten(run, tmp_path):
    (tmp_path / "main.ttl").write_text(PREFIXES + "<urn:main> owl:imports <small.ttl> .")
    for command in ("repair", "rewrite"):
        assert run(command, "main.ttl", "-o", "small.ttl").returncode == 2
    assert (tmp_path / "small.ttl").read_text() == SMALL
