from random import Random

import pytest

from repairkit.logic.locality import Modules
from repairkit.logic.terms import Term
from tests.generating.ontologies import Generator
from tests.generating.seeds import seeds


@pytest.mark.parametrize("seed", seeds(60))
def test_the_terms_that_set_an_axiom_off_keep_it_out_and_none_is_needless(seed):
    axioms = Generator(Random(seed), is_horn=False).case(0).axioms
    modules, signature = Modules(axioms), frozenset().union(*(each.signature for each in axioms))
    terms = sorted(each for each in signature if isinstance(each, Term))
    for axiom in axioms:
        barred = modules.setting_off({axiom}, terms, signature.difference(terms))
        assert (axiom in modules.module(signature.difference(terms if barred is None else barred))) == (barred is None)
        assert all(axiom in modules.module(signature.difference(barred) | {each}) for each in barred or ())
