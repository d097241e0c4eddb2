from hypothesis import given
from owlrl import OWLRL_Semantics
from rdflib import BNode, Graph

from repairkit_adapters.owlrl import OwlRl
from tests.generating.ontologies import cases
from tests.notation import graph


@given(cases(is_horn=False))
def test_the_adapter_derives_what_owlrl_does_on_an_ordinary_graph(case):
    plain = graph(*case.axioms)
    plain += case.aboxes[0]
    derived, clash = OwlRl().reason(plain + Graph())
    engine = OWLRL_Semantics(plain, False, False)
    engine.closure()
    assert clash == bool(engine.error_messages)
    # Each clash is recorded on a new blank node.
    assert {each for each in set(derived) ^ set(plain) if not (clash and isinstance(each[0], BNode))} == set()
