"""clingo in a process of its own, since nothing else can stop a grounding that does not end.

It is run as a script. It reads one task as a line of JSON, and writes a line for each thing that it finds.
"""

from __future__ import annotations

import json
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import clingo

MOST_BYTES = 8 * 2**30


class _Solver:
    def __init__(self, task: dict[str, Any]) -> None:
        self._control = control = clingo.Control(["--models=0", "--warn=none", "--opt-strategy=usc"])
        control.add("base", [], task["program"])
        control.ground([("base", [])])
        self._deleted, self._strict = self._atoms(task["deleted"], 1), self._atoms(task["strict"], 1)
        ((_, self._frozen),) = self._atoms(task["frozen"], 0)
        self._watched = [self._atoms(*signature) for signature in task["watched"]]
        own = [each for each in control.symbolic_atoms.signatures if not each[0].startswith(task["reserved"])]
        self._shown = [atom for each in own for atom in self._atoms(*each)] if task["shows_all"] else []

    def blockers(self) -> list[int]:
        """Constraints without which the data as it is would have an answer set."""
        self._mode("ignore")
        kept, found = [self._frozen], []
        if self._is_satisfiable([*kept, *(atom for _, atom in self._strict)]) or not self._is_satisfiable(kept):
            return []
        for symbol, atom in self._strict:
            if self._is_satisfiable([*kept, atom]):
                kept.append(atom)
            else:
                found.append(symbol.arguments[0].number)
        return found

    def repairs(self) -> Iterator[dict[str, Any]]:
        """The smallest deletions, then the smallest that hold none of those, and so on. Each is subset-minimal."""
        self._mode("optN")
        while True:
            deletions = set()
            with self._control.solve([-self._frozen, *(atom for _, atom in self._strict)], yield_=True) as models:
                for model in models:
                    if model.optimality_proven or not model.cost:
                        deleted = {
                            atom: symbol.arguments[0].number for symbol, atom in self._deleted if model.is_true(atom)
                        }
                        deletions.add(tuple(deleted))
                        yield self._described(model, list(deleted.values()))
            if not all(deletions) or not deletions:
                return
            with self._control.backend() as backend:
                for atoms in sorted(deletions):
                    backend.add_rule([], atoms)

    def _described(self, model: clingo.Model, deleted: list[int]) -> dict[str, Any]:
        shown = {*model.symbols(shown=True), *(symbol for symbol, atom in self._shown if model.is_true(atom))}
        rows = [
            [list(map(str, symbol.arguments)) for symbol, atom in atoms if model.is_true(atom)]
            for atoms in self._watched
        ]
        return {"deleted": deleted, "shown": sorted(map(str, shown)), "rows": rows}

    def _atoms(self, name: str, arity: int, is_positive: bool = True) -> list[tuple[clingo.Symbol, int]]:
        atoms = self._control.symbolic_atoms.by_signature(name, arity, is_positive)
        return [(each.symbol, each.literal) for each in atoms if each.literal]

    def _is_satisfiable(self, assumptions: list[int]) -> bool:
        return bool(self._control.solve(assumptions, on_model=lambda _: False).satisfiable)

    def _mode(self, mode: str) -> None:
        self._control.configuration.solve.opt_mode = mode  # type: ignore[union-attr]


def _end_with_parent() -> None:
    sys.stdin.read()
    os._exit(0)


def main() -> None:
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    task = json.loads(sys.stdin.readline())
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        search = _Solver(task)
        print(json.dumps({"blockers": search.blockers()}), flush=True)
        for repair in search.repairs():
            print(json.dumps(repair), flush=True)
        print(json.dumps({"done": True}), flush=True)
    except RuntimeError as error:
        print(json.dumps({"error": str(error)}), flush=True)


if __name__ == "__main__":
    main()
