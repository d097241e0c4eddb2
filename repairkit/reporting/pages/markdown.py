"""A page as GitHub-flavoured Markdown, short enough for a comment on a pull request.

The ontology's text goes into code spans, the one place where GitHub makes no link, mention or emoji of it.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from repairkit.reporting.lines import printable
from repairkit.reporting.pages.page import HeatMap, Item, Page, Section

MOST_ROWS, MOST_ITEMS, MOST_IN_SPAN = 20, 20, 400
MOST_IN_SECTION = 11_000
"""A comment holds 65,536 characters."""


def to_markdown(page: Page) -> str:
    blocks = [f"## repairkit {page.command}: {_code(page.subject)}", f"**{_prose(page.sentence)}**"]
    blocks += [" ".join(map(_prose, page.provisos)), "\n".join(f"- {_code(a)} {_prose(b)}" for a, b in page.steps)]
    blocks += [_table(page.table, _prose), "\n".join(f"- {_prose(note)}" for note in page.notes[:MOST_ITEMS])]
    blocks += _heat_map(page.heat_map)
    blocks += (block for section in page.sections if section.items for block in _section(section))
    return "\n\n".join(filter(None, blocks)) + "\n"


def _heat_map(heat_map: HeatMap) -> Iterator[str]:
    if heat_map.rows:
        rows = [[name, *(cell.text or "✓" for cell in cells)] for _, name, cells in heat_map.rows[:MOST_ROWS]]
        yield from (f"### {heat_map.title}", _prose(heat_map.caption))
        yield _table([["term", *heat_map.columns], *rows], lambda name: _code(name).replace("|", r"\|"))
        yield _rest(len(heat_map.rows) - len(rows))


def _section(section: Section) -> Iterator[str]:
    shown, room = [], MOST_IN_SECTION
    for text in map(_item, section.items[:MOST_ITEMS]):
        if (room := room - len(text)) < 0:
            break
        shown.append(text)
    yield from (f"### {section.title} ({len(section.items)})", "\n".join(shown), _rest(len(section.items) - len(shown)))


def _item(item: Item) -> str:
    tags = f" ({_prose(', '.join(item.tags))})" if item.tags else ""
    lines = [*item.lines, *([("why", " ".join(item.listing.split()))] if item.outcome == "error" else [])]
    return "\n".join([f"- {_code(item.title)}{tags}", *(f"  - {label} {_code(text)}" for label, text in lines)])


def _table(rows: Sequence[Sequence[str]], first: Callable[[str], str]) -> str:
    def line(cells: Iterable[str]) -> str:
        return f"| {' | '.join(cells)} |"

    head, *body = rows
    lines = (line([first(name), *map(_prose, cells)]) for name, *cells in body)
    return "\n".join([line(map(_prose, head)), "|---" * len(head) + "|", *lines])


def _rest(number: int) -> str:
    return f"… and {number} more. The HTML and JSON reports list them all." if number else ""


def _prose(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&~$#!@]|:(?=\S)|(?<=www)\.", r"\\\g<0>", printable(text))


def _code(text: str) -> str:
    text = printable(text if len(text) <= MOST_IN_SPAN else text[:MOST_IN_SPAN] + "…")
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    padding = " " if text != text.strip("` ") or not text else ""
    return f"{fence}{padding}{text}{padding}{fence}"
