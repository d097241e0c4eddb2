"""Rewrites the README's table from those that field.py, everyday.py and speed.py have written into the manual.

python benchmarks/headline.py
"""

from __future__ import annotations

from collections.abc import Iterator

from tables import DOCS, records, write_table

README = DOCS.parent / "README.md"
HEAD = "| Ontology | Axioms | Reasoner | Verdict | Terms that get every answer | Axioms added | First run |"
SHOWN = {
    ("schema", "owlrl"): "schema.org",
    ("foaf", "owlrl"): "FOAF",
    ("dcat", "owlrl"): "DCAT",
    ("gist", "owlrl"): "gist",
    ("pizza", "owlrl"): "pizza",
    ("rico", "owlrl"): "RiC-O",
    ("galen-doctored", "reasonable"): "GALEN (ELHI)",
}


def rows() -> Iterator[list[str]]:
    for key, title in SHOWN.items():
        found = records(DOCS / "speed.md")[key] | records(DOCS / "field.md")[key]
        share, seconds = found["Terms guaranteed"].split()[0], found.get("`repair`") or found["Seconds"]
        yield [title, found["Axioms"], key[1], found["Verdict"], share, found["Repair"], f"{float(seconds):.0f} s"]


if __name__ == "__main__":
    write_table(README, HEAD, rows())
