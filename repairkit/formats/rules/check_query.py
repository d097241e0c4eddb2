"""Alarms as one SPARQL 1.1 SELECT. It has no subquery, path or aggregate, since stores differ most on those."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, count
from math import isqrt

from repairkit.formats.rules.rule_files import comment
from repairkit.formats.rules.rule_patterns import TYPE
from repairkit.formats.rules.turtle_terms import PREFIXES, quoted, term, triple
from repairkit.formats.rules.unwritable import UnwritableError
from repairkit.formats.rules.value_filters import FALSE, is_value_of, may_be_in
from repairkit.logic import terms
from repairkit.logic.alarms import Alarm, PatternAlarm, TermAlarm
from repairkit.logic.rules import Atom, Rule
from repairkit.logic.terms import SAME_AS, THING, DataProperty, DataRange, Literal, NamedIndividual

FORMAT = 1
_HEADER = f"""# Checks written by repairkit, format {FORMAT}.
# Run this query on the reasoner's closure of the ontology, the repair and your data.
# If it gives no row, and the reasoner reports no clash, the closure has every entailed fact about individuals.
# A row names an individual that a gap may touch. It can be a false alarm.
"""
_RESERVED = terms.RDF, terms.RDFS, terms.OWL, terms.XSD, "urn:repairkit:"


def check_query(alarms: Iterable[Alarm], annotations: Collection[str], unread: Iterable[str]) -> str:
    """`annotations` are the properties that make no individual of their subject, and `unread` the imports left out."""
    groups = list(dict.fromkeys(group for alarm in alarms for group in _groups(alarm, annotations)))
    prologue = "".join(f"PREFIX {prefix}: <{namespace}>\n" for prefix, namespace in PREFIXES.items())
    body = _union(groups) if groups else f"?individual <urn:repairkit:nothing> ?alarm, ?cause . FILTER ({FALSE})"
    notes = "".join(comment(f"This leaves aside the import <{iri}>, which was not read.") for iri in unread)
    return f"{_HEADER}{notes}{prologue}SELECT DISTINCT ?individual ?alarm ?cause WHERE {{\n{body}\n}}\n"


def _union(groups: Sequence[str]) -> str:
    """Engines recurse once for each UNION in a row, so many are nested."""
    size = max(isqrt(len(groups)), 20)
    lots = ["\nUNION ".join(groups[start : start + size]) for start in range(0, len(groups), size)]
    return "\nUNION ".join(f"{{ {each} }}" for each in lots) if lots[1:] else lots[0]


def is_always_raised(alarm: Alarm) -> bool:
    return [] in _bodies(alarm, ())


def _groups(alarm: Alarm, annotations: Collection[str]) -> Iterator[str]:
    for lines in _bodies(alarm, annotations):
        words = f"BIND ({_text(alarm.why)} AS ?alarm)", f"BIND ({_text(alarm.cause)} AS ?cause)"
        yield "{\n" + "".join(f"  {line}\n" for line in (*lines, *words)) + "}"


def _bodies(alarm: Alarm, annotations: Collection[str]) -> list[list[str]]:
    try:
        if isinstance(alarm, TermAlarm):
            iris, named = " ".join(map(term, alarm.iris)), "BIND (?x0 AS ?individual)"
            return [[f"VALUES ?term {{ {iris} }}", each, named] for each in ("?x0 a ?term .", "?x0 ?term ?x1 .")]
        assert isinstance(alarm, PatternAlarm)
        return [_Pattern(alarm, annotations).lines() if alarm.given else []]
    except UnwritableError:
        return [[]]


def _text(words: str) -> str:
    return quoted(words.encode(errors="replace").decode())


class _Pattern:
    def __init__(self, alarm: PatternAlarm, annotations: Collection[str]) -> None:
        self._alarm, self._annotations = alarm, annotations
        everything = Rule((*alarm.given, *(atom for each in alarm.unless for atom in each)), None)
        self._values, self._unused = everything.data_variables, count(1 + max(everything.variables))
        self._nodes = _constants(alarm.given)
        self._bound = set(Rule(alarm.given, None).variables)

    def lines(self) -> list[str]:
        alarm, given, filters = self._alarm, [], []
        seen: set[int] = set()
        for atom in alarm.given:
            if isinstance(atom.predicate, DataProperty) and (value := atom.variables[1]) in seen:
                # One value may have two spellings.
                atom = replace(atom, variables=(atom.variables[0], other := next(self._unused)))
                filters.append(
                    f"sameTerm(?x{value}, ?x{other}) || COALESCE(?x{value} = ?x{other}, false)"
                    f" || STR(?x{value}) = STR(?x{other})"
                )
            seen.update(atom.variables[1:] if isinstance(atom.predicate, DataProperty) else ())
            given.append(atom)
        for atom in given:
            if isinstance(atom.predicate, DataRange | Literal) and atom.variables[0] in seen:
                filters.append(may_be_in(term(atom.variables[0]), atom.predicate))
        filters += (f"!sameTerm({self._term(a)}, {self._term(b)})" for a, b in combinations(alarm.distinct, 2))
        # Some reasoners equate literals.
        filters += ["!isLiteral(?x0)"] if alarm.given == (Atom(SAME_AS, (0, 1)),) else []
        filters += map(self._lacking, alarm.unless)
        bare = [line for atom in given if atom.predicate == THING for line in self._everyone(atom.variables[0])]
        first = min(self._bound - self._values, key=lambda each: (each in self._nodes, each))
        patterns = [f"VALUES ?x0 {{ {' '.join(map(term, alarm.among))} }}"] if alarm.among else []
        patterns += self._patterns(given, self._nodes)
        return [
            *patterns,
            *bare,
            *(f"FILTER ({each})" for each in filters),
            f"BIND ({self._term(first)} AS ?individual)",
        ]

    def _term(self, variable: int) -> str:
        return term(self._nodes.get(variable, variable))

    def _patterns(self, atoms: Iterable[Atom], nodes: dict[int, str]) -> list[str]:
        found = []
        for atom in atoms:
            subject, *target = (nodes.get(each, each) for each in atom.variables)
            if isinstance(atom.predicate, NamedIndividual) and subject != atom.predicate.iri:
                found.append(triple((subject, SAME_AS.iri, atom.predicate.iri)))
            elif isinstance(atom.predicate, terms.Term) and atom.predicate != THING:
                iri = atom.predicate.iri
                found.append(triple((subject, iri, target[0]) if target else (subject, TYPE, iri)))
        return found

    def _lacking(self, atoms: Sequence[Atom]) -> str:
        """True unless the atoms are sure to hold."""
        nodes = {key: iri for key, iri in _constants(atoms).items() if key not in self._bound} | self._nodes
        match atoms[-1:], [each.predicate for each in atoms[:-1]]:
            case [Atom(predicate, ends)], [] | [NamedIndividual()] if predicate == SAME_AS:
                one, other = (term(nodes.get(each, each)) for each in ends)
                unstated = f"isLiteral({one}) || isLiteral({other}) || NOT EXISTS {{ {one} owl:sameAs {other} }}"
                return f"!sameTerm({one}, {other}) && ({unstated})"
            case [Atom(NamedIndividual(iri), (at,))], []:
                one, other = self._term(at), term(iri)
                return f"!sameTerm({one}, {other}) && NOT EXISTS {{ {one} owl:sameAs {other} }}"
        matched = {
            end for atom in self._alarm.given if isinstance(atom.predicate, DataProperty) for end in atom.variables
        }
        supplied = [atom for atom in self._alarm.given if isinstance(atom.predicate, Literal)]
        tests = [*atoms, *(each for each in supplied if each.variables[0] not in matched)]
        used = Rule(tuple(atoms), None).variables
        filters = [
            is_value_of(term(atom.variables[0]), atom.predicate)
            for atom in tests
            if isinstance(atom.predicate, DataRange | Literal) and atom.variables[0] in used
        ]
        if not (patterns := self._patterns(atoms, nodes)):
            return f"!({' && '.join(filters) or 'true'})"
        return f"NOT EXISTS {{ {' '.join([*patterns, *(f'FILTER ({each})' for each in filters)])} }}"

    def _everyone(self, variable: int) -> Iterator[str]:
        """Whatever has a class, or a property that is no annotation, or is declared an individual."""
        x, link, other = term(variable), term(next(self._unused)), term(next(self._unused))
        own = " && ".join(f"!STRSTARTS(STR({link}), {quoted(each)})" for each in _RESERVED)
        notes = f" && {link} NOT IN ({', '.join(map(term, sorted(self._annotations)))})" if self._annotations else ""
        typed = f"isIRI({link}) && ({own} || {link} IN (owl:Thing, owl:NamedIndividual))"
        yield f"{{ {x} a {link} . FILTER ({typed}) }}"
        for one, two in ((x, other), (other, x)):
            yield f"UNION {{ {one} {link} {two} . FILTER ({own}{notes}) }}"
            yield f"UNION {{ {one} owl:differentFrom {two} }}"
            yield f"UNION {{ {one} owl:sameAs {two} . FILTER (!sameTerm({one}, {two})) }}"
        yield f"FILTER (!isLiteral({x}))"


def _constants(atoms: Iterable[Atom]) -> dict[int, str]:
    """The reasoner copies each fact to all names of an individual, so any one will do."""
    return {atom.variables[0]: atom.predicate.iri for atom in atoms if isinstance(atom.predicate, NamedIndividual)}
