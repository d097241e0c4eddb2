"""The search for a minimal subset: the axioms behind a rule, the facts behind an answer, or those that clash."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeVar

Item = TypeVar("Item")


def minimal_subset(
    items: Iterable[Item], suffice: Callable[[list[Item]], bool], is_time_up: Callable[[], bool] = bool
) -> list[Item]:
    """A minimal part of items that suffice, found by leaving out ever shorter runs of them.

    Once the time is up, it is a part that suffices but may not be minimal.
    """
    kept = list(items)
    size = len(kept) + 1
    while size > 1:
        size = (size + 1) // 2
        for start in reversed(range(0, len(kept), size)):
            if is_time_up():
                return kept
            if suffice(rest := kept[:start] + kept[start + size :]):
                kept = rest
    return kept
