"""Any program that reads a graph and writes its closure. docs/external-reasoners.md describes the settings."""

from __future__ import annotations

import os
import re
import shutil
import tempfile
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from rdflib import OWL, RDF, Graph, URIRef

from repairkit_adapters.command import syntaxes
from repairkit_adapters.command.program import ProgramRun, run
from repairkit_adapters.common import settings
from repairkit_adapters.common.ntriples import Triple, lines
from repairkit_adapters.common.spelling import respelled


class Command:
    name = "command"
    install = "Install the program, or give its path from the folder of the settings file."

    def __init__(
        self,
        *,
        arguments: Sequence[str],
        input_syntax: str = "ntriples",
        output_syntax: str = "turtle",
        prints: str = "closure",
        done_pattern: str | None = None,
        error_pattern: str = r"\bERROR\b|Exception\b|^Traceback",
        clash_nothing: bool = True,
        clash_status: int | None = None,
        clash_pattern: str = "",
        version_arguments: Sequence[str] = (),
    ) -> None:
        self._arguments = settings.texts("arguments", arguments)
        self._input_syntax = settings.choice("input_syntax", input_syntax, *syntaxes.ENDINGS)
        self._output_syntax = settings.choice("output_syntax", output_syntax, *syntaxes.ENDINGS)
        self._prints_all = settings.choice("prints", prints, "closure", "new") == "closure"
        self._done = settings.pattern("done_pattern", "" if done_pattern is None else done_pattern)
        self._error = settings.pattern("error_pattern", error_pattern)
        self._clash_nothing = settings.flag("clash_nothing", clash_nothing)
        self._clash_status = None if clash_status is None else settings.whole("clash_status", clash_status, 1)
        self._clash = settings.pattern("clash_pattern", clash_pattern)
        self._version_arguments = settings.texts("version_arguments", version_arguments)
        if not self._arguments:
            raise ValueError("`arguments` names no program")
        if not self._prints_all and done_pattern is None:
            raise ValueError(
                'with `prints = "new"`, lost output looks like no new triples. Give a `done_pattern` that the program '
                'prints at its end, or `done_pattern = ""` to trust its exit status'
            )
        for program in self._arguments[:1] + self._version_arguments[:1]:
            if shutil.which(program) is None:
                raise ImportError(f"there is no program {program!r}")

    @cached_property
    def version(self) -> str:
        if not self._version_arguments:
            return "unknown"
        if (done := run(self._version_arguments)).status:
            raise done.crash()
        return done.printed.strip().partition("\n")[0].strip() or "unknown"

    def reason(self, graph: Graph) -> tuple[set[Triple], bool]:
        content = syntaxes.write(graph, self._input_syntax)
        done, output = self._run(content)
        said = "\n".join([done.printed, output.decode(errors="replace") if self._uses("output") else ""])
        if self._reports_clash(done, said, content):
            return set(graph), True
        if done.status:
            raise done.crash()
        if self._done and not self._done.search(said):
            raise done.failure("printed nothing that matches `done_pattern`")
        closure = respelled(self._read(done, output), graph)
        if self._prints_all:
            _require_input(done, graph, closure)
        else:
            closure.update(graph)
        return closure, self._clash_nothing and any(triple[1:] == (RDF.type, OWL.Nothing) for triple in closure)

    def _uses(self, placeholder: str) -> bool:
        return any(f"{{{placeholder}}}" in each for each in self._arguments)

    def _run(self, content: bytes) -> tuple[ProgramRun, bytes]:
        with tempfile.TemporaryDirectory(prefix="repairkit-") as folder:
            source = Path(folder, "input" + syntaxes.ENDINGS[self._input_syntax])
            target = Path(folder, "output" + syntaxes.ENDINGS[self._output_syntax])
            source.write_bytes(content)
            paths = {"{input}": _relative(source), "{output}": _relative(target)}
            arguments = [re.sub("{input}|{output}", lambda found: paths[found[0]], each) for each in self._arguments]
            done = run(arguments, b"" if self._uses("input") else content)
            if not self._uses("output"):
                return done, done.stdout
            return done, target.read_bytes() if target.exists() else b""

    def _reports_clash(self, done: ProgramRun, said: str, content: bytes) -> bool:
        """A clash passes a probe, so nothing else may be taken for one. Raises if the program reports an error."""
        if done.status < 0:
            raise done.crash()
        if self._clash and self._clash.search(said) and self._clash_status in (None, done.status):
            if self._clash.search(content.decode()):
                raise done.failure("may only have repeated its input, which also matches `clash_pattern`")
            return True
        if self._error and (error := self._error.search(done.stderr)):
            raise done.failure(f"reported an error ({error[0]:.80})")
        return self._clash is None and done.status == self._clash_status

    def _read(self, done: ProgramRun, output: bytes) -> list[Triple]:
        if not output.strip():
            if self._prints_all:
                raise done.failure("wrote no output")
            return []
        try:
            return syntaxes.read(output, self._output_syntax)
        except Exception as error:
            raise done.failure(f"wrote no valid {self._output_syntax} ({' '.join(str(error).split()):.200})") from None


def _relative(path: Path) -> str:
    """EYE from npm opens no absolute path. Windows has no relative one to another drive."""
    return os.path.relpath(path) if path.drive == Path.cwd().drive else str(path)


def _require_input(done: ProgramRun, graph: Graph, closure: set[Triple]) -> None:
    """Engines rename blank nodes, respell literals and fold lists. Any other triple that is gone was cut off."""
    named = (each for each in graph if all(isinstance(node, URIRef) for node in each))
    if lost := sorted(each for each in named if each not in closure and each[1] not in (RDF.first, RDF.rest)):
        example = lines(lost[:1]).rstrip(" .\n")
        raise done.failure(f'left out input such as {example}: its output is cut short, or needs `prints = "new"`')
