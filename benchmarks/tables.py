"""The tables of the manual that the benchmarks keep up to date."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

DOCS = Path(__file__).parent.parent / "docs"


def rows_of(page: Path, head: str) -> list[list[str]]:
    lines = page.read_text().split(head + "\n")[1].split("\n\n")[0].splitlines()[1:]
    return [[cell.strip() for cell in line.strip("|").split("|")] for line in lines]


def records(page: Path) -> dict[tuple[str, ...], dict[str, str]]:
    """For an ontology and a reasoner, their cells in all tables of the page, by column."""
    found: dict[tuple[str, ...], dict[str, str]] = defaultdict(dict)
    for head in (line for line in page.read_text().splitlines() if line.startswith("| Ontology | Reasoner |")):
        for row in rows_of(page, head):
            found[tuple(row[:2])] |= zip(head.strip("| ").split(" | "), row, strict=True)
    return found


def print_table(head: str, rows: Iterable[Sequence[object]]) -> None:
    print(head)
    for row in rows:
        print(_line(list(map(str, row))), flush=True)


def write_table(page: Path, head: str, rows: Iterable[Sequence[object]], order: Sequence[tuple[str, str]] = ()) -> None:
    """Prints and saves each row as it comes. With an `order` of the first two cells, the other rows are kept."""
    table = rows_of(page, head) if order else []
    print(head)
    for row in rows:
        table.append(cells := list(map(str, row)))
        print(_line(cells), flush=True)
        latest = {(each[0], each[1]): each for each in table}
        table = [latest[key] for key in order if key in latest] if order else table
        above, below = page.read_text().split(head + "\n")
        rule = "|---" * len(cells) + "|"
        page.write_text("\n".join([above + head, rule, *map(_line, table), "", below.partition("\n\n")[2]]))


def _line(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"
