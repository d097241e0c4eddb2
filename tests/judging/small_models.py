"""A judge that tries every small model, with clingo doing the trying. It needs neither HermiT nor the product's logic.

A fact is entailed if it holds in every model with a few individuals beside the named ones. That could be wrong only for
an ontology whose models are all larger, so a test that fails is tried again with more.
"""

from collections import defaultdict
from itertools import combinations, count, pairwise, product

import clingo
from rdflib import OWL, RDF, Literal

from repairkit.formats.loading.ontology import read_ontology
from repairkit.formats.mapping.literals import from_rdflib
from repairkit.formats.mapping.write_axioms import to_node
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from tests.judging.hermit import UndecidedError
from tests.judging.values import POOL, denoted, holds

ALIKE = 9
"""How many values are kept of those that no range tells apart."""
MOST_CONFLICTS = 100_000

_FRAME = """
{ thing(X) } :- X = 1..size.  thing(1).  :- thing(X), X > 1, not thing(X-1).
{ is(N, X) : thing(X), X <= N + 1 } = 1 :- name(N).
{ class(C, X) } :- class(C), thing(X).
{ edge(R, X, Y) } :- role(R), thing(X), thing(Y).
{ edge(P, X, v(V)) } :- attribute(P), thing(X), value(V).
edge(-R, Y, X) :- edge(R, X, Y), role(R).
known(X) :- is(N, X).  known(v(V)) :- value(V).
is(v(V), v(V)) :- stated(V).
#show.
#show (N, type, C) : is(N, X), class(C, X).
#show (N, R, M) : is(N, X), edge(R, X, Y), is(M, Y), R > 0.
#show (N, same, M) : is(N, X), is(M, X), name(N), N != M.
"""


def with_small_models(check, *arguments, **options):
    try:
        return check(*arguments, judge_of=SmallModels, **options)
    except AssertionError:
        return check(*arguments, judge_of=lambda graph: SmallModels(graph, spare=9), **options)


class SmallModels:
    """It has the members of `tests.judging.hermit.Judge`. Blank nodes count as names."""

    def __init__(self, graph, spare=4):
        self.graph, self._spare = graph, spare
        source = read_ontology(graph)
        self._axioms = source.axioms
        self._terms = sorted(each for each in source.signature if isinstance(each, terms.Term) and not each.is_builtin)
        self._parts = {part for axiom in source.axioms for part in axiom.walk()}
        self._parts |= {each for each in source.signature if isinstance(each, terms.NamedIndividual)}
        self._spellings = {}

    def usual(self, triples):
        """With one spelling for each value, the first that was seen."""
        return {(s, p, self._usual(o) if isinstance(o, Literal) else o) for s, p, o in triples}

    def _usual(self, node):
        try:
            return self._spellings.setdefault(denoted(from_rdflib(node)), node)
        except ValueError:
            return node

    def _nodes(self, facts):
        own = [to_node(each) for each in sorted(self._parts) if isinstance(each, terms.Individual | terms.Literal)]
        nodes = dict.fromkeys([*own, *(node for s, p, o in facts for node in ((s,) if p == RDF.type else (s, o)))])
        literals = dict.fromkeys(self._usual(each) for each in nodes if isinstance(each, Literal))
        return [each for each in nodes if not isinstance(each, Literal)], list(literals)

    def questions(self, facts):
        names, literals = self._nodes(facts)
        found = [(one, OWL.sameAs, other) for one, other in product(names, names) if one != other]
        for name, term in product(names, self._terms):
            if isinstance(term, terms.Class):
                found.append((name, RDF.type, to_node(term)))
            else:
                targets = literals if isinstance(term, terms.DataProperty) else names
                found += [(name, to_node(term), each) for each in targets]
        return found

    def entailed(self, facts, questions):
        """Those of the questions that follow from the facts, or None if the facts are inconsistent."""
        names, literals = self._nodes([*facts, *questions])
        ranges = sorted(each for each in self._parts if isinstance(each, terms.DataRange))
        program = _Program(self._terms, sorted(self._parts & terms.SPECIAL_PROPERTIES), names, literals, ranges)
        for axiom in self._axioms:
            program.add(axiom)
        for fact in facts:
            program.state(fact)
        options = ["--enum-mode=cautious", "--models=0", f"--solve-limit={MOST_CONFLICTS}", "--warn=none"]
        control = clingo.Control([*options, "--const", f"size={len(names) + self._spare}"])
        control.add("\n".join([_FRAME, *program.lines]))
        control.ground([("base", [])])
        shown = []
        result = control.solve(on_model=lambda model: shown.append(set(map(str, model.symbols(shown=True)))))
        if not result.exhausted:
            raise UndecidedError("there are too many small models")
        return {fact for fact in questions if program.shown(fact) in shown[-1]} if shown else None


class _Program:
    def __init__(self, own, special, names, literals, ranges):
        own = [*own, *special]
        self._terms = {to_node(each): number for number, each in enumerate(own, 1)}
        self._names = {each: number for number, each in enumerate(names)}
        stated, alike = [denoted(from_rdflib(each)) for each in literals], defaultdict(list)
        for value in (each for each in POOL if each not in stated) if ranges else ():
            alike[tuple(holds(each, value) for each in ranges)].append(value)
        spare = [value for group in alike.values() for value in group[:ALIKE]] if ranges else POOL[-ALIKE:]
        self._values = {each: number for number, each in enumerate([*stated, *spare])}
        self._numbers = count()
        kinds = {terms.Class: "class", terms.ObjectProperty: "role", terms.DataProperty: "attribute"}
        self.lines = [f"{kinds[type(each)]}({self._terms[to_node(each)]})." for each in own]
        self.lines += [f"name(0..{len(names) - 1}). stated(0..{len(stated) - 1}). value(0..{len(self._values) - 1})."]
        for each in special:
            edge = self._edge(each)
            self._never(f"thing(X), thing(Y), not {edge}" if each == terms.TOP_OBJECT_PROPERTY else edge)

    def _node(self, node):
        return f"v({self._values[denoted(from_rdflib(node))]})" if isinstance(node, Literal) else self._names[node]

    def shown(self, fact):
        subject, predicate, target = fact
        if predicate == RDF.type:
            return f"({self._node(subject)},type,{self._terms[target]})"
        return f"({self._node(subject)},{self._terms.get(predicate, 'same')},{self._node(target)})"

    def state(self, fact):
        subject, predicate, target = fact
        if predicate == RDF.type:
            self._never(f"is({self._node(subject)}, X), not class({self._terms[target]}, X)")
        else:
            denial = {OWL.sameAs: "X != Y", OWL.differentFrom: "X = Y"}.get(predicate)
            denial = denial or f"not edge({self._terms[predicate]}, X, Y)"
            self._never(f"is({self._node(subject)}, X), is({self._node(target)}, Y), {denial}")

    def _never(self, body):
        self.lines.append(f":- {body}.")

    def _role(self, role):
        return -self._role(role.property) if isinstance(role, terms.ObjectInverseOf) else self._terms[to_node(role)]

    def _edge(self, role, source="X", target="Y"):
        return f"edge({self._role(role)}, {source}, {target})"

    def _set(self, part):
        """The name of a predicate that holds of just the members of a class expression or a data range."""
        name = f"set{next(self._numbers)}"
        if isinstance(part, terms.DataRange):
            self.lines += [f"{name}(v({number}))." for each, number in self._values.items() if holds(part, each)]
        else:
            self.lines += [f"{name}(X) :- thing(X), {body}." for body in self._bodies(part)]
        return name

    def _bodies(self, part):
        match part:
            case terms.Class():
                return ["#true"] * (part == terms.THING) if part.is_builtin else [f"class({self._role(part)}, X)"]
            case ex.ObjectIntersectionOf(operands):
                return [", ".join(f"{self._set(each)}(X)" for each in sorted(operands))]
            case ex.ObjectUnionOf(operands):
                return [f"{self._set(each)}(X)" for each in sorted(operands)]
            case ex.ObjectComplementOf(operand):
                return [f"not {self._set(operand)}(X)"]
            case ex.ObjectOneOf(individuals):
                return [f"is({self._node(to_node(each))}, X)" for each in sorted(individuals)]
            case ex.ObjectHasSelf(role):
                return [self._edge(role, "X", "X")]
            case ex.ObjectHasValue(role, value) | ex.DataHasValue(role, value):
                return [f"{self._edge(role)}, is({self._node(to_node(value))}, Y)"]
        edge, filler, kind = self._edge(part.property), self._set(part.filler), type(part).__name__
        if "All" in kind:
            return [f"#count {{ Y : {edge}, not {filler}(Y) }} = 0"]
        sign = "<=" if "Max" in kind else "=" if "Exact" in kind else ">="
        return [f"#count {{ Y : {edge}, {filler}(Y) }} {sign} {getattr(part, 'cardinality', 1)}"]

    def _include(self, sub, sup):
        self._never(f"{self._set(sub)}(X), not {self._set(sup)}(X)")

    def _sharing(self, role):
        name = f"share{next(self._numbers)}(X, Y)"
        self.lines.append(f"{name} :- {self._edge(role, 'X', 'V')}, {self._edge(role, 'Y', 'V')}, known(V).")
        return name

    def _follows(self, links, role):
        path = (self._edge(link, f"X{place}", f"X{place + 1}") for place, link in enumerate(links))
        self._never(f"{', '.join(path)}, not {self._edge(role, 'X0', f'X{len(links)}')}")

    def add(self, axiom):
        match axiom:
            case ax.SubClassOf(sub, sup):
                self._include(sub, sup)
            case ax.EquivalentClasses(operands):
                for one, other in product(sorted(operands), repeat=2):
                    self._include(one, other)
            case ax.DisjointClasses(operands):
                for pair in list(combinations(sorted(operands), 2)) or [[*operands] * 2]:
                    self._never(", ".join(f"{self._set(each)}(X)" for each in pair))
            case ax.DisjointUnion(whole, operands):
                self.add(ax.EquivalentClasses(frozenset({whole, ex.ObjectUnionOf(operands)})))
                self.add(ax.DisjointClasses(operands))
            case ax.ObjectPropertyDomain(role, kind) | ax.DataPropertyDomain(role, kind):
                self._never(f"{self._edge(role)}, not {self._set(kind)}(X)")
            case ax.ObjectPropertyRange(role, kind) | ax.DataPropertyRange(role, kind):
                self._never(f"{self._edge(role)}, not {self._set(kind)}(Y)")
            case ax.HasKey(keyed, roles):
                kind, tests = self._set(keyed), ", ".join(map(self._sharing, sorted(roles)))
                self._never(f"known(X), known(Y), X < Y, {kind}(X), {kind}(Y), {tests}")
            case ax.DLSafeRule():
                self._add_rule(axiom)
            case ax.Assertion():
                self._add_assertion(axiom)
            case _:
                self._add_property_axiom(axiom)

    def _add_rule(self, rule):
        arguments = dict.fromkeys(each for atom in (*rule.body, *rule.head) for each in atom.arguments)
        names = {each: f"V{place}" for place, each in enumerate(arguments)}
        values = {a.arguments[1] for a in (*rule.body, *rule.head) if isinstance(a.predicate, terms.DataProperty)}

        def bound(each):
            if not isinstance(each, ax.Variable):
                return f"is({self._node(to_node(each))}, {names[each]})"
            return f"is(_, {names[each]})" + ("" if each in values else f", thing({names[each]})")

        def true(atom):
            ends = [names[each] for each in atom.arguments]
            if atom.predicate in (terms.SAME_AS, terms.DIFFERENT_FROM):
                return (" = " if atom.predicate == terms.SAME_AS else " != ").join(ends)
            return self._edge(atom.predicate, *ends) if ends[1:] else f"{self._set(atom.predicate)}({ends[0]})"

        body = [*map(bound, arguments), *map(true, rule.body)]
        for denial in [f"not {true(each)}" for each in rule.head] or ["#true"]:
            self._never(", ".join([*body, denial]))

    def _add_assertion(self, axiom):
        match axiom:
            case ax.ClassAssertion(kind, individual):
                self._include(ex.ObjectOneOf(frozenset({individual})), kind)
            case ax.ObjectPropertyAssertion(role, source, target) | ax.DataPropertyAssertion(role, source, target):
                self.add(ax.ClassAssertion(ex.ObjectHasValue(role, target), source))
            case ax.SameIndividual(operands):
                for one, other in pairwise(sorted(operands)):
                    self.state((to_node(one), OWL.sameAs, to_node(other)))
            case ax.DifferentIndividuals(operands):
                for one, other in combinations(sorted(operands), 2):
                    self.state((to_node(one), OWL.differentFrom, to_node(other)))
            case _:
                role, source, target = axiom.parts
                self.add(ax.ClassAssertion(ex.ObjectComplementOf(ex.ObjectHasValue(role, target)), source))

    def _add_property_axiom(self, axiom):
        match axiom:
            case ax.SubObjectPropertyOf(sub, sup) | ax.SubDataPropertyOf(sub, sup):
                self._follows(sub.links if isinstance(sub, ax.ObjectPropertyChain) else [sub], sup)
            case ax.EquivalentObjectProperties(roles) | ax.EquivalentDataProperties(roles):
                for one, other in product(sorted(roles), repeat=2):
                    self._follows([one], other)
            case ax.DisjointObjectProperties(roles) | ax.DisjointDataProperties(roles):
                for pair in combinations(sorted(roles), 2):
                    self._never(", ".join(map(self._edge, pair)))
            case ax.InverseObjectProperties(first, second):
                self.add(ax.EquivalentObjectProperties(frozenset({first, terms.inverse(second)})))
            case ax.TransitiveObjectProperty(role):
                self._follows([role, role], role)
            case ax.SymmetricObjectProperty(role):
                self._follows([terms.inverse(role)], role)
            case ax.AsymmetricObjectProperty(role):
                self._never(f"{self._edge(role)}, {self._edge(role, 'Y', 'X')}")
            case ax.ReflexiveObjectProperty(role):
                self._include(terms.THING, ex.ObjectHasSelf(role))
            case ax.IrreflexiveObjectProperty(role):
                self._include(ex.ObjectHasSelf(role), terms.NOTHING)
            case ax.FunctionalObjectProperty(role) | ax.FunctionalDataProperty(role):
                self._never(f"thing(X), #count {{ Y : {self._edge(role)} }} > 1")
            case ax.InverseFunctionalObjectProperty(role):
                self.add(ax.FunctionalObjectProperty(terms.inverse(role)))
            case _:
                raise NotImplementedError(axiom.text)
