"""Repairs each public ontology for owlrl and reasonable, and prints verdict, terms decided and size.

    python benchmarks/field.py FOLDER... [--only NAME]... [--reasoner NAME]... [--seconds N] [--keep FOLDER] [--write]

A FOLDER has files of corpora/public.tsv. In one that has none of those, each RDF file is taken for an ontology.
"""

from __future__ import annotations

import argparse
import json
import subprocess
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import public
from measuring import MOST_BYTES, MOST_SECONDS, PROGRAM, measure
from tables import DOCS, print_table, write_table

from repairkit.formats.loading.imports import ENDINGS

PAGE = DOCS / "field.md"
HEAD = "| Ontology | Reasoner | Verdict | Terms guaranteed | Shown to lose | Undecided | Axioms | Repair |"
REASONERS = "owlrl", "reasonable"


def ontologies(folders: Iterable[Path]) -> dict[str, Path]:
    found: dict[str, Path] = {}
    for folder in folders:
        listed = {name: path for name, path in public.files(folder).items() if path.exists()}
        found |= listed or {path.stem: path for path in sorted(folder.iterdir()) if ENDINGS.search(path.name)}
    return found


def row(name: str, path: Path, reasoner: str, options: argparse.Namespace) -> list[object]:
    """Each repair gets one worker and an empty cache."""
    stem = options.keep / f"{name}.{reasoner}"
    command: list[object] = [PROGRAM, "repair", path, "-r", reasoner, "--ignore-imports", "--jobs", 1]
    command += ["-o", f"{stem}.ttl", "--report", f"{stem}.json"]
    try:
        run = measure(command, seconds=options.seconds, most_bytes=options.gigabytes * 10**9)
    except subprocess.CalledProcessError as error:
        return [name, reasoner, f"exit {error.returncode}", *[""] * 5]
    if not run.printed:
        return [name, reasoner, "over the limit", *[""] * 5]
    Path(f"{stem}.txt").write_text(run.printed)
    return [name, reasoner, *figures(json.loads(Path(f"{stem}.json").read_text()))]


def figures(report: dict[str, Any]) -> list[object]:
    terms, counts = report["terms"].keys(), report["counts"]
    share = f"{100 * len(terms - set(report['at_risk'])) // len(terms)}% of {len(terms):,}" if terms else "no terms"
    lost, undecided = terms & {each["term"] for each in report["losses"]}, terms & set(report["undecided"])
    numbers = len(lost), len(undecided), counts["axioms"], counts["repair"]
    return [report["verdict"], share, *(f"{each:,}" for each in numbers)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--only", action="append", help="an ontology's name")
    parser.add_argument("--reasoner", action="append")
    parser.add_argument("--seconds", type=float, default=MOST_SECONDS, help="the limit for one repair")
    parser.add_argument("--gigabytes", type=float, default=MOST_BYTES / 10**9, help="its limit on memory")
    parser.add_argument("--at-once", type=int, default=2, help="how many repairs run side by side")
    parser.add_argument("--keep", type=Path, help="a folder for the repairs, their reports and their summaries")
    parser.add_argument("--write", action="store_true", help="also put the rows into the manual")
    options = parser.parse_args()
    found = ontologies(options.folders)
    if unknown := set(options.only or ()) - found.keys():
        parser.error(f"the folders have no {', '.join(sorted(unknown))}")
    asked = product(options.only or found, options.reasoner or REASONERS)
    with TemporaryDirectory() as scratch, ThreadPoolExecutor(options.at_once) as pool:
        options.keep = options.keep or Path(scratch)
        options.keep.mkdir(parents=True, exist_ok=True)
        rows = pool.map(lambda each: row(each[0], found[each[0]], each[1], options), asked)
        if options.write:
            write_table(PAGE, HEAD, rows, list(product(sorted(public.files(Path())), REASONERS)))
        else:
            print_table(HEAD, rows)


if __name__ == "__main__":
    main()
