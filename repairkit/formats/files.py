"""Writing files whole or not at all, and never over an input."""

from __future__ import annotations

import os
import shutil
import uuid
from collections.abc import Iterable, Mapping
from pathlib import Path

from repairkit.errors import InputError


def check_outputs(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Refuses paths that cannot be written, before any work is spent on them."""
    taken = dict.fromkeys(inputs, "an input")
    for path in outputs:
        for other, role in taken.items():
            if _is_same_file(path, other):
                raise InputError(f"{path} is {role}, and would be overwritten.", "Choose another name for the output.")
        if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on a name that is too long)
            raise InputError(f"{path} is a folder.", "Name a file to write.")
        if not os.path.isdir(path.parent):  # noqa: PTH112
            raise InputError(f"The folder of {path} does not exist.", "Create it, or choose another path.")
        taken[path] = "named as an output twice"


def _is_same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Writes each file beside its target first, and puts them in place only when all are written."""
    drafts: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            target = Path(os.path.realpath(path))
            drafts[target] = target.with_name(f".repairkit-{uuid.uuid4().hex}")
            drafts[target].write_bytes(content)
            if target.exists():
                shutil.copymode(target, drafts[target])
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        raise InputError(
            f"{path} cannot be written: {error.strerror}.", "Check the folder and the free space."
        ) from None
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)
