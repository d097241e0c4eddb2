"""Proofs about helper classes that someone else has defined by rules, which may be recursive.

Each helper gets an invariant: the atoms that the program gives to every individual that a rule puts into the helper,
when the helpers in that rule's body have theirs. It starts as everything and shrinks. By induction it holds of each
member, so a rule that follows with the invariants in place of the helpers is true.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence

from repairkit.logic.rules import Atom, Predicate, Rule
from repairkit.rewriting.datalog.clauses import CLASH, Lit
from repairkit.rewriting.datalog.engine import Closure, Program
from repairkit.rewriting.datalog.simplify import entails
from repairkit.rewriting.normal.symbols import BOTTOM, TOP


class Invariants:
    def __init__(self, giving: Sequence[Rule], program: Program, lits: Callable[[Atom], list[Lit] | None]) -> None:
        """`lits` translates an atom that is about no helper, or gives None for one that the program cannot know."""
        self._lits = lits
        self._atoms: dict[Predicate, frozenset[int] | None] = {
            rule.head.predicate: None for rule in giving if rule.head
        }
        """None while the helper has no member."""
        users = defaultdict(list)
        for rule in giving:
            for atom in rule.body:
                users[atom.predicate].append(rule)
        pending = dict.fromkeys(giving)
        while pending:
            rule, _ = pending.popitem()
            assert rule.head is not None
            if (closure := self._closure(rule, program)) is not None and closure.clash is None:
                (root,), old = rule.head.variables, self._atoms[rule.head.predicate]
                held = {
                    fact[0] for fact in closure.facts if len(fact) == 2 and closure.why((fact[0], root)) is not None
                }
                if (new := frozenset(held if old is None else held & old)) != old:
                    self._atoms[rule.head.predicate] = new
                    pending |= dict.fromkeys(users[rule.head.predicate])

    def prove(self, rule: Rule, program: Program) -> bool:
        if (closure := self._closure(rule, program)) is None:
            return True
        heads = self._lits(rule.head) if rule.head else None
        return all(entails(closure, each) for each in heads or [CLASH])

    def _closure(self, rule: Rule, program: Program) -> Closure | None:
        """None if the body has no match."""
        body: list[Lit] = []
        for atom in rule.body:
            if atom.predicate not in self._atoms:
                body += self._lits(atom) or []
            elif (atoms := self._atoms[atom.predicate]) is None:
                return None
            else:
                body += [(each, *atom.variables) for each in sorted(atoms | {TOP})]
        return None if any(lit[0] == BOTTOM for lit in body) else program.closure(body)
