"""The user's rules as plain clingo: each DL-atom becomes an atom that the ontology's rules define.

DL-atoms only ever add to the data, so they are monotone, and the answer sets of that program are the flp ones. The weak
semantics differs only where an atom can support its own input. There it is read as `not not`, which needs no support.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import clingo
import networkx as nx
from clingo import ast

from repairkit.abox.engine.conjunctions import of_class
from repairkit.abox.engine.folding import Conjunction
from repairkit.abox.engine.knowledge import Knowledge
from repairkit.abox.engine.names import TERMS, TOKEN, Names
from repairkit.abox.engine.translation import X, Y
from repairkit.abox.programs.constants import Constants
from repairkit.abox.programs.source import DATA_ONLY, RESERVED, Place, Source, place_of
from repairkit.errors import InputError
from repairkit.logic import terms

Signature = tuple[str, int]
QUERY, TERM, STRICT = f"{RESERVED}query", f"{RESERVED}term", f"{RESERVED}strict"


@dataclass(frozen=True)
class DlAtom:
    inputs: frozenset[tuple[int, Signature]]
    """Each predicate of the ontology with one of the program that adds to it."""
    query: Conjunction


@dataclass(frozen=True)
class ProgramRule:
    line: int
    text: str


class Rules(ast.Transformer):
    def __init__(self, source: Source, knowledge: Knowledge, names: Names, constants: Constants, is_weak: bool) -> None:
        self._source, self._knowledge, self._names, self._constants = source, knowledge, names, constants
        self.atoms: dict[DlAtom, int] = {}
        self.nodes: set[int] = set()
        """The program's constants."""
        self.constraints: list[ProgramRule] = []
        self.users: dict[int, list[ProgramRule]] = {}
        """For each DL-atom's number, the rules that have it."""
        self._places: dict[int, Place] = {}
        self.computes = False
        """Whether its rules can make terms that are not written in it."""
        self._met: set[Place] = set()
        statements = [self(each) for statement in source.statements for each in statement.unpool()]
        for place in sorted(source.atoms.keys() - self._met):
            raise source.error(place, "a DL-atom cannot stand here.", "Use it in the body of a rule.")
        self._check_inputs(statements)
        cyclic = self._cyclic(statements) if is_weak else set()
        self._weakening = _Weakening(cyclic)
        self.statements = list(map(self._finished, statements))
        self.needs_terms = self._weakening.has_guards
        self.shows_all = not any(each.ast_type == ast.ASTType.ShowSignature for each in statements)
        self._check_safety()

    def visit_SymbolicAtom(self, atom: ast.AST) -> ast.AST:
        sign, function = (
            (atom.symbol, atom.symbol.argument)
            if atom.symbol.ast_type == ast.ASTType.UnaryOperation
            else (None, atom.symbol)
        )
        function = function.update(arguments=list(map(self, function.arguments)))
        if sign is not None:
            return atom.update(symbol=sign.update(argument=function))
        if (place := place_of(function)) in self._source.atoms:
            self._met.add(place)
            number = self.atoms.setdefault(self._resolved(place, len(function.arguments)), len(self.atoms))
            self._places.setdefault(number, place)
            function = function.update(name=f"{QUERY}{number}")
        return atom.update(symbol=function)

    def visit_Function(self, term: ast.AST) -> ast.AST:
        if term.external:
            raise self._source.error(place_of(term), "a call with @ is not allowed.", DATA_ONLY)
        return self._computing(term)

    def _computing(self, node: ast.AST) -> ast.AST:
        self.computes = True
        return node.update(**self.visit_children(node))

    visit_Interval = visit_BinaryOperation = visit_UnaryOperation = visit_BodyAggregate = visit_Aggregate = _computing

    def visit_SymbolicTerm(self, term: ast.AST) -> ast.AST:
        symbol, place = term.symbol, place_of(term)
        is_word = symbol.type == clingo.SymbolType.Function and symbol.name and symbol.name not in self._source.defined
        if not (is_word or symbol.type in (clingo.SymbolType.String, clingo.SymbolType.Number)):
            return term
        name = self._source.names.get(place)
        try:
            node = self._constants.written(symbol if name is None else clingo.String(name), name is not None)
        except InputError as error:
            raise self._source.error(place, error.cause, error.remedy) from None
        self.nodes.add(node)
        return term.update(symbol=clingo.parse_term(self._constants.term(node)))

    def _resolved(self, place: Place, arity: int) -> DlAtom:
        written, names, facts = self._source.atoms[place], self._names, self._knowledge.facts
        try:
            inputs = []
            for name, predicate in written.inputs:
                term = names.find(name, terms.Class, terms.ObjectProperty)
                inputs.append((facts.symbols.of(term), (predicate, 1 if isinstance(term, terms.Class) else 2)))
            if len(TOKEN.findall(written.query)) > 1 or (arity == 1 and names.candidates(written.query, terms.Class)):
                query = of_class(names.expression(written.query), facts)
            else:
                term = names.find(written.query, *TERMS[::-1])
                ends = (X,) if isinstance(term, terms.Class) else (X, Y)
                query = Conjunction(((facts.symbols.of(term), *ends),), ends)
        except InputError as error:
            raise self._source.error(place, error.cause, error.remedy) from None
        if len(query.head) != arity:
            kind = "a class, and takes one argument" if len(query.head) == 1 else "a property, and takes two arguments"
            raise self._source.error(place, f"{written.query} is {kind}.", f"It has {arity} here.")
        return DlAtom(frozenset(inputs), query)

    def _check_inputs(self, statements: list[ast.AST]) -> None:
        known = {signature for each in statements for signature in _signatures(each)}
        for atom, number in self.atoms.items():
            for name, arity in sorted({signature for _, signature in atom.inputs} - known):
                problem = f"no rule or fact has the input predicate {name}/{arity}."
                if not any(
                    each.ast_type == ast.ASTType.Defined and (each.name, each.arity) == (name, arity)
                    for each in statements
                ):
                    raise self._source.error(
                        self._places[number], problem, f"Correct it, or add `#defined {name}/{arity}.`"
                    )

    def _cyclic(self, statements: list[ast.AST]) -> set[str]:
        graph: nx.DiGraph[str] = nx.DiGraph()
        for atom, number in self.atoms.items():
            graph.add_edges_from((name, f"{QUERY}{number}") for _, (name, _) in atom.inputs)
        for rule in (each for each in statements if each.ast_type == ast.ASTType.Rule):
            heads = {name for name, _ in _signatures(rule.head)}
            graph.add_edges_from((name, head) for name, _ in _signatures(rule) for head in heads if name != head)
        return {
            name
            for part in nx.strongly_connected_components(graph)
            if len(part) > 1
            for name in part
            if name.startswith(QUERY)
        }

    def _finished(self, statement: ast.AST) -> ast.AST:
        if statement.ast_type != ast.ASTType.Rule:
            return statement
        location, head = statement.location, statement.head
        numbers = {int(name.removeprefix(QUERY)) for name, _ in _signatures(statement) if name.startswith(QUERY)}
        is_constraint = head.ast_type == ast.ASTType.Literal and head.atom.ast_type == ast.ASTType.BooleanConstant
        if not (numbers or is_constraint):
            return statement
        for literal in _derived(head):
            if any(name.startswith(QUERY) for name, _ in _signatures(literal)):
                raise self._source.error(place_of(literal), "a DL-atom cannot be derived.", "Use it in a body.")
        rule = ProgramRule(location.begin.line, self._source.quote(location))
        for number in numbers:
            self.users.setdefault(number, []).append(rule)
        statement = self._weakening(statement)
        if not is_constraint:
            return statement
        self.constraints.append(rule)
        switch = _literal(location, STRICT, ast.SymbolicTerm(location, clingo.Number(len(self.constraints))))
        return statement.update(body=[*statement.body, switch])

    def _check_safety(self) -> None:
        messages: list[str] = []
        control = clingo.Control(["--warn=none"], logger=lambda _, message: messages.append(message))
        try:
            with ast.ProgramBuilder(control) as builder:
                for statement in self.statements:
                    builder.add(statement)
            control.ground([])
        except RuntimeError as error:
            raise self._source.complaint([*messages, str(error)]) from None


class _Weakening(ast.Transformer):
    """An atom under `not not` binds no variable, so one that nothing else binds ranges over all terms."""

    def __init__(self, cyclic: set[str]) -> None:
        self._cyclic, self.has_guards = cyclic, False

    def visit_ConditionalLiteral(self, node: ast.AST) -> ast.AST:
        literal, *condition = self.visit_sequence([node.literal, *node.condition])
        return node.update(literal=literal, condition=condition)

    def visit_sequence(self, sequence: Iterable[ast.AST], *args: object, **kwargs: object) -> list[ast.AST]:
        found, listed = [], list(sequence)
        atoms = [each for each in listed if is_positive(each)]
        weak = [each for each in atoms if each.atom.symbol.name in self._cyclic]
        bound = {"_", *(variable.name for each in atoms if each not in weak for variable in _variables(each))}
        for each in listed:
            if each in weak:
                guards = [_literal(each.location, TERM, v) for v in _variables(each) if v.name not in bound]
                found += [each.update(sign=ast.Sign.DoubleNegation), *guards]
                self.has_guards |= bool(guards)
            else:
                found.append(self(each))
        return found


def is_positive(node: ast.AST) -> bool:
    is_atom = node.ast_type == ast.ASTType.Literal and node.atom.ast_type == ast.ASTType.SymbolicAtom
    return is_atom and node.sign == ast.Sign.NoSign and node.atom.symbol.ast_type == ast.ASTType.Function


def _variables(literal: ast.AST) -> list[ast.AST]:
    return [each for each in literal.atom.symbol.arguments if each.ast_type == ast.ASTType.Variable]


def _literal(location: ast.Location, name: str, argument: ast.AST) -> ast.AST:
    return ast.Literal(location, ast.Sign.NoSign, ast.SymbolicAtom(ast.Function(location, name, [argument], False)))


def _derived(head: ast.AST) -> list[ast.AST]:
    if head.ast_type in (ast.ASTType.Disjunction, ast.ASTType.Aggregate):
        return [each.literal for each in head.elements]
    return [each.condition.literal for each in head.elements] if head.ast_type == ast.ASTType.HeadAggregate else [head]


def _signatures(node: ast.AST) -> Iterator[Signature]:
    if node.ast_type == ast.ASTType.SymbolicAtom:
        function = node.symbol.argument if node.symbol.ast_type == ast.ASTType.UnaryOperation else node.symbol
        yield function.name, len(function.arguments)
        return
    for key in node.child_keys:
        child = getattr(node, key)
        for each in [child] if isinstance(child, ast.AST) else child or ():
            yield from _signatures(each)
