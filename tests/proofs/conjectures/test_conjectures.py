import math
import os
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
import sympy
from hypothesis import HealthCheck, given, settings, strategies

from combinatorics import Index, InputError, LimitError, colless, height, na, sackin, shapes
from combinatorics.indices.index import as_fold
from combinatorics.reference import literal
from combinatorics.runtime import progress
from combinatorics.runtime.workers import using
from proofs import Interrupted, balance, conjecture, derive
from proofs.core.argument import Unproved
from proofs.provers.portfolio import PROVERS
from sequences import sequence
from tests.proofs.outcomes import outcome
from tests.support import INDICES, OEIS, ROOT, treeblocks


def no_proof(*args):
    raise Unproved


@pytest.fixture
def search_alone(monkeypatch):
    """No prover and no probe, which have their own tests and take their time."""
    monkeypatch.setattr("proofs.conjectures.balance.settle", no_proof)
    monkeypatch.setitem(conjecture.__kwdefaults__, "effort", 0)


@pytest.mark.sampled(5)
@pytest.mark.parametrize(
    "claim",
    [
        "d(n) == min_colless(n) - min_sackin(n)",
        "max_nb(n) == A000788(n-1)",
        "min_colless(2*n) == 2*min_colless(n)",
        "sackin(T) + colless(T) == 2*na(T)",
        "echelon_na(n) = A006520(n-1)",
        "min_colless(n) = A296062(n-1)",
        "mb_cophenetic(n) = A174605(n-1)",
        "max_sackin(n) = A000096(n-1) and max_na(n) = A000217(n-1)",
        "d(n+1) - d(n) = -2*popcount(n)",
        "min_sackin(n) = n*(ceil_log2(n)+1) - 2^ceil_log2(n)",
        "height(T) < n",
        "colless(T) <= sackin(T)",
        "delta_cs(T) >= d(n)",
        "sq(T) == quadratic_colless(T)",
        "sackin(T) > sackin(U) and colless(T) < colless(U) implies delta_cs(T) < delta_cs(U)",
    ],
)
def test_proved(claim):
    assert conjecture(claim, define=["sq=(a-b)^2"]).verdict == "proved"


@pytest.mark.sampled(4)
@pytest.mark.parametrize(
    ("claim", "n", "trees"),
    [
        ("count_min_colless(n) == count_min_sackin(n)", 12, 0),
        ("implies(delta_cs(T) == d(n), colless(T) == min_colless(n))", 5, 1),
        ("implies(na(T) > na(U), colless(T) >= colless(U))", 10, 2),
        ("stairs2(T) > stairs2(U) implies sackin(T) <= sackin(U)", 5, 2),
        ("colless(T) = min_colless(n) implies T = mb(n)", 6, 1),
        ("sackin(T) < 1000", 45, 1),
        ("height(T) < 21", 22, 1),
        ("popcount(n) < 13", 8191, 0),
        ("T == U", 4, 2),
        ("min_sackin(n) < 30000", 2623, 0),
        (lambda n: n * n < 2 * n + 9000, 96, 0),
        (lambda T, U: na(T) <= na(U) or sackin(T) >= sackin(U), 9, 2),
    ],
)
def test_refuted(claim, n, trees):
    result = conjecture(claim)
    found = result.counterexample
    assert (result.verdict, result.checked_to, found.n) == ("refuted", n - 1, n)
    assert [tree.leaves for tree in found.trees] == [n] * trees


def test_a_counterexample_shows_both_sides():
    found = conjecture("count_min_colless(n) == count_min_sackin(n)").counterexample
    assert found.values == {"count_min_colless(n)": 4, "count_min_sackin(n)": 5}
    assert found.confirmed_by == "the literal definitions"


@pytest.mark.sampled(2)
@pytest.mark.parametrize(
    "claim",
    [
        "n < 10^9",
        "sackin(T) < 10^9",
        "popcount(n) < 40",
        "d(n) > -10^9",
        "height(T) - height(U) < 1000",
        "colless(T) != 10^6",
        "n != 2^40",
        "(n - 10^9)/(n - 10^9) = 1",
        "d(10^9 - n) <= 0",
        "min_sackin(n) = min_sackin(n) + (n = 10^9)",
        "n // 10^6 = 0",
        "floor_log2(n) < 30",
        "min_sackin(10^9 - n) = mb_sackin(10^9 - n)",
    ],
)
def test_what_fails_only_for_large_n_is_never_proved(claim):
    assert outcome(PROVERS, claim) != "proved"


@pytest.mark.sampled(2)
@pytest.mark.parametrize(
    ("claim", "toll"),
    [
        ("mb_x(n) == 0", "1 if a == 100 else 0"),
        ("caterpillar_x(n) == n - 1", "a != 100"),
        ("mb_cherries(n) * (floor_log2(n + 128) - 7) == 0", "a"),
        ("x(T) >= min_x(n)", "1/(a - 100)"),
        ("min_x(n) <= mb_x(n)", "floor_log2(100 - a)"),
    ],
)
def test_a_toll_that_changes_late_gives_no_proof(claim, toll):
    assert outcome(PROVERS, claim, define=[Index(toll, "x")]) != "proved"


def test_python_code_is_never_proved_to_do_anything():
    late = Index(lambda a, b: isinstance(a, int) and a > 10**6, "x")
    assert conjecture("x(T) <= 0", to=6, define=[late]).verdict != "proved"


def test_linear_algebra_finds_a_counterexample_beyond_the_range():
    product = "*".join(f"(floor_log2(n) - {k})" for k in range(16))
    assert conjecture(f"{product} = 0", to=100).counterexample.n == 2**16


def test_a_proof_is_for_the_range_from_the_start():
    assert conjecture("n > 5", start=6).verdict == "proved"
    assert conjecture("sackin(T) >= 4*n", start=16).verdict == "proved"
    assert conjecture("sackin(T) >= 4*n", start=15).counterexample.n == 15
    assert conjecture("max_cophenetic(n) > n^2", start=10**40).verdict == "proved"


def test_ranges(search_alone):
    assert conjecture("A000217(n) > 0").counterexample.n == 0
    assert conjecture("n > 0 and a(n) > 0", to=5).start == conjecture("n > 0").start == 1
    assert conjecture("count_min_colless(n) <= a(n)").checked_to == 10000
    assert conjecture("a(n - 3) >= 1", to=9).start == 4
    assert conjecture("a(n) >= 1", start=100, to=200).checked_to == 200
    for claim, to in (
        ("a(n) >= 1", 10**30),
        ("furnas(T)^2 != 5", 60),
        ("furnas(T) != furnas(U)*n*n + 1/2", 30),
        ("rogers(T)^9 != 2 + 0*cophenetic(T)*quartet(T)*sackin(T)", 300),
    ):
        with pytest.raises(LimitError):
            conjecture(claim, to=to)
    for claim in (
        "n",
        "sackin(n) > 0",
        "d(T) > 0",
        "T < U",
        "1/(n-7) != 0",
        lambda x: True,
        lambda n: None,
    ):
        with pytest.raises(InputError):
            conjecture(claim)


@settings(max_examples=30, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    *[strategies.sampled_from(list(INDICES))] * 2,
    strategies.integers(0, 12),
)
def test_verdicts_against_brute_force(search_alone, x, y, slack):
    def fails(n):
        values = (
            [literal.value(as_fold(name), T) for name in (x, y)] for T in literal.all_shapes(n)
        )
        return any(left > right + slack for left, right in values)

    found = conjecture(f"{x}(T) <= {y}(T) + {slack}", to=8).counterexample
    assert (found and found.n) == next(filter(fails, range(1, 9)), None)


LATE = "not (n = 25 and height(T) = 5 and b1(T) > 13)"


def low_enough(T):
    return height(T) > 4 or colless(T) > 0 or T.leaves < 16


@pytest.mark.heavy
@pytest.mark.parametrize(
    "pool", [pytest.param(ThreadPoolExecutor, marks=pytest.mark.slow), ProcessPoolExecutor]
)
def test_executors_give_the_answer_of_one_core(search_alone, pool):
    with pool(2) as executor:
        for claim, to in ((LATE, 25), (low_enough, 17), ("b2(T) < b2(U) + 2 + 0*sq(T)", 17)):
            alone = conjecture(claim, to, define=["sq=(a-b)^2"])
            assert alone.verdict == "refuted"
            assert conjecture(claim, to, define=["sq=(a-b)^2"], executor=executor) == alone


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker(search_alone, tmp_path):
    distributed = pytest.importorskip("distributed")
    marker = str(tmp_path / "died")

    def toll(a, b):
        if a + b == 23 and os.getpid() != home and not os.path.exists(marker):
            open(marker, "w").close()
            os._exit(1)
        return b

    home, claim = os.getpid(), LATE + " or deadly(T) == furnas(T) + 1/2"
    alone = conjecture(claim, to=25, define=[Index(toll, "deadly")])
    summed = "sum(deadly(T) + furnas(T) for T in shapes(n))"
    options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "local_directory": str(tmp_path),
        "threads_per_worker": 1,
    }
    with (
        distributed.LocalCluster(n_workers=2, **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        together = conjecture(
            claim, to=25, define=[Index(toll, "deadly")], executor=client.get_executor()
        )
        command = treeblocks(f"conjecture '{LATE}' --to 25 --scheduler {cluster.scheduler_address}")
        os.remove(marker)
        with using(client.get_executor()):  # an aggregate that sweeps loses a worker too
            total = sequence(summed, [Index(toll, "deadly")])(23)
    assert os.path.exists(marker)
    assert total == sequence("sum(nb(T) for T in shapes(n))")(23) + math.comb(
        shapes(23).count() + 1, 2
    )
    assert together == alone
    assert (command.status, alone.counterexample.trees[0].newick() in command.out) == (1, True)


def test_a_predicate_that_a_spawned_worker_cannot_import_is_named():
    code = """
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from proofs import conjecture
def is_low(T): return T.height < 99
with ProcessPoolExecutor(1, get_context("spawn")) as pool: conjecture(is_low, 5, executor=pool)
"""
    error = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    last = error.stderr.splitlines()[-1]
    assert "InputError: a worker cannot import" in last and "is_low" in last


def test_ctrl_c_says_how_far_it_got():
    def interrupt(task, done, total):
        if task == "checking n = 14":
            raise KeyboardInterrupt

    token = progress.listener.set(interrupt)
    with pytest.raises(Interrupted) as caught:
        conjecture(lambda T: T.height >= 0, to=20)
    progress.listener.reset(token)
    assert (caught.value.result.verdict, caught.value.result.checked_to) == ("holds", 13)


@pytest.mark.parametrize("name", ["a", "count_min_colless", "count_min_sackin"])
def test_derived_polynomials_against_the_counts(name):
    count = sequence(name)
    for r in (*range(-9, 10), 16, -16, 21):
        found = derive(name, r)
        for k in (*range(found.start, found.start + 8), 45):
            assert found.polynomial.subs("k", k) == count(2**k + r)
        k = found.start - 1
        assert k < 0 or 2**k + r < 1 or found.polynomial.subs("k", k) != count(2**k + r)


def test_the_columns_of_a299037():
    """The three conjectures of that entry, by the formulas of the entries that they name."""
    m = sympy.Symbol("k") - 1
    columns = {
        3: m * (m + 1) / 2,
        4: m * (m + 1) * (2 * m + 1) / 6,
        5: (m - 1) * m * (m + 1) * (5 * m + 2) / 24,
    }
    for r, formula in columns.items():
        assert sympy.expand(derive("A299037", r).polynomial - formula) == 0
        assert derive("A299037", r).start <= math.ceil(math.log2(r))
    assert [columns[5].subs("k", i + 1) for i in range(9)] == OEIS["A212415"]["terms"][:9]
    # A212415(n) counts w < x >= y <= z in 1..n: given x and y, that is x - 1 times n - y + 1.
    n, x, y = sympy.symbols("n x y")
    quadruples = sympy.summation((x - 1) * (n - y + 1), (y, 1, x), (x, 1, n))
    assert sympy.expand(quadruples.subs(n, m) - columns[5]) == 0


@pytest.mark.sampled(4)
@pytest.mark.parametrize(
    "index",
    [
        *INDICES.values(),
        *(as_fold(Index(x)) for x in ["0", "a*b", "a % 5", "b*b", "a - 9*(b == 3)"]),
    ],
    ids=lambda index: index.about,
)
def test_the_definition_of_a_balance_index_against_every_shape(search_alone, index):
    result = balance(index, to=10)
    sign = 1 if result.kind == "imbalance" else -1

    def fails(n):
        values = [sign * literal.value(index, tree) for tree in literal.all_shapes(n)]
        return any(v >= values[0] for v in values[1:]) or (
            n in (4, 8) and any(v <= values[-1] for v in values[:-1])
        )

    rival = result.counterexample
    assert (rival and rival.n) == next(filter(fails, range(1, 11)), None)
    if rival:
        gain = sign * (literal.value(index, rival.tree) - rival.special_value)
        assert gain >= 0 if rival.special == "caterpillar" else gain <= 0


def test_a_failure_beyond_the_range_asked_for_is_a_remark():
    result = conjecture("popcount(n) < 40", to=12)
    assert (result.verdict, result.checked_to, result.beyond.n) == ("holds", 12, 2**40 - 1)
    assert "fails at n == 1099511627775" in " ".join(result.explain().split())


@pytest.mark.sampled(5)
@pytest.mark.parametrize(
    ("claim", "define"),
    [
        ("g(T) <= 100*n", "g(T) = max_sackin(n) - min_sackin(n)"),
        ("g(T) < 1000", "g(T) = max_height(n)"),
        ("f(2^(n-1), 2^n + 2*(n == 300)) == 1", "f(k, n) = count_min_colless(n)"),
        ("g(T) == g(T)", "w = 1/(n - 100); g(T) = max_w(n)"),
        ("g(T) == g(T)", "w = 1/(n - 100); h(n) = w(mb(n)); g(T) = h(n)"),
        ("k(n, 1/n) >= 0", "w = 1/(n - 100); k(x, y) = abs(w(caterpillar(x)))"),
        ("w(T)^0 + height(T) >= 1", "w = 1/(n - 100)"),
        ("n < 100 or 2^mean_yule_height(n) >= 1", "w = 1"),
        ("(log2(n) > 6.6438 and 1/(n - 100) < 2) or n > 0", "w = 1"),
    ],
)
def test_a_hidden_extreme_or_an_undefined_part_gives_no_proof(claim, define):
    """Each is false or undefined at some n from 100."""
    assert conjecture(claim, to=3, define=[define]).verdict == "holds"


def test_a_maximum_is_taken_apart_only_where_the_claim_is_monotone():
    assert conjecture("max(n, -n^2)^2 <= n^2 + popcount(n)", to=20).verdict != "refuted"
