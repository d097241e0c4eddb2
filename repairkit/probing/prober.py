"""Which rules a reasoner fails to apply, found in few runs.

The reasoner is taken to be monotonic (Definition 5). So a probe that fails in company fails alone, and one that passes
on part of an ontology passes on all of it. A pass in company counts only if no other probe can have helped.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from enum import Enum, auto
from functools import partial
from itertools import repeat
from math import ceil

from rdflib import OWL, RDF

from repairkit.formats.mapping.vocabulary import Triple
from repairkit.logic import axioms as ax
from repairkit.logic.rules import Rule
from repairkit.probing.extra_edges import with_extra_edges
from repairkit.probing.on_modules import ModuleProbe, passing_on_modules
from repairkit.probing.probes import Probe, owner
from repairkit.probing.runner import Runner
from repairkit.probing.runs import Outcome, run_of
from repairkit.probing.setting import Setting
from repairkit.rewriting.result import Consequence

Hints = Mapping[Consequence, Sequence[ax.Axiom]]
Missed = Mapping[Consequence, Probe]
"""Rules that a reasoner does not apply, each with a probe that shows it."""


class ProbeScope(Enum):
    """Where a probe runs if the ontology is large and the probe's module is not."""

    WHOLE = auto()
    MODULE_FIRST = auto()
    """Gives the same results as WHOLE, and runs on the whole only what fails on its module."""
    MODULE = auto()
    """A failure on the module stands, though other axioms might have led the reasoner to the answer."""
    BATCHES = auto()
    """In batches on the whole. One that must run alone counts as failed, unless it passes on a small module."""


class ClashWithoutDataError(Exception):
    """The reasoner finds a setting inconsistent as it is, and so would pass every probe for a clash."""

    def __init__(self, setting: Setting) -> None:
        self.setting = setting


class Prober:
    def __init__(
        self,
        runner: Runner,
        setting: Setting,
        hints: Hints | None = None,
        is_consistent: bool = False,
        scope: ProbeScope = ProbeScope.WHOLE,
    ) -> None:
        """`hints` are axioms of the repair that are likely to be enough for a consequence.

        Outside ProbeScope.WHOLE, the caller must see to it that the reasoner finds no clash without data.
        """
        self._runner, self._setting, self._hints = runner, setting, hints or {}
        self._is_consistent = is_consistent
        self._scope = scope if setting.is_large else ProbeScope.WHOLE
        self._witnesses: dict[Rule, Probe | None] = {}

    def failing(self, consequences: Iterable[Consequence]) -> dict[Consequence, Probe]:
        """The consequences that the reasoner misses, each with a probe that shows it."""
        listed, known = list(consequences), self._witnesses
        self._probe([each for each in listed if each.rule not in known])
        return {each: replace(probe, consequence=each) for each in listed if (probe := known[each.rule])}

    def _probe(self, listed: list[Consequence]) -> None:
        failed = self._failed([Probe(each) for each in listed])
        # One failed sample settles a consequence, and a hole in a reasoner tends to take many samples with it.
        for samples in (range(1, 4), range(4, max((len(each.samples) for each in listed), default=0))):
            settled = {probe.consequence for probe in failed}
            rest = [each for each in listed if each not in settled]
            failed += self._failed([Probe(each, n) for each in rest for n in samples if n < len(each.samples)])
        settled = {probe.consequence for probe in failed}
        failed += self._failed(
            [probe for each in listed if each not in settled for probe in self.with_extra_edges(each)]
        )
        self._witnesses |= dict.fromkeys(each.rule for each in listed)
        self._witnesses |= {probe.rule: probe for probe in reversed(failed)}

    def with_extra_edges(self, consequence: Consequence) -> list[Probe]:
        return with_extra_edges(Probe(consequence), self._runner, self._setting)

    def losing(self, examples: list[Consequence]) -> list[Consequence]:
        """Those on whose data the reasoner misses the fact. A clash on data that should give a fact is no loss."""
        found, setting = list[Consequence](), self._setting
        batches = self._batches(list(map(Probe, examples))) if examples and not setting.is_tangled else []
        while batches:
            near = (setting.part(set().union(*map(setting.module, its))) for its in batches)
            runs = list(map(run_of, batches, near if setting.is_large else repeat(setting.whole)))
            again = []
            for probes, outcome in zip(batches, self._runner.outcomes(runs), strict=True):
                if not outcome.clash:
                    found += (each.consequence for n, each in enumerate(probes) if not outcome.answers(each.data(n)[1]))
                elif len(probes) > 1:
                    again += _halves(probes)
            batches = again
        return found

    def _failed(self, probes: list[Probe]) -> list[Probe]:
        if self._runner.false_clash and (clashes := [probe for probe in probes if probe.rule.is_clash]):
            return [*clashes, *self._failed([probe for probe in probes if not probe.rule.is_clash])]
        if self._setting.is_tangled:
            return self._failing_on_hint(probes)
        failed, rest = (
            ([], probes) if self._scope in (ProbeScope.WHOLE, ProbeScope.BATCHES) else self._on_modules(probes)
        )
        facts = [probe for probe in rest if not probe.rule.is_clash]
        vouched = set(likely := list(filter(self._may_be_vouched_for, facts))) - set(self._failing_on_hint(likely))
        failed += self._failed_facts(self._batches([probe for probe in facts if probe not in vouched]))
        clashes = [probe for probe in rest if probe.rule.is_clash]
        if self._scope is ProbeScope.BATCHES:
            failed += self._failing_on_modules(self._failing_on_hint(clashes))
        elif clashes:
            self._require_consistency()
            failed += self._failed_clashes(self._batches(self._failing_on_hint(clashes)))
        # The first failure is a rule's witness, which must not depend on how the probes were grouped.
        return list(filter(set(failed).__contains__, probes))

    def _on_modules(self, probes: list[Probe]) -> tuple[list[Probe], list[Probe]]:
        """The probes that have failed, and those that must run on the whole."""
        likely = [
            probe
            for probe in probes
            if len(probe.consequence.because) == 1
            or probe.consequence in self._hints
            or self._setting.small_module(probe) is not None
        ]
        unconfirmed = self._failing_on_hint(likely)
        passes = self._on_small_modules(unconfirmed)
        failed = [probe for probe, is_passed in passes.items() if not is_passed]
        vouched = set(likely).difference(unconfirmed)
        rest = [probe for probe in probes if probe not in vouched and probe not in passes]
        return (failed, rest) if self._scope is ProbeScope.MODULE else ([], [*failed, *rest])

    def _may_be_vouched_for(self, probe: Probe) -> bool:
        """Most rules restate one axiom, and most axioms have the shape of another. Those stay out of the large runs."""
        each = probe.consequence
        if len(each.because) == 1 and each not in self._hints and not self._setting.is_small:
            return True
        # A probe that others can reach could only fail in company, and one with a hint is unlikely to.
        return (len(each.because) == 1 or each in self._hints) and not self._setting.isolates(probe)

    def _batches(self, probes: list[Probe]) -> list[list[Probe]]:
        """A constant can make the individuals of many probes equal, which costs a rule engine their number cubed."""
        budgets = self._setting.budgets
        exposed = sum(not self._setting.isolates(probe) for probe in probes)
        most = max(
            budgets.linked_probes,
            0 if self._setting.is_small else self._setting.size // budgets.triples_per_linked_probe,
        )
        count = max(ceil(len(probes) / budgets.batch), ceil(exposed / most))
        return [probes[start::count] for start in range(count)]

    def _failed_facts(self, batches: list[list[Probe]]) -> list[Probe]:
        failed, unconfirmed, again = list[Probe](), list[Probe](), list[list[Probe]]()
        for probes, outcome in zip(batches, self._together(batches), strict=True):
            if outcome.clash:
                if not (blamed := _clashing(probes, outcome)):
                    self._require_consistency()
                if len(probes) > 1:
                    # After a clash a reasoner may stop, or derive anything.
                    unconfirmed += blamed
                    again += [[each for each in probes if each not in blamed]] if blamed else _halves(probes)
                    continue
            mixed = linked(outcome)
            for number, probe in enumerate(probes):
                if not outcome.answers(probe.data(number)[1]):
                    failed.append(probe)
                elif len(probes) > 1 and (str(number) in mixed or not self._setting.isolates(probe)):
                    unconfirmed.append(probe)
        unconfirmed = self._failing_on_modules(self._failing_on_hint(unconfirmed))
        is_final = self._scope in (ProbeScope.MODULE, ProbeScope.BATCHES)
        failed += unconfirmed if is_final else self._failing_on(lambda _: self._setting.whole, unconfirmed)
        return [*failed, *(self._failed_facts(again) if again else ())]

    def _failed_clashes(self, batches: list[list[Probe]]) -> list[Probe]:
        """No clash in a batch fails every probe in it. A clash passes only a probe that was alone."""
        failed: list[Probe] = []
        again: list[list[Probe]] = []
        for probes, outcome in zip(batches, self._together(batches), strict=True):
            if not outcome.clash:
                failed += probes
            elif len(probes) > 1 and (unsettled := self._failing_on(self._module, probes)):
                again += _halves(probes) if len(unsettled) == len(probes) else [unsettled]
        return [*failed, *(self._failed_clashes(again) if again else ())]

    def _together(self, batches: list[list[Probe]]) -> list[Outcome]:
        outcomes = self._runner.outcomes([run_of(probes, self._setting.whole) for probes in batches])
        self._is_consistent |= not all(outcome.clash for outcome in outcomes)
        return outcomes

    def _require_consistency(self) -> None:
        if not self._is_consistent and self._together([[]])[0].clash:
            raise ClashWithoutDataError(self._setting)

    def _failing_on_hint(self, probes: list[Probe]) -> list[Probe]:
        return self._failing_on(self._hint, probes)

    def _failing_on_modules(self, probes: list[Probe]) -> list[Probe]:
        if self._scope is not ProbeScope.BATCHES:
            return self._failing_on(self._module, probes)
        passes = self._on_small_modules(probes)
        return [probe for probe in probes if not passes.get(probe)]

    def _on_small_modules(self, probes: list[Probe]) -> dict[Probe, bool]:
        """Whether each passes there. Those with a large module are left out."""
        modules = zip(probes, map(self._setting.small_module, probes), strict=True)
        asked = [ModuleProbe(probe, module) for probe, module in modules if module is not None]
        passes = passing_on_modules(self._runner, self._setting, asked)
        return {each.probe: is_passed for each, is_passed in zip(asked, passes, strict=True)}

    def _failing_on(self, part: Callable[[Probe], list[Triple]], probes: list[Probe]) -> list[Probe]:
        passes = self._runner.passing([(probe, partial(part, probe)) for probe in probes])
        return [probe for probe, is_passed in zip(probes, passes, strict=True) if not is_passed]

    def _hint(self, probe: Probe) -> list[Triple]:
        return self._setting.part(self._hints.get(probe.consequence, probe.consequence.because))

    def _module(self, probe: Probe) -> list[Triple]:
        return self._setting.part(self._setting.module(probe))


def _clashing(probes: list[Probe], outcome: Outcome) -> dict[Probe, None]:
    """Those that the reasoner blames, if they are few. It is only a guess at how to split the batch."""
    owners = {owner(subject) for subject, _, target in outcome.triples if target == OWL.Nothing}
    blamed = [probe for number, probe in enumerate(probes) if str(number) in owners]
    return dict.fromkeys(blamed if 2 * len(blamed) <= len(probes) else ())


def _halves(probes: list[Probe]) -> list[list[Probe]]:
    return [probes[: len(probes) // 2], probes[len(probes) // 2 :]]


def linked(outcome: Outcome) -> set[str | None]:
    """The probes that the reasoner has connected to anything outside them, rightly or wrongly."""
    kind = RDF.type
    ends = ((owner(subject), owner(target)) for subject, predicate, target in outcome.triples if predicate != kind)
    return {each for pair in ends if pair[0] != pair[1] for each in pair}
