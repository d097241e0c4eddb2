"""Ctrl-C is quiet wherever it lands. Each test has the program interrupt itself as it imports some module."""

import subprocess
import sys
import tomllib

import pytest

from tests.conftest import ROOT

ENTRY = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["scripts"]["repairkit"]
SCRIPT = """
import signal, sys, time

def plainly():
    signal.raise_signal(signal.SIGINT)

def garbled():
    try:
        plainly()
    except KeyboardInterrupt:
        raise ImportError("initialisation failed") from None

def dropped():
    type("Finalised", (), {{"__del__": lambda _: plainly()}})()
    time.sleep(1000)

class Finder:
    def find_spec(self, name, *_):
        if name == {module!r}:
            {how}()

signal.signal(signal.SIGINT, signal.{handler})
sys.meta_path.insert(0, Finder())
from {home} import {function} as main
main()
"""


def run(module, how, handler="default_int_handler"):
    home, function = ENTRY.split(":")
    script = SCRIPT.format(module=module, how=how, handler=handler, home=home, function=function)
    command = [sys.executable, "-c", script, "query", "university.ttl", "--query", "employees.rq"]
    return subprocess.run(command, cwd=ROOT / "corpora", capture_output=True, text=True, timeout=120)


@pytest.mark.parametrize("how", ["plainly", "garbled", "dropped"])
@pytest.mark.parametrize("module", ["typer", "rdflib"])
def test_it_ends_with_130_and_no_word(module, how):
    done = run(module, how)
    assert (done.returncode, done.stdout, done.stderr.strip()) == (130, "", "")


def test_a_job_that_was_told_to_ignore_it_goes_on():
    assert run("typer", "plainly", "SIG_IGN").returncode == 0
