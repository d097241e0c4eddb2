"""From what the user calls a reasoner to its adapter, ours and third parties' alike.

A reasoner is `NAME` or `FILE.toml`, and either may end with `@PYTHON`.
"""

from __future__ import annotations

import json
import os
import re
import shutil
import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from importlib.metadata import entry_points
from importlib.util import find_spec
from itertools import islice
from pathlib import Path
from typing import Any

from repairkit.caching.cache import digest, files_digest
from repairkit.errors import InputError, ReasonerError
from repairkit.formats.stored.toml_files import read_toml, without_format

GROUP = "repairkit.reasoners"
FORMAT = 1
MOST_LISTED = 20_000
_WORD = re.compile(r"[^\s=:;,'\"*]+")
_SHAPE = "It needs one table, named after an adapter, and may have `format`, `name` and `version` above it."


@dataclass(frozen=True)
class Adapter:
    """All that it takes to start a reasoner."""

    title: str
    """What the user called it."""
    target: str
    """The adapter's class, as `module:Class`."""
    python: str = sys.executable
    file: Path | None = None
    settings: Mapping[str, Any] = field(default_factory=dict)
    label: str = ""
    version: str = ""

    @property
    def folder(self) -> Path | None:
        """Where it runs, so that paths in its settings start from their file."""
        return self.file and self.file.parent

    @property
    def location(self) -> str | None:
        spec = find_spec(self.target.partition(":")[0].partition(".")[0])
        return spec.origin if spec else None

    def identity(self, source: str | None) -> str:
        """A digest of its settings, the paths that they name, and its code. `source` is its package's first file."""
        code = [] if source is None else [Path(source)]
        code = list(code[0].parent.rglob("*.py")) if code and code[0].stem == "__init__" else code
        words = {
            word for text in _texts(self.settings) for word in (text, text.rpartition("=")[2], *_WORD.findall(text))
        }
        paths = sorted(Path(self.folder or "", word) for word in words if word.strip("./"))
        named, folders = filter(os.path.isfile, paths), [_listing(each) for each in filter(os.path.isdir, paths)]
        python = None if self.python == sys.executable else self.python
        settings = json.dumps(self.settings, sort_keys=True)
        files = files_digest(code), files_digest(named), folders
        return digest(self.target, python, self.label, self.version, settings, files)

    @property
    def environment(self) -> dict[str, str]:
        """Our own interpreter finds what we do, and another one only its own packages."""
        if self.python == sys.executable:
            return {**os.environ, "PYTHONPATH": os.pathsep.join(str(Path(each).absolute()) for each in sys.path)}
        return {key: value for key, value in os.environ.items() if key not in ("PYTHONPATH", "PYTHONHOME")}


def _listing(folder: Path) -> object:
    """The size and time of each file below it. A folder too large to list never looks the same twice."""
    paths = list(islice((Path(top, name) for top, _, names in os.walk(folder) for name in names), MOST_LISTED))
    if len(paths) == MOST_LISTED:
        return os.urandom(16)
    return [(path.name, path.stat().st_size, path.stat().st_mtime_ns) for path in sorted(filter(os.path.isfile, paths))]


def _texts(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, Mapping | list):
        for each in value.values() if isinstance(value, Mapping) else value:
            yield from _texts(each)


def adapter_names() -> list[str]:
    return sorted(entry_points(group=GROUP).names)


def find_adapter(reasoner: str | os.PathLike[str]) -> Adapter:
    title = os.fspath(reasoner)
    name, python = _split(title)
    adapter = _from_file(Path(name), title) if name.lower().endswith(".toml") else Adapter(title, _target(name))
    return adapter if python is None else replace(adapter, python=_interpreter(python))


def settings_files(*reasoners: object) -> list[Path]:
    """The files that reasoners are read from, which no output may replace."""
    names = (_split(os.fspath(each))[0] for each in reasoners if isinstance(each, str | os.PathLike))
    return [Path(name) for name in names if name.lower().endswith(".toml")]


def _split(title: str) -> tuple[str, str | None]:
    found = re.fullmatch(r"(?is)(.+?\.toml)(?:@(.*))?", title) or re.fullmatch(r"(?s)([^@]*)(?:@(.*))?", title)
    assert found is not None
    return found[1], found[2]


def _target(name: str, file: Path | None = None) -> str:
    if name not in (names := adapter_names()):
        guess = "".join(f"Did you mean {close}? " for close in get_close_matches(name, names, n=1))
        where = f"{file}: " if file else ""
        raise InputError(f"{where}No reasoner is called {name!r}.", f"{guess}Installed: {', '.join(names)}.")
    point = entry_points(group=GROUP)[name]
    if not ((found := point.pattern.match(point.value)) and found["attr"]):
        cause = f"The reasoner {name} has the entry point {point.value!r}, which is not `module:Class`."
        raise ReasonerError(cause, "Correct it in the adapter's package, and install that again.")
    return f"{point.module}:{point.attr}"


def _interpreter(python: str) -> str:
    """A link is not followed, since that would leave its virtual environment."""
    path = Path(python).expanduser()
    tries = [str(path / "bin" / "python"), str(path / "Scripts" / "python"), str(path)] if python else []
    if (found := next(filter(None, map(shutil.which, tries)), None)) is None:
        raise InputError(f"There is no Python at {python!r}.", "Name an interpreter or a virtual environment after @.")
    return str(Path(found).absolute())


def _from_file(path: Path, title: str) -> Adapter:
    content = without_format(path, read_toml(path), FORMAT)
    label, stated = content.pop("name", path.stem), content.pop("version", "")
    if not (isinstance(label, str) and isinstance(stated, str)):
        raise InputError(f"`name` or `version` in {path} is not text.", "Put it in quotes.")
    if len(content) != 1 or not isinstance(settings := next(iter(content.values())), dict):
        raise InputError(f"{path} describes no reasoner: it has {', '.join(content) or 'no table'}.", _SHAPE)
    # Dates and times become text.
    plain = json.loads(json.dumps(settings, default=str))
    (name,) = content
    return Adapter(title, _target(name, path), file=path.absolute(), settings=plain, label=label, version=stated)
