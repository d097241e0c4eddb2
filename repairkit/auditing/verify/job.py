"""`repairkit verify`: run a reasoner on the user's data, and hold what it gives against what is entailed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from repairkit.auditing.verify.claims import Claimant, Claims
from repairkit.auditing.verify.compared import Compared, compared_terms, minus, size
from repairkit.auditing.verify.coverage import coverage, troubles
from repairkit.auditing.verify.excerpts import excerpt
from repairkit.auditing.verify.inconsistency import explained_clash
from repairkit.auditing.verify.reading import Inputs, read_inputs
from repairkit.auditing.verify.result import ReasonerFindings, Verification
from repairkit.auditing.verify.scope import is_unread
from repairkit.auditing.verify.screening import Screening
from repairkit.auditing.verify.truth import Truth, find_truth
from repairkit.caching.cache import open_cache
from repairkit.defaults import REASONER, TIMEOUT, VERIFY_TIMEOUT
from repairkit.errors import InputError, ReasonerError, check_seconds
from repairkit.formats.loading.ontology import Ontology
from repairkit.formats.loading.sources import Source
from repairkit.formats.mapping.vocabulary import Triple
from repairkit.formats.mapping.write_axioms import to_node
from repairkit.logic import axioms as ax
from repairkit.logic import terms
from repairkit.logic.individuals import individuals_of
from repairkit.oracle.hermit import Clock
from repairkit.probing.runner import AnyReasoner, Runner, running
from repairkit.repairing.progress import Progress, Silent

SECONDS_TO_EXPLAIN = 30.0
MOST_SHOWN = 3


def verify(
    ontology: Source | Iterable[Source],
    data: Source | Iterable[Source],
    reasoner: AnyReasoner = REASONER,
    *,
    repair: Source | None = None,
    timeout: float = TIMEOUT,
    oracle_timeout: float = VERIFY_TIMEOUT,
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: bool = True,
    fetch_imports: bool = False,
    ignore_imports: bool = False,
    progress: Progress | None = None,
) -> Verification:
    """Lists what a reasoner misses and invents on some data. HermiT has `oracle_timeout` seconds in all."""
    check_seconds(oracle_timeout)
    progress = progress or Silent()
    with running(reasoner, timeout, jobs, scheduler) as runner:
        progress.stage("reading")
        inputs = read_inputs(ontology, data, repair, fetch_imports, ignore_imports, open_cache(cache))
        return _verify(inputs, runner, oracle_timeout, progress)


def _verify(inputs: Inputs, runner: Runner, oracle_timeout: float, progress: Progress) -> Verification:
    unknown_terms = _unknown_terms(inputs)
    if not _has_facts(inputs, unknown_terms):
        raise _nothing_to_check(inputs)

    progress.stage(f"running {runner.reasoner.name}")
    claimant, repairs = Claimant(runner, inputs), [()] if inputs.repair is None else [(), inputs.repair]
    under_way = [claimant.start(each) for each in repairs]
    screening = Screening(inputs)
    compared, exact = screening.compared, screening.entailed()
    claims = [wait(compared) for wait in under_way]

    clock = Clock(oracle_timeout)
    truth = find_truth(inputs, screening, exact, claims, clock, progress)
    clash = explained_clash(inputs, screening, truth.reference, Clock(min(clock.left, SECONDS_TO_EXPLAIN)))
    checked = coverage(inputs, screening, truth, oracle_timeout)
    if clash is None and not (checked.consistent_parts or truth.reference.sampled):
        raise ReasonerError(
            " ".join(["Nothing could be checked.", *troubles(truth.reference, oracle_timeout)]),
            "Allow more time with --oracle-timeout, give less data, or mend what HermiT refuses: it needs OWL 2 DL.",
        )
    if clash is None and not (checked.entailed or any(size(each.facts) for each in claims)):
        raise _nothing_to_check(inputs)

    def judged(its: Claims, repair: Sequence[Triple]) -> ReasonerFindings:
        if clash is not None:
            return ReasonerFindings((), (), (), its.clash, missed_clash=not its.clash, false_clash=False)
        hidden = _stating(screening.unread, inputs.outline)
        return _judged(its, truth, compared, lambda: claimant.start(repair, hidden)(compared) if hidden else its)

    without, *repaired = findings = list(map(judged, claims, repairs))
    mentioned = [node for each in findings for fact in (*each.missed, *each.invented) for node in fact]
    mentioned += [to_node(each) for axiom in clash or () for each in individuals_of(axiom)]
    shown = excerpt(inputs, compared, mentioned)
    return Verification(
        excerpt=shown,
        read_source=inputs.documents.read,
        files=inputs.files,
        reasoner=runner.reasoner.name,
        reasoner_version=runner.reasoner.version,
        without_repair=without,
        with_repair=repaired[0] if repaired else None,
        is_consistent=truth.reference.is_consistent if clash is None else False,
        clash=tuple(shown.show(each) for each in clash or ()),
        coverage=checked,
        unknown_terms=unknown_terms,
        ill_typed=inputs.ill_typed,
        skipped_files=inputs.skipped_files,
    )


def _judged(claims: Claims, truth: Truth, compared: Compared, without_unread: Callable[[], Claims]) -> ReasonerFindings:
    unproved = minus(claims.facts, truth.entailed)
    invented, false_clash = truth.refuted(unproved, compared), claims.clash and truth.reference.is_consistent is True
    if size(invented) or false_clash:
        # The reasoner may have drawn on statements that were left out. Only what it says without them is false.
        fair = without_unread()
        invented, false_clash = minus(invented, minus(invented, fair.facts)), false_clash and fair.clash
    return ReasonerFindings(
        missed=compared.triples(minus(truth.entailed, claims.facts)),
        invented=compared.triples(invented),
        unconfirmed=compared.triples(minus(unproved, invented)),
        reports_clash=claims.clash,
        missed_clash=False,
        false_clash=false_clash,
    )


def _stating(axioms: Iterable[ax.Axiom], outline: Ontology) -> set[Triple]:
    """The triples that state these axioms and no other."""
    if not (unread := set(axioms)):
        return set()
    shared = {triple for axiom, own in outline.stated.items() if axiom not in unread for triple in own}
    return {triple for axiom in unread for triple in outline.stated[axiom]} - shared


def _nothing_to_check(inputs: Inputs) -> InputError:
    unread = list(filter(is_unread, inputs.outline.axioms))[:MOST_SHOWN]
    return InputError(
        "The data says nothing of any individual in the ontology's terms, so there is nothing to check.",
        "Check that these are the right files, and that they use the ontology's namespace."
        + "".join(f"\n  Not understood: {inputs.outline.show(each)}" for each in unread),
    )


def _has_facts(inputs: Inputs, unknown_terms: Sequence[str]) -> bool:
    """Whether the data gives anything to compare. The ontology's own individuals are no check of the data."""
    stated = inputs.outline.stated.keys() - (() if inputs.repeats_ontology else inputs.ontology.stated.keys())
    added = [each for each in stated if isinstance(each, ax.Assertion | ax.Declaration) and not is_unread(each)]
    compared = set(compared_terms(inputs.ontology, inputs.outline))
    if any(isinstance(each, ax.Assertion) and not compared.isdisjoint(each.signature) for each in added):
        return True
    # Facts can follow from as little as a name or an equality, but not for data in another vocabulary.
    return not unknown_terms and any(map(individuals_of, added))


def _unknown_terms(inputs: Inputs) -> tuple[str, ...]:
    def terms_of(axioms: Iterable[ax.Axiom]) -> set[str]:
        entities = frozenset[terms.Entity]().union(*(axiom.signature for axiom in axioms))
        others = terms.NamedIndividual | terms.Datatype
        return {each.iri for each in entities if not (each.is_builtin or isinstance(each, others))}

    own = inputs.ontology.stated
    found = terms_of(each for each in inputs.outline.stated if each not in own)
    return tuple(sorted(found - terms_of(own))) if found else ()
