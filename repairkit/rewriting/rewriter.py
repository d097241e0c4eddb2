"""The rewriting of Definition 4: normalise, saturate, unfold, and drop what follows."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from functools import cached_property, partial
from itertools import product

from repairkit.defaults import REWRITE_TIMEOUT
from repairkit.errors import InconsistentOntologyError
from repairkit.formats.ontology import Ontology
from repairkit.logic import axioms as ax
from repairkit.logic import terms
from repairkit.logic.individuals import is_fact
from repairkit.logic.rules import Atom, Rule
from repairkit.rewriting.bounds.losses import Bound, Loss
from repairkit.rewriting.bounds.proving import Prover
from repairkit.rewriting.bounds.refine import NoModelError, refine
from repairkit.rewriting.bounds.trimming import trimmed
from repairkit.rewriting.clauses import Clause, Lit, Use, tidy, variables
from repairkit.rewriting.counting import counting_rules
from repairkit.rewriting.datalog import Program
from repairkit.rewriting.deadline import Deadline
from repairkit.rewriting.guesses import counting_gaps, guess_conditions, literal_samples
from repairkit.rewriting.helper_terms import used_helpers
from repairkit.rewriting.invariants import Invariants
from repairkit.rewriting.naming import Naming
from repairkit.rewriting.narrowing import losable
from repairkit.rewriting.normal_form import Doubt, sources
from repairkit.rewriting.program import HornProgram, Normalised, fewest_clashing, with_splits
from repairkit.rewriting.result import Consequence, Gap, Rewriting
from repairkit.rewriting.risk import Risk
from repairkit.rewriting.samples import Sampler, compares_values
from repairkit.rewriting.simplify import Simplifier, entails, without_redundant, without_void
from repairkit.rewriting.subranges import Subranges
from repairkit.rewriting.symbols import BOTTOM, SAME, TOP, Kind
from repairkit.rewriting.unfold import unfold
from repairkit.rewriting.values import NO_SAME_AS

GENEROUS, TIGHT = 256, 4
"""How many more rules an unfolding may cost than a helper class would."""

MENTIONED = "each individual in the data has a class or a property of the ontology"
NO_FORCED_EQUALITY = (
    "no equality between individuals of the data or the ontology, not even one of several, follows by cases from: "
)
SPELT = (
    "the data spells each value as the axioms do, or in its shortest form: as plain text or xsd:string, "
    "in its usual datatype, or in one that a range or a facet of its property names"
)
SPELT_ALIKE = (
    "a value that a key or disjoint properties compare is spelt in one way throughout the data and the axioms, "
    'so not both as "a" and as "a"^^xsd:string'
)


def inconsistency(
    ontology: Ontology, axioms: Iterable[ax.Axiom], facts: Iterable[str] = ()
) -> InconsistentOntologyError:
    return InconsistentOntologyError(
        f"{ontology.name} is inconsistent, so every fact follows from it. These axioms clash:",
        "Remove or weaken one of them, then try again.",
        (*facts, *map(ontology.show, axioms)),
    )


def _shares_a_value(consequence: Consequence) -> bool:
    ends = [atom.variables[1] for atom in consequence.rule.body if atom.variables[1:]]
    return any(ends.count(variable) > 1 for sample in consequence.samples for variable in sample)


class Rewriter:
    """Saturates an ontology once, and unfolds it on request. An inconsistent ontology is refused."""

    def __init__(self, ontology: Ontology, prover: Prover | None = None, seconds: float = REWRITE_TIMEOUT) -> None:
        """The prover is asked only about axioms that are not Horn. `seconds` is for all rewritings together."""
        self.ontology, self._deadline = ontology, Deadline(seconds)
        self.terms = frozenset(
            each for each in ontology.signature if isinstance(each, terms.Term) and not each.is_builtin
        )
        with self._deadline.counting("finding what the existential and non-Horn axioms imply"):
            self._saturate(ontology, prover)

    def _saturate(self, ontology: Ontology, prover: Prover | None) -> None:
        source = Normalised(ontology.axioms)
        self._symbols, program = source.symbols, HornProgram(source)
        if clashing := program.clashing():
            raise inconsistency(ontology, fewest_clashing(clashing))
        program = with_splits(source, program)
        self._clauses = program.clauses
        self._bound: Bound | None = None
        if not source.is_horn:
            try:
                refined = refine(source, program, set(map(source.symbols.of, sorted(self.terms))), prover)
            except NoModelError as error:
                raise inconsistency(ontology, error.axioms) from None
            program, self._clauses, self._bound = refined.program, refined.clauses, refined.bound
        self._program = program
        self._sampler = Sampler(program.symbols, program.ranges, program.facts, self._plain)
        self._naming = Naming(ontology, program.symbols)
        self._rewritings: dict[tuple[bool, int], Rewriting] = {}

    @property
    def equating(self) -> tuple[ax.Axiom, ...]:
        """The axioms that can make two individuals equal."""
        return self._program.equating

    def rewrite(self, helpers: bool = True, budget: int = GENEROUS) -> Rewriting:
        if (helpers, budget) not in self._rewritings:
            with self._deadline.counting("unfolding the rules into the ontology's own terms"):
                self._rewritings[helpers, budget] = self._rewrite(helpers, budget)
        return self._rewritings[helpers, budget]

    def _rewrite(self, helpers: bool, budget: int) -> Rewriting:
        program = self._program
        unfolded = unfold(
            self._clauses, self._symbols, Simplifier(self._clauses, program.facts.theory), budget, helpers
        )
        grounded = [each for clause in unfolded.clauses for each in self._grounded(clause)]
        stated = set(filter(self._restates_an_axiom, unfolded.clauses))
        given = [clause for clause in self._clauses if clause.use is Use.GIVEN and not self._has_fresh(clause)]
        clauses = self._feeding(Subranges(program.ranges, self._plain).essential(grounded, stated, given))
        extras: list[Consequence] = []
        if self._bound:
            long, clauses = clauses, self._feeding(trimmed(clauses, given, program.facts.theory, self._bound))
            extras += counting_rules(self.ontology.axioms)
            extras += self._consequences(each for each in set(long).difference(clauses) if not self._has_fresh(each))
        clauses = self._feeding(without_void(clauses, given, program.facts.theory))
        inequalities, unprobed = program.facts.inequalities() if self.equating else ([], [])
        consequences = self._consequences([*clauses, *inequalities])
        conditions = [
            f"the import <{iri}>, which was not read, changes no answer" for iri in self.ontology.ignored_imports
        ]
        conditions += [*program.form.conditions, *guess_conditions(self.ontology)]
        if any(lit[0] == TOP for clause in unfolded.clauses for lit in clause.body):
            conditions.append(MENTIONED)
        comparing = [clause for clause in clauses if compares_values(clause, self._symbols)]
        if any(lit[0] in program.ranges.masks for clause in clauses for lit in clause.body):
            conditions.append(SPELT)
        if any(map(_shares_a_value, consequences)):
            conditions.append(SPELT_ALIKE)
        if program.facts.theory.apart and not self.equating:
            conditions.append(NO_SAME_AS)
        doubts = [*unfolded.doubts, *unprobed, *self._spelling_doubts(comparing)]
        if self._bound is None:
            gaps = self._gaps([*program.form.doubts, *doubts])
        else:
            gaps = (*map(self._gap, self._bound.losses), *self._gaps(doubts))
            conditions += [*self._bound.conditions, *self._without_equality(self._bound)]
        gaps += tuple(counting_gaps(self.ontology))
        labels = used_helpers((each.rule for each in consequences), self._naming.labels)
        return Rewriting(consequences, gaps, tuple(dict.fromkeys(conditions)), labels, tuple(extras))

    def entails(self, rule: Rule) -> bool:
        """Whether the Horn part of the ontology entails a rule, for anonymous individuals too."""
        body, head = self._naming.clause(rule)
        return entails(self._program.whole.closure(body), head)

    def entails_of_named(self, rule: Rule) -> bool:
        """As `entails`, but with keys, which hold of named individuals only."""
        body, head = self._naming.clause(rule)
        return entails(self._named.closure(body), head)

    def settles(self, rule: Rule) -> bool:
        """Whether the rule is entailed as in `entails`, or its body makes two of its individuals equal."""
        body, head = self._naming.clause(rule)
        closure = self._program.whole.closure(body)
        return entails(closure, head) or closure.merges > 0

    def with_helpers(self, giving: Sequence[Rule]) -> Callable[[Rule, bool], bool]:
        """As `entails` or, given True, `entails_of_named`, for any rule, with helper classes that these rules give."""
        invariants = Invariants(giving, self._program.whole, self._lits)
        return lambda rule, is_key: invariants.prove(rule, self._named if is_key else self._program.whole)

    def _lits(self, atom: Atom) -> list[Lit] | None:
        predicate, ranges = atom.predicate, self._program.ranges
        if isinstance(predicate, terms.Literal):
            return [(constant, *atom.variables)] if (constant := ranges.constant(predicate)) else None
        if isinstance(predicate, terms.DataRange):
            # The regions need not fit a range that has bounds or values of its own.
            is_plain = not any(isinstance(part, terms.Literal) for part in predicate.walk())
            return [(each, *atom.variables) for each in ranges.atoms(predicate)] if is_plain else None
        return [(self._symbols.of(predicate), *atom.variables)]

    def composed(self, rule: Rule, because: tuple[ax.Axiom, ...]) -> tuple[Consequence, ...]:
        """A rule that composes those of a rewriting, in each spelling and with samples. None if no values fit it."""
        return self._consequences([Clause(*tidy(*self._naming.clause(rule)), because)])

    def risk(self, rewriting: Rewriting, lost: Container[Consequence]) -> Risk:
        """What a rewriting of this ontology puts at risk when some of its rules are not applied."""
        narrowed = partial(losable, rewriting.consequences, lost, self._naming.clause, self._program.facts.theory)
        return Risk(rewriting.consequences, self.terms, narrowed)

    def shortcuts(self, applied: Iterable[Consequence] = ()) -> list[Consequence]:
        """The entailed rules from one class or property fact to a class, but for those that the `applied` rules give.

        The weakest reasoners can use no others.
        """
        with self._deadline.counting("classifying"):
            program = Program((Clause(*self._naming.clause(each.rule)) for each in applied), self._program.facts.theory)
            clauses = ((each, *self._naming.clause(each.rule)) for each in self._shortcuts)
            return [each for each, body, head in clauses if not entails(program.closure(body), head)]

    @cached_property
    def _shortcuts(self) -> tuple[Consequence, ...]:
        clauses = []
        for body in dict.fromkeys(tidy([lit], (BOTTOM,))[0] for lit in self._mentions(0, 1)):
            closure = self._program.whole.closure(body)
            for fact, why in closure.facts.items() if closure.clash is None else ():
                if self._symbols.kind(fact[0]) is Kind.CLASS and fact[1] in variables(body) and fact not in body:
                    clauses.append(Clause(*tidy(body, fact), why))
        return self._consequences(without_redundant(clauses, (), (), self._program.facts.theory))

    @cached_property
    def _plain(self) -> Program:
        return Program(
            [each for each in self._clauses if each.use in (Use.PLAIN, Use.GIVEN)], self._program.facts.theory
        )

    @cached_property
    def _named(self) -> Program:
        return Program(self._program.clauses, self._program.facts.theory)

    def _has_fresh(self, clause: Clause) -> bool:
        return any(self._symbols.is_fresh(lit[0]) for lit in (clause.head, *clause.body))

    def _restates_an_axiom(self, clause: Clause) -> bool:
        return clause.use is not Use.RESIDUAL and len(sources(clause.why)) == 1 and not self._has_fresh(clause)

    def _grounded(self, clause: Clause) -> Iterator[Clause]:
        """OWL 2 RL cannot speak of all individuals, so a rule that does is repeated for each way to mention one."""
        bare = next((lit for lit in clause.body if lit[0] == TOP), None)
        if bare is None:
            yield clause
            return
        rest = [lit for lit in clause.body if lit != bare]
        for lit in [
            *self._mentions(bare[1], len(variables(clause.body))),
            *((one, bare[1]) for one in self._unmentioned),
        ]:
            body, head = tidy([*rest, lit], clause.head)
            if head not in body:
                yield from self._grounded(Clause(body, head, clause.why, clause.use))

    def _mentions(self, variable: int, other: int) -> Iterator[Lit]:
        for term in sorted(self.terms):
            number = self._symbols.of(term)
            yield (number, variable) if isinstance(term, terms.Class) else (number, variable, other)
            if isinstance(term, terms.ObjectProperty):
                yield number, other, variable

    @cached_property
    def _unmentioned(self) -> list[int]:
        """The ontology's individuals that have no class or property in it."""
        facts = [
            axiom for axiom in self.ontology.axioms if is_fact(axiom) and not self.terms.isdisjoint(axiom.signature)
        ]
        rest = self.ontology.signature.difference(*(axiom.signature for axiom in facts))
        return [self._symbols.of(one) for one in sorted(rest) if isinstance(one, terms.NamedIndividual)]

    def _feeding(self, clauses: list[Clause]) -> list[Clause]:
        """Drops the clauses of helpers that no other clause needs any more."""
        needed = {clause.head[0] for clause in clauses if not self._symbols.is_fresh(clause.head[0])}
        while more := {lit[0] for clause in clauses if clause.head[0] in needed for lit in clause.body} - needed:
            needed |= more
        return [clause for clause in clauses if clause.head[0] in needed]

    def _consequences(self, clauses: Iterable[Clause]) -> tuple[Consequence, ...]:
        found = []
        for clause in clauses:
            because = self._program.ranges.definitions.added_to(sources(clause.why))
            for spelt in self._spellings(clause, because):
                if samples := self._sampler.samples(clause, {lit[1]: literal for lit, literal in spelt.items()}):
                    rule = self._naming.rule(clause, spelt)
                    more = literal_samples(rule, samples[0], self.ontology.guessed)
                    found.append(Consequence(rule, because, clause.use is Use.RESIDUAL, (*samples, *more)))
        return tuple(sorted(found, key=lambda consequence: consequence.rule))

    def _spellings(self, clause: Clause, because: tuple[ax.Axiom, ...]) -> Iterator[dict[Lit, terms.Literal]]:
        """Reasoners match literals as they are spelt, so a rule is repeated for each spelling that it may meet."""
        options: dict[Lit, list[terms.Literal]] = {}
        for lit in clause.body:
            if isinstance(literal := self._symbols.meaning(lit[0]), terms.Literal):
                options[lit] = self._program.ranges.expected(literal, clause.body, lit[1])
                if lit[1] in clause.head[1:] and sum(lit[1] in other[1:] for other in clause.body) == 1:
                    cited = {part for axiom in because for part in axiom.walk()}
                    options[lit] = sorted(options[lit], key=lambda each: each not in cited)[:1]
        return (dict(zip(options, choice, strict=True)) for choice in product(*options.values()))

    def _spelling_doubts(self, comparing: list[Clause]) -> list[Doubt]:
        if all(len(spellings) == 1 for spellings in self._program.ranges.spellings.values()):
            return []
        reason = "it compares data values, and the ontology spells one value in several ways"
        return [Doubt(frozenset(clause.head[:1]), reason, clause.why) for clause in comparing]

    def _without_equality(self, bound: Bound) -> list[str]:
        """A missed equality could carry any fact along, so the terms that are not at risk rest on there being none."""
        if SAME not in bound.symbols or all(self._symbols.of(term) in bound.symbols for term in self.terms):
            return []
        blamed = sorted({axiom for loss in bound.losses if SAME in loss.symbols for axiom in loss.axioms})
        return [NO_FORCED_EQUALITY + "; ".join(map(self.ontology.show, blamed))]

    def _gap(self, loss: Loss) -> Gap:
        lost = (self._symbols.meaning(number) for number in loss.symbols - {BOTTOM})
        at_risk = frozenset(term for term in lost if isinstance(term, terms.Term))
        return Gap(loss.axioms, loss.reason, at_risk, BOTTOM in loss.symbols)

    def _gaps(self, doubts: list[Doubt]) -> tuple[Gap, ...]:
        gaps = []
        for doubt in doubts:
            reached = self._program.reach.of(doubt)
            blamed = sources(doubt.why) or sources(self._program.form.blame(*doubt.heads))
            at_risk = self.terms & {
                self._symbols.meaning(number) for number in reached if not self._symbols.is_fresh(number)
            }
            if SAME in reached:
                at_risk = self.terms | {terms.SAME_AS}
            if at_risk or BOTTOM in reached:
                gaps.append(Gap(blamed, doubt.reason, frozenset(at_risk), bool(reached & {SAME, BOTTOM})))
        return tuple(dict.fromkeys(gaps))
