"""The questions of `forget` and `plan` at the terminal. They go to standard error, like progress."""

from __future__ import annotations

import re
import sys
from collections.abc import Sequence
from pathlib import Path

from repairkit.abox.planning.questions import STOP, UNDO, AdditionQuestion, DialogueCommand, FactQuestion
from repairkit.abox.results import DataResult
from repairkit.cli.output import reply
from repairkit.errors import InputError
from repairkit.logic.axioms import ClassAssertion
from repairkit.reporting.data.plans import question_text
from repairkit.reporting.lines import MOST_SOURCES, as_text, some_of

_REPLIES: dict[str, bool | DialogueCommand | None] = {
    **dict.fromkeys(["t", "true", "y", "yes"], True),
    **dict.fromkeys(["f", "false", "n", "no"], False),
    **dict.fromkeys(["u", "unknown", "?"], None),
    **dict.fromkeys(["b", "back", "undo"], UNDO),
    **dict.fromkeys(["q", "quit"], STOP),
}


def choose(options: Sequence[Sequence[ClassAssertion]], context: DataResult) -> int:
    shared = set(options[0]).intersection(*options)
    losses = ([context.wording.show(each) for each in lost if each not in shared] for lost in options)
    lines = [f"{number:3}. {some_of(lost, MOST_SOURCES, '; ')}" for number, lost in enumerate(losses, start=1)]
    _say(["", "One of these must be lost as well. The choice also holds for everyone with the same options.", *lines])
    while (text := reply(f"Which one, 1 to {len(options)}? ")) not in [str(n + 1) for n in range(len(options))]:
        if text is None:
            raise InputError("The input ended before a choice was made.", "Leave out --interactive, or use --keep.")
    return int(text or "") - 1


class Terminal:
    def __init__(self, answers: Path) -> None:
        self._greeting = [f"Each answer is saved in {answers} at once. Run the same command to go on from there."]

    def __call__(self, question: FactQuestion | AdditionQuestion) -> bool | list[str] | DialogueCommand | None:
        _say([*self._greeting, *([question.problem] if question.problem else ())])
        self._greeting = []
        if isinstance(question, AdditionQuestion):
            _say(
                ["", f"The wanted answer {question.query} is not satisfied. Do you know true facts that would give it?"]
            )
            text = reply("Facts such as `ann a Postdoc; ann teaches logic`, nothing, undo or quit: ")
            command = STOP if text is None else _REPLIES.get(text.lower())
            return command if isinstance(command, DialogueCommand) else None if command is False else _facts(text or "")
        sys.stderr.write("" if question.problem else question_text(question))
        while (text := reply("[t]rue, [f]alse, [u]nknown, undo or quit? ")) is not None:
            if text.lower() in _REPLIES:
                return _REPLIES[text.lower()]
        return STOP


def _facts(text: str) -> list[str]:
    return [each for each in re.findall(r'(?:"(?:[^"\\]|\\.)*"|<[^<>\s]*>|[^;])+', text) if each.strip()]


def _say(lines: list[str]) -> None:
    sys.stderr.write(as_text(lines))
