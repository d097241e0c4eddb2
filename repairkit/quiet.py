"""Keeping rdflib from complaining of literals that it cannot convert."""

from __future__ import annotations

import logging
import threading
import warnings
from contextlib import ExitStack


class _Quiet:
    """The switches are global, so the first thread to come turns them off, and the last to go turns them on."""

    def __init__(self) -> None:
        self._lock, self._users, self._undo = threading.Lock(), 0, ExitStack()

    def __enter__(self) -> None:
        with self._lock:
            self._users += 1
            if self._users == 1:
                logger = logging.getLogger("rdflib.term")
                self._undo.callback(setattr, logger, "disabled", logger.disabled)
                self._undo.enter_context(warnings.catch_warnings(action="ignore"))
                logger.disabled = True

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._users -= 1
            if self._users == 0:
                self._undo.close()


_QUIET = _Quiet()


def quiet_literals() -> _Quiet:
    """Stops rdflib from logging a traceback for each literal that it cannot convert."""
    return _QUIET
