"""The table of budgets: every number that limits a search between the ontology and the verdict.

Apart from those on HermiT's time, a budget counts work and not seconds, so it runs out at the same point on every
machine. Running out may cost a guarantee, but never makes an axiom false, nor a guarantee for a reasoner that meets its
assumptions. tests/repairing/test_tiny_budgets.py holds them to that. The probes of those assumptions (chains of rules,
the run on the whole) are samples: a smaller one can overlook a reasoner that breaks them.

The options that users set are in `defaults`, the limits on input in `formats.limits`, and those on the data ranges
that are understood in `logic.datatypes`.

>>> Rewriter(ontology, budgets=replace(BUDGETS, lemmas=0))
"""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum
from typing import TypeVar

_Number = TypeVar("_Number", int, float)


class Effect(Enum):
    """The most that another value of a budget can change."""

    VERDICT = "which terms are guaranteed"
    SIZE = "which axioms the repair has, or how much the report shows"
    TIME = "only the time"


def _budget(value: _Number, effect: Effect, reason: str) -> _Number:
    return field(default=value, metadata={"effect": effect, "reason": reason})


VERDICT, SIZE, TIME = Effect


@dataclass(frozen=True)
class Budgets:
    # rewriting/saturation
    conclusions: int = _budget(
        2_500_000, VERDICT, "Labelled facts about all witnesses. Labels are exponential at worst."
    )
    conclusions_per_witness: int = _budget(60_000, VERDICT, "One witness must not use up the share of the others.")
    chain_states: int = _budget(
        2000, VERDICT, "States of all automata. Chains that are built from chains multiply them."
    )
    data_cases: int = _budget(12, VERDICT, "Cases into which a data existential is split. The bounds try each.")
    own_facts_work: int = _budget(
        1_000_000, VERDICT, "Inferences to see if the ontology's own facts clash. A family tree gives many millions."
    )
    # rewriting/bounds: the lower bound
    lemma_rounds: int = _budget(4, VERDICT, "A lemma can lead to more, and each round saturates again.")
    lemma_work: int = _budget(1_500_000, VERDICT, "Inferences in all rounds, so that a large ontology gets fewer.")
    lemmas: int = _budget(400, VERDICT, "Lemmas that give a fact. Each slows the saturation and the reasoner.")
    case_work: int = _budget(1_000_000, VERDICT, "Inferences for one case analysis. Unions share them equally.")
    case_work_per_clause: int = _budget(1000, VERDICT, "The same for each clause, so that a small ontology is quick.")
    case_work_before_solver: int = _budget(60_000, VERDICT, "Or a fifth, where the solver finds the rest sooner.")
    solver_clauses: int = _budget(2500, VERDICT, "In a program for which it can be relied on to do so.")
    side_conditions: int = _budget(300, VERDICT, "Tried for one union. There can be endlessly many.")
    side_condition_size: int = _budget(4, VERDICT, "Atoms in one. Data seldom matches more.")
    few_clashes: int = _budget(24, SIZE, "Rules for clashes that are worth their cost once some are missed anyway.")

    # rewriting/deciding. Its work is the variables of each question to the solver.
    deciding_work: int = _budget(500_000_000, VERDICT, "For all classes, so that a large ontology gets less for each.")
    most_solver_clauses: int = _budget(50_000, VERDICT, "In the program. With more, loading the solver uses that up.")
    fruitless_work: int = _budget(200_000_000, VERDICT, "The part of it to start with. Each proof earns more.")
    short_proof: int = _budget(2_000_000, VERDICT, "Tried for each class, before the long ones and the searches.")
    search_work: int = _budget(10_000_000, VERDICT, "For each way to seek data on which one class loses a fact.")
    unfinished_goals: int = _budget(60, VERDICT, "Whose solvers stay in memory between rounds. The others start again.")
    work_per_class: int = _budget(50_000_000, VERDICT, "One class must not use up the share of the others.")
    work_per_witness: int = _budget(3_000_000, VERDICT, "The same for one existential, or those under one count.")
    work_per_inference: int = _budget(100, VERDICT, "What a step of the rules counts for in that, by its time.")
    unfoldings: int = _budget(60, VERDICT, "Ways to give a rule its fresh names from data. They multiply.")
    conflicts: int = _budget(20_000, VERDICT, "For one question. Nearly all need a handful.")
    counted_witnesses: int = _budget(4, VERDICT, "Of one `min`. The ways to share them out multiply.")
    fewest_decided_lemmas: int = _budget(100, VERDICT, "It may add so many, though case analysis has used up `lemmas`.")
    lemmas_per_class: int = _budget(24, VERDICT, "A class that needs more is shown to lose a fact instead.")
    wave_tries: int = _budget(4, VERDICT, "Proofs for one goal, each with another request to prevail in conflicts.")
    flag_steps: int = _budget(4, VERDICT, "Edges over which a request or a refusal is followed back to its cause.")
    traced_individuals: int = _budget(16, VERDICT, "In an example that is read off a chain of refusals.")
    lemma_edges: int = _budget(3, VERDICT, "In a lemma's body. Longer ones tend to come in endless families.")

    # rewriting/bounds and rewriting/completeness: the upper bounds
    upper_bounds: int = _budget(16, VERDICT, "Choices of cases that are tried. Each costs a saturation.")
    upper_bound_work: int = _budget(500_000, VERDICT, "Inferences for them all, so that a large ontology gets fewer.")
    failed_upper_bounds: int = _budget(4, VERDICT, "Choices that clash, after which only safe ones are tried.")
    upper_bound_targets: int = _budget(60, VERDICT, "Terms at risk for which a choice of cases is sought.")
    comparison_work: int = _budget(2_000_000, VERDICT, "Inferences to show that two programs give the same facts.")
    contexts: int = _budget(6, VERDICT, "Kept apart for one predicate in that proof. Further ones are merged.")
    context_combinations: int = _budget(12, VERDICT, "Tried for one clause. They multiply with its premises.")

    # rewriting/unfolding
    extra_rules: int = _budget(256, SIZE, "How many more rules it may cost to do without a helper class.")
    extra_rules_if_many: int = _budget(4, SIZE, "The same in a second rewriting, tried if the reasoner misses many.")
    few_missed_rules: int = _budget(8, SIZE, "So few are not worth that second rewriting.")
    nesting: int = _budget(3, VERDICT, "How often a name may hold itself before it is taken to be endless.")
    recursive_definitions: int = _budget(24, VERDICT, "Of one name. Recursion that branches outgrows the nesting.")
    definitions: int = _budget(1000, VERDICT, "Bodies for one name. Each new one is compared with all the others.")
    body_size: int = _budget(400, VERDICT, "Atoms in one body. A name that is used twice at each level doubles them.")
    simplifying_work: int = _budget(
        3_000_000, VERDICT, "Inferences to shrink and drop rules. Past it, helper classes stand in where they can."
    )
    body_size_to_shrink: int = _budget(30, SIZE, "Each atom of a body costs a closure to leave out.")
    subrange_cases: int = _budget(256, VERDICT, "Values and datatypes that stand in for the facets of one rule.")
    short_rule: int = _budget(3, SIZE, "Atoms in a rule that is kept even if it helps only terms at risk.")
    few_long_rules: int = _budget(12, SIZE, "So few longer ones do not slow a reasoner.")
    many_rules: int = _budget(500, SIZE, "More derived rules that add to no guarantee, as for clashes, are left out.")
    idle_rules_per_axiom: int = _budget(10, SIZE, "Those for facts stay, unless they also dwarf the ontology.")
    premise_rules: int = _budget(12, SIZE, "That give a class which the data lacks. Each is tried in its place.")
    counted_neighbours: int = _budget(5, SIZE, "The largest `min` with a rule for --rules. Each pair is an atom.")
    counting_bodies: int = _budget(32, SIZE, "Such rules for one expression. Unions multiply them.")

    # rewriting/checking. Smaller ones give more false alarms.
    counted_names: int = _budget(4, SIZE, "Neighbours that a test counts. It compares each pair.")
    settling_bodies: int = _budget(8, SIZE, "Ways to see that a case holds. Unions multiply them.")
    alarm_bodies: int = _budget(24, SIZE, "Patterns that stand for one fresh name. Past it, a wider one does.")
    alarm_patterns: int = _budget(12, SIZE, "Triples in one of them.")
    advised_alarms: int = _budget(10_000, SIZE, "Past it, checks are no next step: a store takes too long to plan.")
    cited_axioms: int = _budget(3, SIZE, "In the row of an alarm.")

    # oracle
    oracle_states: int = _budget(20_000, VERDICT, "States of the automata that replace chains for HermiT.")
    single_values: int = _budget(300, VERDICT, "Of a range that could be exhausted. Each is a case for HermiT to try.")
    share_for_one_question: float = _budget(0.1, VERDICT, "Of HermiT's time, so that one question cannot take it all.")
    little_data: int = _budget(200, VERDICT, "So many of an ontology's facts go to rules, HermiT and the reasoner.")

    # probing
    small_ontology: int = _budget(400, SIZE, "In triples. A module of one saves too little to be worth finding.")
    small_repair: int = _budget(50, SIZE, "In axioms. With a larger one loaded, no ontology counts as small.")
    large_ontology: int = _budget(4000, SIZE, "In triples. Beyond it, a probe that fails on its module gets an axiom.")
    small_module: int = _budget(600, SIZE, "In axioms. Probes with larger ones are better off together on the whole.")
    batch: int = _budget(2000, TIME, "Probes in one run. A clash makes all of them run again.")
    linked_probes: int = _budget(8, TIME, "In one run, of those that a constant can merge. That costs their cube.")
    triples_per_linked_probe: int = _budget(8, TIME, "A run on a larger ontology is dearer, and so takes more of them.")
    shared_axioms: int = _budget(300, TIME, "In the modules of probes that share a run.")
    shared_probes: int = _budget(100, TIME, "In such a run.")
    open_groups: int = _budget(40, TIME, "Such runs that a probe is compared with, which keeps grouping linear.")

    # repairing: choosing by cost
    overlooked_members: int = _budget(
        2, SIZE, "Of a long list, mended pair by pair. Helpers take three rules a member."
    )
    factoring_saving: int = _budget(3, SIZE, "Rules that one more helper class must save.")
    factoring_percent: int = _budget(4, SIZE, "Of the axioms. To save no more is not worth any helper.")
    few_axioms: int = _budget(24, SIZE, "So small a repair costs little, and is written in the way that reads best.")
    timed_closure: int = _budget(2000, SIZE, "In triples. The time for a smaller closure is mostly noise.")

    # repairing: minimising
    minimising_runs: int = _budget(12, SIZE, "Runs on the whole that trying axioms singly, on modules, may amount to.")
    minimising_groups: int = _budget(6, SIZE, "The others are taken away in groups, a run each. So many may always be.")
    grouping_work: int = _budget(60_000, SIZE, "Axioms in those runs, if more groups keep related axioms apart.")
    grouping_predicates: int = _budget(300, SIZE, "Followed from a rule to find the axioms that it is related to.")
    probes_at_once: int = _budget(4, TIME, "To see if an axiom is needed. The first failure makes the rest needless.")

    # repairing/behaviour: samples that test the assumptions. Smaller ones may overlook a reasoner that breaks them.
    whole_run_rules: int = _budget(20, VERDICT, "Probes in the run on the whole, which is the dearest.")
    whole_run_linked_rules: int = _budget(3, VERDICT, "The same, if a constant can merge each with others.")
    whole_run_terms: int = _budget(40, VERDICT, "Single facts in that run, which show false facts.")
    checked_rules: int = _budget(300, VERDICT, "Of a repair, probed on the whole. The others run on their own axioms.")
    edits: int = _budget(20, VERDICT, "Axioms that may change before that run is repeated on a large ontology.")
    chain_pairs: int = _budget(120, VERDICT, "Pairs of kinds of rule that are probed one after the other.")
    chain_pair_tries: int = _budget(4, VERDICT, "Instances of such a pair that are tried, since some are trivial.")
    chain_length: int = _budget(10, VERDICT, "Rules in the longest chain that is probed.")
    near_miss_shapes: int = _budget(60, SIZE, "Shapes of axiom that are tried for false facts.")
    traced_inventions: int = _budget(3, SIZE, "False facts that are traced to axioms. Each takes runs on the whole.")

    # logic/derivations: for a reasoner that does not chain rules, and for another release's helper classes
    derivations: int = _budget(400, VERDICT, "Of one term or rule, with several premises. Each is a probe or a proof.")
    derivation_work: int = _budget(500_000, VERDICT, "Comparisons between derivations in all.")
    derivation_premises: int = _budget(24, VERDICT, "In one derivation. Comparing two is exponential in them at worst.")

    # rewriting/examples, and the axioms that a gate's failure shows
    example_work: int = _budget(3_000_000, SIZE, "Inferences to find data on which the terms at risk lose a fact.")
    examples_per_term: int = _budget(4, SIZE, "That are kept, since HermiT or the reasoner may not bear one out.")
    examples_at_once: int = _budget(8, TIME, "That HermiT is shown together. One clash makes it look at each again.")
    explained_axioms: int = _budget(40, SIZE, "A longer list is shown whole. Each axiom costs a saturation to drop.")


BUDGETS = Budgets()
