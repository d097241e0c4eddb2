"""The result of `forget`."""

from __future__ import annotations

from typing import Any

from repairkit.abox.forgetting.job import Forgetting
from repairkit.reporting.data.common import MOST_FACTS, change_lines, facts_json, heading
from repairkit.reporting.lines import as_text, counted, shortened


def forgetting_report(result: Forgetting) -> dict[str, Any]:
    show = result.wording.show
    return {
        **heading("forget", result),
        "entailment": result.entailment,
        "forgotten": list(map(show, result.forgotten)),
        "repairs": [
            {"removed": facts_json(each.removed), "added": facts_json(each.added), "lost": list(map(show, each.lost))}
            for each in result.repairs
        ],
        "has_more": result.has_more,
    }


def forgetting_text(result: Forgetting) -> str:
    if not result.forgotten:
        return as_text(["Nothing to forget: no assertion of the request follows from the data, which is unchanged."])
    lines = []
    for number, each in enumerate(result.repairs, start=1):
        lines += [f"Repair {number}"] * (len(result.repairs) > 1)
        lost = shortened(list(map(result.wording.show, each.lost)), MOST_FACTS)
        lines += [*change_lines(each, result.wording), *(f"  lost {line}" for line in lost), ""]
    repairs = counted(len(result.repairs), f"optimal {result.entailment.upper()} repair")
    more = " There are others: see --all, --limit, --keep and --interactive." if result.has_more else ""
    return as_text([*lines, f"forgotten: {counted(len(result.forgotten), 'assertion')}, by {repairs}.{more}"])
