"""A project's settings for the gate: repairkit.toml, or `[tool.repairkit]` in pyproject.toml."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass, fields, replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from repairkit.errors import InputError
from repairkit.formats.stored.toml_files import read_toml, without_format

FORMAT = 1


@dataclass(frozen=True)
class Project:
    """None is "not set"."""

    ontologies: tuple[Path, ...] = ()
    reasoner: str | None = None
    repair: Path | None = None
    baseline: Path | None = None
    reports: tuple[Path, ...] = ()
    timeout: float | None = None
    oracle_timeout: float | None = None
    fetch_imports: bool = False
    ignore_imports: bool = False
    rewrite_timeout: float | None = None
    jobs: int | None = None
    scheduler: str | None = None
    no_cache: bool = False

    def overridden(self, other: Project) -> Project:
        """These settings, with each that the other has set in their place."""
        stated = {each.name: getattr(other, each.name) for each in fields(self)}
        return replace(self, **{key: value for key, value in stated.items() if value is not getattr(Project, key)})


def find_project(start: Path) -> Project:
    """The nearest settings in or above a folder. The search ends at the root of a git checkout."""
    for folder in (start.absolute(), *start.absolute().parents):
        if (path := folder / "repairkit.toml").is_file():
            return _project(path, read_toml(path))
        if (path := folder / "pyproject.toml").is_file():
            tools = read_toml(path).get("tool")
            if isinstance(tools, dict) and "repairkit" in tools:
                return _project(path, tools["repairkit"])
        if (folder / ".git").exists():
            break
    return Project()


def _project(path: Path, table: object) -> Project:
    if not isinstance(table, dict):
        raise InputError(f"tool.repairkit in {path} is no table.", "Begin it with [tool.repairkit].")
    settings = {key.replace("-", "_"): value for key, value in without_format(path, table, FORMAT).items()}
    return Project(**{key: _setting(path, key, value) for key, value in settings.items()})


def _setting(path: Path, key: str, value: object) -> Any:
    def near(name: str) -> Path:
        return Path(os.path.relpath(path.parent / Path(name).expanduser()))

    match key, value:
        case _, "":
            pass
        case "ontologies" | "reports", str():
            return (near(value),)
        case "ontologies" | "reports", list() if all(isinstance(each, str) for each in value):
            return tuple(map(near, value))
        case "repair" | "baseline", str():
            return near(value)
        case "reasoner", str():
            name, at, python = re.split("(@|$)", value, maxsplit=1)
            python = str(near(python).absolute()) if python and near(python).exists() else python
            return f"{near(name) if name.lower().endswith('.toml') else name}{at}{python}"
        case "timeout" | "oracle_timeout" | "rewrite_timeout", int() | float() if not isinstance(value, bool):
            return float(value)
        case "jobs", int() if not isinstance(value, bool):
            return value
        case ("fetch_imports" | "ignore_imports" | "no_cache", bool()) | ("scheduler", str()):
            return value
    known = [each.name for each in fields(Project)]
    if key in known:
        raise InputError(
            f"`{key}` in {path} cannot be {value!r}.", "Give a value as on the command line, text in quotes."
        )
    guess = "".join(f"Did you mean {close}? " for close in get_close_matches(key, known, n=1))
    raise InputError(f"{path} has the unknown setting `{key}`.", f"{guess}Known: {', '.join(known)}.")
