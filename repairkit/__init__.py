"""Write the few axioms that make a rule reasoner complete for an OWL ontology.

>>> graph += repairkit.repair(graph).graph

The names in `__all__` are the public ones. Each is imported when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from repairkit.shown import word_results_with

if TYPE_CHECKING:
    from repairkit.abox.forgetting.job import DataRepair, Forgetting, forget
    from repairkit.abox.planning.job import Analysis, Plan, plan
    from repairkit.abox.planning.questions import STOP, UNDO, AdditionQuestion, FactQuestion
    from repairkit.abox.programs.job import ProgramRepairs, RepairAnswerSet, program
    from repairkit.abox.query import Answers, query
    from repairkit.abox.why_not.job import Explanation, why_not
    from repairkit.auditing.compare import Comparison, compare
    from repairkit.auditing.conformance.suite import Conformance, conformance
    from repairkit.auditing.gate.job import Gate, gate
    from repairkit.auditing.installed import Installed, reasoners
    from repairkit.auditing.verify.job import verify
    from repairkit.auditing.verify.result import Verification
    from repairkit.errors import (
        InconsistentDataError,
        InconsistentOntologyError,
        InputError,
        LimitError,
        ReasonerError,
        RepairkitError,
    )
    from repairkit.formats.rules.rule_files import RuleFile
    from repairkit.probing.protocol import Reasoner
    from repairkit.repairing.job import repair
    from repairkit.repairing.progress import Progress
    from repairkit.repairing.queries import QueryVerdict
    from repairkit.repairing.result import Repair
    from repairkit.repairing.rewrite import Rewritten, rewrite
    from repairkit.reporting.gap_rules import rule_file
    from repairkit.rewriting.result import Gap, LostFact
    from repairkit.version import __version__

__all__ = [
    "STOP",
    "UNDO",
    "AdditionQuestion",
    "Analysis",
    "Answers",
    "Comparison",
    "Conformance",
    "DataRepair",
    "Explanation",
    "FactQuestion",
    "Forgetting",
    "Gap",
    "Gate",
    "InconsistentDataError",
    "InconsistentOntologyError",
    "InputError",
    "Installed",
    "LimitError",
    "LostFact",
    "Plan",
    "ProgramRepairs",
    "Progress",
    "QueryVerdict",
    "Reasoner",
    "ReasonerError",
    "Repair",
    "RepairAnswerSet",
    "RepairkitError",
    "Rewritten",
    "RuleFile",
    "Verification",
    "__version__",
    "compare",
    "conformance",
    "forget",
    "gate",
    "plan",
    "program",
    "query",
    "reasoners",
    "repair",
    "rewrite",
    "rule_file",
    "verify",
    "why_not",
]

_HOMES = {
    "abox.forgetting.job": "DataRepair Forgetting forget",
    "abox.planning.job": "Analysis Plan plan",
    "abox.planning.questions": "STOP UNDO AdditionQuestion FactQuestion",
    "abox.programs.job": "ProgramRepairs RepairAnswerSet program",
    "abox.query": "Answers query",
    "abox.why_not.job": "Explanation why_not",
    "auditing.compare": "Comparison compare",
    "auditing.conformance.suite": "Conformance conformance",
    "auditing.gate.job": "Gate gate",
    "auditing.installed": "Installed reasoners",
    "auditing.verify.result": "Verification",
    "auditing.verify.job": "verify",
    "errors": "InconsistentDataError InconsistentOntologyError InputError LimitError ReasonerError RepairkitError",
    "formats.rules.rule_files": "RuleFile",
    "probing.protocol": "Reasoner",
    "repairing.queries": "QueryVerdict",
    "repairing.job": "repair",
    "repairing.progress": "Progress",
    "repairing.result": "Repair",
    "repairing.rewrite": "Rewritten rewrite",
    "reporting.gap_rules": "rule_file",
    "rewriting.result": "Gap LostFact",
    "version": "__version__",
}


def _text_of(result: object) -> str:
    """The wording is loaded only once a result is shown."""
    from repairkit.reporting.texts import text_of

    return text_of(result)


word_results_with(_text_of)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names.split():
                return getattr(import_module(f"repairkit.{module}"), name)
        raise AttributeError(f"module 'repairkit' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
