"""Each method for claims about trees: claims that it proves, and others that fail only late.

The provers look at no tree with more than 40 leaves before they argue. So the false claims here
pass every sample, and only a hole in an argument could let one through.
"""

import csv
import random
from functools import partial
from itertools import islice

import pytest

from combinatorics import InputError
from combinatorics.language import Constant, parse, substituted, written
from proofs.conjectures.claim import Claim
from proofs.core.argument import Stuck, Unproved
from proofs.core.warrants import Checked, Rule
from proofs.provers.portfolio import PROVERS, settle
from proofs.provers.shared import samples
from proofs.provers.shared.plain_values import first_failure
from proofs.provers.tree_induction import candidate_lemmas
from tests.proofs.mutants import give_up_early, variants
from tests.proofs.outcomes import outcome, provers_in
from tests.support import ROOT

with open(ROOT / "tests/data/harder.tsv", encoding="utf-8") as table:
    HARDER = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))
ON_TREES = provers_in("finite_cases", "reductions", "tree_induction")
ORDERS = "p(T) = 1 if n == 1 else binomial(n - 2, a - 1)*p(L)*p(R)"
CONFIGURATIONS = "c(T) = 0 if n == 1 else (c(L) + 1)*(c(R) + 1)"
AVL = "avl(T) = n == 1 or (avl(L) and avl(R) and abs(height(L) - height(R)) <= 1)"
FIBONACCI = "f(n) = n if n < 2 else f(n - 1) + f(n - 2)"
SPLITS = "k >= 1 and k < n implies "


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


def over_splits(end, term, first="0", parts="range(1, n)"):
    return f"f(n) = {first} if n < 2 else {end}({term} for i in {parts})"


def checked_proof(claim, start, define):
    """The proof of a claim, which brute force confirms on its first cases."""
    node = Claim(claim, [define] if define else []).node
    proof = settle(node, start)
    assert all(isinstance(step.warrant, Checked | Rule) for step in proof.steps)
    for k in range(-1, 8) if "k" in node.names else [0]:
        assert not first_failure(
            substituted(node, {"k": Constant(k)}), range(start, 4 + start // 2)
        )
    return proof


@pytest.mark.sampled(3)
@pytest.mark.parametrize("row", [1, 2, 3, 4, 5, 6, 8, 9, 13, 14, 15, 16, 17, 19, 20, 22, 28])
def test_the_harder_claims_on_trees(row):
    claim = HARDER[row - 1]
    checked_proof(claim["claim"], int(claim["start"]), claim["defines"])


# Each claim with the rule that must take part in its proof.
TRUE = [
    ("linearity", "mean_shapes_average_depth(n) == mean_shapes_sackin(n)/n", 1, ""),
    ("linearity", "variance(3*b1(T) - n for T in labelled(n)) == 9*variance_uniform_b1(n)", 1, ""),
    (
        "linearity",
        "variance_shapes_sackin(n) + variance_shapes_colless(n)"
        " == 2*variance_shapes_na(n) + 2*variance_shapes_nb(n)",
        1,
        "",
    ),
    ("means", "mean_shapes_rogers(n) <= mean_shapes_symmetry_nodes(n)", 1, ""),
    ("evident bounds", "count_min_b1(n) >= 1", 1, ""),
    ("concave functions of the clade size", "x(T) == max_x(n) iff T == gfb(n)", 1, "x=1/a + 1/b"),
    ("concave functions of the clade size", "x(T) >= x(gfb(n))", 1, "x=min(n, 6)"),
    ("convex functions of the clade size", "count_min_x(n) == 1", 1, "x=2^n"),
    ("products over the vertices", "p(T) == max_p(n) iff T == gfb(n)", 1, ORDERS),
    slow("products over the vertices", "max_automorphisms(n) == 2^(n - popcount(n))", 1, ""),
    ("monotone image", "min(2^sackin(T) for T in shapes(n)) == 2^min_sackin(n)", 1, ""),
    ("monotone image", "count_min_x(n) == count_max_b1(n)", 1, "x(T) = n - 2*b1(T)"),
    slow("monotone image", "max_x(n) == 1/(1 + min_colless(n))", 1, "x(T) = 1/(1 + colless(T))"),
    ("extreme value", "min_pitchforks(n) == 0", 4, ""),
    ("extreme value", "max(height(T) for T in shapes(n) if cherries(T) == 3) == n - 3", 6, ""),
    ("extreme value", "max(i*(n - i) for i in range(1, n)) <= n^2/4", 2, ""),
    ("copies of a shape", "count(T for T in ranked(n) if cherries(T) == 1) == n!/2", 2, ""),
    ("copies of a shape", "sum(2^symmetry_nodes(T) for T in shapes(n)) == catalan(n - 1)", 1, ""),
    (
        "shape by shape",
        "count(T for T in ordered(n) if colless(T) < n)"
        " >= count(T for T in shapes(n) if colless(T) < n)",
        1,
        "",
    ),
    (
        "adding a leaf",
        "count(T for T in shapes(n + 1) if cherries(T) == 5)"
        " >= count(T for T in shapes(n) if cherries(T) == 5)",
        2,
        "",
    ),
    ("replacing the leaves", "count_max_pitchforks(3*n) == shapes(n)", 1, ""),
    ("induction on n", "avl(T) implies f(height(T) + 2) <= n", 1, f"{AVL}; {FIBONACCI}"),
    ("induction at the root", "x(T) >= n - 1", 1, "x=binomial(n, a) - 1"),
    slow("induction at the root", "c(T) <= (8/5)^n", 1, CONFIGURATIONS),
    ("induction at the root", "k >= 0 implies sackin(T) >= (k + 2)*n - 2^(k + 1)", 1, ""),
    ("induction at the root", "k >= 0 and height(T) <= k implies n <= 2^k", 1, ""),
    ("exchange argument", SPLITS + "d(n) <= d(k) + d(n - k) - 2*min(k, n - k)", 1, ""),
    ("induction at the root", "max_b1(n + 1) >= max_b1(n)", 1, ""),
    slow(
        "induction at the root",
        SPLITS + "f(n) <= f(k) + f(n - k) + n",
        1,
        "f(n) = 0 if n < 2 else f(n//2) + f(n - n//2) + n",
    ),
    ("monotonicity", "n*b2(T) <= sackin(T)", 1, ""),
    ("optimal subtrees", "f(n) == ceil_log2(n)", 1, over_splits("min", "1 + max(f(i), f(n - i))")),
    (
        "optimal subtrees",
        "f(n) == n*(n - 1)/2",
        0,
        over_splits("max", "n - 1 + f(i) + f(n - 1 - i)", parts="range(n)"),
    ),
    (
        "optimal subtrees",
        "f(n) == min_sackin(n) + 5*n",
        1,
        over_splits("min", "f(i) + f(n - i) + n", first="5"),
    ),
    ("exponential moment", "mean_yule_height(n) <= 3*log2(n)", 1, ""),
]


@pytest.mark.sampled(3)
@pytest.mark.parametrize(("rule", "claim", "start", "define"), TRUE)
def test_proved_by_its_method(rule, claim, start, define):
    warrants = [step.warrant for step in checked_proof(claim, start, define).steps]
    assert rule in [warrant.name for warrant in warrants if isinstance(warrant, Rule)]


FALSE = [
    # linearity, and what cancels
    ("mean_uniform_x(n) == 2*mean_uniform_nb(n)", "x=2*b + (a == 50)"),
    ("variance_yule_x(n) == 4*variance_yule_nb(n)", "x=2*b + 0/(a - 50)"),
    ("variance_yule_x(n) == variance_yule_height(n)", "x(T) = height(T)*(1 + (n == 50))"),
    ("mean_yule_x(n) == mean_yule_b1(n)", "x(T) = b1(T) + 0/(n - 50)"),
    ("mean_yule_x(n) == mean_yule_x(n)", "x=1/(a - 50)"),
    ("min_b1(50 - n) == min_b1(50 - n)", ""),
    ("mean_shapes_b1(n)*(n - 50)/(n - 50) == mean_shapes_b1(n)", ""),
    ("count_min_x(n) >= 1", "x=1/(b - 50)"),
    ("variance_shapes_s_shape(n) >= 0", ""),
    ("mean_shapes_x(n) <= mean_shapes_sackin(n)", "x=n + (n == 50)"),
    ("count(T for T in shapes(n) if 1/(height(T) - 50) < 2) <= shapes(n)", ""),
    # clade sizes, products and images
    ("x(T) >= x(gfb(n))", "x=log2(n) - 9*(n == 50)"),
    ("x(T) == min_x(n) iff T == gfb(n)", "x=log2(min(n, 45))"),
    ("count_min_p(n) == 1", "p(T) = 1 if n == 1 else min(n, 45)*p(L)*p(R)"),
    ("p(T) <= p(caterpillar(n))", "p(T) = 1 if n == 1 else (1 if n != 50 else -1)*n*p(L)*p(R)"),
    ("min_x(n) == (min_sackin(n) - 1000)^2 or n < 300", "x(T) = (sackin(T) - 1000)^2"),
    ("count_max_x(n) == count_max_sackin(n)", "x(T) = min(sackin(T), 5000)"),
    ("count_min_x(n) == count_min_colless(n)", "x(T) = colless(T)*(50 - n)"),
    ("min_x(n) == 2^min_y(n)", "y=1 if n < 50 else 1/2; x(T) = 2^y(T)"),
    # extremes under a condition
    ("max(height(T) for T in shapes(n) if height(T) <= 45) == n - 1", ""),
    ("max(height(T) for T in shapes(n) if n < 50) <= n", ""),
    ("max(height(T) + 0/(cherries(T) - 30) for T in shapes(n) if n > 0) >= n - 1", ""),
    ("min(i for i in range(1, n + 1) if n < 50) == 1", ""),
    ("max(i + 0/(2*i - n - 60) for i in range(n + 1)) >= n", ""),
    # counts
    ("count(T for T in ranked(n) if x(T) == 0) == max(n!/2, 1)", "x=b > 1 and n != 50"),
    (
        "count(T for T in shapes(n + 1) if height(T) < 45)"
        " >= count(T for T in shapes(n) if height(T) < 45)",
        "",
    ),
    ("count(T for T in shapes(n) if height(T) < 45) == shapes(n)", ""),
    (
        "count(T for T in labelled(n) if b1(T) >= 0)"
        " <= 10^60*count(T for T in ordered(n) if b1(T) >= 0)",
        "",
    ),
    ("count_max_x(2*n) == shapes(n)", "x=(n == 2) + 99*(b == 51)"),
    ("sum(2^x(T) for T in shapes(n)) == catalan(n - 1)", "x=L != R or n == 50"),
    # induction with more to work with
    ("f(height(T)) >= 0", "f(n) = 0 if n == 0 else f(n - 1) + (1 if n < 50 else -99)"),
    ("f(height(T)) >= 0", "f(n) = 0 if n == 0 else f(n - 1) if n < 50 else f(n)"),
    ("f(height(T)) >= 0", "f(n) = 0 if n == 0 else f(n - 1) if n < 50 else f(-1)"),
    ("f(height(T)) <= f(n)", "f(n) = 0 if n == 0 else f(n - 1) + 1 if n != 50 else 0"),
    ("f(50 - height(T)) >= 0", "f(n) = 1 if n == 0 else 2*f(n - 1)"),
    ("x(T) >= n - 1", "x=binomial(max(50 - n, 0), b) if n > 45 else 1"),
    ("x(T) >= 0", "x=(50 - n)^b"),
    ("x(T) >= 0", "x=n^(50 - n)*(50 - n)^(50 - n - 1)"),
    ("log2(n)*log2(n + 1) >= 0", ""),
    ("s_shape(T)*s_shape(T) >= 0", ""),
    ("sackin(T)/log2(n + 1) >= 0", ""),
    ("k >= 0 implies sackin(T) >= (k + 2)*n - 2^(min(k, 50) + 1)", ""),
    ("k >= 0 and height(T) < k implies height(T) + 50 > k", ""),
    ("k >= 0 and cherries(T) == k implies k < 50", ""),
    (SPLITS + "max_x(n) >= max_x(k) + max_x(n - k)", "x=1 - 99*(n == 50)"),
    (SPLITS + "min_x(n) <= min_x(k) + min_x(n - k) + n", "x=n + (n == 50)"),
    ("sum(mb_x(i) + mb_x(n - i) + n < mb_x(n) for i in range(1, n)) == 0", "x=n + 99*(b == 25)"),
    ("b2(T) <= x(T)/n", "x=n if n < 50 else 0"),
    # recurrences over the splits
    ("f(n) == min_sackin(n)", over_splits("min", "f(i) + f(n - i) + n + (n == 50)")),
    (
        "f(n) == min_sackin(n)",
        over_splits("min", "f(i) + f(n - i) + n", parts="range(1, min(n, 30))"),
    ),
    ("f(n) == min_sackin(n)", over_splits("min", "f(i) + f(n - i) + n + 0/(i - 50)")),
    ("f(n) == min_sackin(n)", over_splits("min", "f(i)*(1 - 2*(n == 50)) + f(n - i) + n")),
    ("f(50 - n) == min_sackin(50 - n)", over_splits("min", "f(i) + f(n - i) + n")),
    (
        "n < 2 or f(n) == n + min(f(i) + f(n - i) for i in range(1, n))",
        "f(n) = 0 if n < 2 else f(n//2) + f(n - n//2) + n + (n == 50)",
    ),
    # exponential moments
    ("mean_yule_x(n) <= 3*log2(n)", "x(T) = 0 if n == 1 else max(x(L), x(R)) + 1 + 99*(n == 50)"),
    ("mean_yule_height(n) <= 2*log2(n)", ""),
]


@pytest.mark.sampled(5)
@pytest.mark.parametrize(("claim", "define"), FALSE[::3])
def test_what_fails_late_is_not_proved(claim, define, monkeypatch):
    give_up_early(monkeypatch)
    assert outcome(ON_TREES, claim, 1, [define] if define else []) != "proved"


@pytest.mark.slow
@pytest.mark.parametrize(("claim", "define"), FALSE)
def test_what_fails_late_is_not_proved_by_a_full_search(claim, define):
    assert outcome(PROVERS, claim, 1, [define] if define else []) != "proved"


def is_false_at_nine_or_ten(claim, define):
    try:
        node = Claim(claim, define).node
        values = range(-1, 12) if "k" in node.names else [0]
        return any(first_failure(substituted(node, {"k": Constant(k)}), (9, 10)) for k in values)
    except (InputError, Unproved):
        return False


@pytest.mark.slow
@pytest.mark.parametrize(("rule", "claim", "start", "define"), TRUE)
def test_no_variant_is_proved_that_the_samples_miss(rule, claim, start, define, monkeypatch):
    """The samples are cut off at 8 leaves, and a number, sign or name of the claim is changed."""
    monkeypatch.setattr(samples, "_holds_in", partial(holds_or_is_large, samples._holds_in))
    give_up_early(monkeypatch, queries=150)
    texts, define = list(map(written, variants(parse(claim)))), [define] if define else []
    random.Random(claim).shuffle(texts)
    false = list(islice((x for x in texts if is_false_at_nine_or_ten(x, define)), 4))
    if not false:
        pytest.skip("none of its variants is false")
    try:
        assert all(outcome(ON_TREES, x, 9, define) != "proved" for x in false)
    finally:
        for remembered in vars(candidate_lemmas).values():  # what was guessed meanwhile
            getattr(remembered, "cache_clear", int)()


def holds_or_is_large(holds_in, code, case, has_k):
    return case["n"] > 8 or holds_in(code, case, has_k)


def test_a_failed_induction_says_where_it_stopped(monkeypatch):
    give_up_early(monkeypatch)
    with pytest.raises(Stuck, match=r"step for `x\(T\) != 99`.*`1 \+ max\(x\(L\), x\(R\)\) != 99`"):
        settle(Claim("x(T) != 99", ["x(T) = 0 if n == 1 else 1 + max(x(L), x(R))"]).node, 1)


@pytest.mark.heavy
def test_a_proof_shows_its_gain_and_its_instances():
    gains = " ".join(x.text for x in settle(Claim("sackin(T) <= max_sackin(n)").node, 1).steps)
    assert "at `a == x + y + 2` and `b == y + 2` it is `-x - y - 1`" in gains
    proof = settle(Claim("c(T) < 2^n", [CONFIGURATIONS]).node, 1)
    assert any("`c(L) <= 2^a" in step.text for step in proof.steps)
    assert not any("(3)" in step.text for step in proof.steps)  # the claim needs no induction


@pytest.mark.parametrize("name", ["use", "label_0", "x", "join", "shape_1_1", "power_of_2"])
def test_no_name_of_an_index_collides_with_the_solvers(name):
    define = [f"{name}(T) = 0 if n == 1 else 1 + max({name}(L), {name}(R))"]
    assert outcome(PROVERS, f"2^{name}(T) >= n", 1, define) == "proved"
