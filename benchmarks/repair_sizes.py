"""Prints a row of the table in docs/measurements.md for each ontology file named."""

from __future__ import annotations

import json
import subprocess
import sys
import time
from pathlib import Path

COUNTS = ("axioms", "rewriting", "repair", "helpers", "reasoner_runs")


def main() -> None:
    for path in map(Path, sys.argv[1:]):
        start = time.perf_counter()
        command = [str(Path(sys.executable).with_name("repairkit")), "repair", str(path), "--json"]
        report = json.loads(subprocess.run(command, check=True, capture_output=True, timeout=3600).stdout)
        seconds = f"{time.perf_counter() - start:.1f}"
        cells = [
            path.name,
            *(report["counts"][key] for key in COUNTS),
            report["verdict"],
            len(report["at_risk"]),
            seconds,
        ]
        print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    main()
