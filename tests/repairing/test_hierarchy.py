"""`repair --hierarchy`. Set REPAIRKIT_EXAMPLES for a longer run, and REPAIRKIT_SEED for another."""

import json

import pytest
from hypothesis import given, reject, seed
from rdflib import OWL, RDF, RDFS, Graph, URIRef
from typer.testing import CliRunner

import repairkit
from repairkit.caching.cache import NO_CACHE
from repairkit.cli.app import app
from repairkit.formats.loading.data import with_repair
from repairkit.formats.stored.documents import repair_record
from repairkit.logic import axioms as ax
from repairkit_adapters.owlrl import OwlRl
from repairkit_adapters.rdfs import Rdfs
from tests.generating.ontologies import cases
from tests.generating.seeds import FIRST
from tests.judging.claims import closure
from tests.judging.hermit import Judge, UndecidedError
from tests.notation import (
    NOTHING,
    PREFIXES,
    TRUE,
    A,
    B,
    C,
    D,
    E,
    both,
    disjoint,
    graph,
    inv,
    only,
    p,
    q,
    r,
    s,
    some,
    sub,
    t,
    value,
)

CART = sub(A, value(p, TRUE)), ax.DataPropertyDomain(p, B)
# Only a count shows that A is a B.
COUNTED = """:A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :r ; owl:minCardinality 3 ] .
    :r a owl:ObjectProperty .
    :B owl:equivalentClass [ a owl:Restriction ; owl:onProperty :r ; owl:minCardinality 2 ] ."""


def turtle(text):
    return Graph().parse(data=PREFIXES + text)


def hierarchy(source, reasoner=None, **options):
    return repairkit.repair(source, reasoner or OwlRl(), hierarchy=True, **options)


def triple(one, other, predicate=RDFS.subClassOf):
    return URIRef(one.iri), predicate, URIRef(other.iri)


def test_the_command_writes_the_triple_into_both_files_and_the_json(tmp_path):
    graph(*CART).serialize(source := tmp_path / "cart.ttl")
    files = tmp_path / "repair.ttl", tmp_path / "merged.ttl"
    command = ["repair", str(source), "-o", str(files[0]), "--merged", str(files[1]), "--json"]
    for flags, expected in (([], None), (["--hierarchy"], [list(map(str, triple(A, B)))]), ([], None)):
        report = json.loads(CliRunner().invoke(app, [*command, *flags], catch_exceptions=False).stdout)
        assert report["hierarchy"] == expected and report["repair"] == [] and report["verdict"] == "complete"
        assert [triple(A, B) in Graph().parse(each) for each in files] == [bool(flags)] * 2


def test_only_what_the_reasoner_lacks_is_written():
    source = graph(*CART, sub(C, D), sub(D, E))
    assert hierarchy(source).hierarchy == (sub(A, B),)
    assert hierarchy(graph(sub(C, D), sub(D, E))).hierarchy == ()


def test_properties_are_compared_too():
    source = graph(
        ax.SubObjectPropertyOf(r, inv(s)),
        ax.SubObjectPropertyOf(s, inv(t)),
        ax.EquivalentDataProperties(frozenset({p, q})),
    )
    assert set(hierarchy(source, Rdfs()).hierarchy) >= {ax.SubObjectPropertyOf(r, t)}
    merged = hierarchy(source, Rdfs()).merged
    assert triple(p, q, RDFS.subPropertyOf) in merged and triple(q, p, RDFS.subPropertyOf) in merged


def test_an_unsatisfiable_class_is_put_below_nothing_alone():
    result = hierarchy(graph(sub(A, some(r, both(B, C))), disjoint(B, C), ax.ObjectPropertyDomain(r, D)))
    assert triple(A, NOTHING) in result.merged and set(result.hierarchy) <= {sub(A, NOTHING)}


def test_hermit_proves_what_the_rules_cannot_and_without_it_a_warning_says_so():
    assert triple(A, B) in (result := hierarchy(turtle(COUNTED))).merged
    assert not any("hierarchy" in each for each in result.warnings)
    assert any("hierarchy may be incomplete" in each for each in hierarchy(turtle(COUNTED), oracle_timeout=0).warnings)


def test_a_key_gives_no_subclass():
    source = turtle(""":A rdfs:subClassOf :C, [ a owl:Restriction ; owl:onProperty :r ; owl:hasValue :d ] .
        :C owl:hasKey (:r) . :r a owl:ObjectProperty . :c a :A, :B .""")
    assert triple(A, B) not in hierarchy(source).merged


def test_a_property_of_unknown_kind_is_not_declared():
    result = hierarchy(turtle(":r rdfs:subPropertyOf :s . :s rdfs:subPropertyOf :t ."), "reasonable")
    assert (
        triple(r, t, RDFS.subPropertyOf) in result.graph and (None, RDF.type, OWL.ObjectProperty) not in result.merged
    )


def test_a_triple_that_makes_the_reasoner_find_a_false_clash_is_left_out():
    class Touchy(OwlRl):
        def reason(self, given):
            triples, clash = super().reason(given)
            return triples, clash or triple(A, B) in given

    result = hierarchy(graph(*CART, sub(C, value(q, TRUE)), ax.DataPropertyDomain(q, D)), Touchy())
    assert result.hierarchy == (sub(C, D),) and any("goes wrong" in each for each in result.warnings)


def test_with_data_it_covers_what_the_vocabulary_leads_to():
    source = graph(*CART, sub(C, value(q, TRUE)), ax.DataPropertyDomain(q, D))
    result = hierarchy(source, data=turtle(":x a :A ."))
    assert result.hierarchy == (sub(A, B),) and any("covers only" in each for each in result.warnings)


@pytest.mark.parametrize("reasoner", ["owlrl", "rdfs"])
def test_gate_and_verify_accept_the_file(reasoner, tmp_path):
    whole = turtle(COUNTED) + graph(
        sub(C, value(p, TRUE)), ax.DataPropertyDomain(p, D), sub(E, both(C, only(s, NOTHING), some(s, A)))
    )
    whole.serialize(source := tmp_path / "source.ttl")
    (result := hierarchy(source, reasoner)).graph.serialize(repair := tmp_path / "repair.ttl")
    assert result.hierarchy and repairkit.gate(source, reasoner, repair=repair).passed
    assert repairkit.verify(source, turtle(":x a :A ."), reasoner, repair=repair).missed == ()
    assert repair_record(*with_repair(source, repair, False, False, NO_CACHE)[::-1])


@seed(FIRST)
@given(cases() | cases(is_horn=False))
def test_each_triple_is_entailed_and_none_is_missing_without_a_warning(case):
    source = graph(*case.axioms)
    judge, (x, y) = Judge(source), (URIRef(f"urn:example:new:{n}") for n in range(2))
    # A key would apply to the judge's individuals, which have names.
    if any(isinstance(each, ax.HasKey) for each in case.axioms):
        reject()
    entailed, empty = set(), set()
    try:
        result = hierarchy(source, Rdfs(), oracle_timeout=10)
        for names, predicate, fact in (
            (judge.classes, RDFS.subClassOf, lambda name: (x, RDF.type, name)),
            (judge.roles, RDFS.subPropertyOf, lambda name: (x, name, y)),
        ):
            for name in names:
                found = judge.entailed([fact(name)], list(map(fact, names)))
                empty |= {name} if found is None else set()
                entailed |= {(name, predicate, each) for each in names if each != name and fact(each) in (found or ())}
    except (UndecidedError, repairkit.InconsistentOntologyError):
        reject()
    entailed |= {(each, RDFS.subClassOf, OWL.Nothing) for each in empty.intersection(judge.classes)}
    is_whole = not any("hierarchy" in each for each in result.warnings)
    written = {
        triple(e.sub, e.sup, RDFS.subClassOf if isinstance(e, ax.SubClassOf) else RDFS.subPropertyOf)
        for e in result.hierarchy
        if not isinstance(e, ax.SubDataPropertyOf)
    }
    assert {each for each in written if is_whole or each[0] not in empty} <= entailed
    assert not is_whole or entailed <= {*closure(list(result.merged), Rdfs()), *result.merged}
