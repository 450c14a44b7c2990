"""The provers of claims about trees, and what `conjecture` and `balance` make of their results."""

import json
from fractions import Fraction
from functools import partial
from itertools import product

import pytest

from combinatorics import gfb, log2, mb
from combinatorics.indices.fold import LEAST
from combinatorics.indices.known import KNOWN
from combinatorics.indices.optima import Reason, Verified
from combinatorics.indices.table import ROWS
from combinatorics.language import FUNCTIONS, compiled
from combinatorics.reference import literal
from proofs import balance, conjecture, verify
from proofs.conjectures.claim import Claim
from proofs.conjectures.extremal_probes import on_extremal_trees
from proofs.provers.portfolio import PROVERS, settle
from proofs.provers.reductions.rewriting import logarithm_bounds
from proofs.provers.shared import function_facts, samples
from proofs.provers.shared.normal_form import normal
from proofs.provers.shared.tree_formulas import KINDS, at_a_join, smaller_part, template
from proofs.provers.tree_induction.obligations import CASES
from tests.proofs.mutants import give_up_early
from tests.proofs.outcomes import outcome, provers_in
from tests.support import treeblocks

DEFINE = [
    "strahler(T) = 0 if n == 1 else max(strahler(L), strahler(R)) + (strahler(L) == strahler(R))",
    "diameter(T) = 0 if n == 1 else max(diameter(L), diameter(R), height(L) + height(R) + 2)",
    "f(n) = 0 if n < 2 else f(n//2) + f(n - n//2) + n",
    "half(x) = x/2",
    "ratios=-3*b/a",
]


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    ("claim", "start"),
    [
        ("corrected_colless(T) == 2*colless(T)/((n-1)*(n-2))", 3),
        ("2^strahler(T) <= 2*cherries(T)", 2),
        ("diameter(T) <= n", 2),
        ("sackin(T) <= n*height(T)", 1),
        ("b2(T) <= log2(n)", 1),
        ("sackin(T) >= f(n)", 1),
        ("sackin(T) == f(n) implies sackin(T) <= sackin(U)", 1),
        ("max_pitchforks(n) == n//3", 1),
        ("max(sackin(T) - colless(T) for T in shapes(n)) == 2*max_nb(n)", 1),
        pytest.param("ratios(T) == min_ratios(n) iff T == echelon(n)", 1, marks=pytest.mark.slow),
        ("cophenetic(T) == cophenetic(U) == min_cophenetic(n) implies T == U", 1),
        pytest.param("count_min_na(n) == count_min_colless(n)", 1, marks=pytest.mark.slow),
        ("popcount(n) == 1 implies count_min_sackin(n) == 1", 1),
        ("count(T for T in ordered(n) if height(T) == n - 1) == 2^(n - 2)", 2),
        ("count(T for T in shapes(n) if height(T) >= n) == 0", 1),
    ],
)
def test_proved(claim, start):
    assert outcome(PROVERS, claim, start, DEFINE) == "proved"


@pytest.mark.sampled(3)
@pytest.mark.parametrize("toll", ["a^2 + b^2", "-(a + b)^4", "a^3*b + a*b^3", "5*a*b - a^3 - b^3"])
def test_the_extremes_of_a_symmetric_polynomial(toll):
    low, high = ("max", "min") if "-" in toll else ("min", "max")
    root = toll.replace("a", "(n - n//2)").replace("b", "(n//2)")
    for claim in (
        f"iff(x(T) == {high}_x(n), T == caterpillar(n))",
        f"iff(x(T) == {low}_x(n), T == mb(n))",
        f"popcount(n) == 1 implies iff(x(T) == {low}_x(n), T == fully_balanced(n))",
        f"{low}_x(n) == mb_x(n) and count_min_x(n) == count_max_x(n) == 1",
        f"{low}_x(n) == {low}_x(n//2) + {low}_x(n - n//2) + ({root})",
    ):
        assert outcome(PROVERS, claim, 2, [f"x={toll}"]) == "proved", claim


@pytest.mark.sampled(4)
@pytest.mark.parametrize(
    ("claim", "define"),
    [
        ("x(T) >= 1", "x=n"),  # the step is sound, the leaf is not
        ("x(T) <= 99", "x(T) = 0 if n == 1 else 1 + max(x(L), x(R))"),
        ("x(T) == n - 1", "x=1 + (a == 50)*(L == R)"),
        ("x(T) == n - 1", "x=1 + (b == 50)*(L != R)"),
        ("x(T) == n - 1", "x=1 + 0/(a - b - 50)"),
        ("x(T) >= 0", "x=1/(60 - height(L))^2"),
        ("2^x(T) >= 1", "x=0 if n < 50 else -1"),
        ("2^x(T) >= 1", "x=0 if n < 50 else 1/2"),
        ("x(T) == floor(x(T))", "x=1 if n < 50 else 1/2"),
        ("x(T) == 0 iff T == caterpillar(n)", "x=b > 1 and n != 50"),
        ("x(T)/(50 - n) <= n^2/(50 - n)", "x=1"),
        ("x(T)/n - x(T)/n == 0", "x=1/(a - 50)"),
        ("x(mb(50 - n)) >= 0", "x=1"),
        ("x(mb(n + (n > 50)/2)) >= 0", "x=1"),
        ("n < 50 or x(fully_balanced(n)) >= 0", "x=1"),
        ("min_y(n) <= 0", "x=b - 1; y(T) = 0/(x(T) - 500)"),
        ("count_max_x(n) == 1", "x=(b == 1)*(n != 50)"),
        ("count_min_x(n) == count_min_sackin(n)", "x=n + (n == 50)*b"),
        ("g(1/(n - 50)) == 0", "g(x) = 0"),
        ("A003314(50 - n) == min_sackin(50 - n)", "x=1"),
    ],
)
def test_what_is_false_or_undefined_somewhere_is_not_proved(claim, define, monkeypatch):
    give_up_early(monkeypatch)
    assert outcome(PROVERS, claim, 1, [define]) != "proved"


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    ("on_a_cherry", "define"),
    [
        ("0 < n^(n - 3) < 1", []),
        ("f(n - 3) == 1/2", ["f(n) = 1/2 if n < 0 else 1 if n < 1 else 2*f(n - 1)"]),
        ("f(1/n) == 1/2", ["f(n) = n if n < 2 else f(n - 1) + f(n - 2)"]),
        ("f(n) > 0", ["f(n) = n if n < 2 else f(1/n) if n == 2 else 1 + 0*f(n - 1)"]),
    ],
)
def test_a_fraction_in_a_base_case_is_no_contradiction(on_a_cherry, define, monkeypatch):
    """Were it read as a whole number, the step would leave out the splits with b == 2."""
    give_up_early(monkeypatch)
    claim = f"x(T) == 0 and (n != 2 or {on_a_cherry})"
    assert outcome(provers_in("tree_induction"), claim, 1, ["x=0", *define]) == "proved"
    assert (
        outcome(provers_in("tree_induction"), claim, 1, ["x=(b == 2)*(n > 100)", *define]) is None
    )


def test_a_sequence_may_be_whole_only_from_its_first_term_on(monkeypatch):
    define = ["f(n) = 1 if n < 1 else popcount(f(n - 1)) + 2^n"]
    assert outcome(PROVERS, "f(height(T)) >= 1", 1, define) == "proved"
    give_up_early(monkeypatch)
    assert outcome(PROVERS, "f(height(T)) < 2^100", 1, define) != "proved"


def test_the_base_cases_do_not_rest_on_the_guessing(monkeypatch):
    """Every step of `sackin(T) >= n` is sound, and it fails on the leaf alone."""
    monkeypatch.setattr(samples, "failures", lambda lemma: iter(()))
    assert outcome(provers_in("tree_induction"), "sackin(T) >= n") is None
    assert outcome(provers_in("tree_induction"), "sackin(T) >= n - 1") == "proved"


def always_true(texts, **ranges):
    cases = [dict(zip(ranges, values, strict=True)) for values in product(*ranges.values())]
    codes = [compiled(template(text) if isinstance(text, str) else text) for text in texts]
    return all(code(dict(case)) for code in codes for case in cases)


def test_the_trusted_facts_of_arithmetic():
    facts, small, whole = function_facts, range(-2, 6), range(-3, 20)
    fractions = [Fraction(k, 4) for k in range(-2, 19)]
    assert always_true([*facts.POWERS, facts.WHOLE_POWERS], a=(2, 3), x=small, y=small)
    of_two = [*facts.POWERS_OF_SIZES, *facts.BINOMIALS, facts.BINOMIALS_AND_POWERS]
    assert always_true(of_two, a=small, b=small, x=small, y=small)
    assert always_true([facts.SQUARES, facts.LOG_OF_FACTORIAL], x=whole, y=whole)
    assert always_true([facts.LOGS_OF_A_SUM], x=fractions, y=fractions)
    for name in ("catalan", "isqrt"):  # whose facts follow from their sign and monotonicity
        assert always_true(facts.of_built_in(FUNCTIONS[name])[4:7], x=whole, y=whole)


def test_the_rational_bounds_on_the_logarithm():
    bounds = logarithm_bounds
    for way in (bounds.by_harmonic, partial(bounds.by_chords, 1), partial(bounds.by_chords, 16)):
        low, high = (compiled(way(below)) for below in (True, False))
        assert all(low({"x": x}) <= log2(x) <= high({"x": x}) for x in range(1, 140))


def test_the_rules_of_the_special_trees_and_the_cases():
    for kind, n in product(KINDS, range(2, 70)):
        assert compiled(smaller_part(kind))({"n": n}) == kind(n).children[1].leaves <= n // 2
    for cases in CASES.values():
        codes = [[compiled(template(text)) for text in case[:2]] for case in cases]
        grid = product(codes, range(20), range(20))
        met = {tuple(code({"x": x, "y": y}) for code in pair) for pair, x, y in grid}
        assert met >= {(b, d) for b, d in product(range(1, 15), range(15)) if 2 * b + d > 8}


def test_the_split_of_the_gfb_tree_is_as_the_proof_on_capped_sizes_says():
    for n in range(2, 200):
        power, (a, b) = 1 << (n - 1).bit_length(), (x.leaves for x in gfb(n).children)
        assert 2 * a <= power <= 4 * b and power in (2 * a, 4 * b)


@pytest.mark.parametrize(
    "text",
    ["T == mb(n)", "gfb(n) != T", "T == echelon(7)", "stairs2(T) + b1(T) > automorphisms(T)"],
)
def test_a_claim_says_the_same_at_a_join(text):
    claim = Claim(text)
    code = compiled(at_a_join(claim.node))
    for tree in (tree for n in range(2, 9) for tree in literal.all_shapes(n)):
        (L, R), n = tree.children, tree.leaves
        assert code({"L": L, "R": R, "a": L.leaves, "b": R.leaves, "n": n}) == claim.holds(n, tree)


@pytest.mark.parametrize(
    "phrasings",
    [
        ("max_nb(n) <= n", "not max(nb(U) for U in labelled(n)) > n"),
        ("count_min_nb(n) == 1", "count(T for T in shapes(n) if min_nb(n) == nb(T)) == 1"),
        ("mean_yule_nb(n) < n/2", "mean(nb(T) for T in ranked(n)) < half(n)"),
        ("min_sackin(n + 1) == mb_sackin(n + 1)", "A003314(n + 1) == sackin(mb(n + 1))"),
        ("nb(T) == 1 iff n == 2", "(nb(T) == 1) == (n == 2)"),
    ],
)
def test_phrasings_with_one_normal_form(phrasings):
    assert len({normal(Claim(text, DEFINE).node, 1) for text in phrasings}) == 1


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    ("name", "sign"),
    [
        (name, sign)
        for name, known in KNOWN.items()
        for sign, optimum in known.optima.items()
        if optimum.grounds is Reason.INDUCTION
    ],
)
def test_a_shortcut_is_proved_of_a_copy_that_has_none(name, sign):
    optimum, row, end = KNOWN[name].optima[sign], ROWS[name], "min" if sign == LEAST else "max"
    copy = f"x={row.toll}" if row.toll else f"x(T) = {row.rule.replace(name, 'x')}"
    claim = f"x(T) == {end}_x(n) {'iff' if optimum.alone else 'or not'} T == {optimum.tree}(n)"
    assert outcome(PROVERS, claim, 1, [copy]) == "proved"


@pytest.mark.slow
def test_the_statements_behind_the_shortcuts_are_proved():
    grounds = {optimum.grounds for known in KNOWN.values() for optimum in known.optima.values()}
    ids = {id for x in grounds if isinstance(x, Verified) for id in x.ids}
    assert {x for x in grounds if not isinstance(x, Verified)} == {Reason.INDUCTION, Reason.ASSUMED}
    assert ids and {report.verdict for report in verify(*sorted(ids), max_n=4)} == {"proved"}


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    "count",
    [
        "max_stairs2",
        "max_quartet",
        "min_cophenetic",
        "min_quadratic_colless",
        "max_s_shape",
        "min_s_shape",
    ],
)
def test_a_unique_extreme_is_proved_and_not_assumed(count):
    result = conjecture(f"count_{count}(n) == 1", to=2000)
    assert (result.verdict, result.assumes) == ("proved", ())
    assert result.rests_on == (("stairs2-maximum",) if "stairs2" in count else ())


def test_an_assumed_shortcut_is_no_evidence():
    (asked,) = Claim("max_furnas(n) >= 1").node.functions()
    assert asked(8) == 23 and "assumed" not in " ".join(asked.methods())


def test_an_a_number_that_is_ours_by_definition_is_named():
    assert "min_sackin(n)" in conjecture("A003314(n) >= 0").assumes[0]
    assert conjecture("A000788(n) >= 0").assumes == ()


def test_a_second_optimum_is_found_far_beyond_any_sweep():
    claim = Claim("x(T) == min_x(n) iff T == mb(n)", ["x=(a - b)^2*(n != 150)"])
    found = on_extremal_trees(claim, 30, 20)
    assert (found.n, found.least) == (150, False) and found.trees != (mb(150),)


@pytest.mark.heavy
def test_a_bound_fails_where_the_extreme_value_does():
    found = settle(Claim("colless(T) > 0").node, 1025)
    assert found[:2] == (2048, True) and found.trees == (mb(2048),)


@pytest.mark.heavy
def test_balance_says_what_is_proved():
    assert [balance(x, 20).verdict for x in ("quartet", "na", "furnas")] == [
        *["proved"] * 2,
        "holds",
    ]


def test_explain_and_export(tmp_path):
    line = "conjecture 'x_1(T) >= colless(T)' --define 'x_1=(a - b)^2'"
    text, markdown, latex = (
        treeblocks(f"{line} --explain --format {form}").out
        for form in ("text", "markdown", "latex")
    )
    assert "x_1(L) + x_1(R) + (a - b)^2 >=" in " ".join(text.split()) and "by z3" in text
    assert markdown.startswith("**Theorem.**") and latex.endswith("\\end{document}\n")
    status, out, err = treeblocks(f"{line} --json --export", tmp_path)
    assert (status, json.loads(out)["verdict"], err.split()[-1]) == (0, "proved", "2")
    assert len(list(tmp_path.glob("*.smt2"))) == 2
    assert "It fails at n == 4" in treeblocks("conjecture 'T == U' --explain").out
    for flags in ("--format latex", "--explain --format pdf", "--explain --json"):
        assert treeblocks(f"{line} {flags}").status == 2
