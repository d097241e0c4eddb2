"""What the commands on data print: the result on standard output, and warnings on standard error."""

from __future__ import annotations

import sys
from typing import Any

from repairkit.abox.results import DataResult
from repairkit.reporting.data.common import warnings
from repairkit.reporting.json_report import to_text
from repairkit.reporting.lines import as_text


def show(result: DataResult, output: str | dict[str, Any], hidden: str) -> None:
    """`hidden` is what a gap may hide."""
    sys.stdout.write(output if isinstance(output, str) else to_text(output))
    sys.stdout.flush()
    sys.stderr.write(as_text(warnings(result, hidden)))


def reply(prompt: str) -> str | None:
    """None at the end of the input. The prompt is no part of the output."""
    print(prompt, end="", file=sys.stderr, flush=True)
    line = sys.stdin.readline() if sys.stdin else ""
    if not (line and sys.stdin.isatty()):
        print(file=sys.stderr)
    return line.strip() if line else None
