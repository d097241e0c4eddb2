"""A pytest fixture that fails a test if a reasoner loses answers.

    def test_no_answer_is_lost(repairkit_gate):
        repairkit_gate("plant.ttl", "owlrl", repair="repair.ttl")

pytest loads this package in every run, so it imports repairkit only when the fixture is called.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from repairkit import Gate


@pytest.fixture(scope="session")
def repairkit_gate(pytestconfig: pytest.Config) -> Callable[..., Gate]:
    """Takes the arguments of `repairkit.gate`, or none for the project's settings, and asserts that the gate passes."""

    def check(*arguments: Any, **options: Any) -> Gate:
        __tracebackhide__ = True
        from repairkit.auditing.gate.job import gate, gate_project
        from repairkit.errors import RepairkitError
        from repairkit.formats.stored.project import find_project
        from repairkit.reporting.gating import gate_text

        try:
            result = (
                gate(*arguments, **options)
                if arguments or options
                else gate_project(find_project(pytestconfig.rootpath))
            )
        except RepairkitError as error:
            message = f"error: {error}"
        else:
            if result.passed:
                return result
            message = gate_text(result)
        pytest.fail(message, pytrace=False)

    return check
