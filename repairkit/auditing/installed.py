"""Which adapters are installed, and whether each can start."""

from __future__ import annotations

from contextlib import ExitStack, closing
from dataclasses import dataclass
from typing import Literal

from repairkit.defaults import SECONDS_TO_START
from repairkit.errors import InputError, ReasonerError, RepairkitError, check_seconds
from repairkit.probing.execution.adapter_process import AdapterProcess, NotInstalledError
from repairkit.probing.execution.registry import adapter_names, find_adapter


@dataclass(frozen=True)
class Installed:
    name: str
    status: Literal["ready", "missing", "needs_settings", "broken"]
    version: str | None = None
    problem: str | None = None
    remedy: str | None = None


def reasoners(*, timeout: float = SECONDS_TO_START) -> tuple[Installed, ...]:
    """Starts every adapter, side by side. One that is not ready after `timeout` seconds counts as broken."""
    check_seconds(timeout)
    with ExitStack() as stack:
        started = {name: _start(name, timeout, stack) for name in adapter_names()}
        return tuple(_state(name, each) if isinstance(each, AdapterProcess) else each for name, each in started.items())


def _start(name: str, seconds: float, stack: ExitStack) -> AdapterProcess | Installed:
    try:
        return stack.enter_context(closing(AdapterProcess(find_adapter(name), seconds, seconds_to_start=seconds)))
    except RepairkitError as error:
        return Installed(name, "broken", None, error.cause, error.remedy)


def _state(name: str, process: AdapterProcess) -> Installed:
    try:
        return Installed(name, "ready", process.introduction.version)
    except NotInstalledError as error:
        return Installed(name, "missing", None, error.cause, error.remedy)
    except InputError as error:
        return Installed(name, "needs_settings", None, error.cause, error.remedy)
    except ReasonerError as error:
        return Installed(name, "broken", None, error.cause, error.remedy)
