"""The rules behind a repair's gaps, as a file for an engine that takes rules of the user's own."""

from __future__ import annotations

import os
from pathlib import Path

from repairkit.formats.rules.rule_files import RuleFile, rule_writer_for
from repairkit.repairing.result import Repair
from repairkit.reporting.wording import Wording


def rule_file(repair: Repair, name: str | os.PathLike[str]) -> RuleFile:
    """The rules that the reasoner misses even with the repair. Nothing is written to disk.

    `name` is a file's name or just its ending, and chooses the syntax: `.rules`, `.ru` or `.n3`.
    """
    return rule_writer_for(Path(name))(repair.unapplied, Wording(repair.ontology, repair.labels).rule)
