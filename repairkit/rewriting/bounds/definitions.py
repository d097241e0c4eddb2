"""Keeping the two directions of a definition apart, so that an upper bound does not run one into the other."""

from __future__ import annotations

from dataclasses import replace

import networkx as nx

from repairkit.logic import axioms as ax
from repairkit.logic import terms
from repairkit.rewriting.normal.normal_form import Atoms, NormalForm, Why
from repairkit.rewriting.normal.symbols import Kind


def with_definitions_split(form: NormalForm) -> NormalForm:
    """A copy of the form in which what only meets a definition is not told again what the definition says.

        A ≡ C       becomes       A ⊑ C    C ⊑ A′    A ⊑ A′       and every other axiom asks for A′

    A model of that is a model of the ontology once A is read as C, so A′ gets the facts that A had. But to choose A′ in
    `C ⊑ A′` does not make C true, which would put all of C at risk.
    """
    form, symbols, definitions = form.copy(), form.symbols, _definitions(form)
    meets = {atom: symbols.intern(Kind.MEETS, symbols.meaning(atom), atom) for atom in definitions}

    def asked(atoms: Atoms, why: Why) -> Atoms:
        return frozenset(meets[atom] if atom in meets and why is not definitions[atom] else atom for atom in atoms)

    form.implications = {replace(each, body=asked(each.body, each.why)): None for each in form.implications}
    form.steps = {replace(each, here=asked(each.here, each.why)): None for each in form.steps}
    form.at_most = {replace(each, qualifiers=asked(each.qualifiers, ())): None for each in form.at_most}
    form.limits = {replace(each, qualifiers=asked(each.qualifiers, ())): None for each in form.limits}
    form.keys = {replace(each, keyed=asked(each.keyed, ())): None for each in form.keys}
    form.rules = {
        replace(each, body=tuple((meets.get(lit[0], lit[0]), *lit[1:]) for lit in each.body)): None
        for each in form.rules
    }
    for atom, axiom in definitions.items():
        form.imply(frozenset({atom}), meets[atom])
        for name, cases in form.covers.items():
            if atom in cases and set(form.mentions[name]) == {axiom}:
                form.covers[name] = tuple(meets[atom] if case == atom else case for case in cases)
    return form


def _definitions(form: NormalForm) -> dict[int, ax.Axiom]:
    """The classes that are a case of their own definition, and do not depend on themselves through such ones."""
    found: dict[int, ax.Axiom] = {}
    graph: nx.DiGraph[terms.Construct] = nx.DiGraph()
    for name, cases in form.covers.items():
        for axiom in form.mentions[name]:
            if isinstance(axiom, ax.EquivalentClasses) and len(axiom.operands) == 2:
                for case in cases:
                    defined = form.symbols.meaning(case)
                    if form.symbols.kind(case) is Kind.CLASS and defined in axiom.operands and case not in found:
                        found[case] = axiom
                        (other,) = axiom.operands - {defined}
                        graph.add_edges_from((defined, used) for used in other.signature)
    cyclic = {each for group in nx.strongly_connected_components(graph) if len(group) > 1 for each in group}
    cyclic.update(nx.nodes_with_selfloops(graph))
    # A statement that is left out may ask for any class that it mentions.
    cyclic.update(form.symbols.meaning(atom) for each in form.omissions for atom in each.unread or ())
    return {atom: axiom for atom, axiom in found.items() if form.symbols.meaning(atom) not in cyclic}
