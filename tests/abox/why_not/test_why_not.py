"""The first tests are Examples 1 to 6 of Wang, Chitsaz and Wang."""

import pytest

import repairkit
from tests import notation as n
from tests.abox.kit import data, short, sparql, turtle
from tests.notation import A, B, C, D, both, disjoint, either, equivalent, graph, names, r, s, some, sub

Assistant, Person, Group, Student, Course = names(n.terms.Class, "Assistant Person Group Student Course")
works, takes = names(n.terms.ObjectProperty, "works takes")
CAMPUS = sub(Assistant, both(Person, some(works, Group))), equivalent(Student, both(Person, some(takes, Course)))
STUDENTS = "ann a Student, bob a Student, lab a Group"
COLLEAGUES = "SELECT ?x ?z { ?x :works ?y . ?z :works ?y . ?y a :Group FILTER (?x != ?z) }"
ENDLESS = sub(A, B), sub(B, some(r, B))


def explain(axioms, facts, text, **options):
    return repairkit.why_not(graph(*axioms), data(facts), sparql(text), **options)


def solutions(*arguments, **options):
    result = explain(*arguments, count=0, **options)
    assert (result.cause, result.stopped) == ("data", None)
    return list(map(short, result.solutions))


def test_an_existential_axiom_gives_a_solution():
    assert solutions(CAMPUS, STUDENTS, "ASK { :ann :works [ a :Group ] }", abducibles="Assistant") == [
        "ann a Assistant"
    ]


def test_two_individuals_do_not_share_an_implied_one():
    assert solutions(CAMPUS, STUDENTS, COLLEAGUES, answer=["ann", "bob"], abducibles=["Assistant"]) == []


@pytest.mark.parametrize("abducibles", [["works"], ["works", "Assistant"]])
def test_a_fork_can_close_on_a_named_individual(abducibles):
    found = solutions(CAMPUS, STUDENTS, COLLEAGUES, answer={"z": "bob", "x": "ann"}, abducibles=abducibles)
    assert found == ["ann works lab, bob works lab"]


def test_an_endless_chain_is_no_cycle():
    assert solutions(ENDLESS, "a a C", "ASK { :a :r ?y . ?y :r ?y }", abducibles=["A"]) == []


def test_a_set_that_states_the_answer_by_itself_is_no_solution():
    assert solutions(ENDLESS, "a a C", "ASK { :a :r ?y . ?y :r ?y }", abducibles=["r"]) == []
    assert solutions(ENDLESS, "a a C", "ASK { :a a :C ; :r ?y . ?y :r ?y }", abducibles=["r"]) == ["a r a"]


def test_a_solution_is_consistent_also_beyond_horn():
    axioms = [sub(A, D), sub(B, D), disjoint(A, C)]
    assert solutions(axioms, "x a C", "ASK { :x a :D }") == ["x a B"]
    cases = [
        sub(A, D),
        sub(A, some(r, n.THING)),
        sub(A, n.ex.ObjectMaxCardinality(2, r)),
        sub(C, n.ex.ObjectMinCardinality(3, r)),
    ]
    assert solutions(cases, "x a C", "ASK { :x a :D }") == []


def test_solutions_come_smallest_first_as_they_are_found():
    axioms, seen = [sub(both(A, B), D), sub(C, D), sub(some(r, some(s, A)), D)], []
    result = explain(
        axioms, "x a F", "ASK { :x a :D }", count=2, on_solution=lambda each: seen.append(len(each.solutions))
    )
    assert (list(map(short, result.solutions)), result.stopped, seen) == (["x a C", "x a A, x a B"], "count", [0, 1, 2])
    assert result.abducibles == n.iris("A B C D r s")
    assert solutions(axioms, "x a F", "ASK { :x a :D }", minimal="size") == ["x a C"]


def test_a_free_end_ranges_over_many_individuals():
    facts = ", ".join(["x a C", *(f"y{k} a {'AB'[k % 50 > 0]}" for k in range(100))])
    assert sorted(solutions([sub(some(r, A), D)], facts, "ASK { :x a :D }", abducibles="r")) == ["x r y0", "x r y50"]


def test_an_answer_that_holds_has_its_facts_and_axioms():
    result = explain([*CAMPUS, sub(A, B)], "ann a Assistant, ann takes c, c a Course, c a A", "ASK { :ann a :Student }")
    assert (result.cause, short(result.proof.facts)) == ("answered", "ann a Assistant, ann takes c, c a Course")
    assert set(result.proof.axioms) == set(CAMPUS)


def test_a_reasoner_that_misses_it_gets_just_the_axioms_that_bring_it_back():
    axioms = [sub(A, some(r, B)), sub(C, some(r, B)), n.ax.ObjectPropertyDomain(r, D)]
    result = explain(axioms, "x a A, y r x", "SELECT ?v { ?v a :D }", answer="x", reasoner="owlrl")
    assert (result.cause, result.loss.axioms) == ("reasoner", (sub(A, D),))
    assert explain(axioms, "x a A, y r x", "ASK { :y a :D }", reasoner="owlrl").cause == "answered"


@pytest.mark.parametrize(
    ("axiom", "text", "reason"),
    [
        (sub(A, some(r, B)), "ASK { :x :r [] }", "only implies"),
        (sub(A, n.ex.ObjectHasSelf(r)), "ASK { :x :r :x }", "no OWL 2 RL form"),
    ],
)
def test_it_says_why_no_axiom_can_bring_an_answer_back(axiom, text, reason):
    result = explain([axiom], "x a A", text, reasoner="owlrl")
    assert (result.cause, result.loss.axioms) == ("reasoner", ()) and reason in str(result)


def test_axioms_that_may_hide_solutions_are_named():
    cover, functional = sub(A, either(B, C)), n.ax.FunctionalObjectProperty(r)
    assert [gap.axioms for gap in explain([cover], "x a A", "ASK { :x a :B }").gaps] == [(cover,)]
    assert explain([functional], "x a A, y a B", "ASK { :x a :B }", abducibles="r").gaps[0].axioms == (functional,)


def test_a_search_that_runs_out_of_time_says_so():
    assert explain([sub(A, B)], "x a C", "ASK { :x a :B }", search_timeout=1e-9).stopped == "time"


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("SELECT ?v { ?v a :A }", {}, "Give --answer v="),
        ("ASK { :x a :A }", {"answer": "x"}, "no --answer"),
        ("SELECT ?v { ?v a :A }", {"answer": "nobody"}, "Neither the ontology nor the data"),
        ("ASK { :x a :A }", {"abducibles": "Persn"}, "Did you mean Person"),
        ("ASK { :x a :A }", {"count": -1}, "no count"),
    ],
)
def test_bad_options_are_refused(text, options, message):
    with pytest.raises(repairkit.InputError, match=message):
        explain(CAMPUS, "x a B", text, **options)


def test_a_solution_has_no_literal_for_an_individual_and_no_class():
    assert solutions([sub(A, B)], "x a C", "SELECT ?v { ?v a :B }", answer="7") == []
    text = "ASK { ?y a ?c, :B FILTER (?c != :C) }"
    assert solutions([sub(A, B)], "x a C", text, abducibles="A") == ["x a A"]


def test_a_search_owns_up_to_values_and_equalities_that_it_does_not_try():
    valued = explain([sub(some(n.p, n.xsd("integer")), A)], "x a B", "ASK { :x a :A }", abducibles="p")
    equal = explain([n.ax.FunctionalObjectProperty(r), sub(C, D)], "x a A, y a B", "ASK { :x a :B }")
    assert valued.gaps and equal.gaps and "No solution exists" not in f"{valued}{equal}"


def test_an_answer_may_leave_a_variable_unbound_but_not_give_it_twice():
    text = "SELECT ?v ?w { { ?v a :B } UNION { ?w a :C } }"
    assert solutions([sub(A, B)], "x a C", text, answer=["v=x", "w="]) == ["x a A"]
    with pytest.raises(repairkit.InputError, match="two values"):
        explain([sub(A, B)], "x a C", text, answer=["v=x", "v=y", "w="])


BY_CASES = sub(A, either(B, C)), sub(both(B, some(r, D)), n.E), sub(both(C, some(s, n.THING)), n.E)


def test_the_data_is_not_blamed_for_an_answer_that_follows_by_cases():
    facts = "x a A, x r y, y a D, x s y, z a A"
    result = explain(BY_CASES, facts, "ASK { :x a :E }", reasoner="owlrl")
    assert (result.cause, result.reasoner_gives_it) == ("reasoner", False)
    assert short(result.proof.facts) == "x a A, x r y, x s y, y a D"
    assert set(result.loss.axioms) <= set(repairkit.repair(graph(*BY_CASES)).axioms) and result.loss.axioms
    assert explain(BY_CASES, facts, "ASK { :x a :E }").cause == "answered"
    assert explain(BY_CASES, facts, "ASK { :z a :E }").cause == "data"


def test_an_answer_that_no_rule_gives_is_proved_by_the_oracle():
    axioms = sub(A, either(B, C)), sub(both(B, some(r, C)), D)
    facts = "x a B, x r y, y a A, y r z, z a C"
    assert explain(axioms, facts, "ASK { ?v a :D }").cause == "answered"
    assert explain(axioms, facts, "SELECT ?v { ?v a :D }", answer="x").cause == "data"


def test_the_cause_is_unknown_if_the_oracle_cannot_tell():
    axioms = sub(A, either(B, C)), sub(both(B, some(r, C)), D)
    result = explain(axioms, "x a B, x r y, y a A, y r z, z a C", "ASK { ?v a :D }", oracle_timeout=0)
    assert result.cause == "unknown" and str(result).startswith("unknown: ")


def test_an_answer_that_the_reasoner_invents_is_called_wrong():
    class Eager:
        name, version = "eager", "1"

        def reason(self, graph):
            return [*graph, *n.facts("x a B")], False

    result = explain([sub(A, B)], "x a C", "ASK { :x a :B }", reasoner=Eager())
    assert (result.cause, result.reasoner_gives_it) == ("data", True) and "eager gives it wrongly" in str(result)
    assert explain([sub(A, B)], "x a C", "ASK { :x a :B }", reasoner="owlrl").reasoner_gives_it is False


@pytest.mark.parametrize(("facts", "cause"), [(":x :u 1 .", "answered"), (":x :u 1 . :y :u :z .", "answered")])
def test_the_data_is_not_blamed_for_a_literal_of_an_undeclared_property(facts, cause):
    assert repairkit.why_not(turtle(":u rdfs:domain :A ."), turtle(facts), sparql("ASK { :x a :A }")).cause == cause
