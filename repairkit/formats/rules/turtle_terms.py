"""Terms and triple patterns as SPARQL and N3 both spell them."""

from __future__ import annotations

import re

from repairkit.formats.rules.rule_patterns import TYPE, Node, Pattern, checked
from repairkit.formats.rules.unwritable import UnwritableError
from repairkit.logic.terms import OWL, RDF, XSD, Literal

PREFIXES = {"owl": OWL, "rdf": RDF, "xsd": XSD}
_ESCAPES = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t"}


def quoted(text: str) -> str:
    """SPARQL expands `\\u` before it reads anything else, so a `u` after a backslash is itself written as an escape.

    Escapes have eight digits, because rdflib takes eight after `\\u` too, where it can.
    """
    if re.search(r"[\ud800-\udfff]", text):
        raise UnwritableError("a literal in it is not valid Unicode")
    special = r'[\\"\x00-\x1f\x7f-\x9f\u2028\u2029]|(?<=\\)[uU]'
    return '"' + re.sub(special, lambda found: _ESCAPES.get(found[0], f"\\U{ord(found[0]):08X}"), text) + '"'


def term(node: Node) -> str:
    match node:
        case int():
            return f"?x{node}"
        case Literal(lexical, _, str(language)) if language:
            if not re.fullmatch("[A-Za-z]+(-[A-Za-z0-9]+)*", language):
                raise UnwritableError(f"{language!r} is not a valid language tag")
            return f"{quoted(lexical)}@{language}"
        case Literal(lexical, datatype):
            return quoted(lexical) + (f"^^{term(datatype)}" if datatype else "")
    for prefix, namespace in PREFIXES.items():
        if found := re.fullmatch(re.escape(namespace) + "([A-Za-z][A-Za-z0-9]*)", node):
            return f"{prefix}:{found[1]}"
    return f"<{checked(node)}>"


def triple(pattern: Pattern) -> str:
    subject, predicate, target = pattern
    return f"{term(subject)} {'a' if predicate == TYPE else term(predicate)} {term(target)} ."
