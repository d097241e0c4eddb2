"""Rule files, run on real engines. An engine takes long to start, so each test gives it many cases at once."""

import re
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest
from rdflib import OWL, RDF, URIRef

from repairkit.errors import InputError
from repairkit.formats.mapping.literals import from_rdflib
from repairkit.formats.mapping.write_axioms import to_node
from repairkit.formats.rules import number_patterns as numbers
from repairkit.formats.rules.rule_files import rule_writer_for
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.logic.datatypes.values import contains, value_of
from repairkit.logic.rules import Atom, Rule
from repairkit.logic.terms import DIFFERENT_FROM, SAME_AS, XSD, Literal
from tests.formats.rules.rule_engines import ENGINES
from tests.notation import BASE, THING, TRUE, A, B, C, D, E, F, c, d, f, facts, integer, p, q, r, s, t, xsd


class Engine:
    def __init__(self, name):
        self.name, (ending, self._run) = name, ENGINES[name]
        self.write = rule_writer_for(Path("file" + ending))

    def derives(self, rules, data, describe=lambda rule: rule.text):
        file = self.write(rules, describe)
        self.left_out = file.left_out
        return self._run(file.text.encode(), data) - set(data)


@pytest.fixture(params=ENGINES)
def engine(request):
    return Engine(request.param)


def rule(head, *body):
    """Each atom is a tuple of its predicate and its variables."""
    return Rule(tuple(Atom(each[0], each[1:]) for each in body), head and Atom(head[0], head[1:]))


def typed(text, datatype):
    return Literal(text, XSD + datatype)


def node(name):
    return URIRef(f"{BASE}{name}")


def outside(values):
    return ex.DataComplementOf(values)


def one_of(*literals):
    return ex.DataOneOf(frozenset(literals))


def restricted(datatype, **facets):
    limits = frozenset(ex.FacetRestriction(XSD + name, value) for name, value in facets.items())
    return ex.DatatypeRestriction(xsd(datatype), limits)


def test_rules_about_individuals_derive_just_what_follows(engine):
    rules = [
        rule((r, 0, 1), (A, 0), (f, 0, 1)),
        rule((s, 0, 0), (A, 0), (THING, 0)),
        rule((B, 0), (s, 0, 0)),
        rule((t, 0, 1), (B, 0), (C, 1)),
        rule((D, 0), (r, 0, 1), (c, 1)),
        rule((t, 0, 1), (D, 0), (d, 1)),
        rule((E, 0), (c, 0), (d, 0)),
        rule((E, 0), (c, 0), (terms.NamedIndividual(BASE + "other"), 0), (A, 1)),
        rule((F, 0), (d, 0)),
        rule((SAME_AS, 0, 1), (D, 0), (C, 1)),
        rule(None, (f, 0, 1), (DIFFERENT_FROM, 0, 1)),
        rule((F, 0), (D, 0), (SAME_AS, 0, 1), (A, 1)),
    ]
    data = [*facts("x a A, x f c, y f z, y s z, w a C, d = c"), (node("z"), OWL.differentFrom, node("y"))]
    data += [(node(name), to_node(q), to_node(typed(text, "int"))) for name, text in (("one", "01"), ("two", "2"))]
    tests_numbers = engine.name not in ("jena", "eye")
    rules += [rule((SAME_AS, 1, 2), (q, 0, 1), (integer(1), 2))] * tests_numbers
    assert engine.derives(rules, data) == {
        *[(node("two"), RDF.type, OWL.Nothing)] * tests_numbers,
        *facts("x r c, x s x, x a B, x t w, x a D, x t d, c a E, d a F, x = w, w = x, c = d, x a F"),
        (node("y"), OWL.differentFrom, node("z")),
        (node("y"), RDF.type, OWL.Nothing),
    }
    assert not engine.left_out


def test_no_rules_are_a_valid_file(engine):
    assert engine.derives([], facts("x a A")) == set()


VALUES = [
    *map(integer, (0, 1, -1, 17, 18, 127, 128, -129, 2**63 - 1, 2**63, 2**64 + 1)),
    *(typed(text, "decimal") for text in ("1.0", "1.5", "1.50", "-0.5", "17.999999999999999999", "18.01")),
    *(typed("01", "int"), typed("1", "unsignedByte"), typed("1.5", "double"), typed("1.5", "float")),
    *(typed("1", "double"), typed("18", "double"), typed("18", "float"), typed("1", "long")),
    *(Literal(text) for text in ("1", "a", "a\n", "a b", " a", "", "ab1", "é", "😀")),
    *(
        typed("a", "string"),
        typed("a", "token"),
        typed("a", "anyURI"),
        Literal("a", None, "en"),
        Literal("a", None, "de"),
    ),
    *(TRUE, typed("0", "boolean"), typed("0F", "hexBinary"), typed("0F0F", "base64Binary")),
    *(typed("2020-01-01T00:00:00Z", "dateTime"), typed("2020-01-01T00:00:00", "dateTime")),
]


def _is_number(value):
    return isinstance(value.content, Fraction)


def _is_text(value):
    return value.kind == XSD + "string"


DECIDABLE = [
    *map(xsd, ["integer", "decimal", "byte", "long", "positiveInteger", "string", "token", "NCName", "boolean"]),
    *map(xsd, ["double", "float", "dateTime", "dateTimeStamp", "anyURI", "hexBinary"]),
    *(terms.ANY_LITERAL, terms.Datatype(terms.RDF + "PlainLiteral"), integer(1), TRUE, typed("1.5", "double")),
    *(outside(xsd("nonNegativeInteger")), outside(one_of(Literal("a"), Literal("a", None, "EN"), TRUE, integer(0)))),
    one_of(Literal("a", None, "en"), Literal(""), typed("1.5", "decimal")),
    outside(xsd("anyURI")),
    ex.DataUnionOf(frozenset({xsd("negativeInteger"), xsd("boolean")})),
    ex.DataIntersectionOf(frozenset({xsd("string"), outside(xsd("language"))})),
]
RANGES = {each: lambda value, each=each: contains(each, value) for each in DECIDABLE} | {
    restricted("decimal", minInclusive=integer(18)): lambda v: _is_number(v) and v.content >= 18,
    restricted("decimal", minExclusive=integer(-1), maxExclusive=typed("1.5", "decimal")): lambda v: (
        _is_number(v) and -1 < v.content < 1.5
    ),
    restricted("string", maxLength=integer(1)): lambda v: _is_text(v) and len(v.content) <= 1,
    restricted("string", pattern=Literal("[a-c]+1?")): lambda v: _is_text(v) and v.content in ("a", "ab1"),
}


def test_a_data_range_takes_just_its_values_or_is_left_out(engine):
    rules = [rule((terms.Class(f"{BASE}range{n}"), 0), (p, 0, 1), (each, 1)) for n, each in enumerate(RANGES)]
    data = [(node(n), to_node(p), to_node(each)) for n, each in enumerate(VALUES)]
    foreign = typed("2020-01-01", "date"), Literal("1", BASE + "own")
    data += [(node("foreign"), to_node(p), to_node(each)) for each in foreign]
    derived = engine.derives(rules, [*data, (node("link"), to_node(p), node("individual"))])
    assert len(engine.left_out) <= {"jena": 7, "eye": 15}.get(engine.name, 2)
    any_literal = to_node(rules[DECIDABLE.index(terms.ANY_LITERAL)].head.predicate)
    assert {fact for fact in derived if fact[0] in map(node, ("foreign", "link"))} == {
        (node("foreign"), RDF.type, any_literal)
    }
    for each, (values, holds) in zip(rules, RANGES.items(), strict=True):
        found = {v for n, v in enumerate(VALUES) if (node(n), RDF.type, to_node(each.head.predicate)) in derived}
        inside = {v for v in VALUES if holds(value_of(v))}
        assert inside, values.text
        assert found == (set() if each.text in engine.left_out else inside), values.text


def test_a_literal_is_derived_as_it_was_given_or_the_rule_is_left_out(engine):
    values = [typed("2.5", "double"), typed("20", "double"), typed("2.5", "decimal"), Literal("a"), TRUE]
    roles = [terms.DataProperty(f"{BASE}role{n}") for n in range(len(values) + 2)]
    rules = [rule((role, 0, 1), (A, 0), (value, 1)) for role, value in zip(roles, values, strict=False)]
    rules += [rule((roles[-2], 0, 1), (p, 0, 1), (xsd("string"), 1)), rule((roles[-1], 0, 1), (p, 0, 1))]
    derived = engine.derives(rules, [*facts("x a A"), *((node("x"), to_node(p), to_node(each)) for each in values)])
    for each, expected in zip(rules, [*([value] for value in values), [Literal("a")], values], strict=True):
        found = {value_of(from_rdflib(fact[2])) for fact in derived if fact[1] == to_node(each.head.predicate)}
        assert found == (set() if each.text in engine.left_out else set(map(value_of, expected))), each.text
    assert len(engine.left_out) == (3 if engine.name == "eye" else 0)


TEXTS = [
    *(
        "",
        " ",
        ",",
        "'",
        '"',
        "\\",
        "(",
        ")",
        "[",
        "]",
        "->",
        "?x0",
        "a\tb",
        "é😀",
        "\x01face",
        "a.*",
        r"\u0022 \U0000000A \\u0041",
    ),
    "' \" ) ] } . > # // -> =>",
    "one\n# two\r\n@prefix three",
]


def test_text_stays_text(engine):
    odd = [terms.Class(BASE + name) for name in ("a_(b),c", "it's", "é😀", "a%20b;c?d=e")]
    unwritable = [terms.Class(BASE + name) for name in ("a> <b", "a\nb", r"a\u003E", 'a"b')] + [terms.Class("relative")]
    rules = [rule((each, 0), (A, 0)) for each in odd + unwritable]
    data, expected = facts("x a A"), {(node("x"), RDF.type, to_node(each)) for each in odd}
    for n, text in enumerate(TEXTS):
        own = terms.Class(f"{BASE}text{n}")
        rules += [rule((own, 0), (p, 0, 1), (Literal(text), 1)), rule((q, 0, 1), (own, 0), (Literal(text), 1))]
        data.append((node(n), to_node(p), to_node(Literal(text))))
        expected |= {(node(n), RDF.type, to_node(own)), (node(n), to_node(q), to_node(Literal(text)))}
    for literal in (Literal("1", BASE + "own"), Literal("1", BASE + "own(1)")):
        rules.append(rule((q, 0, 1), (A, 0), (literal, 1)))
        expected.add((node("x"), to_node(q), to_node(literal)))
    lost = [text for text in TEXTS if engine.name == "jena" and ("\n" in text or text in ("'", '"', "("))]
    expected -= {(node(TEXTS.index(text)), to_node(q), to_node(Literal(text))) for text in lost}
    assert engine.derives(rules, data, lambda each: "\u2028".join([each.text, *TEXTS]) + "\\") == expected
    assert len(engine.left_out) == len(unwritable) + len(lost)


@pytest.mark.parametrize("ending", [".rules", ".RU", ".n3"])
def test_a_rule_that_cannot_be_written_is_named_in_the_file_and_to_the_caller(ending):
    write = rule_writer_for(Path("file" + ending))
    lost = {
        rule((A, 0), (p, 0, 1), (restricted("string", pattern=Literal(r"\p{L}+")), 1)): "pattern",
        rule((B, 0), (p, 0, 1), (xsd("date"), 1)): "date",
        rule((SAME_AS, 1, 2), (p, 0, 1), (p, 0, 2)): "two literals",
        rule((r, 0, 0), (THING, 0)): "everything",
    }
    names = lost | {rule((q, 0, 1), (A, 0), (integer(1), 1), (integer(2), 1)): "idle"}
    file = write(list(names), names.get)
    assert file.text.startswith("# Rules written by repairkit, format 1.\n")
    assert list(file.left_out) == list(lost.values())
    assert all(f"# {name}\n# Left out, because {reason}.\n" in file.text for name, reason in file.left_out.items())
    assert "# idle\n# No data" in file.text
    assert "?x0" not in file.text


def test_a_property_that_n3_would_execute_is_left_out():
    builtin = rule((A, 0), (terms.ObjectProperty("http://www.w3.org/2000/10/swap/math#lessThan"), 0, 1))
    assert "=>" not in rule_writer_for(Path("file.n3"))([builtin], lambda _: "a rule").text


def test_a_file_of_hundreds_of_rules_runs(engine):
    classes = [terms.Class(f"{BASE}K{number}") for number in range(301)]
    rules = [rule((each, 1), (A, 0), (r, 0, 1)) for each in classes] + [rule((s, 1, 0), (r, 0, 1))]
    data = [(node("x"), RDF.type, to_node(A)), (node("x"), to_node(r), node("y"))]
    expected = {(node("y"), RDF.type, to_node(each)) for each in classes} | {(node("y"), to_node(s), node("x"))}
    assert engine.derives(rules, data) == expected


def test_an_unknown_ending_is_refused():
    with pytest.raises(InputError, match=r"rules\.txt names no syntax for rules.\n.*\.ru for SPARQL"):
        rule_writer_for(Path("rules.txt"))


def test_number_patterns_agree_with_arithmetic():
    wholes, fractions = (
        ["", "0", "1", "09", "10", "100", "109", "110", "99"],
        ["", ".", ".0", ".05", ".050", ".1", ".905"],
    )
    texts = [text for parts in product(["", "+", "-"], wholes, fractions) if re.search(r"\d", text := "".join(parts))]
    values = {text: Fraction(text) for text in texts}
    for bound in set(values.values()):
        patterns = [re.compile(make(bound)) for make in (numbers.less_than, numbers.equal_to, numbers.greater_than)]
        for text, value in values.items():
            found = [bool(pattern.fullmatch(text)) for pattern in patterns]
            assert found == [value < bound, value == bound, value > bound], (text, bound)
