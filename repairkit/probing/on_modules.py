"""Probes on their modules, which hold every justification of their answers.

The result is always that of the probe alone on its own module, so it depends on no other probe, and stays in the cache
until an edit touches that module. Probes with like modules still share a run: one that fails there fails alone.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial

from repairkit.logic.axioms import Axiom
from repairkit.probing.probes import Probe
from repairkit.probing.runner import Runner
from repairkit.probing.runs import run_of
from repairkit.probing.setting import Setting


@dataclass(frozen=True)
class ModuleProbe:
    probe: Probe
    module: Collection[Axiom]
    absent: Axiom | None = None
    """An axiom with which the probe is known to pass."""


@dataclass
class _Group:
    """Sets of axioms are bit masks here."""

    is_clash: bool
    places: list[int] = field(default_factory=list)
    axioms: int = 0
    absent: int = 0
    exposed: int = 0


def passing_on_modules(runner: Runner, setting: Setting, questions: Sequence[ModuleProbe]) -> list[bool]:
    shapes = [each.probe.shape(setting.part(each.module)) for each in questions]
    places = {shape: place for place, shape in enumerate(shapes) if runner.known(shape) is None}
    groups = [group.places for group in _groups(setting, questions, places.values()) if len(group.places) > 1]
    runs = (
        run_of(
            [questions[at].probe for at in group], setting.part(set().union(*(questions[at].module for at in group)))
        )
        for group in groups
    )
    for place, outcome in runner.each(runs):
        for number, at in enumerate(groups[place]):
            if not (outcome.clash or outcome.answers(questions[at].probe.data(number)[1])):
                runner.note(shapes[at], False)
    rest = [questions[place] for shape, place in places.items() if runner.known(shape) is None]
    runner.passing([(each.probe, partial(setting.part, each.module)) for each in rest])
    return [bool(runner.known(shape)) for shape in shapes]


def _groups(setting: Setting, questions: Sequence[ModuleProbe], places: Iterable[int]) -> list[_Group]:
    """Each question joins the group that it adds least to, if that is at most half of its module."""
    bits: dict[Axiom | None, int] = {None: 0}

    def mask(axioms: Iterable[Axiom | None]) -> int:
        return sum(bits.setdefault(axiom, 1 << len(bits)) for axiom in axioms)

    groups: list[_Group] = []
    for place in sorted(places, key=lambda place: -len(questions[place].module)):
        each = questions[place]
        own, absent, is_exposed = mask(each.module), mask([each.absent]), not setting.isolates(each.probe)
        most = max(setting.budgets.shared_axioms, 3 * len(each.module) // 2)
        options = [
            ((own & ~group.axioms).bit_count(), number, group)
            for number, group in enumerate(groups[-setting.budgets.open_groups :])
            if group.is_clash == each.probe.rule.is_clash
            and not (own & group.absent or absent & group.axioms)
            and len(group.places) < setting.budgets.shared_probes
            and group.exposed + is_exposed <= setting.budgets.linked_probes
            and ((own | group.axioms).bit_count() <= most or not own & ~group.axioms)
        ]
        if options and (best := min(options))[0] <= len(each.module) // 2 + 10:
            group = best[2]
        else:
            groups.append(group := _Group(each.probe.rule.is_clash))
        group.places.append(place)
        group.axioms, group.absent, group.exposed = (
            group.axioms | own,
            group.absent | absent,
            group.exposed + is_exposed,
        )
    return groups
