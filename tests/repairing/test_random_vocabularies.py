"""A gap costs only the terms that are said to be at risk, and what is not OWL 2 DL is read as rule engines read it.

Set REPAIRKIT_EXAMPLES for a longer run, and REPAIRKIT_SEED for another.
"""

from random import Random

import pytest
from rdflib import OWL, RDF, Literal, URIRef

import repairkit
from repairkit.logic import terms
from repairkit.rewriting.completeness.equality import NAMES_DIFFER, UNLESS_FOUND
from repairkit_adapters.owlrl import OwlRl
from repairkit_adapters.rdfs import Rdfs
from repairkit_adapters.reasonable import Reasonable
from tests import notation as n
from tests.generating.published import Gaps, Vocabularies
from tests.generating.seeds import seeds
from tests.judging.claims import check_honesty, check_rules, closure
from tests.judging.hermit import UndecidedError
from tests.judging.owl_rl_rules import run_rules
from tests.judging.small_models import with_small_models

SEEDS = seeds(9)
REASONERS = OwlRl, Reasonable, Rdfs


def check(claims, case, **options):
    print(case)
    try:
        with_small_models(claims, case.axioms, case.aboxes, **options)
    except UndecidedError as error:
        pytest.skip(str(error))


@pytest.mark.parametrize("is_horn", [True, False])
@pytest.mark.parametrize("seed", SEEDS)
def test_the_rules_give_every_fact_that_no_gap_reaches(seed, is_horn):
    check(check_rules, Gaps(Random(f"rules {seed} {is_horn}"), is_horn).case())


@pytest.mark.parametrize("seed", SEEDS)
def test_a_repaired_reasoner_gives_every_fact_that_no_gap_reaches(seed):
    case = Gaps(Random(f"repair {seed}"), is_horn=seed % 4 > 0).case()
    check(check_honesty, case, reasoner=REASONERS[seed % 3](), oracle_timeout=5)


@pytest.mark.parametrize("seed", SEEDS)
def test_what_is_not_owl_2_dl_gives_what_the_owl_2_rl_rules_give(seed):
    source, reasoner = Vocabularies(Random(seed)), REASONERS[seed % 3]()
    print(source.graph.serialize())
    result = repairkit.repair(source.graph, reasoner, oracle_timeout=5)
    if result.inventions:
        pytest.skip("the reasoner derives false facts from the ontology's own axioms")
    signature = result.ontology.signature
    guaranteed = {each.iri for each in signature if isinstance(each, terms.Term) and not each.is_builtin}
    guaranteed -= set(result.at_risk)

    def can_have(role, value):
        kind = terms.DataProperty if isinstance(value, Literal) else terms.ObjectProperty
        return kind(str(role)) in signature or terms.ObjectProperty(str(role)) in result.ontology.guessed

    def about_data(triples):
        own = (each for each in triples if each[0].removeprefix(n.BASE) in ("x", "y", "z"))
        named = (each for each in own if isinstance(each[2], URIRef | Literal))
        plain = ((s, p, Literal(str(o)) if isinstance(o, Literal) else o) for s, p, o in named)
        return {(s, p, o) for s, p, o in plain if str(o if p == RDF.type else p) in guaranteed}

    for data in (source.data(can_have) for _ in range(6)):
        entailed = run_rules([*source.graph, *data])
        derived = closure([*source.graph, *result.graph, *data], reasoner)
        if derived is not None and _meets_conditions(result, entailed, derived):
            assert not (missed := about_data(entailed) - about_data(derived)), f"{missed} missed on {data}"
            # owlrl also reasons about literals, as the RDF-based semantics does.
            allowed = about_data(entailed | (closure([*source.graph, *data]) or derived))
            assert not (invented := about_data(derived) - allowed), f"{invented} invented on {data}"


def _meets_conditions(result, entailed, derived):
    equal = {(s, p, o) for s, p, o in entailed if p == OWL.sameAs and s != o}
    own = set(entailed) - run_rules(result.ontology.triples)
    for condition in result.conditions:
        words = condition.replace(",", " ").split()
        used = {each for each in own if result.ontology.show.name(str(each[1])) in words}
        if condition.startswith(NAMES_DIFFER) and equal - (derived if UNLESS_FOUND in condition else set()):
            return False
        if "becomes equal" in condition and equal:
            return False
        if condition.startswith("the data gives") and used:
            return False
    return True
