"""What the anonymous witnesses of existentials give back to the individuals that have them.

Each existential has one witness. A fact about it, which is a class or a role on the edge from its parent, is labelled
with the minimal sets of classes that the parent must have. A fact that flows back to the parent becomes an implication,
and every witness may then use it for witnesses of its own.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain, combinations, product

from repairkit.budgets import Budgets
from repairkit.rewriting.deadline import check_deadline
from repairkit.rewriting.normal.normal_form import (
    NONE,
    Atoms,
    Existential,
    Implication,
    NormalForm,
    Omission,
    Origin,
    Step,
    Why,
)
from repairkit.rewriting.normal.symbols import BOTTOM, CHILD, TOP, Kind
from repairkit.rewriting.result import OUT_OF_BUDGET


@dataclass(eq=False)
class Node:
    """The witness of an existential, or with none, any individual that has one given class."""

    existential: Existential | None = None
    facts: dict[int, dict[Atoms, Why]] = field(default_factory=dict)
    conclusions: int = 0
    is_cut_short: bool = False
    """Whether a budget has run out, so that it gets only the facts that need no label."""


@dataclass(frozen=True, slots=True, eq=False)
class _Inference:
    """Facts about a witness, and `needs` on its parent, give `head` on the witness or on the parent."""

    body: tuple[int, ...]
    needs: Atoms
    head: int
    to_parent: bool
    why: Why
    witnesses_only: bool = False


class Saturation:
    def __init__(self, form: NormalForm, budgets: Budgets, is_lenient: bool = False) -> None:
        """A lenient saturation never concludes a clash, so that none can hide the facts that lead past it."""
        self.form, self.is_lenient = form, is_lenient
        self.witnesses: list[Node] = []
        self.holders: dict[int, list[Node]] = defaultdict(list)
        self.steps_over: dict[int, list[Step]] = defaultdict(list)
        self._implied: dict[int, dict[int, dict[Atoms, Why]]] = {}
        self._alone: dict[int, list[_Inference]] = defaultdict(list)
        self._paired: dict[int, dict[int, list[_Inference]]] = defaultdict(dict)
        self._bodies: dict[int, dict[int, list[Atoms]]] = defaultdict(dict)
        self._flown: set[tuple[Atoms, int]] = set()
        # One queue for each size of label: small labels come first, and make most larger ones needless.
        self._queues: list[deque[tuple[Node, int, Atoms, Why, bool]]] = [deque() for _ in range(8)]
        self._budget, self._most_for_one = budgets.conclusions, budgets.conclusions_per_witness
        self.work = 0
        self._watch(TOP)
        for implication in form.implications:
            self._index_implication(implication)
        for step in form.steps:
            self._index_step(step)
        for existential in form.existentials:
            self._create_witness(existential)

    def imply(self, body: Atoms, head: int, why: Why, origin: Origin) -> None:
        implication = Implication(body, head, why, origin)
        if head not in body and implication not in self.form.implications:
            self.form.implications[implication] = None
            self._index_implication(implication)

    def add_step(self, step: Step) -> None:
        if step not in self.form.steps:
            self.form.steps[step] = None
            self._index_step(step)

    def tag(self, existential: Existential) -> int:
        """An atom that only this existential's witness has. It says nothing of any neighbour but the parent."""
        symbols = self.form.symbols
        return symbols.intern(Kind.WITNESS, symbols.meaning(existential.trigger))

    @property
    def is_done(self) -> bool:
        return not any(self._queues)

    def run(self) -> None:
        while queue := next(filter(None, self._queues), None):
            node, fact, label, why, to_parent = queue.popleft()
            self.work += 1
            if self.work % 1024 == 1:
                check_deadline()
            if node.existential is not None:
                if label:
                    label, why = self._reduce(node.existential.trigger, label, why)
                if label and node.is_cut_short:
                    continue
                if to_parent or fact == BOTTOM:
                    self._flow_back(label | {node.existential.trigger}, fact, why)
            if not to_parent and self._record(node, fact, label, why):
                self._fire(node, fact, label, why)

    def omissions(self) -> list[Omission]:
        cut = [node.existential for node in self.witnesses if node.existential and node.is_cut_short]
        heads = NONE.union(*({each.role, *each.fillers} for each in cut))
        return [Omission(heads, OUT_OF_BUDGET, self.form.blame(*(each.trigger for each in cut)))] if cut else []

    def _create_witness(self, existential: Existential) -> None:
        node = Node(existential)
        self.witnesses.append(node)
        self._watch(existential.trigger)
        seeds = [existential.role, CHILD, *existential.fillers, self.tag(existential)]
        seeds = [seed for seed in seeds if not self._is_ignored(seed)]
        is_data = self.form.symbols.is_data_role(existential.role)
        self._queues[0].extend((node, fact, NONE, (), False) for fact in (seeds if is_data else [*seeds, TOP]))

    def _watch(self, atom: int) -> None:
        """Keeps track of what an atom that can stand in a label implies."""
        if atom not in self._implied:
            node = Node()
            self._implied[atom] = node.facts
            self._queues[0].append((node, atom, NONE, (), False))

    def _index_implication(self, implication: Implication) -> None:
        body, is_anonymous = implication.body or frozenset({TOP}), implication.origin is Origin.ANONYMOUS
        if len(body) > 1 and not is_anonymous and not self._is_ignored(implication.head):
            bodies = self._bodies[implication.head]
            bodies.setdefault(min(body, key=lambda atom: len(bodies.get(atom, ()))), []).append(body)
        self._index(_Inference(tuple(body), NONE, implication.head, False, implication.why, is_anonymous))

    def _index_step(self, step: Step) -> None:
        """A step may lead down from the parent to the witness, or up from the witness to the parent.

        A ⊑ ∃r.B    C ⊑ ∀r.D          A ⊑ ∃r.B    B ⊑ ∀r⁻.D
        ────────────────────          ─────────────────────
         A ⊓ C ⊑ ∃r.(B ⊓ D)                  A ⊑ D
        """
        for role in step.edge:
            self.steps_over[role].append(step)
        on_edge = self.form.symbols.is_role(step.head)
        self._index(_Inference((*step.edge, *step.there), step.here, step.head, False, step.why))
        upward = (*(-role for role in step.edge), *step.here)
        self._index(_Inference(upward, step.there, -step.head if on_edge else step.head, not on_edge, step.why))

    def _is_ignored(self, head: int) -> bool:
        return self.is_lenient and head == BOTTOM

    def _index(self, inference: _Inference) -> None:
        if self._is_ignored(inference.head):
            return
        for atom in inference.needs:
            self._watch(atom)
        body = sorted(inference.body, key=lambda fact: len(self.holders.get(fact, ())))
        if len(body) == 1:
            self._alone[body[0]].append(inference)
        else:
            for fact in body:
                self._paired[fact].setdefault(body[fact == body[0]], []).append(inference)
        for node in self.holders.get(body[0], ()):
            for label, why in node.facts[body[0]].items():
                self._apply(inference, node, body[0], label, why)

    def _fire(self, node: Node, fact: int, label: Atoms, why: Why) -> None:
        for inference in self._alone.get(fact, ()):
            self._conclude(inference, node, label, why)
        if partners := self._paired.get(fact):
            for partner in partners.keys() & node.facts.keys():
                for inference in partners[partner]:
                    self._apply(inference, node, fact, label, why)

    def _apply(self, inference: _Inference, node: Node, fact: int, label: Atoms, why: Why) -> None:
        facts = node.facts
        others = [facts.get(other) for other in inference.body if other != fact]
        if None in others:
            return
        for choice in product(*[each.items() for each in others if each is not None]):
            if len(choice) == 1:
                self._conclude(inference, node, label | choice[0][0], (why, choice[0][1]))
            else:
                labels, whys = zip(*choice, strict=True) if choice else ((), ())
                self._conclude(inference, node, label.union(*labels), (why, *whys))
            # The empty label is the only one that a fact has, if it has it.
            if node.is_cut_short:
                return

    def _conclude(self, inference: _Inference, node: Node, label: Atoms, why: Why) -> None:
        if inference.witnesses_only and node.existential is None:
            return
        if inference.needs:
            label |= inference.needs
        if label:
            self._budget -= 1
            node.conclusions += 1
            node.is_cut_short |= self._budget < 0 or node.conclusions > self._most_for_one
            if node.is_cut_short:
                return
        if not inference.to_parent and (known := node.facts.get(inference.head)) and (NONE in known or label in known):
            return
        self._queues[min(len(label), 7)].append(
            (node, inference.head, label, (why, inference.why), inference.to_parent)
        )

    def _reduce(self, trigger: int, label: Atoms, why: Why) -> tuple[Atoms, Why]:
        """Leaves out of a label what the trigger, or the rest of the label, implies."""
        implied = self._implied
        for atom in label:
            for other in (trigger, TOP, *label):
                if atom in implied[other] and (other != atom or atom in (trigger, TOP)):
                    label, why = label - {atom}, (why, implied[other][atom][NONE])
                    break
        return label, why

    def _record(self, node: Node, fact: int, label: Atoms, why: Why) -> bool:
        """Notes a fact, unless it is known under a weaker label or the label is contradictory."""
        if label and BOTTOM in node.facts and self._is_covered(label, node.facts[BOTTOM]):
            return False
        known = node.facts.get(fact)
        if known is None:
            known = node.facts[fact] = {}
            self.holders[fact].append(node)
        elif self._is_covered(label, known):
            return False
        elif not label:
            known.clear()
        known[label] = why
        return True

    def _is_covered(self, label: Atoms, known: dict[Atoms, Why]) -> bool:
        if len(known) > 4 << len(label):
            return any(frozenset(part) in known for size in range(len(label) + 1) for part in combinations(label, size))
        return self._implies_any(label, known)

    def _implies_any(self, atoms: Atoms, options: Iterable[Atoms]) -> bool:
        """Whether one of the options has only what the atoms imply one by one. Most of the time is spent here."""
        implied = [self._implied[atom] for atom in atoms]
        for option in options:
            for atom in option:
                for facts in implied:
                    if atom in facts:
                        break
                else:
                    if atom not in atoms:
                        break
            else:
                return True
        return False

    def _flow_back(self, body: Atoms, head: int, why: Why) -> None:
        if (body, head) in self._flown:
            return
        self._flown.add((body, head))
        implied = [self._implied[atom] for atom in (*body, TOP)]
        if any(head in facts or BOTTOM in facts for facts in implied):
            return
        if len(body) > 1:
            given = set[int]().union(*implied)
            if any(map(given.issuperset, chain(self._candidates(head, given), self._candidates(BOTTOM, given)))):
                return
        self.imply(body, head, why, Origin.DERIVED)

    def _candidates(self, head: int, given: set[int]) -> Iterable[Atoms]:
        bodies = self._bodies.get(head, {})
        return chain.from_iterable(map(bodies.__getitem__, bodies.keys() & given))
