"""OWL/XML, functional and Manchester syntax, through py-horned-owl."""

from __future__ import annotations

import re
from typing import Any, Literal

import pyhornedowl
import pyhornedowl.model as model

from repairkit.errors import InputError
from repairkit.formats import limits
from repairkit.formats.mapping.namespaces import OWL
from repairkit.formats.mapping.vocabulary import Triple
from repairkit.formats.syntax.content import MEND, Content
from repairkit.formats.syntax.from_horned import to_triples
from repairkit.formats.syntax.manchester_text import OPAQUE, respelt, with_floats_mended
from repairkit.formats.syntax.parsed import Parsed
from repairkit.formats.syntax.rdf_syntaxes import parse_rdf_xml
from repairkit.logic import terms

_SYNTAXES = {"owx": "OWL/XML", "ofn": "functional syntax", "omn": "Manchester syntax"}
_PREDEFINED = {"owl": terms.OWL, "rdf": terms.RDF, "rdfs": terms.RDFS, "xsd": terms.XSD}
_BUILT_INS = "http://www.w3.org/2003/11/swrlb#"
_INDIVIDUAL = model.NamedIndividual | model.AnonymousIndividual
_DEEPER = r"(?<![^\s(])(?:some|only|not|min|max|exactly|that|inverse|Annotations:(?=\s+Annotations:))(?![^\s(<])"
_NEXT = r",|(?<=\s)(?:and|or|[A-Z]\w+:)(?=[\s(<])"
_TOKENS = re.compile(rf"{OPAQUE}|[()]|(?P<deeper>{_DEEPER})|(?P<next>{_NEXT})", re.DOTALL)


def parse_owl(content: Content, text: str, syntax: Literal["owx", "ofn", "omn"]) -> Parsed:
    if syntax != "owx":
        _check_nesting(content, text)
        text = _standard(text, syntax)
    try:
        ontology = pyhornedowl.open_ontology_from_string(text, syntax)
    except (KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # A panic in Rust is no Exception.
        raise _error(content, text, syntax, str(error)) from None
    components = ontology.get_components()
    try:
        # Manchester syntax does not say whether a property is for objects or data, so the parser only guesses.
        triples = to_triples(components, declare=syntax != "omn")
    except RecursionError:
        raise limits.too_deep(content.name) from None
    except ValueError as error:
        raise _error(content, text, syntax, str(error)) from None
    triples = list(map(with_floats_mended, triples)) if syntax == "omn" else triples
    rules = _rules(content, [each.component for each in components if isinstance(each.component, model.Rule)])
    return Parsed([*triples, *rules], dict(iter(ontology.prefix_mapping)))


def _rules(content: Content, rules: list[model.Rule]) -> list[Triple]:
    triples = []
    for rule in sorted(rules, key=str):
        holder = pyhornedowl.PyIndexedOntology()
        holder.add_component(model.Rule(rule.head, list(map(_with_built_ins, rule.body))))
        triples += [
            each for each in parse_rdf_xml(content, holder.save_to_string("rdf")).triples if each[2] != OWL.Ontology
        ]
    return triples


def _with_built_ins(atom: Any) -> Any:
    """Manchester syntax writes a built-in with one or two arguments as it does a class or a property."""
    if isinstance(atom, model.ClassAtom | model.ObjectPropertyAtom | model.DataPropertyAtom):
        arguments: list[Any] = [atom.arg] if isinstance(atom, model.ClassAtom) else list(atom.args)
        if str(atom.pred).startswith(_BUILT_INS) and not any(isinstance(each, _INDIVIDUAL) for each in arguments):
            return model.BuiltInAtom(model.IRI.parse(str(atom.pred)), arguments)
    return atom


def _standard(text: str, syntax: str) -> str:
    """Declares the prefixes that OWL 2 predefines, and respells what the parser would get wrong."""
    form = "Prefix({}:=<{}>) " if syntax == "ofn" else "Prefix: {}: <{}> "
    missing = [
        form.format(name, iri) for name, iri in _PREDEFINED.items() if not re.search(rf"Prefix\s*[(:]\s*{name}:", text)
    ]
    return "".join(missing) + (respelt(text) if syntax == "omn" else text)


def _check_nesting(content: Content, text: str) -> None:
    """The parser calls itself for each level, and running out of stack in Rust would end the process.

    Manchester syntax also nests without brackets, as in `r some s some A`.
    """
    bases, depth = [0], 0
    for token in _TOKENS.finditer(text):
        if token[0] == "(":
            bases.append(depth := max(depth, bases[-1] + 1))
        elif token[0] == ")" and bases[1:]:
            bases.pop()
            depth = bases[-1]
        elif token["deeper"]:
            depth += 1
        elif token["next"]:
            depth = bases[-1]
        if depth > limits.MOST_BRACKETS:
            raise limits.too_deep(content.name, text.count("\n", 0, token.start()) + 1)


def _error(content: Content, text: str, syntax: str, message: str) -> InputError:
    place = re.search(r"line_col: \w+\(\((\d+), (\d+)", message)
    offset = re.search(r"Byte(?:Position|Span)\((\d+)", message)
    number = int(place[1]) if place else text.encode()[: int(offset[1])].count(b"\n") + 1 if offset else None
    if place and "positives: " in message:
        # What the parser expected has the names of its own grammar, which tell a user nothing.
        rest = "\n".join(text.split("\n")[int(place[1]) - 1 :])[int(place[2]) - 1 :][:1000]
        # Any other blank, such as a no-break space, may be the fault, and must show.
        rest = re.sub(r"[ \t\r\n]+", " ", rest).strip(" ")
        cause = f"it cannot be read from {rest[:40]!r}" if rest else "it ends in the middle of an axiom"
    else:
        quoted = re.search(r'"((?:[^"\\]|\\.)+)"', message)
        cause = quoted[1] if quoted else message
    where = f"{content.name}, line {number}" if number else content.name
    return InputError(f"{where}: not valid {_SYNTAXES[syntax]}: {cause[:200]}.", MEND)
