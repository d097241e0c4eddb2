"""The layout of a probe's picture: individuals in a row, their classes below them, and properties as arrows above."""

from __future__ import annotations

import unicodedata
from dataclasses import dataclass

from repairkit.reporting.lines import printable
from repairkit.reporting.pages.page import Example, Fact

LETTER, LINE, LEVEL, SPACE, MARGIN, PORT = 7.3, 18, 24, 28, 8, 12
"""In pixels, for a monospaced font of 12."""
LONGEST = 36


@dataclass(frozen=True)
class Label:
    text: str
    x: int
    y: int
    is_marked: bool = False


@dataclass(frozen=True)
class Box:
    x: int
    y: int
    width: int
    height: int
    name: Label
    classes: list[Label]


@dataclass(frozen=True)
class Arrow:
    start: int
    end: int
    top: int
    label: Label


@dataclass(frozen=True)
class Picture:
    width: int
    height: int
    floor: int
    """Where the arrows meet the boxes."""
    boxes: list[Box]
    arrows: list[Arrow]


def picture(example: Example) -> Picture:
    facts = [*((fact, False) for fact in example.given), *([(example.marked, True)] if example.marked else [])]
    edges = [(fact, _short(fact.predicate, is_marked), is_marked) for fact, is_marked in facts if fact.predicate]
    names = {fact.ends[0]: fact.subject for fact, _ in facts} | {fact.ends[1]: fact.target for fact, *_ in edges}
    classes = {
        node: [(_short(f.target, marked), marked) for f, marked in facts if not f.predicate and f.ends[0] == node]
        for node in names
    }
    spans = _spans(names, classes, edges)
    ports = _ports(spans, [fact for fact, *_ in edges])
    levels = _levels([(*sorted(pair), _width(text)) for pair, (_, text, _) in zip(ports, edges, strict=True)])
    floor = MARGIN + (LEVEL * max(levels) + LINE - MARGIN if levels else 0)
    arrows = [
        Arrow(start, end, top, Label(text, min(start, end) + 6, top - 5, is_marked))
        for (start, end), (_, text, is_marked), level in zip(ports, edges, levels, strict=True)
        for top in [floor - LEVEL * level]
    ]
    boxes = []
    for node, (left, width) in spans.items():
        middle = left + width // 2
        lines = [Label(text, middle, floor + LINE * row, mark) for row, (text, mark) in enumerate(classes[node], 2)]
        name = Label(_short(names[node]), middle, floor + LINE)
        boxes.append(Box(left, floor, width, LINE * (1 + len(lines)) + 10, name, lines))
    right = max([*(box.x + box.width for box in boxes), *(each.label.x + _width(each.label.text) for each in arrows)])
    return Picture(right + MARGIN, floor + max(box.height for box in boxes) + MARGIN, floor, boxes, arrows)


def _spans(
    names: dict[str, str], classes: dict[str, list[tuple[str, bool]]], edges: list[tuple[Fact, str, bool]]
) -> dict[str, tuple[int, int]]:
    """The left side and the width of each box. Neighbours stand far enough apart for the labels between them."""
    spans: dict[str, tuple[int, int]] = {}
    for node, name in names.items():
        ends = sum(fact.ends.count(node) for fact, *_ in edges)
        width = max(PORT * ends, *map(_width, [_short(name), *(text for text, _ in classes[node])])) + 24
        left = MARGIN
        if spans:
            previous, (its_left, its_width) = next(reversed(spans.items()))
            labels = (_width(text) for fact, text, _ in edges if set(fact.ends) == {previous, node})
            left = its_left + its_width + max(SPACE, max(labels, default=0) - 8)
        spans[node] = left, width
    return spans


def _ports(spans: dict[str, tuple[int, int]], edges: list[Fact]) -> list[tuple[int, int]]:
    """Where each arrow starts and ends. Short arrows take the outer places on a box, so that long ones pass over."""
    places = {node: place for place, node in enumerate(spans)}
    found: dict[tuple[int, int], int] = {}
    for node, (left, width) in spans.items():
        ends = [(number, side) for number, fact in enumerate(edges) for side in (0, 1) if fact.ends[side] == node]
        reach = {end: places[edges[end[0]].ends[1 - end[1]]] - places[node] for end in ends}
        leftward = sorted((end for end in ends if reach[end] < 0), key=lambda end: -reach[end])
        rightward = sorted((end for end in ends if reach[end] > 0), key=reach.__getitem__)
        found |= {end: left + PORT * rank for rank, end in enumerate(leftward + [e for e in ends if not reach[e]], 1)}
        found |= {end: left + width - PORT * rank for rank, end in enumerate(rightward, 1)}
    return [(found[number, 0], found[number, 1]) for number in range(len(edges))]


def _levels(arrows: list[tuple[int, ...]]) -> list[int]:
    """Each arrow, given by its sides and its label's width, runs above all shorter ones that it would touch."""
    extents = [(left, max(right, left + 6 + label)) for left, right, label in arrows]
    levels: dict[int, int] = {}
    for number in sorted(range(len(arrows)), key=lambda number: arrows[number][1] - arrows[number][0]):
        left, right = extents[number]
        below = (level for other, level in levels.items() if extents[other][0] <= right and left <= extents[other][1])
        levels[number] = 1 + max(below, default=0)
    return [levels[number] for number in range(len(arrows))]


def _short(text: str, is_marked: bool = False) -> str:
    text = printable(text)
    return ("✗ " if is_marked else "") + (text if len(text) <= LONGEST else text[: LONGEST - 1] + "…")


def _width(text: str) -> int:
    return round(LETTER * sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text))
