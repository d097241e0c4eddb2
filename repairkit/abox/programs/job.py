"""`repairkit program`: the answer sets of rules over an ontology, and the deletions that give it some."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Generator, Iterable, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rdflib import URIRef

from repairkit.abox.engine.knowledge import Knowledge, Question
from repairkit.abox.engine.materialisation import CLASH, Materialisation
from repairkit.abox.engine.names import TERMS, Names
from repairkit.abox.engine.proofs import require_consistency
from repairkit.abox.engine.relations import Row, grouped
from repairkit.abox.programs.constants import Constants
from repairkit.abox.programs.encoding import DELETED, FROZEN, Encoding, Filter
from repairkit.abox.programs.joins import reordered, spread
from repairkit.abox.programs.rules import QUERY, STRICT, DlAtom, ProgramRule, Rules
from repairkit.abox.programs.source import RESERVED
from repairkit.abox.programs.source import Source as ProgramSource
from repairkit.abox.results import DataResult, as_list
from repairkit.defaults import PROGRAM_TIMEOUT, REWRITE_TIMEOUT
from repairkit.errors import InputError, ReasonerError, check_seconds
from repairkit.formats.loading.assertions import read_assertions
from repairkit.formats.loading.sources import Source
from repairkit.formats.mapping.vocabulary import Triple
from repairkit.formats.syntax.content import read_content
from repairkit.logic.terms import NamedIndividual
from repairkit.processes.child import Child, OutOfTimeError, StoppedError
from repairkit.rewriting.normal.symbols import BOTTOM
from repairkit.rewriting.result import Gap
from repairkit.shown import Shown

COMPUTED = (
    "what holds of everything is derived only for the data's individuals and the constants written in the program"
)


@dataclass(frozen=True)
class RepairAnswerSet:
    answer_set: tuple[str, ...]
    deleted: tuple[Triple, ...]
    unblocks: tuple[ProgramRule, ...]
    """The constraints that stood in the way. Without any, the rules of `changes`."""
    changes: tuple[ProgramRule, ...]
    """The rules with a DL-atom that the deletion changes."""


@dataclass(frozen=True, repr=False)
class ProgramRepairs(Shown, DataResult):
    semantics: str
    repairs: tuple[RepairAnswerSet, ...]
    """Smallest deletion first. A consistent program has its answer sets here, and deletes nothing."""
    stopped: str | None
    """`count` or `time` if the search ended early, so that there may be more."""


def program(
    ontology: Source | Iterable[Source],
    data: Source | Iterable[Source],
    program: str | os.PathLike[str],
    *,
    count: int = 1,
    semantics: str = "flp",
    protect: Iterable[str] = (),
    only: Iterable[str] = (),
    max_facts: int | None = None,
    max_predicates: int | None = None,
    max_constants: int | None = None,
    timeout: float = PROGRAM_TIMEOUT,
    rewrite_timeout: float = REWRITE_TIMEOUT,
    fetch_imports: bool = False,
    ignore_imports: bool = False,
) -> ProgramRepairs:
    """Finds `count` answer sets of the DL-program in a file, or with 0 all, each under a subset-minimal deletion.

    `protect` and `only` name classes, properties and individuals whose facts must stay, or alone may go.
    """
    if semantics not in ("flp", "weak"):
        raise InputError(f"There is no semantics {semantics!r}.", "Choose flp or weak.")
    if not all(0 <= each < 2**31 for each in (count, max_facts, max_predicates, max_constants) if each is not None):
        raise InputError("A count or a bound is out of range.", "Give 0 or more.")
    check_seconds(timeout)
    content = read_content(Path(program))
    knowledge = Knowledge(read_assertions(ontology, data, fetch_imports, ignore_imports), rewrite_timeout)
    require_consistency(knowledge, of_data=False)
    names = Names(knowledge)
    allowed = Filter(
        _named(protect, names, knowledge), _named(only, names, knowledge), max_facts, max_predicates, max_constants
    )
    source = ProgramSource(content.name, content.text(), names.prefixes)
    constants = Constants(knowledge, names, source.defined)
    try:
        rules = Rules(source, knowledge, names, constants, semantics == "weak")
    except RecursionError:
        raise InputError(f"{content.name} has a term that nests too deeply.", "Split it over several rules.") from None
    search = _RepairSearch(knowledge, rules, constants, allowed)
    repairs, stopped = search.run(count, timeout)
    fields = DataResult.fields(knowledge, search.gaps, knowledge.gaps([BOTTOM]))
    return ProgramRepairs(**fields, semantics=semantics, repairs=tuple(repairs), stopped=stopped)


def _named(texts: Iterable[str], names: Names, knowledge: Knowledge) -> tuple[set[int], set[int]]:
    found = [names.find(text, *TERMS, NamedIndividual) for text in as_list(texts)]
    nodes = {knowledge.facts.node(URIRef(each.iri)) for each in found if isinstance(each, NamedIndividual)}
    return {knowledge.symbols.of(each) for each in found if not isinstance(each, NamedIndividual)}, nodes


class _RepairSearch:
    def __init__(self, knowledge: Knowledge, rules: Rules, constants: Constants, allowed: Filter) -> None:
        self._knowledge, self._rules, self._constants = knowledge, rules, constants
        self._questions = knowledge.questions([[atom.query] for atom in rules.atoms])
        knowledge.introduce(rules.nodes)
        self._encoding = Encoding(knowledge, rules, self._questions, constants, allowed)
        self.gaps = [gap for each in self._questions for gap in each.gaps]
        self.gaps += [Gap((), COMPUTED, frozenset(), False)] * (rules.computes and self._encoding.needs_terms)
        self._inputs = sorted({signature for atom in rules.atoms for _, signature in atom.inputs})

    def run(self, count: int, seconds: float) -> tuple[list[RepairAnswerSet], str | None]:
        rules, model = self._rules, self._knowledge.model
        edges = ((number, atom.query.body[0][0]) for atom, number in rules.atoms.items() if atom.query.head[1:])
        spreads = {f"{QUERY}{number}": spread(model, role) for number, role in edges}
        task = {
            "program": "\n".join([*self._encoding.lines, *(str(reordered(e, spreads)) for e in rules.statements)]),
            "watched": [*self._inputs, *((f"{QUERY}{n}", len(atom.query.head)) for atom, n in rules.atoms.items())],
            "shows_all": rules.shows_all,
            **{"reserved": RESERVED, "deleted": DELETED, "strict": STRICT, "frozen": FROZEN},
        }
        found: list[RepairAnswerSet] = []
        blockers: list[ProgramRule] = []
        with closing(_solve(task, seconds)) as messages:
            for message in messages:
                if "error" in message:
                    raise ReasonerError(f"clingo failed: {message['error']}.", "Check the program with clingo itself.")
                if "done" in message:
                    return found, None
                if "blockers" in message:
                    blockers = [rules.constraints[number - 1] for number in message["blockers"] if number]
                    continue
                found.append(self._checked(message, blockers))
                if len(found) == count:
                    return found, "count"
        return found, "time"

    def _checked(self, message: dict[str, Any], blockers: Sequence[ProgramRule]) -> RepairAnswerSet:
        """The engine works out each DL-atom anew, on the data that is left and the answer set's inputs."""
        knowledge, node = self._knowledge, self._constants.node
        deleted = [self._encoding.deletable[number] for number in message["deleted"]]
        rows = [{tuple(map(node, row)) for row in its} for its in message["rows"]]
        inputs, claims = dict(zip(self._inputs, rows, strict=False)), rows[len(self._inputs) :]
        gone = grouped(deleted)
        left = Materialisation(facts=knowledge.background.sets) if deleted else knowledge.model
        left.add({predicate: members - gone[predicate] for predicate, members in knowledge.facts.asserted.items()})
        left.add_rules(knowledge.model.rules)
        changes: list[ProgramRule] = []
        for (atom, number), question, claim in zip(self._rules.atoms.items(), self._questions, claims, strict=True):
            members = self._members(left, atom, question, inputs)
            if CLASH in left or (claim != members if members is not None else not claim):
                raise ReasonerError(
                    "An answer set failed its check against the ontology.", "Please report this as a bug."
                )
            if deleted and members != self._members(knowledge.model, atom, question, inputs):
                changes += self._rules.users.get(number, ())
        changed = tuple(sorted(set(changes), key=lambda rule: rule.line))
        unblocks = tuple(dict.fromkeys(blockers)) or changed
        return RepairAnswerSet(
            tuple(message["shown"]), knowledge.facts.triples(deleted), unblocks if deleted else (), changed
        )

    def _members(
        self, model: Materialisation, atom: DlAtom, question: Question, inputs: dict[Any, set[Row]]
    ) -> set[Row] | None:
        """None if the inputs make the data inconsistent, so that the atom holds of everything."""
        with model.assuming((predicate, *row) for predicate, signature in atom.inputs for row in inputs[signature]):
            if CLASH in model:
                return None
            heads = ((each.body, [term for term in each.head if term is not None]) for each in question.folded)
            return {row for body, head in heads for row in model.matches(body, head) if 0 not in row}


def _solve(task: dict[str, Any], seconds: float) -> Generator[dict[str, Any], None, None]:
    """The solver's messages. If the last is not `done` or `error`, the time or the memory ran out."""
    command, end = [sys.executable, "-P", str(Path(__file__).with_name("solver.py"))], time.monotonic() + seconds
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    with closing(Child(command, environment=environment)) as solver, suppress(OutOfTimeError, StoppedError):
        solver.send(task)
        while (left := end - time.monotonic()) > 0:
            yield solver.receive(left)
