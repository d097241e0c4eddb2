"""A judge for more and larger data than HermiT has time for, with loops and cycles, on the TBoxes of `with_messages`.

If each individual has its one `f`, no axiom needs a further individual. So entailment is propositional.
"""

from itertools import product

from pysat.formula import IDPool
from pysat.solvers import Glucose4

from repairkit.logic import axioms as ax
from repairkit.logic import expressions as ex
from repairkit.logic import terms
from repairkit.logic.nnf import inclusions, negate, nnf
from repairkit.logic.rules import Atom, Rule
from tests import notation as n

SIZE = 9


class Grounding:
    def __init__(self, axioms):
        self._terms = sorted(each for each in set().union(*(e.signature for e in axioms)) if not each.is_builtin)
        self._numbers, self._solver, self._done = IDPool(), Glucose4(), set()
        for axiom, node in product(axioms, range(SIZE)):
            for sub, sup in () if isinstance(axiom, ax.FunctionalObjectProperty) else inclusions(axiom):
                self._solver.add_clause([self._number(negate(nnf(sub)), node), self._number(nnf(sup), node)])

    def lost_fact(self, goal, gives, random):
        """One try at a rule for the goal that is entailed, and that `gives` does not accept."""
        nodes, share = range(random.randint(1, SIZE)), random.choice([0.2, 0.5, 1])
        offers = [Atom(each, (x,)) for each, x in product(self._terms, nodes) if isinstance(each, terms.Class)]
        offers = [each for each in offers if random.random() < share]
        for role, _ in product({n.r, n.s}.intersection(self._terms), nodes):
            offers.append(Atom(role, (random.choice(nodes), random.choice(nodes))))
        body = [Atom(n.THING, (0,)), *(Atom(n.f, (x, random.choice(nodes))) for x in nodes if n.f in self._terms)]
        head = Atom(goal, (0,))
        for atom in random.sample(sorted(offers), len(offers)):
            if self._allows([*body, atom], head):
                body.append(atom)
            elif self._allows([*body, atom]) and not gives(rule := Rule((*body, atom), head)):
                return rule
        return None

    def _allows(self, atoms, *denied):
        def number(atom):
            return self._numbers.id((atom.predicate, *atom.variables))

        return self._solver.solve([*map(number, atoms), *(-number(each) for each in denied)])

    def _number(self, expression, node):
        """A literal that implies the expression."""
        if isinstance(expression, ex.ObjectComplementOf):
            return -self._number(expression.operand, node)
        own = self._numbers.id((expression, node))
        if own not in self._done:
            self._done.add(own)
            self._solver.append_formula([[-own, *each] for each in self._clauses(expression, node)])
        return own

    def _clauses(self, expression, node):
        match expression:
            case ex.ObjectUnionOf(operands):
                return [[self._number(each, node) for each in operands]]
            case ex.ObjectIntersectionOf(operands):
                return [[self._number(each, node)] for each in operands]
            case ex.ObjectAllValuesFrom(role, filler) | ex.ObjectSomeValuesFrom(role, filler):
                name, step = terms.named(role), 1 if role == terms.named(role) else -1
                return [[-self._numbers.id((name, *(node, x)[::step])), self._number(filler, x)] for x in range(SIZE)]
        return [[]] if expression == n.NOTHING else []
