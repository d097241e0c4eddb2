"""Theorems 2 and 4 against brute force, with HermiT as the judge. Set REPAIRKIT_EXAMPLES for a longer run."""

from functools import cache, cached_property
from itertools import combinations

import pytest
from hypothesis import event, given
from hypothesis import strategies as st

import repairkit
from repairkit.formats.syntax.serialising import to_graph
from tests import notation as n
from tests.abox.kit import all_facts, as_pattern, declared, sparql, tree
from tests.judging.hermit import Judge
from tests.notation import A, B, C, D, r

TERMS = [A, B, C, D, r]


def subsets(items):
    return [frozenset(each) for size in range(len(items) + 1) for each in combinations(sorted(items), size)]


class Problem:
    def __init__(self, random):
        basic = [A, B, C, D, n.some(r, n.THING), n.some(n.inv(r), n.THING)]
        axioms = [n.sub(*random.sample(basic, 2)) for _ in range(3)] + [n.disjoint(*random.sample(basic, 2))]
        axioms += [n.sub(n.both(A, n.some(r, B)), n.NOTHING)] * (random.random() < 0.3)
        self.ontology, (*self.data, one, other) = declared(axioms, TERMS), random.sample(all_facts("xy", TERMS), 7)
        concepts = {(tree(random, [A, B, C, D], [r], random.randrange(2)), random.choice("xy")) for _ in range(4)}
        self.queries = {f"q{k}.rq": each for k, each in enumerate(sorted(concepts))}
        goals = {name: n.terms.Class(n.BASE + name) for name in self.queries}
        judge = Judge(declared([*axioms, *(n.sub(c, goals[name]) for name, (c, _) in self.queries.items())], TERMS))
        self._asked = {name: n.facts(f"{who} a {name}")[0] for name, (_, who) in self.queries.items()}
        self.entailed = cache(lambda facts: judge.entailed(facts, [*self._asked.values(), *self.data, one, other]))
        # The user knows some facts of one model to be true, and some others to be false.
        world = random.choice([each for each in subsets([*self.data, one, other]) if self.entailed(each) is not None])
        self.world = self.entailed(world)
        self.true = frozenset(each for each in sorted(world) if random.random() < 0.8)
        self.false = {
            each
            for each in self.data
            if each not in self.world and (random.random() < 0.8 or self.entailed(self.true | {each}) is None)
        }
        self.wanted = [name for name, fact in self._asked.items() if fact in self.world]
        self.unwanted = [name for name in self._asked if name not in self.wanted]

    def plan(self, **options):
        files = {name: sparql(f"ASK {{ {as_pattern(c, ':' + who)} }}", name) for name, (c, who) in self.queries.items()}
        kinds = {"wanted": map(files.get, self.wanted), "unwanted": map(files.get, self.unwanted)}
        return repairkit.plan(self.ontology, to_graph(self.data), **kinds, **options)

    def user(self, question):
        if isinstance(question, repairkit.FactQuestion):
            return True if question.fact in self.true else False if question.fact in self.false else None
        options = self._offers.setdefault(
            question.query, [each for each in subsets(self.true - set(self.data)) if each]
        )
        return sorted(options.pop(0)) if options else None

    @cached_property
    def _offers(self):
        return {}

    def minimal(self, facts, test):
        return [each for each in subsets(facts) if test(each) and not any(test(each - {fact}) for fact in each)]

    def causes(self, name, facts):
        return self.minimal(facts, lambda some: self._asked[name] in (self.entailed(some) or ()))

    def conflicts(self, facts):
        return self.minimal(facts, lambda some: self.entailed(some) is None)

    def satisfied(self, facts, false=()):
        spoilt = set(false).union(*self.conflicts(facts))
        good = {name for name in self.wanted if any(map(spoilt.isdisjoint, self.causes(name, facts)))}
        return good | {name for name in self.unwanted if not self.causes(name, facts)}


problems = st.randoms(use_true_random=True).map(Problem)


@given(problems)
def test_the_analysis_agrees_with_brute_force(problem):
    data, result = frozenset(problem.data), problem.plan(analyse=True)
    outcomes = {gone: problem.satisfied(data - gone) for gone in subsets(data)}
    solutions = [gone for gone, met in outcomes.items() if met == problem.queries.keys()]
    good = {fact for name in problem.wanted for cause in problem.causes(name, data) for fact in cause}
    bad = {fact for name in problem.unwanted for cause in problem.causes(name, data) for fact in cause}
    assert set(result.relevant) == bad.union(good, *(each for each in problem.conflicts(data) if each & good))
    assert result.solvable == bool(solutions)
    event("solvable" if solutions else "unsolvable")
    if solutions:
        assert set(result.necessarily_false) == data.intersection(*solutions)
        assert set(result.necessarily_nonfalse) == data.difference(*solutions)
    else:
        unmet = {frozenset(problem.queries.keys() - met) for met in outcomes.values() if met >= set(problem.unwanted)}
        assert set(map(frozenset, result.mcsw)) == {each for each in unmet if not any(other < each for other in unmet)}


@pytest.mark.parametrize("prefer", [None, "unwanted", "wanted"])
@given(problems)
def test_a_plan_is_validatable_and_optimal(prefer, problem):
    data, result = frozenset(problem.data), problem.plan(user=problem.user, prefer=prefer)
    removed, added = set(result.removed), set(result.added)
    assert removed <= problem.false and added <= problem.true
    met = problem.satisfied((data - removed) | added, problem.false)
    assert problem.queries.keys() - met == {each.query for each in result.unsatisfied}
    event(f"{bool(removed)} {bool(added)}")
    for gone in subsets(problem.false):
        for more in subsets(problem.true - data if prefer else ()):
            other = problem.satisfied((data - gone) | more, problem.false)
            first = {None: problem.queries, "wanted": problem.wanted, "unwanted": problem.unwanted}[prefer]
            assert other.intersection(first) <= met
            assert not (removed <= gone and added <= more and other > met)
