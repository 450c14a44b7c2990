"""Rules of folds and conditions on trees, in the language and in Python."""

from fractions import Fraction
from functools import cache

from hypothesis import strategies

from combinatorics import mb
from combinatorics.indices.table import built_in
from combinatorics.reference import literal

# Each rule in the language, beside the same in Python: x and y on L and R; h and i their heights.
RULES = {
    "x + y + a - b": lambda x, y, a, b, h, i, same: x + y + a - b,
    "x + y + (L != R)": lambda x, y, a, b, h, i, same: x + y + (not same),
    "x + y + 2*(L == R) - b": lambda x, y, a, b, h, i, same: x + y + 2 * same - b,
    "2 + max(x, y)": lambda x, y, a, b, h, i, same: 2 + max(x, y),
    "1 + min(x, y)": lambda x, y, a, b, h, i, same: 1 + min(x, y),
    "max(x, y) + (x == y)": lambda x, y, a, b, h, i, same: max(x, y) + (x == y),
    "x*y*n": lambda x, y, a, b, h, i, same: x * y * (a + b),
    "x*y*(3 if L == R else 1)": lambda x, y, a, b, h, i, same: x * y * (3 if same else 1),
    "x*y - a": lambda x, y, a, b, h, i, same: x * y - a,
    "(x + y)/3 + b": lambda x, y, a, b, h, i, same: Fraction(x + y) / 3 + b,
    "a*x + b*y + 1": lambda x, y, a, b, h, i, same: a * x + b * y + 1,
    "x + 2*y + 1": lambda x, y, a, b, h, i, same: x + 2 * y + 1,
    "x - y + n": lambda x, y, a, b, h, i, same: x - y + a + b,
    "n - x - y": lambda x, y, a, b, h, i, same: a + b - x - y,
    "abs(x - y) + 1": lambda x, y, a, b, h, i, same: abs(x - y) + 1,
    "(x + y + a) % 3": lambda x, y, a, b, h, i, same: (x + y + a) % 3,
    "x + y + abs(h - i)": lambda x, y, a, b, h, i, same: x + y + abs(h - i),
    "x + y + h": lambda x, y, a, b, h, i, same: x + y + h,
    "x + y + b/height(T)": lambda x, y, a, b, h, i, same: x + y + Fraction(b, max(h, i) + 1),
    "x != 0 and y != 0 and a <= 3*b": lambda x, y, a, b, h, i, same: int(
        x != 0 != y and a <= 3 * b
    ),
    "max(x, y)^2 - min(x, y)": lambda x, y, a, b, h, i, same: max(x, y) ** 2 - min(x, y),
    "b": lambda x, y, a, b, h, i, same: b,
}
CONDITIONS = {
    "true": lambda f, T, fs: True,
    "f(T)": lambda f, T, fs: f != 0,
    "f(T) <= 6": lambda f, T, fs: f <= 6,
    "f(T) == min_f(n)": lambda f, T, fs: f == min(fs),
    "max_f(n) <= f(T)": lambda f, T, fs: f == max(fs),
    "cherries(T) == 3": lambda f, T, fs: T.cherries == 3,
    "height(T) < 6 and f(T) > 1": lambda f, T, fs: T.height < 6 and f > 1,
    "sackin(T) == min_sackin(n)": lambda f, T, fs: max(T.leaf_depths()) - min(T.leaf_depths()) < 2,
    "T != mb(n) and symmetry_nodes(T) < 6": lambda f, T, fs: (
        mb(T.leaves) != T and value("symmetry_nodes", T) < 6
    ),
}
folds = strategies.tuples(strategies.sampled_from(sorted(RULES)), strategies.integers(-1, 2))


def value(name, tree):
    return literal.value(built_in(name), tree)


def text_of(rule, leaf):
    names = {"x": "f(L)", "y": "f(R)", "h": "height(L)", "i": "height(R)"}
    words = "".join(c if c.isalpha() else f" {c} " if c in "(),*^" else c for c in rule).split(" ")
    return f"f(T) = {leaf} if n == 1 else {' '.join(names.get(word, word) for word in words)}"


@cache
def by_hand(rule, leaf, tree):
    if not tree.children:
        return leaf
    L, R = tree.children
    x, y = (by_hand(rule, leaf, side) for side in (L, R))
    return RULES[rule](x, y, L.leaves, R.leaves, L.height, R.height, L == R)


def chosen(fold, condition, n):
    values = {tree: by_hand(*fold, tree) for tree in literal.all_shapes(n)}
    return {T: f for T, f in values.items() if CONDITIONS[condition](f, T, values.values())}


def keeps_the_contract(found, expected):
    assert (list(found), found.count()) == (expected, len(expected))
    for i in {0, len(expected) // 3, len(expected) // 2, len(expected) - 1} if expected else ():
        assert (found.rank(expected[i]), found[i]) == (i + 1, expected[i])
    assert [tree for tree in literal.all_shapes(found.n)[::7] if tree in found] == [
        tree for tree in literal.all_shapes(found.n)[::7] if tree in expected
    ]
    roots = {tuple(child.leaves for child in tree.children) for tree in expected} - {()}
    assert found.partitions() == sorted(roots)
    assert set(found.sample(3 * bool(expected), seed=1)) <= set(expected)
