"""The policy of corpora/ is that of Eiter, Fink and Stepanova's Figure 1 and Examples 5 to 9."""

import re
from functools import cache
from itertools import combinations

import pytest
from hypothesis import event, given
from hypothesis import strategies as st
from rdflib import RDF, Graph, URIRef

import repairkit
from repairkit.formats.syntax.serialising import to_graph
from tests import notation as n
from tests.abox.kit import all_facts, data, declared, el_axioms, short, sparql, turtle
from tests.conftest import ROOT
from tests.judging.hermit import Judge
from tests.notation import A, B, C, disjoint, r, some, sub

POLICY, REQUESTS = (
    Graph().parse(data=(ROOT / "corpora" / name).read_text().replace("https://example.org/policy#", n.BASE))
    for name in ("policy.ttl", "requests.ttl")
)
ACCESS = (ROOT / "corpora" / "access.lp").read_text()


def run(text, facts="x a A", ontology=None, count=0, **options):
    (path := sparql("", "rules.lp")).write_text(text)
    ontology = declared([sub(A, B)], [A, B, C, r]) if ontology is None else ontology
    return repairkit.program(ontology, data(facts) if isinstance(facts, str) else facts, path, count=count, **options)


def found(*arguments, **options):
    result = run(*arguments, **options)
    assert result.stopped is None
    return sorted((short(each.deleted), " ".join(each.answer_set)) for each in result.repairs)


def deletions(**options):
    return [deleted for deleted, _ in found(ACCESS, REQUESTS, POLICY, **options)]


@pytest.mark.parametrize("semantics", ["flp", "weak"])
def test_the_policy_is_repaired_by_unbarring_the_owner(semantics):
    repairs = {short(each.deleted): each for each in run(ACCESS, REQUESTS, POLICY, semantics=semantics).repairs}
    assert sorted(repairs) == ["ann a Barred", "first a Request", "first by ann", "first on atlas"]
    repair = repairs["ann a Barred"]
    assert repair.answer_set == ("file(atlas)", "grant(first)", "lead(ann)", "owner(atlas,ann)")
    assert ([rule.line for rule in repair.unblocks], [rule.line for rule in repair.changes]) == ([8], [5])
    assert repair.unblocks[0].text == ACCESS.splitlines()[-1]


def test_an_input_can_stand_in_for_a_fact():
    facts = REQUESTS - data("first a Request")
    text = "file(atlas). with(R) :- DL[Project += file; Request](R). without(R) :- DL[; Request](R). "
    text += "#show with/1. #show without/1."
    assert found(text, facts, POLICY) == [("", "with(first)")]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"protect": ["Barred", "on", "Request"]}, ["first by ann"]),
        ({"protect": "ann"}, ["first a Request", "first on atlas"]),
        ({"only": ["by", "on"], "protect": "atlas"}, ["first by ann"]),
        ({"only": "ann"}, ["ann a Barred", "first by ann"]),
        ({"max_constants": 1}, ["ann a Barred", "first a Request"]),
        ({"max_facts": 0}, []),
        ({"max_predicates": 0}, []),
    ],
)
def test_filters_narrow_the_deletions(options, expected):
    assert deletions(**options) == expected


def test_a_cyclic_tbox_has_no_finite_support_family_and_is_no_trouble():
    chain = ", ".join([*(f"n{k} r n{k + 1}" for k in range(30)), "n30 a A"])
    assert len(found(":- DL[; A](n0).", chain, n.graph(sub(some(r, A), A)))) == 31


def test_weak_answer_sets_may_support_themselves_and_flp_ones_may_not():
    text = "p(X) :- DL[C += p; C](X)."
    assert found(text) == [("", "")]
    assert found(text, semantics="weak") == [("", ""), ("", "p(x)")]


def test_deletions_are_subset_minimal_and_come_smallest_first():
    result = run("bad :- DL[; B](x), DL[; C](x). p :- bad, not p.", "x a A, x a B, x a C")
    assert [short(each.deleted) for each in result.repairs] == ["x a C", "x a A, x a B"]
    assert result.repairs[0].unblocks[0].text.startswith("bad")
    assert run(":- DL[; B](x), DL[; C](x).", "x a A, x a B, x a C", count=1).stopped == "count"


def test_the_rest_of_clingo_works():
    text = """#const k = 1. %* nested %* DL[ *% #include *% a(X) ; b(X) :- DL[; B](X).
        n(N) :- N = #count { X : DL[; r some A](X) }.
        -c :- not c. :~ b(X). [k@3, X]  % DL[ #script"""
    assert found(text, "x a A, y r x") == [("", "-c a(x) n(1)")]


def test_names_may_be_local_prefixed_or_whole():
    facts = turtle('@prefix ex: <urn:other:> . :x a :A ; :p 7, "Big", 1.5 . :Big a :A . ex:x a :A . :y :r :x .')
    text = f'ok :- DL[; <{A.iri}>](ex:x), DL[; :B](:x), DL[; "{B.iri}"]("{n.BASE}Big"), DL[; r](y, :x).'
    text += "v(V) :- DL[; p](_, V)."
    assert found(text, facts) == [("", f'ok v("Big") v(7) v(literal("1.5","{n.terms.XSD}decimal"))')]
    with pytest.raises(repairkit.InputError, match="line 1, column 21: x is ambiguous"):
        run('p("é") :- DL[; A](  x).', facts)


def test_an_input_that_clashes_entails_everything_and_the_data_must_not():
    ontology = declared([disjoint(A, B)], [C])
    assert found("p(x). q(X) :- DL[B += p; C](X).", "x a A", ontology) == [("", "p(x) q(x)")]
    assert [deleted for deleted, _ in found("p.", "x a A, x a B", ontology)] == ["x a A", "x a B"]


def test_weak_support_also_holds_of_computed_terms_and_under_a_condition():
    assert len(found("n(1..2). p(X) :- n(X), DL[C += p; C](X).", semantics="weak")) == 4
    assert len(found("d(x). p(x) :- DL[C += p; C](X) : d(X).", semantics="weak")) == 2


def test_what_holds_of_everything_is_not_claimed_for_computed_terms():
    ontology = declared([sub(n.THING, C)], [A])
    assert found("q(X) :- DL[; C](X).", ontology=ontology) == [("", "q(x)")]
    assert "may exist" in str(run("n(f(y)). :- n(X), not DL[; C](X).", ontology=ontology))


def test_a_const_does_not_rename_an_individual():
    assert found("#const x = 3. p(X, x) :- DL[; A](X).") == [("", f'p("{n.BASE}x",3)')]


def test_comments_names_and_priorities_stand_wherever_clingo_allows():
    text = "#const top = 2. p(X) :- DL[; % which; class, [then]\n A](X), :x = X. :~ p(X). [|1|@top]"
    assert found(text) == [("", "p(x)")]


def test_none_found_is_not_none_exists():
    assert "No repair exists" in str(run(":- not DL[; C](x)."))
    assert "may exist" in str(run(":- not DL[; C](x).", ontology=n.graph(sub(A, n.either(B, C)))))
    endless = run("n(0). n(N + 1) :- n(N).", timeout=1)
    assert endless.stopped == "time" and "may exist" in str(endless)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p.\n  #script (python)\nprint(1)\n#end.", "line 2, column 3: #script is not allowed"),
        ('#include "other.lp".', "#include is not allowed"),
        ("p(@f(1)).", "a call with @"),
        ("p :- DL[; Missing](x).", "line 1, column 6: Neither"),
        ("p :- DL[; A](x, x).", "takes one argument"),
        ("p :- DL[A -= q; A](x).", "Only +="),
        ("p :- DL[A += q; A](x).", "input predicate q/1"),
        ("p :- DL[; A(x).", "closing bracket"),
        ("DL[; A](x).", "cannot be derived"),
        ("p(DL[; A](x)).", "cannot stand here"),
        ("p :- DL[;\n A](x), q r.", "line 2, column 11: syntax error"),
        ("p(X) :- not DL[; A](X).", "line 1, column 3: the variable 'X' is unsafe"),
        ("_rkdeleted(1).", "reserved"),
        ("p(é).", "cannot read"),
        ("% p.", "holds no rule"),
        ('p("\\q. #include "other.lp". %").', "bad escape"),
        ("p(4294967297).", "too large"),
        (":~ p. [1@2147483647]", "too large"),
        pytest.param(f"p({'1+' * 2000}1).", "nests too deeply", id="deep"),
    ],
)
def test_a_bad_program_is_refused_with_its_place(text, message):
    with pytest.raises(repairkit.InputError, match=re.escape(message)):
        run(text)


ATOMS = ["p(x)", "p(y)", "q(x)"]


def subsets(items):
    return [frozenset(each) for size in range(len(items) + 1) for each in combinations(items, size)]


@pytest.mark.parametrize("semantics", ["flp", "weak"])
@given(st.randoms(use_true_random=True))
def test_repairs_agree_with_definition_8_by_brute_force(semantics, random):
    """A DL-atom is here a class that p adds to, or None, a class and an individual."""
    ontology, facts = (
        declared(el_axioms(random, [A, B, C], [r], 2), [A, B, C, r]),
        random.sample(all_facts("xy", [A, B, C, r]), 4),
    )
    judge = Judge(ontology)
    entailed = cache(lambda some: judge.entailed(some, all_facts("xy", [A, B, C])))

    def literal():
        atom = (
            random.choice(ATOMS)
            if random.random() < 0.3
            else (random.choice([None, *"ABC"]), random.choice("ABC"), random.choice("xy"))
        )
        return random.random() < 0.7, atom

    def holds(atom, model, left):
        if isinstance(atom, str):
            return atom in model
        more = {
            (URIRef(n.BASE + who), RDF.type, URIRef(n.BASE + atom[0]))
            for who in "xy"
            if atom[0] and f"p({who})" in model
        }
        return n.facts(f"{atom[2]} a {atom[1]}")[0] in entailed(left | more)

    def is_answer_set(model, left):
        def fires(body, smaller):
            return all(holds(atom, smaller, left) == sign for sign, atom in body)

        reduct = [(head, body) for head, body in rules if fires(body, model)]
        if semantics == "weak":
            reduct = [(head, [each for each in body if each[0] and isinstance(each[1], str)]) for head, body in reduct]
        models = [
            each
            for each in subsets(model)
            if all(each.intersection(head) or not fires(body, each) for head, body in reduct)
        ]
        return models == [model]

    def written(sign, atom):
        return ("" if sign else "not ") + (
            atom if isinstance(atom, str) else f"DL[{atom[0] + ' += p' if atom[0] else ''}; {atom[1]}]({atom[2]})"
        )

    rules = [
        (random.sample(ATOMS, size), [literal() for _ in range(random.randint(1, 2))])
        for size in (0, 1, 1, random.randrange(3))
    ]
    text = "#defined p/1. " + "".join(
        f"{' ; '.join(head)} :- {', '.join(written(*each) for each in body)}.\n" for head, body in rules
    )
    expected = []
    for gone in subsets(facts):
        if not any(other < gone for other, _ in expected):
            expected += [(gone, model) for model in subsets(ATOMS) if is_answer_set(model, frozenset(facts) - gone)]
    event("none" if not expected else "repaired" if expected[0][0] else "consistent")
    declarations = [(URIRef(n.BASE + who), RDF.type, n.OWL.NamedIndividual) for who in "xy"]
    result = found(text, to_graph([*facts, *declarations]), ontology, semantics=semantics)
    assert result == sorted((short(gone), " ".join(sorted(model))) for gone, model in expected)
