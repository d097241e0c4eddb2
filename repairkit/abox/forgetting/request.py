"""What is to be forgotten, and what kept: EL assertions about named individuals."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from rdflib import URIRef

from repairkit.abox.engine.knowledge import Knowledge
from repairkit.abox.engine.names import TOKEN, Names
from repairkit.errors import InputError
from repairkit.formats.loading.ontology import Ontology
from repairkit.logic import axioms as ax
from repairkit.logic.el import is_el
from repairkit.logic.nnf import nnf
from repairkit.logic.terms import Class, NamedIndividual, ObjectProperty

_TYPE = "Type", "Type:", "Types:", "a"
_FORM = "Write `INDIVIDUAL Type CLASS`, such as `eve Type child some (Ill and Adult)`."


def from_text(text: str, names: Names) -> ax.ClassAssertion | ax.ObjectPropertyAssertion:
    def individual(name: str) -> NamedIndividual:
        return NamedIndividual(names.find(name, NamedIndividual).iri)

    match TOKEN.findall(text):
        case [subject, word, *rest] if word in _TYPE:
            return ax.ClassAssertion(names.expression(" ".join(rest)), individual(subject))
        case [subject, role, target]:
            name = ObjectProperty(names.find(role, ObjectProperty).iri)
            return ax.ObjectPropertyAssertion(name, individual(subject), individual(target))
    raise InputError(f"{text!r} is no assertion.", _FORM)


def requested(
    file: Ontology | None, texts: Iterable[str], everyone: Iterable[str], names: Names, knowledge: Knowledge
) -> list[ax.ClassAssertion]:
    found = list(_from_file(file, names)) if file else []
    for text in texts:
        if not isinstance(assertion := from_text(text, names), ax.ClassAssertion):
            raise InputError(f"{text!r} is no class assertion. To forget an edge, delete its triple.", _FORM)
        found.append(assertion)
    nodes = (knowledge.facts.table.nodes[node] for node in knowledge.facts.individuals)
    people = sorted(str(node) for node in nodes if isinstance(node, URIRef))
    concepts = list(map(names.expression, everyone))
    if not (found or concepts):
        raise InputError("There is nothing to forget.", "Give --request, --assertion or --everyone.")
    return list(
        dict.fromkeys([*found, *(ax.ClassAssertion(c, NamedIndividual(iri)) for c in concepts for iri in people)])
    )


def _from_file(file: Ontology, names: Names) -> Iterator[ax.ClassAssertion]:
    """A name that the data lacks is refused, since a slip in it would otherwise look like success."""
    for axiom in file.stated:
        if isinstance(axiom, ax.AnnotationAssertion) and not axiom.property.is_builtin:
            raise InputError(f"{file.name} has a fact of <{axiom.property.iri}>.", "Request only `:x a CLASS`.")
    for axiom in file.axioms:
        is_named = isinstance(axiom, ax.ClassAssertion) and isinstance(axiom.individual, NamedIndividual)
        if not (is_named and isinstance(axiom, ax.ClassAssertion) and is_el(nnf(axiom.type))):
            raise InputError(
                f"{file.name} has `{file.show(axiom)}`, which is no EL assertion about a named individual.",
                "Request only `:x a CLASS`, where the class has names, owl:intersectionOf and owl:someValuesFrom.",
            )
        for entity in sorted(axiom.signature):
            if isinstance(entity, Class | ObjectProperty | NamedIndividual):
                names.find(f"<{entity.iri}>", type(entity))
        yield ax.ClassAssertion(nnf(axiom.type), axiom.individual)
