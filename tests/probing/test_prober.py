import pytest
from hypothesis import given, reject
from rdflib import OWL, RDF, URIRef

from repairkit.errors import InconsistentOntologyError, ReasonerError
from repairkit.logic import axioms as ax
from repairkit.logic.rules import Atom, Rule
from repairkit.logic.terms import NOTHING, Class
from repairkit.probing.prober import ClashWithoutDataError, Prober
from repairkit.probing.probes import Probe
from repairkit.probing.setting import Setting
from repairkit.rewriting.result import Consequence
from repairkit.rewriting.rewriter import Rewriter
from repairkit_adapters.owlrl import OwlRl
from tests.generating.ontologies import cases
from tests.judging.claims import closure
from tests.notation import A, B, C, D, E, c, disjoint, names, only, ontology, r, some, sub, value
from tests.reasoners import runner_of


def rule(body, head):
    return Consequence(Rule(tuple(Atom(each, (0,)) for each in body), head and Atom(head, (0,))), ())


def failing(axioms, consequences, reasoner=None):
    return list(Prober(runner_of(reasoner or OwlRl()), Setting(ontology(*axioms))).failing(consequences))


def test_probes_that_share_a_constant_do_not_help_each_other():
    axioms = [sub(A, value(r, c)), sub(A, only(r, B)), sub(C, value(r, c)), sub(some(r, B), D)]
    true, false = rule([A], D), rule([C], D)
    assert failing(axioms, [true, false]) == [false]


def test_probes_that_the_reasoner_wrongly_merges_do_not_help_each_other():
    class Merger(OwlRl):
        def reason(self, graph):
            members = [each for kind in (A, C) for each in graph.subjects(RDF.type, URIRef(kind.iri))]
            graph += [(members[0], OWL.sameAs, other) for other in members]
            return super().reason(graph)

    true, false = rule([A], B), rule([C], B)
    assert failing([sub(A, B), sub(C, D)], [true, false], Merger()) == [false]


def test_one_clash_does_not_pass_the_other_probes_for_a_clash():
    real, unreal = rule([A, B], None), [rule([C, D], None), rule([A, E], None)]
    assert failing([disjoint(A, B), sub(C, E), sub(D, E)], [unreal[0], real, unreal[1]]) == unreal


def test_a_probe_that_the_reasoner_blames_for_a_clash_leaves_its_batch_at_once():
    others = [rule([each], D) for each in names(Class, " ".join(f"K{k}" for k in range(30)))]
    runner, axioms = runner_of(OwlRl()), [sub(A, NOTHING), sub(A, D)]
    assert list(Prober(runner, Setting(ontology(*axioms))).failing([rule([A], D), *others])) == others
    assert runner.runs <= 6


def test_a_reasoner_that_derives_everything_after_a_clash_passes_no_other_probe():
    class Explosive(OwlRl):
        def reason(self, graph):
            derived, clash = super().reason(graph)
            everything = [(each, RDF.type, URIRef(D.iri)) for each in set(derived.subjects())]
            return [*derived, *(everything if clash else ())], clash

    false = rule([C], D)
    assert failing([disjoint(A, B), sub(C, E), sub(D, E)], [rule([A, B], D), false], Explosive()) == [false]


def test_a_clash_without_data_passes_no_probe():
    with pytest.raises(ClashWithoutDataError):
        failing(
            [disjoint(A, B), sub(value(r, c), D), ax.ClassAssertion(A, c), ax.ClassAssertion(B, c)], [rule([D], None)]
        )


def test_axioms_of_one_shape_cost_one_run():
    source = ontology(*(disjoint(A, other) for other in names(Class, " ".join(f"K{n}" for n in range(30)))))
    runner = runner_of(OwlRl())
    assert not Prober(runner, Setting(source)).failing(Rewriter(source).rewrite().consequences)
    assert runner.runs <= 3


def test_the_reasoner_gets_the_users_own_triples():
    seen = []

    class Spy(OwlRl):
        def reason(self, graph):
            seen.append(set(graph))
            return super().reason(graph)

    source = ontology(sub(A, some(r, B)), sub(some(r, B), C))
    Prober(runner_of(Spy()), Setting(source)).failing([rule([A], C)])
    assert set(source.triples) < seen[0] and len(seen[0]) == len(source.triples) + 1


@given(cases())
def test_batches_give_the_same_answers_as_one_probe_per_run(case):
    source = ontology(*case.axioms)
    try:
        consequences = [each for each in Rewriter(source).rewrite().consequences if len(each.samples) == 1][:12]
        batched = Prober(runner_of(OwlRl()), Setting(source)).failing(consequences)
    except (InconsistentOntologyError, ClashWithoutDataError):
        reject()
    for each in consequences:
        data, question = Probe(each).data()
        derived = closure([*source.triples, *data])
        assert (each not in batched) == (derived is None or question in derived)


def test_a_reasoner_that_raises_is_an_error_and_not_a_failed_probe():
    class Broken(OwlRl):
        def reason(self, graph):
            raise OSError("disk on fire")

    with pytest.raises(ReasonerError, match="owlrl failed: OSError: disk on fire"):
        failing([sub(A, B)], [rule([A], B)], Broken())
