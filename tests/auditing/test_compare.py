from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import repairkit
from repairkit.auditing.probe_set import rule_id
from repairkit.logic import axioms as ax
from repairkit.logic.rules import Atom, Rule
from repairkit.reporting.comparison import compare_report, compare_text
from repairkit_adapters.owlrl import OwlRl
from repairkit_adapters.rdfs import Rdfs
from repairkit_adapters.reasonable import Reasonable
from tests.notation import THING, A, B, C, D, chain, disjoint, graph, iris, r, s, some, sub, t
from tests.reasoners import Blind

AXIOMS = [sub(A, B), chain(r, s, t), sub(C, some(r, THING)), ax.ObjectPropertyDomain(r, D), disjoint(B, D)]


class Broken(OwlRl):
    name = "broken"

    def reason(self, graph):
        raise OSError("disk on fire")


def test_every_reasoner_gets_the_same_probes_and_its_own_repair():
    report = compare_report(repairkit.compare(graph(*AXIOMS), [Rdfs(), OwlRl(), Reasonable()]))
    assert [(each["name"], each["passed"], each["probes"]) for each in report["reasoners"]] == [
        ("rdfs", 2, 5),
        ("owlrl", 4, 5),
        ("reasonable", 2, 5),
    ]
    _, owlrl, reasonable = report["reasoners"]
    assert (owlrl["at_risk"], owlrl["repair"]["axioms"], owlrl["repair"]["verdict"]) == (list(iris("D")), 1, "complete")
    assert (reasonable["at_risk"], reasonable["repair"]["at_risk"]) == (list(iris("D t")), list(iris("t")))
    assert [(each["first"], each["second"], each["relation"]) for each in report["relations"]] == [
        (1, 0, "covers"),
        (0, 2, "equal"),
        (1, 2, "covers"),
    ]


def test_one_reasoner_may_be_given_as_a_path(tmp_path):
    (settings := tmp_path / "mine.toml").write_text("[rdfs]")
    assert [len(each.passed) for each in repairkit.compare(graph(*AXIOMS), settings).standings] == [2]


def test_reasoners_that_each_pass_something_of_their_own_only_differ():
    result = repairkit.compare(graph(*AXIOMS), [Rdfs(), Blind(lambda triple: triple[1].endswith("#subClassOf"))])
    assert "rdfs and blind differ: rdfs passes 1 probe that blind fails, and fails 2 that" in compare_text(result)


def test_a_reasoner_that_breaks_is_shown_as_broken_and_the_others_finish():
    result = repairkit.compare(graph(*AXIOMS), [Broken(), OwlRl()])
    broken, working = compare_report(result)["reasoners"]
    assert "disk on fire" in broken["broken"] and (broken["passed"], working["passed"], result.relations) == (0, 4, ())
    assert "broken is broken" in compare_text(result)


def test_false_facts_are_listed():
    result = repairkit.compare(graph(ax.InverseFunctionalObjectProperty(r)), [OwlRl(), Reasonable()])
    assert [len(each["inventions"]) for each in compare_report(result)["reasoners"]] == [0, 1]


@pytest.mark.parametrize(
    ("axioms", "reasoners", "message"),
    [
        (AXIOMS, ["owlrl", "owl-rl"], "Did you mean"),
        (AXIOMS, [], "No reasoner"),
        ([sub(A, THING)], ["rdf"], "no probes"),
    ],
)
def test_what_cannot_be_compared_is_refused(axioms, reasoners, message):
    with pytest.raises(repairkit.InputError, match=message):
        repairkit.compare(graph(*axioms), reasoners)


def test_lubm_ranks_four_reasoners(shared):
    names = ["rdfs", "reasonable", "owlrl", "hermit"]
    result = repairkit.compare(shared / "ontologies/lubm/univ-bench.owl", names)
    scores = [len(each.passed) for each in result.standings]
    assert scores == sorted(set(scores)) and scores[-1] == len(result.probes)


@given(st.integers())
def test_a_probes_id_does_not_depend_on_its_variables_or_the_order_of_its_atoms(seed):
    random = Random(seed)
    body = [Atom(random.choice([r, s]), (random.randrange(end), end)) for end in range(1, 5)]
    body += [Atom(random.choice([A, B]), (random.randrange(5),)) for _ in range(3)]
    names = random.sample(range(9), 5)
    renamed = [Atom(atom.predicate, tuple(names[each] for each in atom.variables)) for atom in random.sample(body, 7)]
    assert rule_id(Rule(tuple(body), Atom(C, (0,)))) == rule_id(Rule(tuple(renamed), Atom(C, (names[0],))))


def test_rules_that_differ_only_in_where_their_atoms_stand_have_different_ids():
    path = Atom(r, (0, 1)), Atom(r, (1, 2))
    rules = [Rule((*path, Atom(A, (one,))), Atom(B, (other,))) for one in range(3) for other in range(3)]
    assert len(set(map(rule_id, rules))) == 9
