"""Applies rules to triples in the most naive way. It shares no code with the rewriter's own engine."""

from itertools import product

from rdflib import OWL, RDF, Literal

from repairkit.formats.mapping.literals import from_rdflib
from repairkit.formats.mapping.write_axioms import to_node
from repairkit.logic import terms
from repairkit.logic.datatypes.regions import FOREIGN
from repairkit.logic.datatypes.values import contains, value_of


def apply_rules(rules, facts, individuals=()):
    """All the facts that follow, in each spelling that facts or rules have, or None after a clash."""
    known = set(facts)
    constants = {
        to_node(part)
        for rule in rules
        for part in rule.walk()
        if isinstance(part, terms.NamedIndividual | terms.Literal)
    }
    spellings = {}

    def usual(node):
        if not isinstance(node, Literal):
            return node
        spellings.setdefault(key := _value(node) or node, []).append(node)
        return spellings[key][0]

    known, constants = {(s, p, usual(o)) for s, p, o in known}, set(map(usual, constants))
    nodes = {*constants, *individuals, *(s for s, _, _ in known), *(o for _, p, o in known if p != RDF.type)}
    size = -1
    while size < len(known):
        size = len(known)
        for rule in rules:
            for binding in list(_matches(sorted(rule.body, key=lambda atom: min(atom.variables)), {}, known, nodes)):
                if rule.head is None:
                    return None
                known.add(_triple(rule.head, binding))
        for one, _, other in [fact for fact in known if fact[1] == OWL.sameAs and fact[0] != fact[2]]:
            if isinstance(one, Literal) or (one, OWL.differentFrom, other) in known:
                return None
            known |= {(other, OWL.sameAs, one)}
            known |= {(other if s == one else s, p, o) for s, p, o in known}
            known |= {(s, p, other if o == one else o) for s, p, o in known}
    alike = {each[0]: each for each in spellings.values()}
    return {(s, p, each) for s, p, o in known for each in alike.get(o, [o])}


def _matches(atoms, binding, known, nodes):
    if not atoms:
        yield binding
        return
    free = [variable for variable in dict.fromkeys(atoms[0].variables) if variable not in binding]
    for values in product(nodes, repeat=len(free)):
        wider = binding | dict(zip(free, values, strict=True))
        if _holds(atoms[0], wider, known):
            yield from _matches(atoms[1:], wider, known, nodes)


def _holds(atom, binding, known):
    node = binding[atom.variables[0]]
    if isinstance(atom.predicate, terms.NamedIndividual):
        return node == to_node(atom.predicate) or (node, OWL.sameAs, to_node(atom.predicate)) in known
    if isinstance(atom.predicate, terms.DataRange | terms.Literal):
        return isinstance(node, Literal) and contains(atom.predicate, _value(node) or FOREIGN.value)
    return _triple(atom, binding) in known


def _value(node):
    return value_of(from_rdflib(node))


def _triple(atom, binding):
    subject, *target = (binding[variable] for variable in atom.variables)
    return (subject, to_node(atom.predicate), *target) if target else (subject, RDF.type, to_node(atom.predicate))
