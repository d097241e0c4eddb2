"""Examples 1 to 8 of Bienvenu, Bourgaux and Goasdoué are here, over corpora/ranks.ttl."""

import json

import pyoxigraph
import pytest
from rdflib import Graph

import repairkit
from repairkit.reporting.data.plans import plan_update
from tests import notation as n
from tests.abox.kit import data, rows, short, sparql, turtle
from tests.conftest import ROOT

RANKS = Graph().parse(data=(ROOT / "corpora" / "ranks.ttl").read_text().replace("https://example.org/ranks#", n.BASE))
MIXED = "a a Postdoc, a a Junior, a supervises b, a teaches c"
COURSES = "a a Professor, b a Junior, b a Senior, a teaches c, b teaches c, c a Advanced, s takes c"
LECTURES = "a :Professor ; :teaches ?y . ?y a :Advanced . [] :takes ?y"


def plan(facts, wanted=(), unwanted=(), **options):
    files = {
        kind: [sparql(f"ASK {{ {text} }}", f"{kind[0]}{k}.rq") for k, text in enumerate(texts)]
        for kind, texts in (("wanted", wanted), ("unwanted", unwanted))
    }
    return repairkit.plan(RANKS, data(facts) if isinstance(facts, str) else facts, **files, **options)


def knowing(true="", false="", offers=()):
    offers = list(offers)

    def user(question):
        if isinstance(question, repairkit.AdditionQuestion):
            return offers.pop(0) if offers else None
        fact = short([question.fact])
        return True if fact in true.split(", ") else False if fact in false.split(", ") else None

    return user


def outcome(result):
    return short(result.removed), short(result.added), [each.query for each in result.unsatisfied]


def test_the_running_example_is_inconsistent_and_has_brave_and_iar_answers():
    def answers(text, semantics):
        return rows(repairkit.query(RANKS, data(MIXED), sparql(f"SELECT ?x {{ {text} }}"), semantics=semantics))

    with pytest.raises(repairkit.InconsistentDataError):
        answers("?x :teaches []", "certain")
    assert answers("?x :teaches []", "iar") == answers("?x a :Professor", "brave") == ["a"]
    assert answers("?x a :Professor", "iar") == []


def test_deletions_can_satisfy_a_wanted_and_an_unwanted_answer():
    result = plan(
        MIXED, [":a a :Doctor"], [":a a :Professor"], user=knowing("a a Postdoc", "a a Junior, a supervises b")
    )
    assert outcome(result) == ("a a Junior, a supervises b", "", [])
    assert short(result.graph) == "a a Postdoc, a teaches c"


def test_an_answer_with_no_good_cause_needs_an_addition():
    answers = "a a Junior", [":a a :Doctor"], [":a a :Professor"]
    assert outcome(plan(*answers, user=knowing(false="a a Junior"))) == ("a a Junior", "", ["w0.rq"])
    user = knowing(false="a a Junior", offers=[["a a Postdoc"]])
    assert outcome(plan(*answers, user=user, prefer="unwanted")) == ("a a Junior", "a a Postdoc", [])
    analysis = plan(*answers, analyse=True)
    assert (analysis.solvable, analysis.mcsw) == (False, (("w0.rq",),))


def test_answers_together_narrow_the_search():
    result = plan(COURSES, [":b a :Doctor", f":a {LECTURES}"], [f":b {LECTURES}"], analyse=True)
    assert (result.solvable, len(result.relevant), short(result.necessarily_false)) == (True, 7, "b teaches c")
    assert short(result.necessarily_nonfalse) == "a a Professor, a teaches c, c a Advanced, s takes c"
    assert plan(COURSES, [], [f":b {LECTURES}"], analyse=True).necessarily_false == ()


def test_a_true_fact_is_not_deleted_though_every_potential_solution_would():
    user = knowing("a a Professor, b a Junior, a teaches c, b teaches c, c a Advanced", "s takes c, b a Senior")
    result = plan(COURSES, [":b a :Doctor", f":a {LECTURES}"], [f":b {LECTURES}"], user=user)
    assert outcome(result) == ("b a Senior, s takes c", "", ["w1.rq"])
    assert (result.unsatisfied[0].why, short(result.unsatisfied[0].facts)) == (
        "each of its causes has a false fact",
        "s takes c",
    )


@pytest.mark.parametrize(("prefer", "added", "left"), [("unwanted", "", "w0.rq"), ("wanted", "a a Junior", "u0.rq")])
def test_the_preference_decides_when_not_both_can_be_satisfied(prefer, added, left):
    answers = [":a a :Professor"], [":a a :Professor ; :teaches [ a :Advanced ]"]
    user = knowing(false="a a Senior", offers=[["a a Junior"]])
    assert outcome(plan("a a Senior, a teaches c, c a Advanced", *answers, user=user, prefer=prefer)) == (
        "a a Senior",
        added,
        [left],
    )


@pytest.mark.parametrize(
    ("course", "added", "left"), [("c", "a teaches c", ["w1.rq"]), ("d", "a teaches d, c a Advanced", [])]
)
def test_a_plan_is_locally_optimal_and_need_not_be_globally(course, added, left):
    facts = "a teaches e, a supervises b, b takes c, b takes e, e a Advanced, d a Doctor"
    wanted = [":a :teaches []", ":b :takes [ a :Advanced ]"]
    unwanted = [":a :teaches ?x ; :supervises ?y . ?y :takes ?x . ?x a :Advanced"]
    user = knowing(false="a teaches e, e a Advanced", offers=[[f"a teaches {course}"], ["c a Advanced"]])
    assert outcome(plan(facts, wanted, unwanted, user=user, prefer="unwanted")) == (
        "a teaches e, e a Advanced",
        added,
        left,
    )


def test_a_conflict_may_have_three_facts():
    ontology = n.graph(n.sub(n.both(n.A, n.some(n.r, n.B)), n.NOTHING))
    wanted = sparql("ASK { :x a :A }")
    result = repairkit.plan(ontology, data("x a A, x r y, y a B"), wanted=wanted, user=knowing("x a A, x r y, y a B"))
    assert len(result.removed) == 1 and not result.unsatisfied


def test_answers_are_saved_at_once_undone_and_replayed(tmp_path):
    answers, path, asked = ([":a a :Doctor"], [":a a :Professor"]), tmp_path / "answers.json", []
    replies = [None, repairkit.UNDO, False, repairkit.STOP]
    first = plan(MIXED, *answers, answers=path, user=lambda question: asked.append(question.fact) or replies.pop(0))
    assert (asked[0] == asked[2], first.is_finished, first.removed) == (True, False, (asked[0],))
    assert [each["answer"] for each in json.loads(path.read_text())["answers"]] == ["false"]
    second = plan(MIXED, *answers, answers=path, user=knowing("a a Postdoc", "a a Junior, a supervises b"))
    replayed = plan(MIXED, *answers, answers=path)
    assert (second.questions, replayed.questions, replayed.is_finished, outcome(replayed)) == (
        2,
        0,
        True,
        outcome(second),
    )


def test_answers_of_format_1_open_whole(tmp_path):
    (path := tmp_path / "answers.json").write_bytes(
        (ROOT / "tests" / "abox" / "planning" / "answers-format-1.json").read_bytes()
    )
    result = plan(
        "a a Junior, a teaches c",
        [":a a :Doctor"],
        [":a a :Professor", ":a :teaches []"],
        answers=path,
        prefer="wanted",
    )
    assert (outcome(result), result.is_finished) == (("a a Junior", "a a Postdoc", ["u1.rq"]), True)


@pytest.mark.parametrize(
    "text", ["", "[]", '{"format": 2, "answers": []}', '{"format": 1, "answers": [{"fact": ["a"]}]}']
)
def test_a_damaged_file_of_answers_is_refused_and_kept(tmp_path, text):
    (path := tmp_path / "answers.json").write_text(text)
    with pytest.raises(repairkit.InputError, match=r"answers\.json"):
        plan(MIXED, [":a a :Doctor"], answers=path, user=knowing())
    assert path.read_text() == text


@pytest.mark.parametrize(
    ("offer", "message"),
    [
        (["a a Senior", "a a Postdoc"], "`:a a :Postdoc` and `:a a :Senior` cannot be true"),
        (["a a Senior"], "`:a a :Professor` cannot be false if `:a a :Senior` is true"),
        (["a a Dentist"], "Neither the ontology nor the data has the class Dentist"),
    ],
)
def test_an_answer_that_cannot_be_right_is_not_taken(offer, message):
    problems, user = [], knowing(false="a a Professor", offers=[offer, offer])
    with pytest.raises(repairkit.InputError, match=message):
        plan("a a Professor", [":a a :Doctor"], prefer="wanted", user=lambda q: problems.append(q.problem) or user(q))
    assert problems[:2] == ["", ""] and message in problems[2]


def test_a_query_that_is_both_wanted_and_unwanted_is_refused():
    with pytest.raises(repairkit.InputError, match="both wanted and unwanted"):
        plan(MIXED, [":a :teaches ?x"], [":a :teaches ?other"], analyse=True)


def test_the_update_does_to_the_data_what_the_plan_says():
    facts = turtle(r':a a :Junior ; :note "} ; DROP ALL # \\u0022 \" \n", "kept" .')
    text = r':a :note ?v FILTER (?v != "kept")'
    result = plan(
        facts,
        [":a a :Doctor"],
        [":a a :Professor", text],
        user=lambda q: ["a a Postdoc"] if hasattr(q, "query") else False,
        prefer="wanted",
    )
    store = pyoxigraph.Store()
    store.load(facts.serialize(format="nt"), pyoxigraph.RdfFormat.N_TRIPLES)
    store.update(plan_update(result))
    facts.update(plan_update(result))
    assert set(facts) == set(result.graph) == set(turtle(':a a :Postdoc ; :note "kept" .')) and len(store) == 2


@pytest.mark.parametrize(("offer", "message"), [("a a Junior", "is false"), ((1, 2), "no fact")])
def test_an_offer_that_is_malformed_or_was_denied_is_refused(offer, message):
    user = knowing(false="a a Junior", offers=[[offer], [offer]])
    with pytest.raises(repairkit.InputError, match=message):
        plan("a a Junior", [":a a :Doctor"], [":a a :Professor"], user=user, prefer="wanted")
