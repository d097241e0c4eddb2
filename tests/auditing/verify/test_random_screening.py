"""On random ontologies and data, verify finds what HermiT finds if it is given all the data, read as axioms."""

from random import Random

import pytest
from rdflib import OWL, RDF, XSD, BNode, Graph, Literal, URIRef

import repairkit
from repairkit.auditing.verify.reference import consult
from repairkit.auditing.verify.scope import Scope, name_of
from repairkit.formats.loading.ontology import read_ontology
from repairkit.formats.mapping.literals import from_rdflib
from repairkit.logic.axioms import DLSafeRule
from repairkit.logic.individuals import with_blanks_named
from repairkit.oracle.facts import value
from repairkit.oracle.hermit import Clock, ModelFinder
from repairkit.repairing.progress import Silent
from repairkit_adapters.rdf import Rdf
from tests import notation as n
from tests.generating.choices import with_exclusions
from tests.generating.mixtures import Mixtures
from tests.generating.ontologies import Generator
from tests.generating.published import Gaps
from tests.generating.seeds import seeds
from tests.judging.hermit import UndecidedError
from tests.judging.small_models import SmallModels

SOURCES = (
    lambda random: Generator(random).case(),
    lambda random: Generator(random, is_horn=False).case(),
    with_exclusions,
    lambda random: Mixtures(random).case(),
    lambda random: Mixtures(random, is_horn=False).case(),
    lambda random: Gaps(random).case(),
    lambda random: Gaps(random, is_horn=False).case(),
)


class Guesses(Rdf):
    def __init__(self, guesses):
        self._guesses = guesses

    def reason(self, graph):
        return [*graph, *self._guesses], False


def draw(seed):
    """An ontology, pieces of data that share only its individuals, and some facts that may or may not follow."""
    random = Random(seed)
    case = SOURCES[seed % len(SOURCES)](random)
    own = {*(URIRef(n.BASE + name) for name in "xyz"), *map(BNode, "xy")}
    data = [
        tuple(type(node)(f"{node}{number}") if node in own else node for node in fact)
        for number, abox in enumerate(case.aboxes[:3])
        for fact in abox[: random.randint(1, 5)]
    ]
    subjects = [fact[0] for fact in data]
    if random.random() < 0.3:
        data.append((random.choice(subjects), random.choice([OWL.sameAs, OWL.differentFrom]), random.choice(subjects)))
    others = [fact for abox in case.aboxes for fact in abox if fact[1] == RDF.type]
    guesses = [(random.choice(subjects), *fact[1:]) for fact in (*others, *data) if fact[1] != OWL.differentFrom]
    return n.graph(*case.axioms, undeclared=getattr(case, "undeclared", ())), data, guesses


def as_facts(triples):
    return {
        (name_of(s), str(p), value(from_rdflib(o)) if isinstance(o, Literal) else name_of(o)) for s, p, o in triples
    }


def check(source, data, guesses):
    """Gives the result, or None if there was nothing to hold it against."""
    graph = Graph()
    graph += data
    ontology, claimed = read_ontology(source), as_facts([*source, *data, *guesses])
    scope = Scope(read_ontology([source, graph]), ontology)
    reference = consult(scope, claimed, Clock(10), Silent())
    try:
        result = repairkit.verify(source, graph, Guesses(guesses), oracle_timeout=20)
    except repairkit.InconsistentOntologyError:
        # HermiT may refuse the ontology, and is shown no rule.
        assert scope.unread or not ModelFinder(list(map(with_blanks_named, ontology.axioms)), (), Clock(10)).find()
        return None
    except repairkit.ReasonerError:
        assert not reference.is_whole
        return None
    except repairkit.InputError:
        assert set(data) <= set(source) or not any(map(scope.covers, as_facts(set(data) - set(source))))
        return None
    if reference.clash:
        assert (result.is_consistent, result.run.missed_clash) == (False, True)
        # A rule can clash on any name at all, with no assertion.
        assert result.clash or any(isinstance(each, DLSafeRule) for each in ontology.axioms)
        assert ModelFinder(ontology.axioms, (), Clock(10)).find() is not False
        return result
    # The engine also gives values that nobody has spelt, which HermiT does not look for.
    missed, invented = set(filter(scope.covers, as_facts(result.missed))), as_facts(result.invented)
    assert invented.isdisjoint(reference.entailed)
    if result.is_consistent and not result.coverage.is_sampled:
        assert missed >= reference.entailed - claimed
    if not (reference.is_whole and reference.is_consistent) or len(result.coverage.not_understood) < len(scope.unread):
        return None
    assert result.is_consistent
    assert missed == reference.entailed - claimed
    assert invented == set(filter(scope.covers, claimed)) - reference.entailed or scope.unread
    assert (result.coverage.checked, result.coverage.individuals) == (len(scope.individuals),) * 2
    return result


@pytest.mark.parametrize("seed", seeds(21))
def test_the_engine_and_its_alarms_give_what_hermit_gives_on_the_whole(seed):
    check(*draw(seed))


def check_rules(seed, spare):
    """Whether the result was conclusive, and so could be judged."""
    generator = Gaps(random := Random(seed), is_horn=seed % 3 > 0)
    axioms = [*(generator.axiom() for _ in range(random.randint(1, 4))), generator.witness_axiom()]
    axioms += [generator.rule() for _ in range(random.randint(1, 3))]
    used = sorted({each for axiom in axioms for each in axiom.signature if not each.is_reserved})
    source, graph = n.graph(*axioms), Graph()
    graph += (data := [*generator.abox(used), *generator.abox(used)])
    judge = SmallModels(source, spare)
    try:
        result = repairkit.verify(source, graph, Rdf(), oracle_timeout=20)
    except (repairkit.InputError, repairkit.ReasonerError):
        return False
    if result.coverage.unchecked or any(node.datatype == XSD.date for _, _, node in data if isinstance(node, Literal)):
        return False
    entailed = judge.entailed(data, questions := judge.questions(data))
    assert result.is_consistent == (entailed is not None)
    assert judge.usual(result.missed).intersection(questions) == (entailed or set()) - judge.usual([*source, *data])
    return True


@pytest.mark.parametrize("seed", seeds(10))
def test_a_conclusive_result_with_swrl_rules_agrees_with_all_small_models(seed):
    try:
        try:
            check_rules(seed, spare=4)
        except AssertionError:
            check_rules(seed, spare=9)
    except UndecidedError:
        pytest.skip("there are too many small models")
