"""A plain run of the OWL 2 RL rules for facts, on any triples: https://www.w3.org/TR/owl2-profiles/#Reasoning_in_OWL_2_RL_and_RDF_Graphs_using_Rules

It has no rule for lists or clashes, and derives nothing about a literal. It shares no code with the product.
"""

from rdflib import OWL, RDF, RDFS, Literal

_TABLE = """
s sameAs o -> o sameAs s
s sameAs t, s p o -> t p o
o sameAs t, s p o -> s p t
p domain c, x p y -> x type c
p range c, x p y -> y type c
p type InverseFunctionalProperty, x p v, y p v -> x sameAs y
p type SymmetricProperty, x p y -> y p x
p type TransitiveProperty, x p y, y p z -> x p z
p subPropertyOf q, x p y -> x q y
p equivalentProperty q -> p subPropertyOf q
p equivalentProperty q -> q subPropertyOf p
p inverseOf q, x p y -> y q x
p inverseOf q, x q y -> y p x
r someValuesFrom c, r onProperty p, x p y, y type c -> x type r
r someValuesFrom Thing, r onProperty p, x p y -> x type r
r allValuesFrom c, r onProperty p, x type r, x p y -> y type c
r hasValue v, r onProperty p, x type r -> x p v
r hasValue v, r onProperty p, x p v -> x type r
c subClassOf d, x type c -> x type d
c equivalentClass d -> c subClassOf d
c equivalentClass d -> d subClassOf c
"""
_WORDS = {term.fragment: term for namespace in (OWL, RDF, RDFS) for term in dir(namespace)}
_RULES = [
    [tuple(_WORDS.get(word, word) for word in pattern.split()) for pattern in line.replace("->", ",").split(",")]
    for line in _TABLE.strip().splitlines()
]


def run_rules(triples):
    known, size = set(triples), -1
    while size < len(known):
        size = len(known)
        having = {None: list(known)}
        for triple in known:
            having.setdefault(triple[1], []).append(triple)
        for *body, head in _RULES:
            found = [tuple(binding.get(part, part) for part in head) for binding in _matches(body, {}, having)]
            known.update(each for each in found if not isinstance(each[0], Literal))
    return known


def _matches(body, binding, having):
    if not body:
        yield binding
        return
    predicate = body[0][1]
    for triple in having.get(binding.get(predicate) if type(predicate) is str else predicate, ()):
        wider = dict(binding)
        pairs = zip(body[0], triple, strict=True)
        if all((wider.setdefault(part, node) if type(part) is str else part) == node for part, node in pairs):
            yield from _matches(body[1:], wider, having)
