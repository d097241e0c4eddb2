"""The TOML files that users write: a project's settings, and a reasoner's."""

from __future__ import annotations

import tomllib
from pathlib import Path
from typing import Any

from repairkit.errors import InputError, unreadable


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise unreadable(path, error) from None
    except UnicodeError:
        raise InputError(f"{path} is not UTF-8 text.", "Save it as UTF-8.") from None
    except RecursionError:
        raise InputError(f"{path}: the nesting is too deep.", "Correct it.") from None
    except ValueError as error:
        raise InputError(f"{path} is not TOML: {error}.", "Correct it.") from None


def without_format(path: Path, table: dict[str, Any], known: int) -> dict[str, Any]:
    """The rest of a table whose `format` is the known one, or is not stated."""
    if type(version := table.get("format", known)) is not int or version != known:
        raise InputError(f"{path} has format {version!r}, and not {known}.", "Upgrade repairkit, or correct `format`.")
    return {key: value for key, value in table.items() if key != "format"}
