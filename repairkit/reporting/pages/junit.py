"""A page as JUnit XML, in the form that GitLab, Jenkins and GitHub's actions read."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from repairkit.reporting.lines import printable
from repairkit.reporting.pages.page import Item, Page

_ELEMENTS = {"failed": "failure", "error": "error", "skipped": "skipped"}


def to_junit(page: Page) -> str:
    everything = [item for suite in page.suites for item in suite.items]
    root = Element("testsuites", {"name": f"repairkit {page.command}", **_totals(everything)})
    for suite in (each for each in page.suites if each.items):
        parent = SubElement(root, "testsuite", {"name": printable(suite.title), **_totals(suite.items)})
        seen: Counter[str] = Counter()
        for item in suite.items:
            # Viewers merge the tests that have one name.
            seen[item.title] += 1
            name = item.title + (f" ({seen[item.title]})" if seen[item.title] > 1 else "")
            case = SubElement(parent, "testcase", classname=printable(suite.title), name=printable(name))
            if item.outcome in _ELEMENTS:
                lines = [*item.tags, *(f"{label}: {text}" for label, text in item.lines), *item.listing.splitlines()]
                result = SubElement(case, _ELEMENTS[item.outcome], message=printable(item.title))
                result.text = "\n".join(map(printable, lines))
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _totals(items: Sequence[Item]) -> dict[str, str]:
    outcomes = Counter(item.outcome for item in items)
    numbers = len(items), outcomes["failed"], outcomes["error"], outcomes["skipped"]
    return dict(zip(("tests", "failures", "errors", "skipped"), map(str, numbers), strict=True))
