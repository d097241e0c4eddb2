"""Random TBoxes in which cases exclude each other, so that no case can be taken without a look at the rest."""

from hypothesis import strategies as st

from repairkit.logic import axioms as ax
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


def with_messages(random):
    """Each case asks something of a neighbour. Only `f` has witnesses, and it is functional."""
    classes, roles = [n.A, n.B, n.C, n.D, n.E, n.F], [n.r, n.s, n.f][random.randint(0, 1) : random.randint(2, 3)]

    def union():
        return n.either(*random.sample(classes, random.choice([2, 2, 3])))

    def role():
        return random.choice([lambda each: each, n.inv])(random.choice(roles))

    def message():
        one, other, third = random.sample(classes, 3)
        return random.choice(
            [
                n.sub(one, n.only(role(), random.choice([one, other, other, union()]))),
                n.sub(one, n.only(role(), other)),
                n.sub(n.both(one, n.some(role(), other)), random.choice([third, n.NOTHING])),
                n.sub(one, n.some(n.f, other) if n.f in roles else n.only(role(), one)),
            ]
        )

    covers = [n.sub(random.choice([*classes, n.some(role(), n.THING)]), union()) for _ in range(random.randint(1, 3))]
    apart = [n.disjoint(*random.sample(classes, 2)) for _ in range(random.randint(1, 3))]
    axioms = [*covers, *apart, *(message() for _ in range(random.randint(2, 5)))]
    return list(dict.fromkeys([*axioms, *[ax.FunctionalObjectProperty(n.f)] * (n.f in roles)]))
