"""One run of a program, from an argument list."""

from __future__ import annotations

import subprocess
import tempfile
from dataclasses import dataclass

LAST_LINES, LONGEST_LINE = 5, 200


class CommandError(Exception):
    """A run whose result says nothing about the reasoner."""


@dataclass(frozen=True)
class ProgramRun:
    program: str
    status: int
    stdout: bytes
    stderr: str

    @property
    def printed(self) -> str:
        return f"{self.stdout.decode(errors='replace')}\n{self.stderr}"

    def failure(self, what: str) -> CommandError:
        words = (self.stderr.strip() or self.printed.strip()).splitlines()[-LAST_LINES:]
        quoted = "".join(f"\n    {line[:LONGEST_LINE]}" for line in words)
        return CommandError(f"{self.program} {what}.{quoted and ' It last printed:'}{quoted}")

    def crash(self) -> CommandError:
        return self.failure(f"got signal {-self.status}" if self.status < 0 else f"ended with status {self.status}")


def run(arguments: list[str], stdin: bytes = b"") -> ProgramRun:
    # A pipe would stay open for as long as any child that the program leaves behind.
    with tempfile.TemporaryFile() as stdout, tempfile.TemporaryFile() as stderr:
        status = subprocess.run(arguments, input=stdin, stdout=stdout, stderr=stderr, check=False).returncode
        stdout.seek(0)
        stderr.seek(0)
        return ProgramRun(arguments[0], status, stdout.read(), stderr.read().decode(errors="replace"))
