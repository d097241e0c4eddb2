"""The result of `program`."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from repairkit.abox.programs.job import ProgramRepairs
from repairkit.reporting.data.common import fact_lines, facts_json, heading
from repairkit.reporting.lines import as_text, counted, some_of

MOST_ATOMS = 200


def program_report(result: ProgramRepairs) -> dict[str, Any]:
    return {
        **heading("program", result),
        "semantics": result.semantics,
        "repairs": [
            {
                "answer_set": list(each.answer_set),
                "deleted": facts_json(each.deleted),
                "unblocks": list(map(asdict, each.unblocks)),
                "changes": list(map(asdict, each.changes)),
            }
            for each in result.repairs
        ],
        "stopped": result.stopped,
    }


def program_text(result: ProgramRepairs) -> str:
    lines = []
    for number, each in enumerate(result.repairs, start=1):
        lines += [f"Answer set {number}: {some_of(each.answer_set, MOST_ATOMS, ' ') or 'empty'}"]
        lines += fact_lines(each.deleted, result.wording, "  delete    ")
        lines += [f"  unblocks  line {rule.line}: {rule.text}" for rule in each.unblocks]
        lines += [*(f"  changes   line {r.line}: {r.text}" for r in each.changes if r not in each.unblocks), ""]
    more = {"count": " There may be more: raise -n, or give 0 for all.", "time": " The time or the memory ran out."}
    if not result.repairs:
        verdict = "No repair was found, though one may exist." if result.stopped or result.gaps else "No repair exists."
    elif result.repairs[0].deleted:
        verdict = f"inconsistent: {counted(len(result.repairs), 'repair answer set')}."
    else:
        verdict = f"consistent: {counted(len(result.repairs), 'answer set')}, with nothing deleted."
    return as_text([*lines, verdict + more.get(result.stopped or "", "")])
