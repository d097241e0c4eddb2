"""From the saturated normal form to clauses about named individuals alone. `INFERENCES` has one for each of its parts.

In the drawings, r(x, y) in a body stands for each way in which an edge can have r: see `conditional_edges`.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import combinations_with_replacement, product

from repairkit.rewriting.datalog.clauses import CLASH, Clause, Lit, Use, edge, tidy, unary
from repairkit.rewriting.normal.normal_form import NormalForm, Origin, Step, Why
from repairkit.rewriting.normal.ranges import Ranges
from repairkit.rewriting.normal.roles import Roles, is_inclusion
from repairkit.rewriting.normal.symbols import BOTTOM, SAME, Kind, Symbols
from repairkit.rewriting.saturation.conditional_edges import EdgeWay, Ways


def lower(form: NormalForm, roles: Roles, ranges: Ranges) -> list[Clause]:
    out = _Lowered(form, roles, ranges)
    for inference in INFERENCES:
        inference(form, out)
    return list(out.clauses.values())


def by_any_path(lit: Lit, symbols: Symbols) -> Lit:
    if symbols.kind(lit[0]) is not Kind.STATE:
        return lit
    return symbols.intern(Kind.PATH_STATE, symbols.meaning(lit[0]), lit[0]), lit[1]


class _Lowered:
    """The clauses so far."""

    def __init__(self, form: NormalForm, roles: Roles, ranges: Ranges) -> None:
        self._symbols, self._ranges = form.symbols, ranges
        self.by_any_path = partial(by_any_path, symbols=form.symbols)
        self.steps = [step for step in form.steps if step.origin is not Origin.ANONYMOUS]
        self.ways = Ways(self.steps, roles, form.symbols)
        self.testing = _tester_states(form.symbols)
        self.clauses: dict[tuple[object, ...], Clause] = {}

    def add(self, body: list[Lit], head: Lit, why: Why, origin: Origin = Origin.STATED) -> None:
        """Adds a clause, and its copy over path states.

        A state is reached as itself only over edges that the reasoner sees whole, and as its path state by any path.
        Only a clause that stands for unseen edges needs the path states, so most of them are never unfolded.
        """
        by_paths = list(map(self.by_any_path, body))
        if origin is Origin.DERIVED:
            self.put(by_paths, head, why)
            return
        if origin is Origin.STATED:
            self.put(body, head, why)
        if by_paths != body and self.by_any_path(head) != head:
            self.put(by_paths, self.by_any_path(head), why)

    def put(self, body: list[Lit], head: Lit, why: Why, use: Use = Use.PLAIN) -> None:
        if any(lit[0] == BOTTOM or self._symbols.kind(lit[0]) is Kind.UNKNOWN_RANGE for lit in body):
            return
        if self._symbols.kind(head[0]) is Kind.UNKNOWN_RANGE:
            return
        if head[0] in self._ranges.masks:
            # Data values have their ranges already, so all that a range can conclude is a clash.
            self.put([*body, (self._ranges.complement(head[0]), head[1])], CLASH, why)
            use = Use.GIVEN
        tidied = tidy(body, CLASH if head[0] == BOTTOM else head)
        if tidied[1] not in tidied[0]:
            self.clauses.setdefault(tidied, Clause(*tidied, why, use))


def _implications(form: NormalForm, out: _Lowered) -> None:
    """Classes give a class.

        A ⊓ B ⊑ C
    ─────────────────
    A(x), B(x) → C(x)
    """
    for each in form.implications:
        if each.origin is not Origin.ANONYMOUS:
            out.add(unary(each.body, 0), (each.head, 0), each.why, each.origin)


def _steps(form: NormalForm, out: _Lowered) -> None:
    for step in out.steps:
        if form.symbols.is_role(step.head):
            _step_to_role(step, form.symbols, out)
        else:
            _step_to_class(step, out)


def _step_to_class(step: Step, out: _Lowered) -> None:
    """An edge gives its far end a class.

          A ⊑ ∀r.(¬B ⊔ C)
    ──────────────────────────
    A(x), r(x, y), B(y) → C(y)
    """
    ends = [*unary(step.here, 0), *unary(step.there, 1)]
    choices = [[EdgeWay(role)] if step.head in out.testing else out.ways.of(role) for role in sorted(step.edge)]
    for ways in product(*choices):
        body = [*ends, *(lit for way in ways for lit in way.between(0, 1))]
        origin = Origin.DERIVED if any(way.here or way.there for way in ways) else step.origin
        out.add(body, (step.head, 1), (step.why, *(way.why for way in ways)), origin)


def _step_to_role(step: Step, symbols: Symbols, out: _Lowered) -> None:
    """An edge gets a further property. If that needs classes, the clause is residual: the others have its ways.

          r ⊑ s               A ⊑ ∃s.⊤    s ⊑ r    A ⊑ ≤1 r
    ─────────────────         ─────────────────────────────
    r(x, y) → s(x, y)            A(x), r(x, y) → s(x, y)
    """
    body = [*unary(step.here, 0), *unary(step.there, 1), edge(min(step.edge), 0, 1)]
    out.put(body, edge(step.head, 0, 1), step.why, Use.PLAIN if is_inclusion(step, symbols) else Use.RESIDUAL)


def _chains(form: NormalForm, out: _Lowered) -> None:
    """A path gives an edge.

            r ∘ s ⊑ t
    ──────────────────────────
    r(x, y), s(y, z) → t(x, z)
    """
    for chain in form.chains:
        path = [edge(link, place, place + 1) for place, link in enumerate(chain.links)]
        out.add(path, edge(chain.whole, 0, len(path)), chain.why)


def _values(form: NormalForm, out: _Lowered) -> None:
    """A class gives an edge to a constant.

       A ⊑ ∃r.{c}
    ──────────────
    A(x) → r(x, c)
    """
    for value in form.values:
        out.add([(value.trigger, 0), (value.constant, 1)], edge(value.role, 0, 1), ())


def _at_most_one(form: NormalForm, out: _Lowered) -> None:
    """Two neighbours that are counted are equal.

                    A ⊑ ≤1 r.B
    ──────────────────────────────────────────
    A(x), r(x, y), B(y), r(x, z), B(z) → y = z
    """
    for limit in form.at_most:
        ends = [*unary(limit.trigger, 0), *unary(limit.qualifiers, 1), *unary(limit.qualifiers, 2)]
        for one, other in combinations_with_replacement(out.ways.of(limit.role), 2):
            out.add([*ends, *one.between(0, 1), *other.between(0, 2)], (SAME, 1, 2), (limit.why, one.why, other.why))


def _keys(form: NormalForm, out: _Lowered) -> None:
    """Two named individuals that share their key are equal.

                A HasKey r
    ────────────────────────────────────
    A(x), A(y), r(x, v), r(y, v) → x = y
    """
    for key in form.keys:
        for chosen in product(*(combinations_with_replacement(out.ways.of(role), 2) for role in sorted(key.roles))):
            for flips in product(*([1] if one == other else [1, -1] for one, other in chosen)):
                body = [*unary(key.keyed, 0), *unary(key.keyed, 1)]
                for value, (pair, flip) in enumerate(zip(chosen, flips, strict=True), start=2):
                    body += [lit for end, way in enumerate(pair[::flip]) for lit in way.between(end, value)]
                out.put(body, (SAME, 0, 1), (key.why, *(way.why for pair in chosen for way in pair)), Use.NAMED)


def _rules(form: NormalForm, out: _Lowered) -> None:
    """A SWRL rule is a clause already. It gets no further ways, so the residual clauses must give it its edges.

      Rule: A(?x), r(?x, ?y) -> s(?x, ?y)
    ──────────────────────────────────────
    A(x), r(x, y) → s(x, y), if both are named
    """
    for rule in form.rules:
        out.put(list(rule.body), rule.head, rule.why, Use.NAMED)


def _loops(form: NormalForm, out: _Lowered) -> None:
    """A class gives a loop. That is residual, since `loops` has applied the steps to it.

     A ⊑ ∃r.Self
    ──────────────
    A(x) → r(x, x)
    """
    for role, atom in form.loops.items():
        out.put([(atom, 0)], (role, 0, 0), (), Use.RESIDUAL)


def _loop_tests(form: NormalForm, out: _Lowered) -> None:
    """A loop gives a class.

     ∃r.Self ⊑ A
    ──────────────
    r(x, x) → A(x)
    """
    for role, atom in form.loop_tests.items():
        for way in out.ways.of(role):
            out.add(way.between(0, 0), (atom, 0), way.why)


def _asked_of_constants(form: NormalForm, out: _Lowered) -> None:
    """Everyone learns a fact about a constant that some witness needs.

    ASKED ≡ "c is an A"
    ───────────────────
      A(c) → ASKED(x)
    """
    for atom in form.symbols.having(Kind.ASKED):
        out.add(unary(form.symbols.parts(atom), 1), (atom, 0), (), Origin.DERIVED)


def _told_of_constants(form: NormalForm, out: _Lowered) -> None:
    """A constant gets the fact that someone's witness causes.

    TOLD ≡ "c is an A"
    ──────────────────
      TOLD(x) → A(c)
    """
    for atom in form.symbols.having(Kind.TOLD):
        fact, constant = form.symbols.parts(atom)
        out.add([(atom, 0), (constant, 1)], (fact, 1), (), Origin.DERIVED)


def _tested_paths(form: NormalForm, out: _Lowered) -> None:
    """The automaton of a chained property leads from its START to its END only along that property.

           START ⊑ ∀r.END
    ──────────────────────────
    START(x), END(y) → r(x, y)
    """
    for start, end in zip(form.symbols.having(Kind.START), form.symbols.having(Kind.END), strict=True):
        out.put([(start, 0), (end, 1)], (*form.symbols.parts(end), 0, 1), (), Use.GIVEN)


def _path_states(form: NormalForm, out: _Lowered) -> None:
    """What is reached over whole edges is reached by some path.

       S is a state
    ──────────────────
    S(x) → S by any path(x)
    """
    for state in form.symbols.having(Kind.STATE):
        out.put([(state, 0)], out.by_any_path((state, 0)), ())


INFERENCES: tuple[Callable[[NormalForm, _Lowered], None], ...] = (
    _implications,
    _steps,
    _chains,
    _values,
    _at_most_one,
    _keys,
    _rules,
    _loops,
    _loop_tests,
    _asked_of_constants,
    _told_of_constants,
    _tested_paths,
    _path_states,
)


def _tester_states(symbols: Symbols) -> set[int]:
    """The atoms that lead to the END of a tested property. Conditional edges put that at risk by themselves."""
    found = set(symbols.having(Kind.END))
    # A state is numbered after the atom that it leads to.
    for state in symbols.having(Kind.STATE):
        if symbols.parts(state)[0] in found:
            found.add(state)
    return found
