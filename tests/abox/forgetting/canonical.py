"""Saturations and canonical repairs, word for word as the paper defines them. It is the reference for `forget`.

An ABox is a set of `(class, object)` and `(role, object, object)`. Only individuals are of type str.
"""

from functools import cache
from itertools import combinations, count, product

import clingo
from rdflib import RDF, BNode

from tests import notation as n


def conjuncts(concept):
    return [each for each in n.ex.conjuncts(concept) if each != n.THING]


def is_existential(atom):
    return isinstance(atom, n.ex.ObjectSomeValuesFrom)


def abox(triples):
    def name(node):
        return (node,) if isinstance(node, BNode) else str(node).removeprefix(n.BASE)

    return {
        (n.terms.Class(str(o)), name(s)) if p == RDF.type else (n.terms.ObjectProperty(str(p)), name(s), name(o))
        for s, p, o in triples
    }


def objects(facts):
    return {each for fact in facts for each in fact[1:]}


def holds(facts, concept, node):
    return all(
        any(f[:2] == (atom.property, node) and holds(facts, atom.filler, f[2]) for f in facts)
        if is_existential(atom)
        else (atom, node) in facts
        for atom in conjuncts(concept)
    )


def saturated(facts, tbox, is_cq=False, nodes=(), stated=()):
    facts, fresh = set(facts), count()

    def state(concept, node):
        for atom in conjuncts(concept):
            if is_existential(atom):
                facts.add(
                    (atom.property, node, other := ("new", len(facts), next(fresh)) if is_cq else ("new", atom.filler))
                )
                state(atom.filler, other)
            else:
                facts.add((atom, node))

    for concept, node in stated:
        state(concept, node)
    while due := next(
        (
            (a.sup, t)
            for t in sorted({*nodes, *objects(facts)}, key=str)
            for a in tbox
            if holds(facts, a.sub, t) and not holds(facts, a.sup, t)
        ),
        None,
    ):
        state(*due)
    return facts


@cache
def subsumes(wide, narrow, tbox=()):
    return holds(saturated((), tbox, nodes="c", stated=[(narrow, "c")]), wide, "c")


def simulates(big, small, individuals):
    pairs = set(product({*objects(small), *individuals}, {*objects(big), *individuals}))
    pairs = {(u, v) for u, v in pairs if all((f[0], v) in big for f in small if f[1:] == (u,))}
    edges = [f for f in small if len(f) == 3]
    while broken := {
        (u, v)
        for u, v in pairs
        for f in edges
        if f[1] == u and not any(g[:2] == (f[0], v) and (f[2], g[2]) in pairs for g in big)
    }:
        pairs -= broken
    return all((each, each) in pairs for each in individuals)


def maps_into(big, small, individuals):
    control, numbers = clingo.Control(["--warn=none"]), {}
    text = "1 { h(U,V) : to(V) } 1 :- from(U). :- c(0,A,U), h(U,V), not c(1,A,V)."
    text += ":- c(0,R,U,W), h(U,V), h(W,X), not c(1,R,V,X)."
    for side, facts in enumerate((small, big)):
        for fact in facts:
            text += f"c({side},{','.join(str(numbers.setdefault(each, len(numbers))) for each in fact)})."
        text += "".join(
            f"{('from', 'to')[side]}({numbers.setdefault(each, len(numbers))})."
            for each in {*objects(facts), *individuals}
        )
    control.add("base", [], text + "".join(f":- not h({numbers[each]},{numbers[each]})." for each in individuals))
    control.ground([("base", [])])
    return control.solve().satisfiable


def entails(one, other, tbox, is_cq, individuals):
    return (maps_into if is_cq else simulates)(saturated(one, tbox, is_cq, individuals), other, individuals)


class Canonical:
    def __init__(self, facts, tbox, request, is_cq):
        self.individuals = sorted(each for each in objects(facts) if isinstance(each, str))
        self.facts, self._tbox, self._request = saturated(facts, tbox, is_cq), tuple(tbox), request
        tops = [*(concept for concept, _ in request), *(side for axiom in tbox for side in (axiom.sub, axiom.sup))]
        self._concepts = {part for top in tops for part in top.walk() if isinstance(part, n.terms.ClassExpression)}
        self.types = {node: list(self._types(node)) for node in objects(self.facts)}

    def seeds(self):
        def fits(node, kind):
            return all(self.covers(kind, c) for c, who in self._request if who == node and holds(self.facts, c, node))

        options = [[kind for kind in self.types[node] if fits(node, kind)] for node in self.individuals]
        return [dict(zip(self.individuals, choice, strict=True)) for choice in product(*options)]

    def repair(self, seed):
        def copies(node):
            return [(node if seed.get(node) == kind else (node, kind), kind) for kind in self.types[node]]

        found = set()
        for term, source, *rest in self.facts:
            for one, lost in copies(source):
                if not rest:
                    found |= {(term, one)} if term not in lost else set()
                    continue
                needs = [
                    a.filler
                    for a in lost
                    if is_existential(a) and a.property == term and holds(self.facts, a.filler, rest[0])
                ]
                found |= {
                    (term, one, other) for other, kind in copies(rest[0]) if all(self.covers(kind, c) for c in needs)
                }
        return found

    def covers(self, kind, concept):
        return any(subsumes(atom, concept) for atom in kind)

    def _types(self, node):
        true = sorted(each for each in self._concepts if holds(self.facts, each, node))
        atoms = [each for each in true if conjuncts(each) == [each]]
        for kind in (frozenset(each) for size in range(len(atoms) + 1) for each in combinations(atoms, size)):
            is_flat = not any(subsumes(one, other) for one in kind for other in kind - {one})
            if is_flat and all(
                self.covers(kind, c) for c in true if any(subsumes(atom, c, self._tbox) for atom in kind)
            ):
                yield kind
