"""The gate where people meet it: the command, a project's settings, pytest and pre-commit."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from repairkit.errors import InputError
from repairkit.formats.stored.project import Project, find_project
from tests.conftest import ROOT
from tests.notation import PREFIXES

SMALL = f"""{PREFIXES}
:A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :r ; owl:someValuesFrom :B ] .
:r a owl:ObjectProperty ; rdfs:domain :C .
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "small.ttl").write_text(SMALL)
    (tmp_path / ".git").mkdir()
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = os.environ | {"PATH": path, "PRE_COMMIT_HOME": str(tmp_path / "cache")}

    def program(*command, folder=tmp_path):
        return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=300)

    return program


def test_a_bare_gate_takes_its_settings_from_the_project(run, tmp_path):
    settings = 'ontologies = "small.ttl"\nreasoner = "reasonable"\nbaseline = "gate.baseline"\nreports = ["gate.json"]'
    (tmp_path / "pyproject.toml").write_text(f"[tool.repairkit]\n{settings}")
    (below := tmp_path / "docs").mkdir()
    missing = run("repairkit", "gate", folder=below)
    assert missing.returncode == 2 and "--update" in missing.stderr
    assert run("repairkit", "gate", "--update", folder=below).returncode == 0
    assert run("repairkit", "gate").returncode == 0 and json.loads((tmp_path / "gate.json").read_text())["passed"]
    worse = run("repairkit", "gate", "-r", "rdf", "--json")
    assert worse.returncode == 1 and json.loads(worse.stdout)["regressions"][0]["causes"] == ["reasoner"]


def test_update_never_replaces_what_is_no_baseline(run, tmp_path):
    for text in ("my notes", "repairkit baseline, format 3\n"):
        (tmp_path / "other").write_text(text)
        assert run("repairkit", "gate", "small.ttl", "--baseline", "other", "--update").returncode == 2
        assert (tmp_path / "other").read_text() == text


def test_compare_reports_a_broken_reasoner_and_exits_with_3(run):
    result = run("repairkit", "compare", "small.ttl", "-r", "rdf", "-r", "rdf@false", "--json")
    assert result.returncode == 3
    assert [bool(each["broken"]) for each in json.loads(result.stdout)["reasoners"]] == [False, True]


def test_settings_of_format_1_open_whole(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("repairkit.toml").write_text("""format = 1
        ontologies = ["a.ttl", "b.ttl"]
        reasoner = "eye.toml@python3"
        repair = "repair.ttl"
        baseline = "gate.baseline"
        reports = "gate.xml"
        timeout = 5
        oracle-timeout = 0
        fetch_imports = true
        ignore_imports = true""")
    a, b, repair, baseline, report = map(Path, ["a.ttl", "b.ttl", "repair.ttl", "gate.baseline", "gate.xml"])
    assert find_project(tmp_path) == Project((a, b), "eye.toml@python3", repair, baseline, (report,), 5, 0, True, True)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("ontology = 'a'", "Did you mean ontologies"),
        ("timeout = '5'", "cannot be"),
        ("reasoner = ''", "cannot be"),
        ("format = 2", "Upgrade"),
        ("[", "TOML"),
    ],
)
def test_a_wrong_setting_is_refused(tmp_path, text, message):
    (tmp_path / "repairkit.toml").write_text(text)
    with pytest.raises(InputError, match=message):
        find_project(tmp_path)


def test_the_pytest_fixture_shows_what_is_lost_and_imports_nothing_until_it_is_called(run, tmp_path):
    (tmp_path / "repairkit.toml").write_text('ontologies = "small.ttl"\nreasoner = "reasonable"\nrepair = "repair.ttl"')
    (tmp_path / "repair.ttl").write_text(f"{PREFIXES} :A rdfs:subClassOf :C .")
    (tmp_path / "test_it.py").write_text(
        "import sys\n"
        "def test_unused(repairkit_gate): assert not {'repairkit', 'rdflib'} & set(sys.modules)\n"
        "def test_project(repairkit_gate): assert repairkit_gate().reasoner == 'reasonable'\n"
        "def test_unrepaired(repairkit_gate): repairkit_gate('small.ttl', 'reasonable')\n"
    )
    output = run("pytest", "test_it.py").stdout
    assert "1 failed, 2 passed" in output and "reasonable misses   :x a :C" in output


def test_the_pre_commit_hook_runs_the_gate_when_an_ontology_changes(run, tmp_path):
    manifest = ROOT / ".pre-commit-hooks.yaml"
    assert run("pre-commit", "validate-manifest", manifest).returncode == 0
    # The hook runs the repairkit under test, where pre-commit would install another.
    hooks = [{**hook, "language": "system"} for hook in yaml.safe_load(manifest.read_text())]
    (tmp_path / ".pre-commit-config.yaml").write_text(json.dumps({"repos": [{"repo": "local", "hooks": hooks}]}))
    (tmp_path / "repairkit.toml").write_text('ontologies = "small.ttl"\nreasoner = "reasonable"')
    (tmp_path / "notes.txt").touch()
    run("git", "init")
    assert "Skipped" in run("pre-commit", "run", "--files", "notes.txt").stdout
    result = run("pre-commit", "run", "--files", "small.ttl")
    assert result.returncode == 1 and "reasonable misses" in result.stdout
