"""Choosing, for each missed rule, a form of it that the reasoner understands."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace

from repairkit.formats.write_axioms import declarations, write_axioms
from repairkit.logic.rules import Rule
from repairkit.logic.terms import Term
from repairkit.probing.probes import Probe
from repairkit.probing.runner import Runner
from repairkit.rewriting.encodings import Encoder, Encoding
from repairkit.rewriting.result import Consequence


@dataclass
class Mending:
    runner: Runner
    encoder: Encoder
    entails: Callable[[Rule], bool]
    chosen: dict[Consequence, Encoding] = field(default_factory=dict)
    refused: dict[Consequence, bool] = field(default_factory=dict)
    """The rules that no axiom mends, and whether they have an OWL 2 RL form at all."""

    def mend(self, missed: Iterable[Consequence]) -> None:
        for consequence in missed:
            encodings = self.encoder.encodings(consequence.rule)
            if (encoding := next((each for each in encodings if self._works(each, consequence)), None)) is not None:
                self.chosen[consequence] = encoding
            else:
                self.refused[consequence] = bool(encodings)

    def _works(self, encoding: Encoding, consequence: Consequence) -> bool:
        triples = write_axioms([*encoding, *declarations(encoding)])
        probes = (Probe(consequence, sample) for sample in range(len(consequence.samples)))
        if not all(self.runner.passes(probe, triples) for probe in probes):
            return False
        return not any(self.runner.passes(probe, triples) for probe in self._near_misses(consequence))

    def _near_misses(self, consequence: Consequence) -> Iterator[Probe]:
        """Probes that lack one fact, and so must fail. A reasoner that passes one has misread the axiom."""
        rule = consequence.rule
        for atom in rule.body:
            near = Rule(tuple(other for other in rule.body if other != atom), rule.head)
            is_whole = near.body and set(rule.head.variables if rule.head else ()) <= set(near.variables)
            if (
                isinstance(atom.predicate, Term)
                and is_whole
                and near.is_clash == rule.is_clash
                and not self.entails(near)
            ):
                yield Probe(replace(consequence, rule=near))
