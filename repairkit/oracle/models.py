"""The facts of one model, read off the tableau that HermiT finished."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations, product
from typing import Any

from repairkit.logic import axioms as ax
from repairkit.logic import terms
from repairkit.logic.datatypes.values import Value
from repairkit.oracle.automata import STATE_NAMESPACE
from repairkit.oracle.chains import ChainEdges, Edge
from repairkit.oracle.facts import SAME, TYPE, Fact
from repairkit.oracle.stand_ins import ATTRIBUTE, StandIns
from repairkit.oracle.value_classes import NAMESPACE


@dataclass(frozen=True)
class Model:
    facts: frozenset[Fact]
    """No other fact holds in the model, unless it fills a blank."""
    forced: frozenset[Fact]
    """The facts that HermiT derived without making a choice. To deny one is to get a clash at once."""
    blanks: frozenset[tuple[str, str]]
    """Each individual and data property with a value that the model leaves open."""
    caveats: frozenset[tuple[str | None, str]]
    """Why no real value may fit one of the model's, with whose value it is, or None for an implied individual's."""

    def allows(self, fact: Fact) -> bool:
        return fact in self.facts or fact[:2] in self.blanks


def read_model(rows: dict[str, Any], names: Collection[str], axioms: Sequence[ax.Axiom], stand_ins: StandIns) -> Model:
    schema = [axiom for axiom in axioms if not isinstance(axiom, ax.Assertion)]
    chains = ChainEdges(schema)
    links = [row for row in rows["edges"] if not row[1].startswith(NAMESPACE)]
    edges = [(source, role, target) for source, role, target, _ in links]
    sure = [(source, role, target) for source, role, target, is_sure in links if is_sure]
    # A blocked node stands for a copy of all that lies below its blocker. Merging the two keeps every path.
    # Transitivity alone gains nothing down there, unless a nominal leads back to a named individual.
    blockers = dict(rows["blocked"]) if chains.has_long_chains or _has_nominals(axioms) else {}
    folded = [(blockers.get(source, source), role, blockers.get(target, target)) for source, role, target in edges]
    facts = set(_facts(rows, names, [*edges, *chains.added(folded)], only_sure=False))
    forced = set(_facts(rows, names, [*sure, *chains.added(sure)], only_sure=True))
    blanks, caveats = set[tuple[str, str]](), set[tuple[str | None, str]]()
    called, surely_called = _called(rows, names, only_sure=False), _called(rows, names, only_sure=True)
    for source, attribute, held, caveat in _values(rows, stand_ins):
        owners = called.get(source, [])
        facts.update(product(owners, [attribute], held))
        forced.update(product(surely_called.get(source, []), [attribute], [each for each in held if held[each]]))
        blanks.update(product([] if held else owners, [attribute]))
        if caveat:
            caveats.update([(each, caveat) for each in owners] if owners else [(None, caveat)])
    return Model(frozenset(facts), frozenset(forced), frozenset(blanks), frozenset(caveats))


def _values(rows: dict[str, Any], stand_ins: StandIns) -> Iterator[tuple[int, str, dict[Value, bool], str | None]]:
    """For each edge of a data property: the values at its end, each with whether that is sure, and any caveat."""
    kinds = defaultdict(list)
    for node, kind, is_sure in rows["classes"]:
        kinds[node].append((kind, is_sure))
    for source, role, target, is_sure in (row for row in rows["edges"] if row[1].startswith(ATTRIBUTE)):
        classes = stand_ins.of(attribute := terms.DataProperty(role.removeprefix(ATTRIBUTE)))
        held = {classes.values[kind]: is_sure and is_it for kind, is_it in kinds[target] if kind in classes.values}
        yield source, attribute.iri, held, classes.caveat(held)


def _has_nominals(axioms: Sequence[ax.Axiom]) -> bool:
    described = (axiom.type if isinstance(axiom, ax.ClassAssertion) else axiom for axiom in axioms)
    return any(
        isinstance(part, terms.Individual) or part == terms.TOP_OBJECT_PROPERTY
        for each in described
        if not isinstance(each, ax.Assertion | terms.Class)
        for part in each.walk()
    )


def _called(rows: dict[str, Any], names: Collection[str], only_sure: bool) -> dict[int, list[str]]:
    called = defaultdict(list)
    for node, name, is_sure in rows["names"]:
        if name in names and (is_sure or not only_sure):
            called[node].append(name)
    return called


def _facts(rows: dict[str, Any], names: Collection[str], edges: list[Edge], only_sure: bool) -> Iterator[Fact]:
    called = _called(rows, names, only_sure)
    for equals in called.values():
        yield from ((one, SAME, other) for one, other in permutations(equals, 2))
    for node, kind, is_sure in rows["classes"]:
        if (is_sure or not only_sure) and not kind.startswith((STATE_NAMESPACE, NAMESPACE)):
            yield from ((name, TYPE, kind) for name in called.get(node, ()))
    for source, role, target in edges:
        if source in called and target in called:
            yield from product(called[source], (role,), called[target])
