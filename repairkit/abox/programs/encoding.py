"""The ontology and the data as clingo rules, in which each fact of the data holds unless it is deleted.

The engine's datalog rules take the place of support families. They are finite where a family is not, and complete
wherever the engine is. Each list of inputs gets a copy of the rules that those inputs can set off.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass

from repairkit.abox.engine.knowledge import Knowledge, Question
from repairkit.abox.engine.materialisation import EngineRule
from repairkit.abox.engine.relations import Fact
from repairkit.abox.programs.constants import Constants
from repairkit.abox.programs.rules import QUERY, STRICT, TERM, Rules, Signature
from repairkit.abox.programs.source import LARGEST, RESERVED
from repairkit.logic.fixpoints import affected
from repairkit.rewriting.datalog.clauses import Lit
from repairkit.rewriting.normal.symbols import BOTTOM, SAME, TOP

DELETED, FROZEN = f"{RESERVED}deleted", f"{RESERVED}frozen"
FIRST_PRIORITY = LARGEST + 1


@dataclass(frozen=True)
class Filter:
    """Which deletions are allowed (section 6.1). A set holds predicates and nodes apart."""

    protected: tuple[Collection[int], Collection[int]]
    only: tuple[Collection[int], Collection[int]]
    most_facts: int | None
    most_predicates: int | None
    most_constants: int | None

    def allows(self, fact: Fact) -> bool:
        def meets(predicates: Collection[int], nodes: Collection[int]) -> tuple[bool, bool]:
            return fact[0] in predicates, any(node in nodes for node in fact[1:])

        is_inside = all(is_met or not named for is_met, named in zip(meets(*self.only), self.only, strict=True))
        return is_inside and not any(meets(*self.protected))


class Encoding:
    def __init__(
        self, knowledge: Knowledge, rules: Rules, questions: Sequence[Question], constants: Constants, allowed: Filter
    ) -> None:
        self._knowledge, self._constants = knowledge, constants
        wanted = {BOTTOM, *(predicate for question in questions for predicate in question.predicates)}
        self._rules = knowledge.behind(wanted)
        self._predicates = wanted.union(lit[0] for rule in self._rules for lit in rule.body)
        self.deletable: list[Fact] = []
        self.lines = [*self._data(allowed), *self._bounds(allowed), *self._copy(0, self._predicates, self._rules)]
        self.lines += [f"#external {STRICT}(0..{len(rules.constraints)}). [free]", f"#external {FROZEN}. [free]"]
        self.lines += [f":- {STRICT}(0), {_name(0, BOTTOM)}(_).", f":- {FROZEN}, {DELETED}(_).", "#show."]
        self.lines += [f"#minimize {{ 1@{FIRST_PRIORITY},{DELETED}(I) : {DELETED}(I) }}."]
        self.needs_terms = rules.needs_terms or TOP in self._predicates
        """Whether some rule holds of every term."""
        contexts: dict[frozenset[tuple[int, Signature]], tuple[int, set[int]]] = {frozenset(): (0, self._predicates)}
        for (atom, number), question in zip(rules.atoms.items(), questions, strict=True):
            if atom.inputs not in contexts:
                contexts[atom.inputs] = len(contexts), self._with_inputs(len(contexts), atom.inputs)
            context, reached = contexts[atom.inputs]
            for each in question.folded:
                ends = [term for term in each.head if term is not None]
                body = [self._lit(context, reached, lit) for lit in each.body]
                body += [f"{self._term(end)} != {self._term(0)}" for end in ends if TOP in self._predicates]
                self.lines.append(f"{self._atom(f'{QUERY}{number}', ends)} :- {', '.join(body)}.")
            if context and BOTTOM in reached:
                ends = [-1, -2][: len(atom.query.head)]
                everything = [f"{_name(context, BOTTOM)}(_)", *(self._atom(TERM, [end]) for end in ends)]
                self.lines.append(f"{self._atom(f'{QUERY}{number}', ends)} :- {', '.join(everything)}.")
                self.needs_terms = True
        terms = sorted({*knowledge.facts.individuals, *rules.nodes}) if self.needs_terms else ()
        self.lines += [f"{TERM}({constants.term(node)})." for node in terms]

    def _data(self, allowed: Filter) -> Iterator[str]:
        """One rule for all the facts of a predicate, since clingo needs far more for a rule than for a fact."""
        knowledge, facts = self._knowledge, self._knowledge.facts
        for predicate in sorted(self._predicates):
            name, background = _name(0, predicate), knowledge.background.sets[predicate]
            yield from (self._atom(name, fact[1:]) + "." for fact in facts.unpacked(predicate, background))
            ends = "X,Y" if facts.is_binary(predicate) else "X"
            if stated := facts.unpacked(predicate, facts.asserted.get(predicate, set()) - background):
                yield f"{name}({ends}) :- {name}_stated(I,{ends}), not {DELETED}(I)."
            for fact in stated:
                if allowed.allows(fact):
                    yield f"{name}_stated({len(self.deletable)},{','.join(map(self._term, fact[1:]))})."
                    self.deletable.append(fact)
                else:
                    yield self._atom(name, fact[1:]) + "."
        yield f"{{ {DELETED}(0..{len(self.deletable) - 1}) }}."

    def _bounds(self, allowed: Filter) -> Iterator[str]:
        if allowed.most_facts is not None:
            yield f":- #count {{ I : {DELETED}(I) }} > {allowed.most_facts}."
        for name, most, part in (
            ("predicate", allowed.most_predicates, slice(1)),
            ("constant", allowed.most_constants, slice(1, 3)),
        ):
            if most is not None:
                for number, fact in enumerate(self.deletable):
                    yield from (f"{RESERVED}{name}({each}) :- {DELETED}({number})." for each in fact[part])
                yield f":- #count {{ N : {RESERVED}{name}(N) }} > {most}."

    def _with_inputs(self, context: int, inputs: Collection[tuple[int, Signature]]) -> set[int]:
        """Returns the predicates that the inputs can change."""
        rules = (([lit[0] for lit in rule.body], rule.head[0]) for rule in self._rules)
        reached = affected(rules, (predicate for predicate, _ in inputs))
        for predicate, (name, arity) in sorted(inputs):
            self.lines.append(
                f"{self._atom(_name(context, predicate), [-1, -2][:arity])} :- {self._atom(name, [-1, -2][:arity])}."
            )
        for predicate in sorted(reached):
            ends = [-1, -2] if self._knowledge.facts.is_binary(predicate) else [-1]
            self.lines.append(
                f"{self._atom(_name(context, predicate), ends)} :- {self._atom(_name(0, predicate), ends)}."
            )
        self.lines += self._copy(context, reached, [r for r in self._rules if any(lit[0] in reached for lit in r.body)])
        return reached

    def _copy(self, context: int, reached: Collection[int], rules: Iterable[EngineRule]) -> Iterator[str]:
        for rule in rules:
            body = [self._lit(context, reached, lit) for lit in rule.body]
            body += [" != ".join(map(self._term, rule.head[1:]))] if rule.head[0] == SAME else []
            yield f"{self._lit(context, reached, rule.head)} :- {', '.join(body)}."

    def _lit(self, context: int, reached: Collection[int], lit: Lit) -> str:
        return self._atom(_name(context if lit[0] in reached else 0, lit[0]), lit[1:])

    def _atom(self, name: str, terms: Iterable[int]) -> str:
        return f"{name}({','.join(map(self._term, terms))})"

    def _term(self, term: int) -> str:
        return f"V{-term}" if term < 0 else self._constants.term(term)


def _name(context: int, predicate: int) -> str:
    return f"{RESERVED}{context}_{predicate}"
