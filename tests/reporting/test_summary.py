import pytest

import repairkit
from repairkit.logic.terms import SAME_AS
from repairkit.reporting.lines import fitted
from repairkit.reporting.plain_words import plain_conditions
from repairkit.reporting.terminal import repair_text
from repairkit.rewriting.completeness.equality import with_equality_condition
from repairkit.rewriting.result import Gap
from tests.abox.kit import turtle

TYPED = ":p a owl:DatatypeProperty ; rdfs:range xsd:integer . :q a owl:DatatypeProperty ; rdfs:range xsd:boolean ."


def counting(i, name):
    restriction = f"a owl:Restriction ; owl:onProperty :r{i}"
    return f"""
        :r{i} a owl:ObjectProperty ; rdfs:domain :D{i} .
        :{name}{i} owl:equivalentClass [ {restriction} ; owl:minCardinality 2 ] .
        :E{i} rdfs:subClassOf [ {restriction} ; owl:someValuesFrom :D{i} ] .
    """


def test_answers_come_first_and_datatypes_take_one_line():
    first, second, blank, *_ = str(repairkit.repair(turtle(TYPED))).splitlines()
    assert first.startswith("As it is, owlrl") and "every fact about individuals for all 2 classes and prop" in first
    assert first.endswith("on consistent data that meets the conditions below.")
    assert (second, blank) == ("A value of the wrong datatype may go unnoticed (2 properties).", "")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (":A a owl:Class .", "individuals for the one class or property, on any"),
        (":o a owl:Ontology .", "individuals, on any consistent data.\nThe ontology has no classes or properties"),
    ],
)
def test_an_ontology_with_one_term_or_none_is_not_counted(text, said):
    assert said in str(repairkit.repair(turtle(text)))


def test_where_every_answer_is_safe_it_shows_data_that_goes_unnoticed():
    text = str(repairkit.repair(turtle(":age a owl:DatatypeProperty, owl:FunctionalProperty .")))
    assert "Axioms that data can break unnoticed\n  Functional: age\n    given   :y :age " in text


def test_a_count_is_shown_with_the_axiom_that_leads_from_it_to_the_term():
    text = """
        :born a owl:DatatypeProperty . :owns a owl:ObjectProperty ; rdfs:domain [ owl:unionOf (:Firm :Person) ] .
        :Person rdfs:subClassOf [ owl:onProperty :born ; owl:maxCardinality 1 ] .
    """
    block = "Firm\n      axiom   Person SubClassOf born max 1 rdfs:Literal\n      and     owns Domain Firm or Person\n"
    assert block in str(repairkit.repair(turtle(text)))


def test_names_that_would_read_alike_get_a_prefix():
    text = """
        @prefix other: <https://example.org/other/> .
        other:A rdfs:subClassOf [ owl:onProperty :r ; owl:someValuesFrom :B ] . :r rdfs:domain :C . :A a owl:Class .
    """
    assert "  other:A SubClassOf C\n    given   :x a other:A\n" in str(repairkit.repair(turtle(text)))


@pytest.mark.parametrize("word", ["word ", "x"])
def test_a_long_line_is_broken_and_then_cut(word):
    rows = fitted("  " + word * 700, 3)
    assert len(rows) == 3 and max(map(len, rows)) <= 200 and rows[1].startswith(" " * 6 + word) and rows[2][-1] == "…"
    assert "".join(fitted(line := word * 210, 9)).replace(" ", "") == line.replace(" ", "")


def test_a_condition_in_plain_words_keeps_all_that_it_asks():
    (exact,) = with_equality_condition([], [Gap((), "", frozenset([SAME_AS]), True)], equal="ann, anne")
    assert "ann, anne" in plain_conditions([exact])[0]


@pytest.mark.parametrize("size", [1, 6, 45])
def test_the_summary_keeps_to_a_screen_and_verbose_shows_everything(size):
    repair = repairkit.repair(turtle("".join(counting(each, "Long" * 60) for each in range(size))), oracle_timeout=20)
    lines, everything = str(repair).splitlines(), repair_text(repair)
    assert len(lines) <= 50 and max(map(len, lines)) <= 200
    assert f"for {3 * size} of {4 * size} classes" in lines[0] and lines[-1] == "Verdict: partial."
    assert ("  E0 SubClassOf D0" in lines) == (size < 45)
    assert all(f"E{each} SubClassOf D{each}\n" in everything for each in range(size))
    assert everything.count("\ngap: ") == everything.count("\n  next    ") == len(repair.gaps)


def test_a_list_of_terms_takes_one_line():
    repair = repairkit.repair(turtle("".join(counting(each, "Few") for each in range(45))), oracle_timeout=20)
    (line,) = (each for each in str(repair).splitlines() if each.startswith("  Through other axioms: "))
    assert line.endswith(" more") and 190 < len(line) <= 200
