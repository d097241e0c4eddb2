"""How the program behaves among others."""

import os
import subprocess
import sys
from pathlib import Path

from tests.conftest import ROOT

PROGRAM = Path(sys.executable).with_name("repairkit")


def test_help_and_the_version_load_no_library_that_does_the_work():
    for option, start in (("--help", "Usage: repairkit"), ("--version", "repairkit 0")):
        done = subprocess.run([sys.executable, "-X", "importtime", PROGRAM, option], capture_output=True, text=True)
        assert done.stdout.startswith(start)
        assert not {"rdflib", "networkx", "clingo", "jinja2"}.intersection(done.stderr.split())


def test_a_closed_pipe_ends_it_quietly(university):
    reader, writer = os.pipe()
    os.close(reader)
    command = [PROGRAM, "query", university, "--query", ROOT / "corpora" / "employees.rq"]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, timeout=120)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_the_shell_can_complete_a_command():
    asked = {"_REPAIRKIT_COMPLETE": "complete_bash", "COMP_WORDS": "repairkit wh", "COMP_CWORD": "1"}
    assert subprocess.run([PROGRAM], env=os.environ | asked, capture_output=True).stdout.split() == [b"why-not"]


def test_an_internal_error_is_one_line_and_no_finding(university):
    script = """
import repairkit.rewriting.rewriter, repairkit.cli.app
def broken(*_):
    raise KeyError("first line\\nsecond line")
repairkit.rewriting.rewriter.Rewriter.rewrite = broken
repairkit.cli.app.main()
"""
    command = [sys.executable, "-c", script, "gate", university, "--json"]
    plain, traced = (
        subprocess.run(command, env=os.environ | {"REPAIRKIT_TRACEBACK": asked}, capture_output=True, text=True)
        for asked in ("", "1")
    )
    (line,) = plain.stderr.splitlines()
    assert (plain.returncode, plain.stdout, traced.returncode) == (3, "", 3)
    assert "KeyError in broken" in line and "REPAIRKIT_TRACEBACK=1" in line
    assert traced.stderr.startswith("Traceback")
