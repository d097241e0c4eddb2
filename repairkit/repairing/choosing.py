"""Choosing, for each missed rule, a form of it that the reasoner understands."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from functools import cache, partial
from itertools import chain

from repairkit.formats.mapping.vocabulary import Triple
from repairkit.formats.mapping.write_axioms import declarations, write_axioms
from repairkit.logic.axioms import Axiom
from repairkit.logic.nnf import long_list
from repairkit.logic.rules import Rule
from repairkit.logic.terms import Class
from repairkit.probing.near_misses import near_misses
from repairkit.probing.prober import Missed
from repairkit.probing.probes import Probe
from repairkit.probing.runner import Runner
from repairkit.probing.setting import Setting
from repairkit.rewriting.encoding.encodings import Encoder, Encoding
from repairkit.rewriting.encoding.factoring import Member, factored
from repairkit.rewriting.encoding.helper_terms import HelperTerms
from repairkit.rewriting.result import Consequence, Rewriting
from repairkit.rewriting.rewriter import Rewriter


@dataclass(frozen=True)
class Forms:
    chosen: Mapping[Consequence, Encoding]
    refused: Mapping[Consequence, bool]
    """The rules that no axiom mends, and whether they have an OWL 2 RL form at all."""
    missed: Missed
    """The rules that a form was sought for."""


def choose_forms(
    rewriter: Rewriter,
    rewriting: Rewriting,
    runner: Runner,
    encoder: Encoder,
    missed: Missed,
    missing: Callable[[list[Consequence]], Missed],
    banned: Set[Axiom] = frozenset(),
) -> Forms:
    """A form for each rule that one would help. Where none does, the shortcuts that are `missing` get one instead."""
    search = _FormSearch(runner, encoder, rewriter.entailment.holds, banned)
    search.mend(missed)
    useful = rewriting.useful(search.refused)
    search.chosen = {each: encoding for each, encoding in search.chosen.items() if each in useful}
    if not all(each.is_residual or each.rule.is_clash for each in search.refused):
        known = {each.rule for each in rewriting.consequences}
        applied = (each for each in rewriting.consequences if each not in search.refused)
        search.mend(shortcuts := missing([each for each in rewriter.shortcuts(applied) if each.rule not in known]))
        missed = {**missed, **shortcuts}
    return Forms(search.chosen, search.refused, missed)


def factored_forms(
    rewriter: Rewriter,
    forms: Forms,
    runner: Runner,
    encoder: Encoder,
    any_of: Callable[[Sequence[Member]], Class],
    banned: Set[Axiom],
) -> Forms:
    """With helper classes for the rules that differ in one class only, as far as the reasoner follows them."""
    # The rules of a long list are few already.
    plain = {each.rule: each for each in forms.chosen if each.because[1:] or not any(map(long_list, each.because))}
    ways = factored(plain, any_of, rewriter.budgets.factoring_saving)
    parts = {rule: Consequence(rule, ()) for its in ways.values() for rule in its}
    search = _FormSearch(runner, encoder, rewriter.entailment.holds, banned)
    search.mend(parts.values())
    joined = {
        plain[rule]: tuple(dict.fromkeys(axiom for part in its for axiom in search.chosen[parts[part]]))
        for rule, its in ways.items()
        if all(parts[part] in search.chosen for part in its)
    }
    return replace(forms, chosen={**forms.chosen, **search.working(joined, with_near_misses=False)})


def mendable(rewriter: Rewriter, runner: Runner, setting: Setting, rules: Sequence[Consequence]) -> list[Consequence]:
    """Those that a reasoner applies on their own axioms, or in some form that a repair could have."""
    stated = runner.passing([(Probe(each), partial(setting.part, each.because)) for each in rules])
    encoder = Encoder(rewriter.entailment.holds, HelperTerms(rewriter.ontology.show))
    search = _FormSearch(runner, encoder, rewriter.entailment.holds, frozenset())
    search.mend(each for each, passes in zip(rules, stated, strict=True) if not passes or each.samples[1:])
    return [each for each in rules if each not in search.refused]


@dataclass
class _FormSearch:
    runner: Runner
    encoder: Encoder
    entails: Callable[[Rule], bool]
    banned: Set[Axiom]
    chosen: dict[Consequence, Encoding] = field(default_factory=dict)
    refused: dict[Consequence, bool] = field(default_factory=dict)

    def mend(self, missed: Iterable[Consequence]) -> None:
        """Tries the first form of every rule, then the second of those that are left, and so on."""
        forms = {each: self.encoder.forms(each) for each in missed}
        left = {
            each: filter(self.banned.isdisjoint, chain(encodings, self.encoder.shallower(encodings)))
            for each, encodings in forms.items()
        }
        found: dict[Consequence, Encoding] = {}
        while trying := {each: form for each, rest in left.items() if (form := next(rest, None)) is not None}:
            found |= self.working(trying)
            left = {each: left[each] for each in trying if each not in found}
        self.chosen |= {each: found[each] for each in forms if each in found}
        self.refused |= {each: bool(forms[each]) for each in forms if each not in found}

    def working(
        self, forms: Mapping[Consequence, Encoding], with_near_misses: bool = True
    ) -> dict[Consequence, Encoding]:
        written = cache(_triples)

        def passing(asked: list[tuple[Consequence, Probe]]) -> list[tuple[Consequence, Probe, bool]]:
            passes = self.runner.passing([(probe, partial(written, forms[each])) for each, probe in asked])
            return [(each, probe, is_passed) for (each, probe), is_passed in zip(asked, passes, strict=True)]

        working = dict(forms)
        # One failed sample settles it, so the later ones wait for the earlier.
        for samples in (slice(1), slice(1, 4), slice(4, None)):
            asked = [(each, Probe(each, n)) for each in working for n in range(len(each.samples))[samples]]
            for each in {each for each, _, is_passed in passing(asked) if not is_passed}:
                del working[each]
        asked = [(each, near) for each in working if with_near_misses for near in near_misses(each)]
        for each, near, is_passed in passing(asked):
            if is_passed and each in working and not self.entails(near.rule):
                del working[each]
        return working


def _triples(encoding: Encoding) -> list[Triple]:
    return write_axioms([*encoding, *declarations(encoding)])
