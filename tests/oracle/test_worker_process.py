"""Time limits, and the life of the process that holds HermiT."""

import os
import select
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from repairkit.oracle import hermit
from repairkit.oracle.hermit import Clock, ModelFinder, Theory
from repairkit.oracle.process import OUT_OF_TIME, STOPPED
from tests.generating.pigeons import pigeonholes
from tests.notation import A, B, both, disjoint

BUSY_PARENT = """
from repairkit.oracle import hermit
from tests.notation import A
from tests.generating.pigeons import pigeonholes
theory = hermit.Theory(pigeonholes(A), hermit.Clock(60))
theory.is_consistent()
print(hermit._worker().child.process.pid, flush=True)
theory.is_satisfiable(A)
"""


def test_a_question_that_runs_out_of_time_is_unknown_and_its_process_is_replaced():
    clock = Clock(60, each=0.2)
    theory, process = Theory(pigeonholes(A), clock), hermit._worker().child.process
    assert theory.is_satisfiable(A) is None
    assert (theory.trouble, clock.time_outs) == (OUT_OF_TIME, 1)
    assert process.returncode is not None
    assert Theory([disjoint(A, B)], Clock(60)).is_satisfiable(both(A, B)) is False


def test_a_spent_clock_starts_no_process(monkeypatch):
    monkeypatch.delattr(hermit, "_worker")
    clock = Clock(0)
    assert Theory([], clock).is_consistent() is None
    assert ModelFinder([], (), clock).find() is None
    assert clock.time_outs == 2


@pytest.mark.skipif(not hasattr(os, "pidfd_open"), reason="only Linux can wait for a process that is not a child")
def test_a_busy_worker_ends_when_its_parent_is_killed():
    command, root = [sys.executable, "-c", BUSY_PARENT], Path(__file__).parents[2]
    with subprocess.Popen(command, cwd=root, stdout=subprocess.PIPE) as parent:
        worker = os.pidfd_open(int(parent.stdout.readline()))
        time.sleep(0.2)
        parent.kill()
    ended, _, _ = select.select([worker], [], [], 20)
    os.close(worker)
    assert ended


def test_a_worker_that_has_stopped_answering_is_replaced_even_before_it_is_seen_to_be_dead(monkeypatch):
    theory, process = Theory([disjoint(A, B)], Clock(60)), hermit._worker().child.process
    monkeypatch.setattr(process, "poll", lambda: None)
    os.kill(process.pid, signal.SIGKILL)
    assert (theory.is_consistent(), theory.trouble) == (None, STOPPED)
    assert Theory([disjoint(A, B)], Clock(60)).is_satisfiable(both(A, B)) is False
