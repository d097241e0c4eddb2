import gzip
import io
import json
import sys

import pytest
from rdflib import OWL, RDF, RDFS, Dataset, Literal, URIRef

from repairkit.errors import InputError
from repairkit.formats import limits
from repairkit.formats.loading.ontology import read_ontology
from repairkit.formats.syntax.obo import OBO
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from tests.formats.constructs import AXIOMS
from tests.judging import hermit
from tests.notation import (
    BASE,
    PREFIXES,
    A,
    B,
    C,
    both,
    chain,
    disjoint,
    either,
    equivalent,
    graph,
    only,
    p,
    r,
    some,
    sub,
    xsd,
)

RDF_XML = f'<rdf:RDF xmlns:rdf="{terms.RDF}" xmlns:rdfs="{terms.RDFS}">%s</rdf:RDF>'
OWL_XML = f'<Ontology xmlns="{terms.OWL}" xml:base="urn:o" ontologyIRI="urn:o">%s</Ontology>'
SUBCLASS = '<rdf:Description rdf:about="%sA"><rdfs:subClassOf rdf:resource="%sB"/></rdf:Description>'


@pytest.fixture
def read(tmp_path):
    def from_content(content, name="any.owl"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_ontology(tmp_path / name)

    return from_content


def saved(axioms, syntax):
    """By the OWL API or by rdflib, and never by our own writers."""
    source = graph(*axioms)
    source.add((URIRef("urn:o"), RDF.type, OWL.Ontology))
    if syntax in ("owx", "ofn", "omn"):
        return hermit.save(source, syntax)
    dataset = Dataset()
    named = dataset.graph(URIRef("urn:graph"))
    named += source
    return (dataset if syntax in ("trig", "nquads") else source).serialize(format=syntax)


SYNTAXES = ["xml", "turtle", "nt", "nquads", "trig", "json-ld", "owx", "ofn", "omn"]


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_every_construct_gives_the_same_axiom_in_every_syntax(read, syntax):
    # The OWL API leaves DisjointUnion out of Manchester syntax.
    axioms = [axiom for axiom in AXIOMS if not (syntax == "omn" and isinstance(axiom, ax.DisjointUnion))]
    assert set(read(saved(axioms, syntax)).axioms) == set(axioms)


def test_manchester_syntax_as_people_write_it(read):
    source = read(f"""Prefix: : <{BASE}>
        Ontology: <urn:o>
        DataProperty: p
        Class: A  DisjointUnionOf: B, C  SubClassOf: Annotations: rdfs:comment "some Self (" p min 1, r some Self""")
    expected = {
        ax.DisjointUnion(A, frozenset({B, C})),
        sub(A, ex.DataMinCardinality(1, p)),
        sub(A, ex.ObjectHasSelf(r)),
    }
    assert set(source.axioms) == expected
    assert any(triple[1:] == (RDFS.comment, Literal("some Self (")) for triple in source.triples)


ONE, FLOAT = ex.ObjectMaxCardinality(1, r), terms.Literal("1.5", terms.XSD + "float")
MANCHESTER = {
    "SubClassOf: r max 1 and B": sub(A, both(ONE, B)),
    f"SubClassOf: <{r.iri}> max 1 # or none\n or(B)": sub(A, either(ONE, B)),
    "SubClassOf: r some r max 1 and B": sub(A, both(some(r, ONE), B)),
    "SubClassOf: not r max 1 and B": sub(A, both(ex.ObjectComplementOf(ONE), B)),
    "SubClassOf: inverse (r) min 2 and B": sub(A, both(ex.ObjectMinCardinality(2, terms.inverse(r)), B)),
    "SubClassOf: inverse r min 2 or B": sub(A, either(ex.ObjectMinCardinality(2, terms.inverse(r)), B)),
    "SubClassOf: p exactly 1 and B": sub(A, both(ex.DataExactCardinality(1, p), B)),
    "SubClassOf: r max 1 android": sub(A, ex.ObjectMaxCardinality(1, r, terms.Class(BASE + "android"))),
    "SubClassOf: B that r max 1 and r only C": sub(A, both(B, ONE, only(r, C))),
    "SubClassOf: p some integer": sub(A, some(p, xsd("integer"))),
    "SubClassOf: p only xsd:string": sub(A, only(p, xsd("string"))),
    "SubClassOf: r some string  Class: string": sub(A, some(r, terms.Class(BASE + "string"))),
    "SubClassOf: p value 1.5f": sub(A, ex.DataHasValue(p, FLOAT)),
    'SubClassOf: p value "a string that r max 1 and"': sub(
        A, ex.DataHasValue(p, terms.Literal("a string that r max 1 and"))
    ),
    "HasKey: r p  Class: B": ax.HasKey(A, frozenset({r, p})),
    "HasKey: r, p": ax.HasKey(A, frozenset({r, p})),
}


@pytest.mark.parametrize("frame", MANCHESTER)
def test_manchester_syntax_is_read_as_its_grammar_says(read, frame):
    source = read(f"Prefix: : <{BASE}> Ontology: <urn:o> ObjectProperty: r DataProperty: p Class: A {frame}")
    assert source.axioms == (MANCHESTER[frame],)


def test_a_rule_in_functional_syntax_is_not_dropped(read):
    rule = "DLSafeRule(Body(ClassAtom(:A Variable(:v))) Head(ClassAtom(:B Variable(:v))))"
    (found,) = read(f"Prefix(:=<{BASE}>) Ontology({rule})").axioms
    assert [atom.predicate for atom in found.head] == [B]


@pytest.mark.parametrize("syntax", SYNTAXES)
@pytest.mark.parametrize(
    "pack",
    [lambda text: gzip.compress(text.encode()), lambda text: text.replace("\n", "\r\n").encode("utf-16")],
    ids=["gzip", "utf-16"],
)
def test_packing_and_encoding_make_no_difference(read, syntax, pack):
    axiom = sub(terms.Class(BASE + "Café"), some(r, B))
    assert read(pack(saved([axiom], syntax)), "ÉTÉ 1.OWL").axioms == (axiom,)


@pytest.mark.parametrize(
    "body",
    [
        RDF_XML % (SUBCLASS % ("&t;é", "&t;")),
        OWL_XML % '<SubClassOf><Class IRI="&t;éA"/><Class IRI="&t;B"/></SubClassOf>',
    ],
)
def test_xml_may_have_entities_and_a_declared_encoding(read, body):
    text = f"<?xml version='1.0' encoding='ISO-8859-1'?><!DOCTYPE x [<!ENTITY t '{BASE}'>]>{body}"
    assert read(text.encode("latin-1")).axioms == (sub(terms.Class(BASE + "éA"), B),)


def test_any_rdf_id_is_taken(read):
    body = (
        f'<rdf:Description xml:base="{BASE[:-1]}" rdf:ID="1.0"><rdfs:subClassOf rdf:resource="#B"/></rdf:Description>'
    )
    assert read(RDF_XML % body).axioms == (sub(terms.Class(BASE + "1.0"), B),)


def test_a_dash_is_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(saved([sub(A, B)], "ofn").encode())))
    assert read_ontology("-").axioms == (sub(A, B),)


def test_obo_is_mapped_to_owl(read):
    source = read(rf"""format-version: 1.2
ontology: x
treat-xrefs-as-is_a: Y
owl-axioms: Prefix(o:=<{OBO}>)\nOntology(\nSubClassOf(o:X_3 ObjectAllValuesFrom(o:R_1 o:X_1))\n)

[Term]
id: X:1
name: first thing ! a comment
def: "Wow! {{braces}}" [https://example.org/a_(b)–c]
xref: Y:1
is_a: X:2 {{source="a, b"}} ! second
is_a: X:3 {{gci_relation="part_of", gci_filler="X:2"}}
relationship: part_of X:2 {{all_only="true"}}
relationship: part_of X:3 {{cardinality="2"}}
relationship: seen X:3
intersection_of: X:2
intersection_of: part_of X:3
disjoint_from: X:4

[Term]
id: X:2
union_of: X:3
union_of: X:4

[Typedef]
id: part_of
xref: R:1
is_transitive: true
is_symmetric: false
transitive_over: R:2
holds_over_chain: R:2 R:2
domain: X:2

[Typedef]
id: seen
is_metadata_tag: true
""")
    one, two, three, four, other = (terms.Class(OBO + name) for name in ("X_1", "X_2", "X_3", "X_4", "Y_1"))
    part, link = terms.ObjectProperty(OBO + "R_1"), terms.ObjectProperty(OBO + "R_2")
    assert set(source.axioms) == {
        *(sub(three, only(part, one)), sub(one, other), sub(one, two), sub(both(one, some(part, two)), three)),
        *(sub(one, only(part, two)), sub(one, ex.ObjectExactCardinality(2, part, three)), disjoint(one, four)),
        *(equivalent(one, both(two, some(part, three))), equivalent(two, either(three, four))),
        *(
            ax.TransitiveObjectProperty(part),
            chain(part, link, part),
            chain(link, link, part),
            ax.ObjectPropertyDomain(part, two),
        ),
    }
    assert source.labels[one.iri] == "first thing"


@pytest.mark.parametrize("syntax", ["xml", "turtle", "nquads", "trig", "json-ld", "owx", "ofn", "omn"])
def test_a_file_that_is_cut_off_is_refused(read, syntax):
    text = saved([sub(A, some(r, B)), sub(C, some(p, xsd("int")))], syntax)
    with pytest.raises(InputError, match=r"any\.owl"):
        read(text[: max(text.rfind("#B"), text.rfind(":B"), text.rfind("#int"), text.rfind(":int")) - 4])


def bomb():
    entities = "".join(f'<!ENTITY e{n} "{f"&e{n - 1};" * 10}">' for n in range(1, 10))
    return (
        f'<!DOCTYPE x [<!ENTITY e0 "boom">{entities}]>'
        + RDF_XML % "<rdf:Description><rdfs:label>&e9;</rdfs:label></rdf:Description>"
    )


def doubling():
    nodes = "".join(f"_:n{n} owl:intersectionOf (_:n{n + 1} _:n{n + 1}) ." for n in range(60))
    return f"{PREFIXES} :A rdfs:subClassOf _:n0 . {nodes} _:n60 owl:complementOf :B ."


DEEP = 60_000
REFUSED = {
    "entity expansion": (bomb(), "entities expand"),
    "external entity": (
        '<!DOCTYPE x [<!ENTITY e SYSTEM "other.txt">]>'
        + RDF_XML % "<rdf:Description><rdfs:label>&e;</rdfs:label></rdf:Description>",
        "external entity",
    ),
    "external DTD": ('<!DOCTYPE x SYSTEM "other.dtd">' + RDF_XML % (SUBCLASS % ("&t;", "&t;")), "external entity"),
    "shared nodes that double": (doubling(), "shared blank nodes"),
    "deep Turtle": (PREFIXES + ":A :r " + "[ :r " * DEEP + ":B" + "]" * DEEP + ".", "too deep"),
    "deep JSON": ('{"urn:r":' * DEEP + "1" + "}" * DEEP, "too deep"),
    "deep functional": (
        "Ontology(SubClassOf(<urn:a> " + "ObjectComplementOf(" * DEEP + "<urn:b>" + ")" * (DEEP + 2),
        "too deep",
    ),
    "deep Manchester": ("Ontology: Class: <urn:a> SubClassOf: " + "<urn:r> some " * DEEP + "<urn:b>", "too deep"),
    "deep OWL/XML": (OWL_XML % ("<ObjectComplementOf>" * 1000 + "</ObjectComplementOf>" * 1000), "too deep"),
    "deep RDF/XML": (
        RDF_XML % ("<rdf:Description><rdfs:seeAlso>" * DEEP + "</rdfs:seeAlso></rdf:Description>" * DEEP),
        "too deep",
    ),
    "other XML": ("<?xml version='1.0'?><Error><Code>404</Code></Error>", "neither RDF/XML nor OWL/XML"),
    "other JSON": (json.dumps({"message": "Not Found"}), "holds no triples"),
    "cut-off gzip": (gzip.compress(PREFIXES.encode())[:-9], "cannot be unpacked"),
    "a zip file": (b"PK\x03\x04\0\0\0\0", "not text"),
    "bad OBO": ("format-version: 1.2\n[Term]\nid: X:1\nrelationship: part_of\n", "line 4"),
    "bad functional": ("Ontology(\nSubClassOf(<urn:a>)\n)", "line 2"),
    "bad Manchester": ("Ontology:\nClass: <urn:a>\n SubClasOf: <urn:b>", "line 3: .* read from 'SubClasOf: <urn:b>'"),
    "a no-break space": ("Ontology: Class: <urn:a> SubClassOf:\xa0<urn:b>", r"read from '\\xa0<urn:b>'"),
    "cut-off Manchester": ("Ontology: Class: <urn:a> SubClassOf: <urn:r> some ", "ends in the middle of an axiom"),
    "bad OWL/XML": (OWL_XML % "\n<SubClassOf><Klass/></SubClassOf>", "not valid OWL/XML"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_bad_or_outsized_input_is_refused_with_its_cause(read, name):
    content, cause = REFUSED[name]
    with pytest.raises(InputError, match=cause):
        read(content)


def test_the_limit_on_size_holds_after_unpacking(read, monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 2**20)
    with pytest.raises(InputError, match="larger than 1 MiB"):
        read(gzip.compress(b" " * 2**21))


@pytest.mark.parametrize("syntax", ["turtle", "ofn", "omn"])
def test_nesting_within_the_limit_is_read(read, syntax):
    wrap, frame = {
        "turtle": (
            "[ owl:onProperty :r ; owl:someValuesFrom [ owl:intersectionOf (:C %s) ] ]",
            PREFIXES + ":A rdfs:subClassOf %s .",
        ),
        "ofn": (
            "ObjectSomeValuesFrom(:r ObjectIntersectionOf(:C %s))",
            f"Prefix(:=<{BASE}>) Ontology(SubClassOf(:A %s))",
        ),
        "omn": ("(:r some (:C and %s))", f"Prefix: : <{BASE}> Ontology: <urn:o> Class: :A SubClassOf: %s"),
    }[syntax]
    text, expression = ":B", B
    for _ in range(limits.MOST_NESTING // 2):
        text, expression = wrap % text, some(r, both(C, expression))
    assert read(frame % text).axioms == (sub(A, expression),)


@pytest.mark.parametrize(
    ("base", "written", "meant"),
    [
        ("https://example.org/test", "#A", "https://example.org/test#A"),
        ("https://example.org/test#", "A", "https://example.org/test#A"),
        ("https://example.org/terms/all", "A", "https://example.org/terms/A"),
        ("https://example.org/terms/all", "../more#A", "https://example.org/more#A"),
        ("urn:example:terms", "#A", "urn:example:terms#A"),
        ("https://example.org/test", "urn:example:A", "urn:example:A"),
    ],
)
def test_a_relative_iri_in_owl_xml_is_resolved_against_xml_base(read, base, written, meant):
    source = read(f"""<Ontology xmlns="{terms.OWL}" xml:base="{base}" ontologyIRI="https://example.org/v2">
        <Prefix name="" IRI="https://example.org/other#"/>
        <SubClassOf><Class IRI="{written}"/><Class xml:base="https://example.org/test" IRI="#B"/></SubClassOf>
        <AnnotationAssertion><AnnotationProperty IRI="{RDFS.label}"/><IRI> {written} </IRI><Literal>a &amp; b</Literal>
        </AnnotationAssertion></Ontology>""")
    assert (source.axioms, source.labels) == ((sub(terms.Class(meant), B),), {meant: "a & b"})


@pytest.mark.parametrize("rest", ["/A", "#A", "_A"])
def test_the_owl_api_gets_back_the_iris_that_it_shortened(read, rest):
    source = graph(axiom := sub(terms.Class(f"https://example.org/terms{rest}"), B))
    source.add((URIRef("https://example.org/terms"), RDF.type, OWL.Ontology))
    assert f'IRI="{rest}"' in (text := hermit.save(source, "owx"))
    assert read(text).axioms == (axiom,)


def test_an_iri_that_no_base_makes_whole_is_refused(read):
    with pytest.raises(InputError, match="line 2: the IRI 'A' cannot be resolved against the base 'urn:o'"):
        read(OWL_XML % '\n<Declaration><Class IRI="A"/></Declaration>')
