"""Rules in Notation3. https://w3c.github.io/N3/spec/"""

from __future__ import annotations

from collections.abc import Sequence

from repairkit.formats.rules.rule_patterns import Production, Syntax
from repairkit.formats.rules.turtle_terms import PREFIXES, quoted, term, triple
from repairkit.formats.rules.unwritable import UnwritableError
from repairkit.formats.rules.value_tests import DOUBLE, KINDS, NUMBER, TAGGED, LiteralCheck, Matches, Spelt, ValueTest
from repairkit.logic.terms import Literal

_BUILTINS = {name: f"http://www.w3.org/2000/10/swap/{name}#" for name in ("list", "log", "math", "string")}
_EXECUTED = (
    "http://www.w3.org/2000/10/swap/",
    "http://eulersharp.sourceforge.net/",
    "http://www.w3.org/2007/rif-builtin",
)


def _refuse_numbers(productions: Sequence[Production]) -> None:
    """EYE's parser makes one term of `20` and `"20"^^xsd:double`, and one of `2.5` and `2.5e0`, and prints them so.

    No rule can undo that. One is exact only if it treats all numbers and doubles alike, and writes none of them.
    """
    tests = {pair for each in productions for pair in each.tests}
    for variable in {variable for variable, _ in tests}:
        numeric = {test for each, test in tests if each == variable and test.kind in (NUMBER, DOUBLE)}
        if numeric not in (set(), {ValueTest(NUMBER), ValueTest(DOUBLE)}):
            raise UnwritableError("it tests a number, and EYE confuses integers and decimals with doubles")
    for each in productions:
        value = each.head[2]
        kind = next((test.kind for variable, test in each.tests if variable == each.copied), None)
        may_copy = each.copied is not None and kind in (None, NUMBER, DOUBLE)
        if may_copy or (isinstance(value, Literal) and value.datatype == DOUBLE):
            raise UnwritableError("it can derive a double, which EYE prints as an integer or a decimal")


def _write(production: Production) -> str:
    for _, predicate, _ in (*production.body, production.head):
        if predicate.startswith(_EXECUTED):
            raise UnwritableError(f"an N3 reasoner would execute {predicate!r}")
    lines = [*map(triple, production.body)]
    lines += [line for variable, test in production.tests for line in _tests(term(variable), test)]
    return "{\n" + "".join(f"  {line}\n" for line in dict.fromkeys(lines)) + f"}} => {{ {triple(production.head)} }} ."


def _tests(variable: str, test: ValueTest) -> list[str]:
    if test.kind == TAGGED:
        lines = [f"({variable}_text {variable}_tag) log:langlit {variable} ."]
    else:
        lines = [f"({variable}_text {variable}_type) log:dtlit {variable} ."]
        if test.kind:
            lines.append(f"{variable}_type list:in ({' '.join(map(term, KINDS[test.kind]))}) .")
    return [*lines, *(_check(variable, check) for check in test.checks)]


def _check(variable: str, check: LiteralCheck) -> str:
    if isinstance(check, Matches):
        # A plain $ also matches before a last line break.
        pattern = quoted(rf"^({check.argument})(?![\s\S])")
        return f"{variable}_text string:{'matches' if check.holds else 'notMatches'} {pattern} ."
    if isinstance(check, Spelt):
        return f"{variable}_text log:{'equalTo' if check.holds else 'notEqualTo'} {quoted(check.argument)} ."
    return f"{variable}_tag string:{'equal' if check.holds else 'notEqual'}IgnoringCase {quoted(check.argument)} ."


N3 = Syntax(
    how_to_run=(
        "Run this file on the graph that the reasoner has closed: eye --nope --quiet --pass-only-new GRAPH THIS-FILE",
        "Add what that prints, run the reasoner again, and so on in turn until neither adds a triple or finds a clash.",
    ),
    prologue="".join(f"@prefix {prefix}: <{iri}> .\n" for prefix, iri in (PREFIXES | _BUILTINS).items()),
    write=_write,
    check=_refuse_numbers,
)
