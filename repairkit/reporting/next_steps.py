"""What a user can do about a repair's gaps, in words. `repairing.remedies` has tried each step."""

from __future__ import annotations

from collections.abc import Iterator, Set

from repairkit.defaults import REASONER
from repairkit.logic.axioms import NotUnderstood
from repairkit.logic.terms import SAME_AS, Term
from repairkit.repairing.result import Repair
from repairkit.reporting.culprits import is_about_datatypes
from repairkit.reporting.lines import counted
from repairkit.reporting.wording import Wording
from repairkit.rewriting.completeness.behaviour import ON_REQUEST, UNASKED
from repairkit.rewriting.result import Account, Gap, Remedy

Step = tuple[str, str]
"""What to type, and what that does."""

_FOR_A_GAP: dict[Remedy, str] = {
    "rules": "--rules FILE.ru writes a rule for it",
    "reasoner": f"-r {REASONER} applies it",
    "data": "--data FILE omits it if it cannot arise with the terms of your data",
    "checks": "--checks FILE.rq tells whether it touches your data",
}


def unwanted_gaps(account: Account) -> list[Gap]:
    """Without those that an option asked for, and the widest first."""
    return sorted((gap for gap in account.gaps if gap.reason not in ON_REQUEST), key=lambda gap: -len(gap.at_risk))


class NextSteps:
    def __init__(self, repair: Repair, wording: Wording) -> None:
        self._repair, self._show, self._gaps = repair, wording.show, unwanted_gaps(repair)
        self._at_risk = {term for gap in self._gaps for term in gap.at_risk}

    def of(self, gap: Gap) -> list[str]:
        if gap.reason in ON_REQUEST:
            return [f"leave out {'--query' if gap.reason == UNASKED else '--no-clashes'}"]
        steps = [_FOR_A_GAP[each] for each in gap.remedies]
        if any(isinstance(each, NotUnderstood) for each in gap.axioms):
            return ["restate it in OWL 2", *steps]
        if not gap.at_risk:
            return [*steps, "repairkit verify tells whether your data is inconsistent"]
        if freed := {term for each in gap.axioms for term in self._repair.sole_causes.get(each, ())} & gap.at_risk:
            steps.append(f"weaken it, since nothing else puts {self._some(freed)} at risk")
        return steps or ["repairkit verify lists the facts that your data loses"]

    def __iter__(self) -> Iterator[Step]:
        repair = self._repair
        yield from self._rules()
        if mended := self._helped_by("reasoner"):
            effect = f"applies what {repair.reasoner} does not, which helps with {self._share(mended)}"
            yield f"-r {REASONER}", f"{effect}. To see both side by side, use repairkit compare"
        if self._helped_by("data"):
            yield (
                "--data FILE",
                "repairs only for the terms in your data, and omits the risks that cannot arise then",
            )
        if (can_check := self._helped_by("checks")) and repair.checks is None:
            silent = "if it gives no row and the reasoner reports no inconsistency, your data lost nothing"
            yield "--checks FILE.rq", f"writes a query to ask after reasoning: {silent}. It tests the conditions too"
        if self._gaps and not self._at_risk:
            yield "--require answers", "is for CI: this command then fails only if a class or property is at risk"
        if self._gaps and not can_check:
            yield "repairkit verify", "with --data FILE, finds the inconsistencies and the lost facts of that data"
        yield from self._rewording()
        if self._gaps and repair.oracle_time_outs:
            yield "--oracle-timeout", "gives HermiT more time: it ran out, so this result was not cached"

    def _rules(self) -> Iterator[Step]:
        shown = {loss.term for loss in self._repair.losses}
        ruled = {term for gap in self._gaps if gap.rule and "rules" in gap.remedies for term in gap.at_risk}
        mended = (ruled - shown) | {loss.term for loss in self._repair.losses if loss.has_rules}
        if mended := mended & self._at_risk:
            what = f"bring back some facts of {self._share(mended)}"
        elif hiding := [gap for gap in self._gaps if gap.hides_clashes and "rules" in gap.remedies]:
            is_typed = all(map(is_about_datatypes, hiding))
            what = "notice values of the wrong datatype" if is_typed else "notice some of the inconsistent data"
        else:
            return
        yield "--rules FILE.ru", f"writes rules that {what}. Run them in turn with the reasoner, as SPARQL Update"

    def _rewording(self) -> Iterator[Step]:
        causes = {axiom: its & self._at_risk for axiom, its in self._repair.sole_causes.items() if its & self._at_risk}
        if causes:
            axiom = max(causes, key=lambda each: len(causes[each]))
            verb = "restate in OWL 2" if isinstance(axiom, NotUnderstood) else "weaken"
            effect = f"to {verb} the one axiom that puts {self._some(causes[axiom])} at risk: {self._show(axiom)}"
            yield "edit the ontology", effect

    def _helped_by(self, remedy: Remedy) -> set[Term]:
        return {term for gap in self._gaps if remedy in gap.remedies for term in gap.at_risk}

    def _share(self, some: Set[Term]) -> str:
        own, size = some - {SAME_AS}, len(self._at_risk - {SAME_AS})
        if len(own) < 2:
            return self._some(some)
        return f"{'all' if len(own) == size else f'{len(own)} of the'} {size} terms at risk"

    def _some(self, some: Set[Term]) -> str:
        """owl:sameAs is none of the ontology's terms, so it is not counted."""
        own = some - {SAME_AS}
        return counted(len(own), "term") if len(own) > 1 else " and ".join(sorted(map(self._show, some)))
