"""Whether a reasoner treats owl:sameAs as equality. Every rewriting assumes that, and no axiom can mend it."""

from __future__ import annotations

from repairkit.logic import terms
from repairkit.logic.rules import Atom, Rule
from repairkit.logic.terms import DIFFERENT_FROM, SAME_AS
from repairkit.probing.probes import NAMESPACE, Probe
from repairkit.probing.runner import Runner
from repairkit.rewriting.result import Consequence

_CLASS = terms.Class(NAMESPACE + "class")
_ROLE = terms.ObjectProperty(NAMESPACE + "property")
_ATTRIBUTE = terms.DataProperty(NAMESPACE + "attribute")
_SAME = Atom(SAME_AS, (0, 1))

_CONGRUENCE = (
    Rule((_SAME,), Atom(SAME_AS, (1, 0))),
    Rule((_SAME, Atom(SAME_AS, (1, 2))), Atom(SAME_AS, (0, 2))),
    Rule((_SAME, Atom(_CLASS, (0,))), Atom(_CLASS, (1,))),
    Rule((_SAME, Atom(_ROLE, (0, 2))), Atom(_ROLE, (1, 2))),
    Rule((_SAME, Atom(_ROLE, (2, 0))), Atom(_ROLE, (2, 1))),
    Rule((_SAME, Atom(_ATTRIBUTE, (0, 2))), Atom(_ATTRIBUTE, (1, 2))),
)
_INEQUALITY = Rule((_SAME, Atom(DIFFERENT_FROM, (0, 1))), None)


def knows_equality(runner: Runner) -> bool:
    return all(_applies(runner, rule) for rule in _CONGRUENCE)


def knows_inequality(runner: Runner) -> bool:
    return _applies(runner, _INEQUALITY)


def _applies(runner: Runner, rule: Rule) -> bool:
    sample = dict.fromkeys(rule.data_variables, terms.Literal("text"))
    return runner.passes(Probe(Consequence(rule, (), samples=(sample,))), [])
