"""Repairs each public ontology for owlrl and reasonable, and prints verdict, terms decided, size and time.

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

import public
from measuring import MOST_BYTES, MOST_SECONDS, PROGRAM, measure
from tables import DOCS, print_table, write_table

from repairkit.formats.loading.imports import ENDINGS

PAGE, DECIDED_PAGE = DOCS / "field.md", DOCS / "measurements.md"
HEAD = "| Ontology | Reasoner | Verdict | Terms guaranteed | Shown to lose | Undecided | Axioms | Repair | Seconds |"
SIZES_HEAD = "| Ontology | Reasoner | Verdict | Terms guaranteed | Axioms | Repair |"
DECIDED_HEAD = "| Ontology | Reasoner | Shown to lose | Undecided |"
REASONERS = "owlrl", "reasonable"
WITH_CASES = (
    *("gr", "frbr", "uobm", "uniprot-core", "owl2bench-dl", "dul"),
    *("pizza", "reactome-biopax", "bfo-2020", "gist", "wine-food"),
)
"""The ontologies whose unions and counts give the solver the most to do."""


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
        return [name, reasoner, f"exit {error.returncode}", *[""] * 6]
    if not run.printed:
        return [name, reasoner, "over the limit", *[""] * 5, round(run.processor_seconds)]
    Path(f"{stem}.txt").write_text(run.printed)
    report = json.loads(Path(f"{stem}.json").read_text())
    terms, counts = report["terms"].keys(), report["counts"]
    share = f"{100 * len(terms - set(report['at_risk'])) // len(terms)}% of {len(terms):,}" if terms else "no terms"
    return [
        name,
        reasoner,
        report["verdict"],
        share,
        len(terms & {each["term"] for each in report["losses"]}),
        len(terms & set(report["undecided"])),
        f"{counts['axioms']:,}",
        counts["repair"],
        round(run.processor_seconds),
    ]


def write(rows: Iterable[list[object]]) -> None:
    """Each page gets the columns that it is about."""
    for each in rows:
        cells = dict(zip(HEAD.strip("| ").split(" | "), each, strict=True))
        tables = [(PAGE, SIZES_HEAD, sorted(public.files(Path()))), (DECIDED_PAGE, DECIDED_HEAD, list(WITH_CASES))]
        for page, head, names in (table for table in tables if each[0] in table[2]):
            shown = [cells[column] for column in head.strip("| ").split(" | ")]
            write_table(page, head, [shown], list(product(names, REASONERS)))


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
            write(rows)
        else:
            print_table(HEAD, rows)


if __name__ == "__main__":
    main()
