"""The least and greatest values of an index, and the trees that have them."""

from combinatorics.counting.questions import Extreme, Question, Topic, question
from combinatorics.exact.numbers import Number, leaf_count, whole
from combinatorics.families.family import Family
from combinatorics.families.following import following
from combinatorics.indices.index import IndexLike, as_fold, python_code


def _answer(end: Extreme, index: IndexLike, n: int) -> Number:
    value: Number = question(Topic("value", end), as_fold(index)).value(leaf_count(n))
    return value


def minimum(index: IndexLike, n: int) -> Number:
    """The least value of an index on trees with n leaves.

    The index is an `Index`, the name of one, its recursion, or a toll as a function of (a, b).

    >>> minimum("sackin", 9), minimum(lambda a, b: (a - b) ** 2, 9)
    (29, 3)
    """
    return _answer("min", index, n)


def maximum(index: IndexLike, n: int) -> Number:
    """The greatest value of an index on trees with n leaves."""
    return _answer("max", index, n)


def optimal_family(asked: Question, n: int) -> Family:
    """The trees that a question counts."""
    if rule := asked.rule(n := leaf_count(n)):
        return Family(n, rule)
    from combinatorics.families.selected import family_of

    count, best = asked.optimal_trees(n)
    return family_of(count.plan(n, best))


def _optimizers(end: Extreme, index: IndexLike, n: int) -> Family:
    return following(
        lambda: optimal_family(question(Topic("count", end), as_fold(index)), n),
        python_code([index]),
    )


def minimizers(index: IndexLike, n: int) -> Family:
    """The trees with n leaves on which an index is least.

    >>> minimizers("colless", 100).count()
    76838
    """
    return _optimizers("min", index, n)


def maximizers(index: IndexLike, n: int) -> Family:
    """The trees with n leaves on which an index is greatest."""
    return _optimizers("max", index, n)


def d(n: int) -> int:
    """The paper's d_n, the least Delta_CS. d(0) = 0 is all that is kept of the empty tree.

    >>> [d(n) for n in range(7)]
    [0, 0, -2, -4, -8, -10, -14]
    """
    return whole(minimum("delta_cs", n), "d") if whole(n, "n", 0) else 0


def a(n: int) -> int:
    """The paper's a(n), the number of Delta_CS minima.

    >>> a(10), a(2**1000 - 3)
    (6, 498502)
    """
    return minimizers("delta_cs", n).count()
