"""The error for a reasoner that finds an ontology inconsistent by itself."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from repairkit.errors import InconsistentOntologyError, ReasonerError, RepairkitError
from repairkit.logic.minimal import minimal_subset
from repairkit.probing.prober import ClashWithoutDataError
from repairkit.probing.runner import Runner
from repairkit.probing.setting import Setting


@contextmanager
def refusing_clashes(runner: Runner) -> Iterator[None]:
    """A reasoner that finds the ontology inconsistent by itself would pass every probe for a clash."""
    try:
        yield
    except ClashWithoutDataError as error:
        raise _refusal(runner, error.setting) from None


def _refusal(runner: Runner, setting: Setting) -> RepairkitError:
    name, source = runner.reasoner.name, setting.ontology
    if runner.run([]).clash:
        return ReasonerError(f"The reasoner {name} finds even an empty graph inconsistent.", "Check its adapter.")
    clashing = minimal_subset([*setting.axioms, *setting.repair], lambda axioms: runner.run(setting.part(axioms)).clash)
    return InconsistentOntologyError(
        f"{name} finds {source.name} inconsistent before any data is added. These axioms clash:",
        f"Remove or weaken one of them. If they do not clash, the fault is in {name}.",
        tuple(map(source.show, clashing)),
    )
