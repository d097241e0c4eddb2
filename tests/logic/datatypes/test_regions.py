"""Facets, and the regions that decide them."""

import math
from datetime import UTC, datetime, timedelta

import pytest

from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.logic.datatypes.definitions import Definitions
from repairkit.logic.datatypes.instants import Instant
from repairkit.logic.datatypes.regions import SAMPLES, regions
from repairkit.logic.datatypes.values import KNOWN_DATATYPES, contains, is_decidable, value_of
from tests.logic.facets import all_of, any_of, one_of, typed, within
from tests.notation import integer, names, xsd

REAL, RATIONAL = names(lambda iri: terms.Datatype(terms.OWL + iri.partition("#")[2]), "real rational")
THIRD = terms.Literal("1/3", RATIONAL.iri)
NOON, NOON_UTC = "2020-01-01T12:00:00", "2020-01-01T12:00:00Z"
NOT = ex.DataComplementOf

SIZES = [
    (within("integer", ge=1, le=3), 3),
    (within("integer", gt=1, lt=2), 0),
    (within("integer", gt=typed("-1.5", "decimal"), le=THIRD), 2),
    (within("byte", ge=100), 28),
    (within("long", gt=-1), 2**63),
    (within("integer", gt=10**400, le=10**400 + 5), 5),
    (all_of(within("integer", ge=1, le=100), NOT(one_of(7, 200, typed("8.0", "decimal")))), 98),
    (within("decimal", gt=1, lt=2), math.inf),
    (within("decimal", gt="0.30000001", lt="0.30000002"), math.inf),
    (within("decimal", ge="2.5", le="2.50"), 1),
    (within("decimal", ge=THIRD, le=THIRD), 0),
    (within(RATIONAL, ge=THIRD, le=THIRD), 1),
    (all_of(within(REAL, gt=0, lt=THIRD), NOT(RATIONAL)), math.inf),
    (all_of(within(REAL, ge=5, le=5), NOT(RATIONAL)), 0),
    (within("float", ge="0.0", le="0.0"), 2),
    (within("float", gt="-0.0", lt="1.4e-45"), 0),
    (within("float", ge="1", lt="2"), 2**23),
    (within("double", ge="-2", lt="-1"), 2**52),
    (within("double", ge="INF"), 1),
    (within("float", gt="3.4028235e38"), 1),
    (all_of(xsd("double"), NOT(within("double", ge="-INF"))), 1),
    (xsd("float"), 2**32 - 2**24 + 3),
    (within("dateTime", ge=NOON, le=NOON), 1),
    (within("dateTime", ge=NOON_UTC, le="2020-01-01T13:00:00+01:00"), 28 * 60 + 1),
    (within("dateTime", ge=NOON, le=NOON_UTC), 0),
    (within("dateTimeStamp", ge=typed(NOON, "dateTime"), le=typed("2020-01-02T16:00:00", "dateTime")), 0),
    (within("dateTimeStamp", ge=typed(NOON, "dateTime"), le=typed("2020-01-02T16:00:01", "dateTime")), math.inf),
    (within("dateTime", gt="9999-12-31T23:59:59Z"), math.inf),
    (within("dateTime", lt="0001-01-01T00:00:00"), math.inf),
    (within("string", length=0), 1),
    (within("NCName", longest=0), 0),
    (within("string", shortest=300, longest=299), 0),
    (within("string", shortest=9), math.inf),
    (within("language", length=1), 52),
    (all_of(within("Name", length=1), NOT(xsd("NCName"))), 1),
    (within(terms.Datatype(terms.RDF + "PlainLiteral"), length=0), math.inf),
    (within("hexBinary", longest=1), 257),
    (within("base64Binary", length=2), 65536),
    (within("anyURI", longest=0), 1),
]
RANGES = [values for values, _ in SIZES]


@pytest.fixture(scope="module")
def together():
    return regions(RANGES)


def size(values, found):
    sizes = [region.size for region in found if contains(values, region.value)]
    return math.inf if math.inf in sizes else sum(sizes)


@pytest.mark.parametrize(("values", "expected"), SIZES)
def test_a_range_has_its_size_however_finely_the_values_are_cut(values, expected, together):
    assert is_decidable(values)
    assert size(values, regions([values])) == size(values, together) == expected


def test_the_samples_of_a_region_are_alike_and_are_in_no_other(together):
    tests = [*RANGES, *map(terms.Datatype, KNOWN_DATATYPES)]
    values = [value_of(literal) for region in together for literal in region.literals]
    assert len(set(values)) == len(values)
    for region in together:
        assert len(region.literals) in (0, min(region.size, SAMPLES))
        for literal in region.literals[1::7]:
            assert [contains(each, value_of(literal)) for each in tests] == [
                contains(each, region.value) for each in tests
            ]


@pytest.mark.parametrize(
    "literal",
    [
        *map(integer, (-2, 0, 3, 4, 101, 2**63, 10**400)),
        *(typed(text, "decimal") for text in ("-1.5", "0.3", "0.300000015", "0.34", "2.5", "9.9")),
        *(typed(text, kind) for text in ("-0.0", "NaN", "-INF", "1.5", "-1", "1e-45") for kind in ("float", "double")),
        *(typed(f"2020-01-0{day}:00:00{zone}", "dateTime") for day in ("1T12", "2T02", "2T03") for zone in ("", "Z")),
        *map(terms.Literal, ("", " ", ":", "·", "é", "a b", "a" * 9, "-" * 299, "\n" * 300)),
        terms.Literal("", None, "fr"),
    ],
    ids=lambda literal: literal.lexical[:30].encode("unicode_escape").decode(),
)
def test_every_value_has_a_region_that_is_like_it(literal, together):
    tests = [*RANGES, *map(terms.Datatype, KNOWN_DATATYPES)]
    held = {each: contains(each, value_of(literal)) for each in tests}
    assert any(all(contains(each, region.value) == is_in for each, is_in in held.items()) for region in together)


def test_each_bound_adds_a_few_regions():
    assert len(regions([within("integer", ge=1000 + 9 * each) for each in range(200)])) == len(regions([])) + 400


@pytest.mark.parametrize(
    "values",
    [
        within("string", pattern="a+"),
        within("double", ge=1),
        within("double", ge="NaN"),
        within("integer", longest=3),
        within("string", ge="a"),
        within("string", longest=-1),
        within("string", longest=2**31),
        within("date", ge="2020-01-01"),
        within("dateTime", ge="2020-01-01"),
    ],
)
def test_a_facet_with_no_plain_meaning_is_not_decided(values):
    assert not is_decidable(values)


def test_a_time_with_no_zone_is_ordered_only_from_fourteen_hours_away():
    later = within("dateTime", ge=NOON_UTC)
    texts = "2020-01-02T02:00:00", "2020-01-02T02:00:00.0000001", "2020-01-01T07:00:00-05:00"
    assert [contains(later, value_of(typed(text, "dateTime"))) for text in texts] == [False, True, True]


def test_times_follow_the_calendar():
    start = datetime(1599, 12, 31, 23, 30, tzinfo=UTC)
    for days in range(0, 400_000, 997):
        time = Instant.parse(text := (start + timedelta(days)).isoformat())
        assert (time.spell(), time.seconds - Instant.parse(start.isoformat()).seconds) == (text, days * 86400)
    assert Instant.parse("-0001-12-31T24:00:00-00:30").spell() == "0000-01-01T00:00:00-00:30"


def test_a_float_is_rounded_once():
    assert value_of(typed("16777217.0000000001", "float")) == value_of(typed("16777218", "float"))
    assert value_of(typed("16777217", "float")) == value_of(typed("16777216", "float"))


def test_only_a_single_definition_that_ends_is_expanded():
    small, tiny, twice, loop, other = names(terms.Datatype, "small tiny twice loop other")
    own = [ax.DatatypeDefinition(small, any_of(tiny, one_of(9))), ax.DatatypeDefinition(tiny, one_of(1))]
    odd = [(twice, xsd("int")), (twice, other), (loop, NOT(loop)), (xsd("integer"), xsd("string"))]
    definitions = Definitions([*own, *(ax.DatatypeDefinition(*each) for each in odd)])
    assert definitions.expand(NOT(small)) == NOT(any_of(one_of(1), one_of(9)))
    assert all(definitions.expand(name) == name for name, _ in odd)
    assert {twice, loop, other} <= definitions.unheeded
    assert set(definitions.added_to((own[0],))) == set(own)
