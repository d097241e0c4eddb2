"""Facts about named individuals, and the axioms that deny them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.logic.datatypes.values import Value, value_of

Fact = tuple[str, str, str | Value]
"""Subject, predicate and object. A literal counts as its value, so that `1` and `01` make one fact."""

TYPE, SAME = terms.RDF + "type", terms.SAME_AS.iri
_MARKER = "urn:repairkit:marker:"


def plain(literal: terms.Literal) -> terms.Literal:
    """OWL 2 writes text with a language tag as an rdf:PlainLiteral, with the tag after an @."""
    if literal.datatype == terms.RDF + "PlainLiteral" and "@" in literal.lexical:
        text, _, language = literal.lexical.rpartition("@")
        return terms.Literal(text, None, language or None)
    return literal


def value(literal: terms.Literal) -> Value:
    """One that is ill-typed, or outside the OWL 2 datatypes, has no kind, and is known by its spelling."""
    return value_of(plain(literal)) or Value("", literal.text)


def denials(facts: Iterable[Fact], literals: Mapping[Value, terms.Literal]) -> list[ax.Axiom]:
    """Axioms that can be satisfied just where all the facts are false."""
    found: list[ax.Axiom] = []
    for name, predicate, target in facts:
        subject = terms.NamedIndividual(name)
        if isinstance(target, Value):
            found.append(ax.NegativeDataPropertyAssertion(terms.DataProperty(predicate), subject, literals[target]))
        elif predicate == TYPE:
            found.append(ax.ClassAssertion(ex.ObjectComplementOf(terms.Class(target)), subject))
        elif predicate == SAME:
            found.append(ax.DifferentIndividuals(frozenset({subject, terms.NamedIndividual(target)})))
        else:
            # A class marks the target, because a nominal would switch HermiT to its slower calculus.
            marker = terms.Class(_MARKER + target)
            avoids = ex.ObjectAllValuesFrom(terms.ObjectProperty(predicate), ex.ObjectComplementOf(marker))
            found += [ax.ClassAssertion(marker, terms.NamedIndividual(target)), ax.ClassAssertion(avoids, subject)]
    return found
