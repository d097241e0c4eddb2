"""Ctrl-C while a command runs. It is an exception, so that reasoners clean up, and Python may garble or drop that."""

from __future__ import annotations

import _thread
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

AGAIN_AFTER = 0.05
"""Seconds, by which the finaliser that dropped an interrupt has ended."""
_pressed: list[int] = []


def was_interrupted() -> bool:
    """If so, any error may be its effect: a module that is being imported turns it into ImportError, for one."""
    return bool(_pressed)


def _press_again() -> None:
    """Only a real signal wakes a thread that waits."""
    if hasattr(signal, "pthread_kill") and (main := threading.main_thread().ident):
        signal.pthread_kill(main, signal.SIGINT)
    else:
        _thread.interrupt_main()


@contextmanager
def ending_quietly(status: int, is_heeded: bool) -> Iterator[None]:
    report = sys.unraisablehook

    def interrupt(number: int, _: object) -> None:
        _pressed.append(number)
        raise KeyboardInterrupt

    def dropped(event: Any) -> None:
        if not isinstance(event.exc_value, KeyboardInterrupt):
            report(event)
        elif not sys.is_finalizing():
            again = threading.Timer(AGAIN_AFTER, _press_again)
            again.daemon = True
            again.start()

    try:
        if is_heeded:
            sys.unraisablehook = dropped
            signal.signal(signal.SIGINT, interrupt)
        yield
    except KeyboardInterrupt:
        sys.exit(status)
