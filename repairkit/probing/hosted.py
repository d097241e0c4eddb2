"""A reasoner in a process of its own, with a time limit on each run."""

from __future__ import annotations

import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from queue import Empty, SimpleQueue
from typing import IO, Any

from repairkit.defaults import SECONDS_TO_START
from repairkit.errors import InputError, ReasonerError, RepairkitError
from repairkit.formats.cache import digest
from repairkit.formats.literals import quiet_literals
from repairkit.probing import host
from repairkit.probing.registry import Adapter
from repairkit.probing.runs import Outcome, Run

SECONDS_BETWEEN_LOOKS = 0.5
LAST_LINES, LAST_BYTES = 5, 1000
UNKNOWN = "unknown"
"""The version of an adapter that cannot tell."""


class NotInstalledError(ReasonerError):
    """An adapter's engine is absent."""


@dataclass(frozen=True)
class Introduction:
    name: str
    version: str
    identity: str | None = None
    """A digest of all that decides its results, or None if that is unknown."""
    is_shared: bool = False
    """Whether it is a service outside the process, where runs side by side could colour each other."""


class Hosted:
    """Starts at once, and is waited for only when it is first needed."""

    def __init__(self, adapter: Adapter, seconds: float, *, seconds_to_start: float | None = None) -> None:
        self._adapter, self._seconds, self._title = adapter, seconds, adapter.title
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        self._answers: SimpleQueue[dict[str, Any] | None] = SimpleQueue()
        self._grace = host.SECONDS_TO_STOP
        self._started, self._seconds_to_start = time.monotonic(), seconds_to_start or max(seconds, SECONDS_TO_START)
        self._end: RepairkitError | None = None
        self._starting = threading.Lock()
        self._introduction: Introduction | None = None
        try:
            self._process = subprocess.Popen(
                [adapter.python, host.__file__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._log,
                cwd=adapter.folder,
                env=adapter.environment,
                start_new_session=True,
            )
        except OSError as error:
            self._log.close()
            raise InputError(
                f"{adapter.python} cannot be run: {error.strerror}.", "Name a Python after the @."
            ) from None
        threading.Thread(target=_listen, args=(self._process.stdout, self._answers), daemon=True).start()
        # A host that has stopped reading must not block the time limit, so another thread writes.
        self._requests: SimpleQueue[list[object] | None] = SimpleQueue()
        threading.Thread(target=_send, args=(self._process.stdin, self._requests), daemon=True).start()
        self._requests.put(["start", adapter.target, adapter.location, adapter.settings])

    @property
    def introduction(self) -> Introduction:
        with self._starting:
            self._introduction = self._introduction or self._introduce()
        return self._introduction

    def perform(self, run: Run) -> Outcome:
        _ = self.introduction
        self._requests.put(["reason", host.encode(run.triples), run.focus])
        answer = self._receive(time.monotonic(), self._seconds)
        if "error" in answer:
            raise self._failure(f"failed: {answer['error']}", "Check that it can load this ontology.")
        with quiet_literals():
            return Outcome(frozenset(host.decode(answer)), answer["clash"])

    def interrupt(self) -> None:
        """Asks it to clean up, without waiting."""
        self._process.terminate()

    def close(self) -> None:
        """Lets the adapter clean up, and then ends it with all its children."""
        try:
            self.interrupt()
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(self._grace)
        finally:
            if hasattr(os, "killpg"):
                with suppress(OSError):
                    os.killpg(self._process.pid, signal.SIGKILL)
            self._process.kill()
            self._process.wait()
            self._log.close()
            self._requests.put(None)

    def _introduce(self) -> Introduction:
        answer, adapter = self._receive(self._started, self._seconds_to_start), self._adapter
        if answer.get("is_usage"):
            remedy = f"Correct {adapter.file}." if adapter.file else "Give its settings in a file: -r FILE.toml."
            self._end = InputError(f"The reasoner {self._title} cannot be set up: {answer['error']}.", remedy)
        elif "error" in answer:
            remedy = answer.get("install") or f"Check the installation of {adapter.target} for {adapter.python}."
            where = "" if adapter.python == sys.executable else f" under {adapter.python}"
            kind = NotInstalledError if answer.get("is_missing") else ReasonerError
            if where and kind is NotInstalledError:
                remedy = f"That environment needs rdflib and the engine, from its own pip. {remedy}"
            self._end = self._failure(f"cannot start{where}: {answer['error']}", remedy, kind)
        if self._end:
            raise self._end
        if answer["is_patient"]:
            self._grace = host.SECONDS_TO_CLEAN_UP
        name, version, is_shared = answer["name"], answer["version"], answer["is_shared"]
        # What a service says of itself does not tell how it is set up.
        is_known = adapter.version or not (is_shared or version == UNKNOWN)
        identity = digest(name, version, adapter.identity(answer["source"])) if is_known else None
        return Introduction(adapter.label or name, adapter.version or version, identity, is_shared)

    def _receive(self, since: float, seconds: float) -> dict[str, Any]:
        """After one answer has failed to come there is no other, since it could be the late one."""
        while self._end is None:
            # A fork of the host can hold the pipe open after the host has died.
            is_dead, left = self._process.poll() is not None, since + seconds - time.monotonic()
            try:
                answer = self._answers.get(timeout=min(max(left, 0), SECONDS_BETWEEN_LOOKS))
            except Empty:
                if is_dead:
                    self._end = self._death()
                elif left <= 0:
                    self._end = self._failure(f"gave no answer within {seconds:g} s.", "Allow it more with --timeout.")
            else:
                if answer is not None:
                    return answer
                self._end = self._death()
        raise self._end

    def _death(self) -> ReasonerError:
        how = ""
        with suppress(subprocess.TimeoutExpired, ValueError):
            status = self._process.wait(SECONDS_BETWEEN_LOOKS)
            how = f" ({signal.Signals(-status).name})" if status < 0 else f" (exit status {status})"
        return self._failure(f"stopped without an answer{how}.", "Check that it runs by itself, and has enough memory.")

    def _failure(self, what: str, remedy: str, kind: type[ReasonerError] = ReasonerError) -> ReasonerError:
        self._log.seek(max(self._log.seek(0, os.SEEK_END) - LAST_BYTES, 0))
        lines = self._log.read().decode(errors="replace").strip().splitlines()[-LAST_LINES:]
        last_words = "".join(f"\n    {line}" for line in lines)
        heading = "\n  Its last words:" if lines else ""
        return kind(f"The reasoner {self._title} {what}{heading}{last_words}", remedy)


def _send(stream: IO[bytes], requests: SimpleQueue[list[object] | None]) -> None:
    with suppress(OSError, ValueError), stream:
        for request in iter(requests.get, None):
            stream.write(json.dumps(request).encode() + b"\n")
            stream.flush()


def _listen(stream: IO[bytes], answers: SimpleQueue[dict[str, Any] | None]) -> None:
    # What is no Python, or is killed while it writes, gives a line that is no answer.
    with stream, suppress(ValueError):
        for line in stream:
            if not isinstance(answer := json.loads(line), dict):
                break
            answers.put(answer)
    answers.put(None)
