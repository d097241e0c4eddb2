"""Checks on the values of a settings file. No message repeats a value, which may be a secret in the wrong place."""

from __future__ import annotations

import math
import re


def text(key: str, value: object) -> str:
    if not isinstance(value, str):
        raise ValueError(f"`{key}` must be text in quotes")
    return value


def texts(key: str, value: object) -> list[str]:
    if not (isinstance(value, (list, tuple)) and all(isinstance(each, str) for each in value)):
        raise ValueError(f'`{key}` must be a list of texts, such as ["one", "two"]')
    return list(value)


def choice(key: str, value: object, *options: str) -> str:
    if value not in options:
        raise ValueError(f"`{key}` must be one of {', '.join(options)}")
    return str(value)


def flag(key: str, value: object) -> bool:
    if not isinstance(value, bool):
        raise ValueError(f"`{key}` must be true or false")
    return value


def whole(key: str, value: object, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, int) or value < least:
        raise ValueError(f"`{key}` must be a whole number, at least {least}")
    return value


def seconds(key: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, (int, float)) or not 0 < value < math.inf:
        raise ValueError(f"`{key}` must be a positive number of seconds")
    return value


def pattern(key: str, value: object) -> re.Pattern[str] | None:
    """Empty text is no pattern. One that matches empty text would match every run."""
    try:
        compiled = re.compile(text(key, value), re.MULTILINE)
    except re.error as error:
        raise ValueError(f"`{key}` is no regular expression: {error}") from None
    if value and compiled.search(""):
        raise ValueError(f"`{key}` matches even where nothing is printed")
    return compiled if value else None
