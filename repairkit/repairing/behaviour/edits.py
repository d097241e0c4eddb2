"""Whether the reasoner has to be seen on all of a large ontology, or only around what an edit has changed.

Probes on modules decide a verdict. A run on the whole adds a check that the reasoner behaves there as it does on the
parts. Once that check has come out clean, a small edit repeats it only on the modules of the edited axioms.
"""

from __future__ import annotations

from repairkit.caching.cache import NO_CACHE, digest
from repairkit.logic.axioms import Axiom
from repairkit.probing.prober import ProbeScope
from repairkit.probing.runner import Runner
from repairkit.probing.setting import Setting


class Edits:
    def __init__(self, runner: Runner, setting: Setting) -> None:
        self._cache = runner.cache
        is_kept = setting.is_large and runner.cache is not NO_CACHE
        self._key = runner.key("edits", setting.ontology.documents[0].location) if is_kept else None
        self._axioms = {digest(each.text)[:16]: each for each in (*setting.axioms, *setting.repair) if self._key}
        self.edited: set[Axiom] | None = None
        """The new axioms with their modules, or None if the whole is due."""
        if (seen := self._cache.get(self._key)) is not None and len(
            seen ^ self._axioms.keys()
        ) <= setting.budgets.edits:
            new = {axiom for key, axiom in self._axioms.items() if key not in seen}
            module = setting.module_within(
                setting.budgets.small_module, {entity for axiom in new for entity in axiom.signature}
            )
            self.edited = None if module is None else module | new

    @property
    def scope(self) -> ProbeScope:
        return ProbeScope.WHOLE if self.edited is None else ProbeScope.MODULE_FIRST

    def note_clean(self) -> None:
        if self.edited is None:
            self._cache.put(self._key, frozenset(self._axioms))
