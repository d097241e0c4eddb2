"""The axioms to blame when a reasoner finds an ontology inconsistent with no data at all."""

from __future__ import annotations

from repairkit.logic.axioms import Axiom
from repairkit.probing.runner import Runner
from repairkit.probing.setting import Setting


def clashing_axioms(runner: Runner, setting: Setting) -> list[Axiom]:
    """A minimal set of axioms that clash, found by leaving out ever smaller runs of them."""
    axioms = [*setting.axioms, *setting.repair]
    size = len(axioms)
    while size := size // 2 + (size > 1 and size % 2):
        for start in reversed(range(0, len(axioms), size)):
            rest = axioms[:start] + axioms[start + size :]
            if runner.run(setting.part(rest)).clash:
                axioms = rest
    return axioms
