"""The pieces of work that speed.py times, each in a process of its own: `python tasks.py TASK ARGUMENT...`"""

from __future__ import annotations

import gc
import json
import logging
import sys
import time
from collections import Counter

import owlrl
from rdflib import Dataset, Graph


def repair(path: str, reasoner: str) -> object:
    import repairkit

    class Phases:
        def __init__(self) -> None:
            self.seconds, self._name, self._start = Counter[str](), "starting", time.monotonic()

        def stage(self, name: str, steps: int | None = None) -> None:
            self.seconds[self._name] += time.monotonic() - self._start  # type: ignore[assignment]
            self._name, self._start = name.partition(":")[0], time.monotonic()

        def advance(self) -> None:
            pass

    gc.set_threshold(200_000, 20, 20)
    result = repairkit.repair(path, reasoner, ignore_imports=True, progress=(phases := Phases()))
    phases.stage("")
    return {
        "minimal": result.is_minimal,
        "runs": result.reasoner_runs,
        "phases": phases.seconds,
    }


def plain_owlrl(*paths: str) -> object:
    """The seconds for a closure, as owlrl's manual makes it."""
    # rdflib logs each XML literal that it cannot parse.
    logging.disable(logging.WARNING)
    graph = Graph()
    for path in paths:
        # The vocabularies come as quads, which a plain graph would leave out.
        (dataset := Dataset()).parse(path)
        graph += (quad[:3] for quad in dataset.quads())
    start = time.process_time()
    owlrl.DeductiveClosure(owlrl.OWLRL_Semantics).expand(graph)
    return time.process_time() - start


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
