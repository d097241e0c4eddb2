"""A progress bar on standard error. It shows only on a terminal, and leaves nothing behind."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from repairkit.repairing.progress import Progress, Silent

if TYPE_CHECKING:
    from rich import progress


class Bar:
    def __init__(self, display: progress.Progress) -> None:
        self._display = display
        self._task = display.add_task("starting", total=None)

    def stage(self, name: str, steps: int | None = None) -> None:
        self._display.remove_task(self._task)
        self._task = self._display.add_task(name, total=steps)

    def advance(self) -> None:
        self._display.advance(self._task)


@contextmanager
def progress_bar() -> Iterator[Progress]:
    if not (sys.stderr and sys.stderr.isatty()):
        yield Silent()
        return
    from rich import console, progress

    columns = (
        progress.TextColumn("{task.description}"),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
    )
    with progress.Progress(*columns, console=console.Console(stderr=True), transient=True) as display:
        yield Bar(display)
