"""Finding adapters by name, ours and third parties' alike."""

from __future__ import annotations

from difflib import get_close_matches
from importlib.metadata import entry_points

from repairkit.errors import InputError, ReasonerError
from repairkit.probing.protocol import Reasoner

GROUP = "repairkit.reasoners"


def find_reasoner(name: str) -> Reasoner:
    adapters = entry_points(group=GROUP)
    if name not in adapters.names:
        guess = "".join(f"Did you mean {close}? " for close in get_close_matches(name, sorted(adapters.names), n=1))
        raise InputError(f"No reasoner is called {name!r}.", f"{guess}Installed: {', '.join(sorted(adapters.names))}.")
    remedy = f"Check the installation of {adapters[name].value}."
    try:
        reasoner = adapters[name].load()()
        is_reasoner = isinstance(reasoner, Reasoner)
    except Exception as error:
        raise ReasonerError(f"The reasoner {name} cannot start: {type(error).__name__}: {error}", remedy) from error
    if not is_reasoner:
        raise ReasonerError(f"The adapter {name} lacks one of `name`, `version` and `reason`.", remedy)
    assert isinstance(reasoner, Reasoner)
    return reasoner
