"""The paper's special trees. Each is given by one rule n -> (a, b) for its root split."""

import heapq
from collections.abc import Callable
from typing import NamedTuple

from combinatorics.errors import UndefinedError
from combinatorics.exact.numbers import brief, ceil_log2, iterate, leaf_count
from combinatorics.runtime import limits
from combinatorics.runtime.recursion import SplitRecurrence
from combinatorics.trees.tree import LEAF, Split, Tree


def caterpillar_split(n: int) -> Split:
    return n - 1, 1


def mb_split(n: int) -> Split:
    return (n + 1) // 2, n // 2


def echelon_split(n: int) -> Split:
    a = 1 << (ceil_log2(n) - 1)
    return a, n - a


def gfb_split(n: int) -> Split:
    if n == 2:
        return 1, 1
    quarter = 1 << (ceil_log2(n) - 2)
    return (n - quarter, quarter) if n <= 3 * quarter else (2 * quarter, n - 2 * quarter)


class SplitRule(NamedTuple):
    """The root split of a special tree with n >= 2 leaves.

    `split` builds the trees, and runs on the symbols of the paper's proofs. `smaller_part` is its
    b as a formula, which the provers of claims read. The tests show that the two agree.
    """

    split: Callable[[int], Split]
    smaller_part: str


SPLIT_RULES = {
    "caterpillar": SplitRule(caterpillar_split, "1"),
    "mb": SplitRule(mb_split, "n//2"),
    "gfb": SplitRule(gfb_split, "max(1, 2^floor_log2(n - 1)//2, n - 2^floor_log2(n - 1))"),
    "echelon": SplitRule(echelon_split, "n - 2^floor_log2(n - 1)"),
}
SPLITS = {kind: rule.split for kind, rule in SPLIT_RULES.items()}


def grower(smaller_part: Callable[[int], int]) -> Callable[[int], Tree]:
    """n -> the tree whose every subtree with m leaves has smaller_part(m) on its smaller side."""
    return SplitRecurrence[Tree](
        LEAF, lambda m: [smaller_part(m)], lambda m, b, known: Tree(known[m - b[0]], known[b[0]])
    )


def _grow(split: Callable[[int], Split], n: int) -> Tree:
    return grower(lambda m: split(m)[1])(leaf_count(n))


def caterpillar_size(n: int) -> int:
    """n, if a caterpillar with so many leaves can be gone through."""
    if (n := leaf_count(n)) > limits.CATERPILLAR.most:
        raise limits.CATERPILLAR.error(f"cannot build {brief(n)} leaves")
    return n


def caterpillar(n: int) -> Tree:
    """The tree with n leaves in which every inner vertex has a leaf as a child. Costs O(n).

    >>> caterpillar(4).newick()
    '(((,),),);'
    """
    tree = LEAF
    for _ in range(caterpillar_size(n) - 1):
        tree = Tree(tree, LEAF)
    return tree


def mb(n: int) -> Tree:
    """The maximally balanced tree: at every vertex a - b <= 1. Costs O(log n).

    >>> mb(6).newick()
    '(((,),),((,),));'
    """
    return _grow(mb_split, n)


def gfb(n: int) -> Tree:
    """The greedy-from-the-bottom tree, by its split rule. Costs O(log n).

    >>> gfb(6).newick()
    '(((,),(,)),(,));'
    """
    return _grow(gfb_split, n)


def echelon(n: int) -> Tree:
    """The echelon tree: the largest fully balanced tree below n leaves, beside an echelon tree.

    >>> echelon(5).newick(), echelon(10**30).height
    ('(((,),(,)),);', 100)
    """
    return _grow(echelon_split, n)


def fully_balanced_size(n: int) -> int:
    if (n := leaf_count(n)).bit_count() != 1:
        raise UndefinedError(f"a fully balanced tree has 2^k leaves, not {brief(n)}")
    return n


def fully_balanced(n: int) -> Tree:
    """The tree whose n leaves all have one depth. n counts leaves, so it is a power of two.

    >>> fully_balanced(4).newick()
    '((,),(,));'
    """
    return mb(fully_balanced_size(n))


SPECIAL_TREES = {tree.__name__: tree for tree in (caterpillar, mb, gfb, echelon, fully_balanced)}


def gfb_greedy(n: int) -> Tree:
    """The gfb tree by its definition: from n leaves, keep joining two smallest trees.

    >>> gfb_greedy(11) == gfb(11)
    True
    """
    forest = [(LEAF, leaf_count(n))]  # each tree with its number of copies, the smallest first
    while True:
        tree, copies = heapq.heappop(forest)
        if copies > 1:
            joined, rest = (Tree(tree, tree), copies // 2), (tree, copies % 2)
        elif forest:
            other, copies = heapq.heappop(forest)
            joined, rest = (Tree(tree, other), 1), (other, copies - 1)
        else:
            return tree
        for entry in (joined, rest) if rest[1] else (joined,):
            heapq.heappush(forest, entry)


Exponents = Callable[[int], int]


def binary_expansion(n: int) -> tuple[Exponents, int]:
    """(e, w) with n = 2^e(1) + ... + 2^e(w) and e rising. The paper's f_n(i) is 2^e(i)."""
    exponents = [i for i, digit in enumerate(reversed(f"{n:b}")) if digit == "1"]
    return (lambda i: exponents[i - 1]), len(exponents)


def _hang(
    tree: Tree, i: int, e: Exponents, join: Callable[..., Tree], block: Callable[[int], Tree]
) -> Tree:
    return join(block(1 << e(i + 1)), tree)


def top_caterpillar(
    e: Exponents, w: int, join: Callable[..., Tree], block: Callable[[int], Tree]
) -> Tree:
    """A caterpillar whose w leaves, from the deepest, are replaced by blocks of 2^e(i) leaves."""
    return iterate(_hang, block(1 << e(1)), w - 1, e, join, block)


def echelon_from_binary(n: int) -> Tree:
    """The paper's T*_n: fully balanced trees for the binary digits of n, on a caterpillar.

    >>> echelon_from_binary(11) == echelon(11)
    True
    """
    blocks = [LEAF]
    for _ in range(leaf_count(n).bit_length()):
        blocks.append(Tree(blocks[-1], blocks[-1]))
    return top_caterpillar(*binary_expansion(n), Tree, lambda size: blocks[ceil_log2(size)])


def is_binary_weight_tree(tree: Tree) -> bool:
    """Whether the tree joins, in any way, one fully balanced tree for each binary 1 of n.

    >>> is_binary_weight_tree(echelon(7)), is_binary_weight_tree(mb(6))
    (True, False)
    """
    return all(a & b == 0 or (a == b and a.bit_count() == 1) for a, b in tree.splits())
