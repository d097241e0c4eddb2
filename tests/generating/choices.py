"""Random TBoxes in which cases exclude each other, so that no case can be taken without a look at the rest."""

from hypothesis import strategies as st

from tests import notation as n
from tests.generating.ontologies import Generator


def with_exclusions(random):
    generator = Generator(random, is_horn=False)
    generator.features |= {"unions", "clashes"}
    generator.classes = [n.A, n.B, n.C, n.D, n.E, n.F]
    case = generator.case()
    del case.axioms[: random.randint(0, 4)]
    case.axioms += [generator.case_axiom() for _ in range(random.randint(1, 2))]
    case.axioms += [n.disjoint(*random.sample(generator.classes, 2)) for _ in range(random.randint(1, 3))]
    case.axioms = list(dict.fromkeys(case.axioms))
    used = sorted({entity for axiom in case.axioms for entity in axiom.signature if not entity.is_builtin})
    case.aboxes = [generator.abox(used) for _ in case.aboxes]
    return case


def exclusive_cases():
    return st.randoms(use_true_random=True).map(with_exclusions)
