"""The baseline of a gate: what was known to pass and to fail, as sorted lines of text for committing."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from repairkit.errors import InputError, unreadable
from repairkit.formats.syntax.json_text import load_json
from repairkit.version import TOOL

FORMAT = 2
_FIRST = re.compile(r"repairkit baseline, format (\d+)")
_ENTRY = re.compile(r"([0-9a-f]{16}) (pass|FAIL) (\w+) ([0-9a-f]{16}) (.*)")
_HEADER = "reasoner", "version", "ontology", "repair", "tool"
_FORMAT_1_TOOL = "repairkit 0.1.0"
"""Format 1 has no line for the tool, and only this release wrote it."""
_REMEDY = "Restore it from version control, or write it again with --update."


@dataclass(frozen=True)
class Entry:
    holds: bool
    kind: str
    sources: str
    """A digest of the axioms behind it."""
    text: str
    """For the reader of a diff. Nothing depends on it."""


@dataclass(frozen=True)
class Baseline:
    reasoner: str
    version: str
    ontology: str
    repair: str
    """This and `ontology` are digests of the logical axioms."""
    entries: Mapping[str, Entry]
    tool: str = TOOL
    """The release that wrote it."""

    def to_bytes(self) -> bytes:
        lines = [f"repairkit baseline, format {FORMAT}"]
        lines += (f"{key} {json.dumps(getattr(self, key))}" for key in _HEADER)
        for key, entry in sorted(self.entries.items()):
            text = "".join(each if each.isprintable() else ascii(each)[1:-1] for each in entry.text)
            lines.append(f"{key} {'pass' if entry.holds else 'FAIL'} {entry.kind} {entry.sources} {text}".rstrip())
        return "".join(f"{line}\n" for line in [*lines, f"end of {len(self.entries)} entries"]).encode()


def read_baseline(path: Path) -> Baseline:
    first, *lines = _lines(path)
    if not (found := _FIRST.fullmatch(first)):
        raise InputError(f"{path} is no baseline of repairkit.", "Name another file.")
    if int(found[1]) > FORMAT:
        raise InputError(f"{path} has format {found[1]}, which is newer than {FORMAT}.", "Upgrade repairkit.")
    keys = _HEADER if int(found[1]) > 1 else _HEADER[:-1]
    header, rows, last = lines[: len(keys)], lines[len(keys) : -1], lines[-1:]
    values = {key: _value(path, n, key, line) for n, (key, line) in enumerate(zip(keys, header, strict=False), 2)}
    entries = {}
    for number, row in enumerate(rows, len(keys) + 2):
        if not (found := _ENTRY.fullmatch(row)) or found[1] in entries:
            raise InputError(f"{path} is damaged at line {number}.", _REMEDY)
        entries[found[1]] = Entry(found[2] == "pass", found[3], found[4], found[5])
    if not entries or last != [f"end of {len(entries)} entries"]:
        raise InputError(f"{path} is damaged: its last line does not count its entries.", _REMEDY)
    return Baseline(entries=entries, **{"tool": _FORMAT_1_TOOL, **values})


def check_replaceable(path: Path) -> None:
    """A damaged baseline may be written again, but no other file, and no baseline of a later release."""
    if path.exists() and (lines := _lines(path)) != [""]:
        found = next(filter(None, map(_FIRST.fullmatch, lines[:3])), None)
        if found is None or int(found[1]) > FORMAT:
            read_baseline(path)


def _lines(path: Path) -> list[str]:
    try:
        text = path.read_text(encoding="utf-8-sig")
    except FileNotFoundError:
        raise InputError(f"There is no baseline {path}.", "Write it with --update, and commit it.") from None
    except OSError as error:
        raise unreadable(path, error) from None
    except UnicodeError:
        raise InputError(f"{path} is no baseline: it is not UTF-8 text.", "Restore it, or name another file.") from None
    return [line.rstrip() for line in text.strip().split("\n")]


def _value(path: Path, number: int, key: str, line: str) -> str:
    try:
        value = load_json(line.removeprefix(key + " ")) if line.startswith(key + " ") else None
    except ValueError:
        value = None
    if not isinstance(value, str):
        raise InputError(f"{path} is damaged at line {number}.", _REMEDY)
    return value
