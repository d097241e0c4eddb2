"""Rules for Jena's GenericRuleReasoner. https://jena.apache.org/documentation/inference/#rules

Jena reads a file line by line before it parses, and a backslash only protects the next character.
"""

from __future__ import annotations

import hashlib
import re
from collections.abc import Sequence

from repairkit.formats.rules.rule_patterns import Node, Pattern, Production, Syntax, checked
from repairkit.formats.rules.turtle_terms import PREFIXES
from repairkit.formats.rules.unwritable import UnwritableError
from repairkit.formats.rules.value_tests import TAGGED, LiteralCheck, Matches, Spelt, ValueTest
from repairkit.logic.terms import Literal

_ENDS_A_TOKEN = re.compile(r"[()\[\],]")
# Jena expands these once more in an IRI that came from a prefix.
_OWN_PREFIXES = tuple(f"{name}:" for name in ("rdf", "rdfs", "owl", "xsd", "daml", "jr", "rb", "eg", "drdfs"))


def _write(production: Production) -> str:
    lines = [*map(_pattern, production.body)]
    lines += [line for variable, test in production.tests for line in _tests(_term(variable), test)]
    return "[" + "".join(f"{line}\n " for line in dict.fromkeys(lines)) + f"-> {_pattern(production.head)}]"


def _pattern(pattern: Pattern) -> str:
    return f"({' '.join(map(_term, pattern))})"


def _term(node: Node) -> str:
    if isinstance(node, int):
        return f"?x{node}"
    if not isinstance(node, Literal):
        return _prefixed(node) or f"<{node}>"
    if node.language:
        raise UnwritableError("Jena's rules cannot write a language tag")
    if re.search(r"[\n\r\ud800-\udfff]", node.lexical):
        raise UnwritableError("Jena's rules cannot write a line break in a literal")
    if node.lexical in ("'", '"', "("):
        raise UnwritableError("Jena 2 misreads a literal that is one quotation mark or one opening bracket")
    return _quoted(node.lexical) + (f"^^{_prefixed(node.datatype) or _alias(node.datatype)}" if node.datatype else "")


def _prefixed(iri: str) -> str | None:
    for prefix, namespace in PREFIXES.items():
        if found := re.fullmatch(re.escape(namespace) + "([A-Za-z][A-Za-z0-9]*)", iri):
            return f"{prefix}:{found[1]}"
    return _alias(iri) if _ENDS_A_TOKEN.search(checked(iri)) else None


def _alias(iri: str) -> str:
    """A prefix for one whole IRI. Only so can a rule have one with brackets or commas, or a datatype of its own."""
    if iri.startswith(_OWN_PREFIXES):
        raise UnwritableError(f"Jena would take {iri!r} for a prefixed name")
    return f"n{hashlib.sha256(iri.encode()).hexdigest()[:16]}:"


def _declare(productions: Sequence[Production]) -> str:
    nodes = {node for each in productions for pattern in (*each.body, each.head) for node in pattern}
    aliased = {node for node in nodes if isinstance(node, str) and _ENDS_A_TOKEN.search(node)}
    datatypes = {node.datatype for node in nodes if isinstance(node, Literal) and node.datatype}
    aliased |= {iri for iri in datatypes if _ENDS_A_TOKEN.search(iri) or not _prefixed(iri)}
    return "".join(f"@prefix {_alias(iri)} <{iri}>.\n" for iri in sorted(aliased))


def _quoted(text: str) -> str:
    return "'" + re.sub(r"['\\]", r"\\\g<0>", text) + "'"


def _tests(variable: str, test: ValueTest) -> list[str]:
    if test.kind == TAGGED:
        raise UnwritableError("Jena's rules cannot test a language tag")
    kind = f"isDType({variable}, {_term(test.kind)})" if test.kind else f"isLiteral({variable})"
    return [kind, *(f"regex({variable}, {_quoted(_regex(check))})" for check in test.checks)]


def _regex(check: LiteralCheck) -> str:
    """Jena matches the whole text, and has no negation but that of Java's regular expressions."""
    assert isinstance(check, Matches | Spelt)
    pattern = check.argument
    if isinstance(check, Spelt):
        pattern = re.sub("[^A-Za-z0-9 ]", lambda found: f"\\x{{{ord(found[0]):X}}}", pattern)
    return f"(?:{pattern})" if check.holds else rf"(?!(?:{pattern})\z)[\s\S]*"


JENA = Syntax(
    how_to_run=(
        "Load this file with Rule.rulesFromURL, and give its rules to a GenericRuleReasoner.",
        "Run that and the OWL reasoner in turn, each on all that the other gave,",
        "until neither adds a triple or finds a clash.",
    ),
    prologue="".join(f"@prefix {prefix}: <{namespace}>.\n" for prefix, namespace in PREFIXES.items()),
    write=_write,
    declare=_declare,
)
