"""The examples of the manual and of `--help` run, in a copy of corpora/, and print what they show."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from repairkit.cli.app import COMMANDS
from tests.conftest import ROOT
from tests.notation import PREFIXES

PAGES = {path.name: path.read_text(encoding="utf-8") for path in sorted((ROOT / "docs").glob("*.md"))}


def blocks(page, language):
    return "".join(re.findall(rf"(?ms)^```{language}\n(.*?)^```", PAGES[page]))


def shell(command):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    options = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "timeout": 300}
    # Without buffers, the two streams mix as they do on a terminal.
    environment = os.environ | {"PATH": path, "PYTHONUNBUFFERED": "1"}
    return subprocess.run(["sh", "-c", command], env=environment, encoding="utf-8", **options)


def is_shown(shown, printed):
    """Versions and the width of spaces make no difference."""
    shown, printed = (re.sub(r"\d+\.\d+\.\d+\S*", "V", " ".join(text.split())) for text in (shown, printed))
    return re.fullmatch(".*".join(re.escape(part.strip()) for part in shown.split("…")), printed)


@pytest.fixture(autouse=True)
def corpora(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(ROOT / "corpora", tmp_path / "corpora"))


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")])
def test_commands_print_what_the_page_shows(page):
    """A status other than 0 is shown by `echo $?`."""
    steps = re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)(?:\$ echo \$\?\n(\d+)\n)?", blocks(page, "console"))
    assert steps
    for command, shown, status in steps:
        done = shell(command)
        assert done.returncode == int(status or 0) and is_shown(shown, done.stdout), f"$ {command}\n{done.stdout}"


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "pycon")])
def test_python_prints_what_the_page_shows(page):
    examples = doctest.DocTestParser().get_doctest(blocks(page, "pycon"), {}, page, page, 0)
    results = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert results.attempted and not results.failed


def test_each_command_has_a_page_with_all_its_options_and_an_example_that_works():
    for name, module in COMMANDS.items():
        printed = shell(f"repairkit {name} --help").stdout
        manual = PAGES[f"{name}.md"] + PAGES["commands.md"]
        assert [flag for flag in re.findall(r"(?m)^  (?:-\w, )?(--[\w-]+)", printed) if flag not in manual] == []
        done = shell(module.EXAMPLE)
        assert module.EXAMPLE in printed and done.returncode == 0, done.stdout


@pytest.mark.parametrize(
    ("facts", "is_clash"), [(":x :age 30 .", False), (":x :age 151 .", True), (":x a :A, :B .", True)]
)
def test_the_loop_that_runs_rules_ends_and_reports_a_clash(facts, is_clash):
    Path("plant.ttl").write_text(
        PREFIXES
        + """:A owl:disjointWith :B . :age a owl:DatatypeProperty ;
        rdfs:range [ owl:onDatatype xsd:integer ; owl:withRestrictions ([ xsd:maxInclusive 150 ]) ] ."""
    )
    Path("readings.ttl").write_text(PREFIXES + facts)
    Path("loop.py").write_text(blocks("rules.md", "python"))
    done = shell("python loop.py")
    assert (done.returncode, "inconsistent" in done.stdout) == (0, is_clash), done.stdout


def test_the_figures_of_the_readme_are_those_of_the_manual(tmp_path):
    for name in ("benchmarks", "docs"):
        shutil.copytree(ROOT / name, tmp_path / name)
    readme = Path(shutil.copy(ROOT / "README.md", tmp_path))
    subprocess.run([sys.executable, tmp_path / "benchmarks" / "headline.py"], check=True, capture_output=True)
    assert readme.read_bytes() == (ROOT / "README.md").read_bytes()
