"""Users' definitions: of indices by recursion, of sequences, in text, in files and in Python."""

import math
import pickle
from fractions import Fraction

import pytest

from combinatorics import (
    Index,
    InputError,
    LimitError,
    caterpillar,
    distribution,
    height,
    load,
    mb,
    minimizers,
    shapes,
)
from combinatorics.reference import literal
from proofs import conjecture
from sequences import sequence
from tests.support import ROOT, treeblocks

HEIGHT = "h(T) = 0 if n == 1 else 1 + max(h(L), h(R))"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("h(T) = 1 + max(h(L), h(R))", "uses L, R, a or b on the leaf"),
        ("h(T) = a - b", "uses L, R, a or b on the leaf"),
        ("h(T) = 0 if n == 1 else h(T) + 1", "cannot end"),
        ("h(T) = g(T); g(T) = 0 if n == 1 else h(T) + g(L)", "cannot end"),
        ("h(T) = 0 if n == 1 else h(mb(n))", "cannot end"),
        ("h(T) = 0 if n == 1 else min_h(n)", "cannot end"),
        ("h(T) = max(h(L) for L in shapes(n))", "cannot end"),
        ("h(T) = 1/(n - 1) if n < 3 else h(L)", "fails on the leaf"),
        ("h(T) = T", "expected a number"),
        ("h(T, n) = 1", "the tree T alone"),
        ("f(1) = 0", "no rule for every case"),
        ("f(n) = n; f(n) = 2*n", "defined twice"),
        ("f(n) = 1; f(2*n) = 2", "in one formula"),
        ("f(n) = m", "unknown name"),
        *(
            (text, "")
            for text in (
                "floor=a",
                "mb=a",
                "N=a",
                "x",
                "1x=a",
                "x=c",
                "x==a",
                "",
            )
        ),
    ],
)
def test_bad_definitions(text, message):
    with pytest.raises(InputError, match=message or None):
        sequence("n", [text])


@pytest.mark.parametrize("rule", ["f(n + 1)", "f(n)", "f(n//2) + 1", "f(n - 1) + 1"])
def test_a_recurrence_that_does_not_end(rule):
    with pytest.raises(InputError, match="does not end"):
        sequence("f", [f"f(n) = {rule}"])(5)


def test_recurrences_are_never_deep():
    halving = "f(n) = 0 if n < 2 else f(n//2) + f(n - n//2) + n"
    assert sequence("f", [halving])(10**100) == 10**100 * 334 - 2**333
    assert sequence("f", ["f(0) = 0", "f(n) = f(n - 1) + n"])(20000) == math.comb(20001, 2)
    pascal = "c(n, k) = 1 if k == 0 or k == n else c(n - 1, k - 1) + c(n - 1, k)"
    assert sequence("c(n, 3)", [pascal], start=3)(2000) == math.comb(2000, 3)
    splits = "g(n) = 0 if n == 1 else n + min(g(i) + g(n - i) for i in range(1, n))"
    assert sequence("g", [splits])(300) == 300 * 10 - 2**9
    assert sequence("e", ["e(n) = n == 0 or o(n - 1)", "o(n) = n > 0 and e(n - 1)"])(5001) == 0


def test_a_name_that_was_free_takes_the_users_meaning():
    assert list(sequence("max_width", ["width=a"]).terms(to=5)) == [0, 1, 3, 6, 10]
    assert sequence("max_pitchforks", [Index("2*b", "pitchforks")])(4) == 8
    assert sequence("mb_width_over_height", ["width=a"])(4) == 2
    assert sequence("gcd(n) + factorial(mb(n)) + 3!", ["gcd(n) = 7", "factorial=1"])(4) == 16
    assert sequence("A003314", ["search=a"])(4) == sequence("A097383", ["search=a"])(5) == 8


def test_the_papers_names_are_free_too():
    assert sequence("a(n) + d(n) + A000788(n)", ["a(n) = n", "d(n) = 1", "A000788(n) = 0"])(9) == 10
    assert sequence("a(n) + [x^n] A(x)", ["A(x) = 1/(1 - x)"])(10) == 6 + 1
    assert sequence("min_x(n) + height(n)", ["x=a", "min_x(n) = 0", "height(n) = n"])(9) == 9
    # Our own formulas keep our meaning of a name.
    assert sequence("min_sackin(n) + A003314(n)", ["sackin=1"])(8) == 7 + 24
    claim = "sackin(T) - colless(T) == delta_sc(T)"
    assert conjecture(claim, define=["sackin=a"], effort=0.2).verdict == "refuted"


def test_definitions_in_python():
    deepest = Index.fold(
        (0,), lambda x, y, a, b: tuple(sorted(d + 1 for d in x + y)), lambda xs, n: xs[-1]
    )
    helped = Index(f"{HEIGHT}; twice(T) = 2*h(T)", scale=lambda n: 2)
    for index in (deepest, helped, pickle.loads(pickle.dumps(Index(HEIGHT)))):
        assert [index(tree) for tree in shapes(8)] == [tree.height for tree in shapes(8)]
        assert distribution(index, 8, "yule").weights == distribution(height, 8, "yule").weights
        assert list(minimizers(index, 9)) == [T for T in literal.all_shapes(9) if T.height == 4]
    assert pickle.loads(pickle.dumps(height)) is height
    assert Index(HEIGHT)(caterpillar(5000)) == 4999
    assert Index(HEIGHT)(mb(10**30)) == 100
    with pytest.raises(InputError, match="not exact"):
        Index.fold(1, lambda x, y, a, b: x / 3)(mb(3))
    with pytest.raises(LimitError):
        Index("colijn_plazzotta(T)")(caterpillar(40))


def test_trees_inside_a_rule():
    uneven = "x = (L != mb(a)) + leaves(L if a > 2*b else R) + sackin(mb(b))"
    assert sequence("caterpillar_x", [uneven])(6) == 2 + (1 + 1 + 3 + 4 + 5)
    below = "y(T) = count(U for U in shapes(n) if height(U) < height(T))"
    assert list(sequence("max_y", [below]).terms(5, 8)) == [2, 5, 10, 22]


def test_the_sample_file_of_definitions():
    """The format of --load is a promise: this file must keep its meaning."""
    define = load(ROOT / "tests/data/definitions.txt")
    formula = "max_sq(n) + min_h(n) + f(n) + c(n, 2) + count(T for T in shapes(n) if avl(T)) + g(n)"
    assert sequence(formula, define)(5) == 14 + 3 + 12 + 10 + 1 + Fraction(1, 120)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_load_on_the_command_line(tmp_path, encoding):
    (path := tmp_path / "mine.txt").write_bytes(
        f"# é\r\n\r\n\t{HEIGHT}  # depth\r\n".encode(encoding)
    )
    assert (
        treeblocks("terms 'min_h(n) + g(n)' --to 3 --define g(n)=n --load", path).out == "1, 3, 5\n"
    )
    path.write_text("x=a\n\ny=a +\n", encoding)
    status, _, err = treeblocks("terms min_x --load", path)
    assert (status, "mine.txt, line 3: expected a number" in err) == (2, True)


@pytest.mark.parametrize(
    ("formula", "terms"),
    [
        ("a(n)", [1, 1, 2, 2, 3, 4]),
        ("f(n)", [1, 2, 6, 24, 120, 720]),
        ("g(n)", [4, 1, 10, 2, 16, 3]),
        ("c(n, 2)", [0, 1, 3, 6, 10, 15]),
        ("s(n)", [1, 3, 4, 7, 6, 12]),
        ("[x^n] W(x)", [1, 1, 1, 2, 3, 6]),
        ("[x^n] B(x)", [1, 2, 5, 14, 42, 132]),
        ("n!*[x^n] E(x)", [1, 0, 2, 0, 16, 0]),
        ("[x^n] H(2, x)", [1, 1, 2, 1, 0, 0]),
    ],
)
def test_the_second_version_of_the_format_loads(formula, terms):
    define = load(ROOT / "tests/data/definitions_2.txt")
    assert list(sequence(formula, define, start=1).terms(to=6)) == terms
