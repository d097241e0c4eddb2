"""The few kinds of clause that every axiom is broken into. All but covers and limits are Horn."""

from __future__ import annotations

from collections import defaultdict
from copy import copy
from dataclasses import dataclass, field, fields
from enum import Enum, auto
from typing import TypeAlias

from repairkit.logic.axioms import Axiom
from repairkit.rewriting.normal.symbols import SAME, Symbols

Atoms: TypeAlias = frozenset[int]
Why: TypeAlias = "Axiom | tuple[Why, ...]"
"""The source axioms behind a conclusion. Nested tuples cost nothing to join, and most are never read."""

NONE: Atoms = frozenset()


def sources(why: Why) -> tuple[Axiom, ...]:
    found: set[Axiom] = set()
    seen: set[int] = set()
    pending = [why]
    while pending:
        item = pending.pop()
        if id(item) not in seen:
            seen.add(id(item))
            if isinstance(item, tuple):
                pending += item
            else:
                found.add(item)
    return tuple(sorted(found))


class Origin(Enum):
    STATED = auto()
    DESCENDING = auto()
    """Enters a property chain. Between named individuals, the reasoner closes the chain itself."""
    DERIVED = auto()
    """Stands for edges that the reasoner never sees."""
    ANONYMOUS = auto()
    """Needed for anonymous individuals only, since named ones have the edges that it imitates."""


@dataclass(frozen=True)
class Implication:
    """body(x) → head(x)"""

    body: Atoms
    head: int
    why: Why = field(default=(), compare=False)
    origin: Origin = Origin.STATED


@dataclass(frozen=True)
class Step:
    """here(x), edge(x, y), there(y) → head(y), or head(x, y) if the head is a role."""

    here: Atoms
    edge: Atoms
    there: Atoms
    head: int
    why: Why = field(default=(), compare=False)
    origin: Origin = Origin.STATED


@dataclass(frozen=True)
class Existential:
    """trigger ⊑ ≥count role.fillers"""

    trigger: int
    role: int
    fillers: Atoms
    count: int = 1


@dataclass(frozen=True)
class AtMostOne:
    """trigger ⊑ ≤1 role.qualifiers. `name` is a symbol for the restriction, and `trigger` is empty for owl:Thing."""

    trigger: Atoms
    role: int
    qualifiers: Atoms
    name: int
    why: Why = field(default=(), compare=False)


@dataclass(frozen=True)
class HasValue:
    """trigger ⊑ ∃role.{constant}"""

    trigger: int
    role: int
    constant: int


@dataclass(frozen=True)
class Chain:
    """links[0] ∘ … ∘ links[n] ⊑ whole, with at least two links."""

    links: tuple[int, ...]
    whole: int
    why: Why = field(default=(), compare=False)


@dataclass(frozen=True)
class Key:
    keyed: Atoms
    roles: Atoms
    why: Why = field(default=(), compare=False)


@dataclass(frozen=True)
class NamedRule:
    """Of a SWRL rule. A literal is a predicate with its variables, which stand for named individuals and values."""

    body: tuple[tuple[int, ...], ...]
    head: tuple[int, ...]
    why: Why = field(default=(), compare=False)


@dataclass(frozen=True)
class Omission:
    """Something that the rules do not capture, and that may make `heads` true where no rule does."""

    heads: Atoms
    reason: str
    why: Why
    roles_only: bool = False
    """Whether the rules still find all that follows from these roles, apart from facts of other properties."""
    unread: Atoms | None = None
    """If a whole statement is left out, the terms that it may ask about."""


@dataclass
class NormalForm:
    """Dictionaries stand for sets, since they keep their order."""

    symbols: Symbols = field(default_factory=Symbols)
    implications: dict[Implication, None] = field(default_factory=dict)
    steps: dict[Step, None] = field(default_factory=dict)
    existentials: dict[Existential, None] = field(default_factory=dict)
    at_most: dict[AtMostOne, None] = field(default_factory=dict)
    values: dict[HasValue, None] = field(default_factory=dict)
    chains: dict[Chain, None] = field(default_factory=dict)
    keys: dict[Key, None] = field(default_factory=dict)
    rules: dict[NamedRule, None] = field(default_factory=dict)
    covers: dict[int, tuple[int, ...]] = field(default_factory=dict)
    """For the name of a union, its cases: name ⊑ case ⊔ … ⊔ case."""
    limits: dict[AtMostOne, None] = field(default_factory=dict)
    """The at-most restrictions for two or more, each as if it allowed one."""
    unsplit: dict[Existential, Atoms] = field(default_factory=dict)
    """The data existentials that the saturation found to need a case split, with the ranges to split them by."""
    split: set[Existential] = field(default_factory=set)
    """The data existentials that imply a cover of narrower ones."""
    loops: dict[int, int] = field(default_factory=dict)
    """For a property, the atom that gives an individual a loop."""
    loop_tests: dict[int, int] = field(default_factory=dict)
    """For a property, the atom that follows from a loop."""
    omissions: list[Omission] = field(default_factory=list)
    mentions: dict[int, list[Axiom]] = field(default_factory=lambda: defaultdict(list))
    """For a fresh name, the axioms that hold its expression."""
    conditions: dict[str, None] = field(default_factory=dict)

    def copy(self) -> NormalForm:
        """A form to change on its own, over the same symbols."""
        parts = {each.name: copy(getattr(self, each.name)) for each in fields(self) if each.name != "symbols"}
        return NormalForm(self.symbols, **parts)

    def imply(self, body: Atoms, head: int, why: Why = (), origin: Origin = Origin.STATED) -> None:
        if head not in body:
            self.implications.setdefault(Implication(body, head, why, origin))

    def step(self, here: Atoms, role: int, head: int, why: Why = ()) -> None:
        self.steps.setdefault(Step(here, frozenset({role}), NONE, head, why))

    def counting(self) -> list[tuple[int, int, Why]]:
        """The roles of at-most restrictions and keys, each with what an omission of an edge would lead to."""
        limits = [(each.role, each.name, (each.why, self.blame(each.name))) for each in self.at_most]
        return [*limits, *((role, SAME, key.why) for key in self.keys for role in key.roles)]

    def blame(self, *atoms: int) -> Why:
        return tuple(axiom for atom in atoms for axiom in self.mentions.get(atom, ()))

    def blamed_for(self, omission: Omission) -> tuple[Axiom, ...]:
        return sources(omission.why) or sources(self.blame(*omission.heads))
