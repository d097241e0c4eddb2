import gc
import sys
from contextlib import closing

import pytest

from repairkit.processes.child import Child, OutOfTimeError, StoppedError


def child(code):
    return Child([sys.executable, "-uc", "import sys, time\n" + code])


def test_each_request_gets_its_answer_even_a_false_one():
    with closing(child("for line in sys.stdin: print(line, end='')")) as echo:
        for request in (False, "é\n", {"a": [1]}):
            echo.send(request)
            assert echo.receive(60) == request


def test_a_child_that_reads_nothing_does_not_block_the_time_limit():
    with closing(child("time.sleep(600)")) as deaf, pytest.raises(OutOfTimeError):
        deaf.send("x" * 10**6)
        deaf.receive(0.1)
    assert not deaf.is_alive


@pytest.mark.parametrize("output", ["", "{"])
def test_a_child_that_dies_leaves_its_status_and_last_words(output):
    with closing(child(f"print({output!r}, end=''); sys.exit('no memory')")) as dead:
        with pytest.raises(StoppedError):
            dead.receive(60)
        assert (dead.cause_of_death(), dead.last_words()) == ("exit status 1", ["no memory"])


def test_a_child_that_is_dropped_is_killed():
    process = child("time.sleep(600)").process
    gc.collect()
    assert process.returncode is not None
