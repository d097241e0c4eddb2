"""A progress bar on standard error. It shows only on a terminal, and leaves nothing behind."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from rich import progress
from rich.console import Console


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
def progress_bar() -> Iterator[Bar]:
    console = Console(stderr=True)
    columns = (
        progress.TextColumn("{task.description}"),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
    )
    with progress.Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as display:
        yield Bar(display)
