"""Prints the processor time of `repairkit rewrite` for each ontology file named."""

from __future__ import annotations

import json
import resource
import subprocess
import sys
import tempfile
from pathlib import Path


def main() -> None:
    program = Path(sys.executable).with_name("repairkit")
    for path in map(Path, sys.argv[1:]):
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        with tempfile.TemporaryDirectory() as folder:
            command = [program, "rewrite", path, "-o", f"{folder}/rl.ttl", "--json", "--ignore-imports"]
            report = json.loads(subprocess.run(command, check=True, capture_output=True, timeout=900).stdout)
        seconds = f"{resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before:.0f}"
        counts = [report["counts"][key] for key in ("axioms", "added", "helpers")]
        print("|", " | ".join(map(str, [path.name, *counts, report["verdict"], seconds])), "|", flush=True)


if __name__ == "__main__":
    main()
