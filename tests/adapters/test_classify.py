import pytest

import repairkit
from repairkit.errors import ReasonerError
from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit_adapters.classify import Classify
from repairkit_adapters.classify import adapter as classify
from repairkit_adapters.classify.classification import classified
from tests.notation import NOTHING, THING, A, B, C, D, E, c, either, facts, graph, r, some, sub
from tests.reasoners import runner_of

CASES = [sub(A, either(B, C)), sub(B, D), sub(C, D)]


def test_inclusions_are_found_by_cases_and_beside_an_empty_class():
    found = classified(frozenset([*CASES, sub(E, some(r, NOTHING))]))
    assert set(found) == {(low.iri, high.iri) for low, high in [(A, D), (B, D), (C, D), (E, NOTHING)]}


def test_the_member_of_one_class_does_not_colour_another():
    just_c = ex.ObjectOneOf(frozenset({c}))
    assert classified(frozenset([sub(A, just_c), sub(B, just_c)])) == []


def test_a_schema_is_classified_once_whatever_the_data(monkeypatch):
    asked = []
    monkeypatch.setattr(classify, "classified", lambda axioms: asked.append(axioms) or classified(axioms))
    runner = runner_of(Classify())
    for name in "xy":
        assert runner.run([*graph(*CASES), *facts(f"{name} a A")]).answers(*facts(f"{name} a D"))
    assert len(asked) == 1
    assert not runner.run([*graph(*CASES[:2]), *facts("x a A")]).answers(*facts("x a D"))
    assert not runner.run([]).clash


def test_a_schema_that_hermit_refuses_is_an_error():
    counted = ex.ObjectMaxCardinality(1, r, THING)
    with pytest.raises(ReasonerError, match="HermiT cannot classify"):
        runner_of(Classify()).run(graph(ax.TransitiveObjectProperty(r), sub(A, some(r, B)), sub(A, counted)))


def test_lubm_needs_no_repair(shared):
    result = repairkit.repair(shared / "ontologies/lubm/univ-bench.owl", "classify")
    assert (result.verdict, result.axioms) == ("complete", ())
