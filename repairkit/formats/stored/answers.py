"""The answers that a user has given in `plan`, as a JSON file with a format version."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from repairkit.errors import InputError, unreadable
from repairkit.formats.files import write_files
from repairkit.formats.loading.table import read_term
from repairkit.formats.mapping.vocabulary import Triple
from repairkit.formats.syntax.json_text import load_json
from repairkit.formats.syntax.serialising import spell

FORMAT = 1
_WORDS = {"true": True, "false": False, "unknown": None}


@dataclass(frozen=True)
class Verdict:
    fact: Triple
    truth: bool | None


@dataclass(frozen=True)
class Offer:
    """True facts to add for a wanted answer. With none, the user has no more."""

    query: str
    facts: tuple[Triple, ...]


Entry = Verdict | Offer


def read_answers(path: Path) -> list[Entry]:
    """A file that does not exist yet has none."""
    try:
        content = load_json(path.read_bytes())
        if type(version := content["format"]) is not int or version != FORMAT:
            raise InputError(f"{path} has format {version!r}, and not {FORMAT}.", "Upgrade repairkit.")
        if not isinstance(content["answers"], list):
            raise TypeError("`answers` is no list")
        return list(map(_entry, content["answers"]))
    except FileNotFoundError:
        return []
    except OSError as error:
        raise unreadable(path, error) from None
    except (ValueError, KeyError, TypeError) as error:
        problem = f"{error} is missing or unknown" if isinstance(error, KeyError) else str(error)[:200]
        raise InputError(f"{path} is no file of answers: {problem}.", "Mend it, or name a new file.") from None


def write_answers(path: Path, entries: Sequence[Entry]) -> None:
    words = {truth: word for word, truth in _WORDS.items()}
    objects = (
        {"fact": list(map(spell, each.fact)), "answer": words[each.truth]}
        if isinstance(each, Verdict)
        else {"query": each.query, "add": [list(map(spell, fact)) for fact in each.facts]}
        for each in entries
    )
    lines = ",".join(f"\n  {json.dumps(each)}" for each in objects)
    write_files({path: f'{{"format": {FORMAT}, "answers": [{lines}\n]}}\n'.encode()})


def _entry(content: Any) -> Entry:
    if "query" in content:
        return Offer(str(content["query"]), tuple(map(_triple, content["add"])))
    return Verdict(_triple(content["fact"]), _WORDS[content["answer"]])


def _triple(terms: Any) -> Triple:
    subject, predicate, target = map(read_term, terms)
    return subject, predicate, target
