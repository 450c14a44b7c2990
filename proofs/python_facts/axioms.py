"""What z3 takes as given about trees, indices and counts.

Each word of a world is a symbol here. Where a proof mentions it, one instance of its definition is
recorded, so no query has a quantifier.
"""

from collections.abc import Callable, Hashable
from functools import reduce
from operator import and_

from combinatorics.errors import UndefinedError
from combinatorics.exact.numbers import series
from combinatorics.indices.fold import Fold, toll_of
from combinatorics.trees.special import SPLITS
from proofs.python_facts.proposition import REALS, TREES, Truth
from proofs.python_facts.world import Joining, Meaning, Quantity, minima_with_smaller_part
from proofs.smt.symbolic_numbers import Term, Theory


def sort_of(variable: str) -> str:
    return "Tree" if variable in TREES else "Real" if variable in REALS else "Int"


class TreeTerm(Term):
    """A tree is the leaf, or the join of its children, the larger first."""

    def __init__(self, term: Term) -> None:
        super().__init__(term.theory, term.text, "Tree")
        self.leaves = self.theory.apply("leaves", "Int", self)
        self.theory.assume((self.leaves >= 1).text)
        is_leaf = (self.leaves == 1) == (self == self.theory.apply("leaf", "Tree"))
        self.theory.assume(is_leaf.text)

    def like(self, term: Term) -> Term:
        return TreeTerm(term)

    def _sides(self) -> tuple["TreeTerm", "TreeTerm"]:
        larger, smaller = (TreeTerm(self.theory.apply(side, "Tree", self)) for side in "ab")
        return larger, smaller

    @property
    def children(self) -> tuple["TreeTerm", "TreeTerm"]:
        A, B = self._sides()
        apply = self.theory.apply
        decomposed = (
            (self == apply("join", "Tree", A, B))
            & (self == apply("join", "Tree", B, A))
            & (self.leaves == A.leaves + B.leaves)
            & (A.leaves >= B.leaves)
        )
        self.theory.define(A, lambda: self.leaves == 1 or decomposed)
        return A, B


class PlaceTerm(Term):
    """A vertex of a larger tree, as the function that puts a subtree there.

    It is the root, or a place in one subtree of the root, beside some other tree. There are
    countably many places, so an integer can name one.
    """

    def __init__(self, world: "SolverWorld", term: Term) -> None:
        super().__init__(term.theory, term.text, "Int")
        self._world, self.depth = world, self.theory.apply("depth", "Int", self)

    @property
    def in_subtree(self) -> "PlaceTerm":
        """The same vertex, as a place in the subtree of the root that contains it."""
        return PlaceTerm(self._world, self.theory.apply("in_subtree", "Int", self))

    def __call__(self, T: TreeTerm) -> TreeTerm:
        apply, inner = self.theory.apply, self.in_subtree
        whole, part = (TreeTerm(apply("put", "Tree", place, T)) for place in (self, inner))
        joined = self._world.join(part, TreeTerm(apply("other_subtree", "Tree", self)))
        below_root = (whole == joined) & (self.depth == inner.depth + 1) & (inner.depth >= 0)
        return self.theory.define(whole, lambda: whole == T if self.depth == 0 else below_root)


class SolverWorld(Meaning[TreeTerm, Term, Term]):
    def __init__(self) -> None:
        super().__init__()
        self.theory = Theory()
        self.holes: dict[str, None] = {}
        self._sorts: dict[Fold, str] = {}

    def variable(self, name: str) -> Term | Callable[[Term], Term]:
        if name == "e":
            return self.e
        term = self.theory.apply(("variable", name), sort_of(name), name=name)
        if name == "place":
            return PlaceTerm(self, term)
        return TreeTerm(term) if name in TREES else term

    def e(self, i: Term) -> Term:
        """Any rising sequence e(1), e(2), ... of natural numbers."""
        this, before = (self.theory.apply("e", "Int", self.theory.lift(j)) for j in (i, i - 1))
        return self.theory.define(
            this, lambda: i < 1 or (this >= 0) & (i == 1 or this > before >= 0)
        )

    def join(self, T: TreeTerm, U: TreeTerm) -> TreeTerm:
        joined = TreeTerm(self.theory.apply("join", "Tree", T, U))
        A, B = joined.children
        in_either_order = ((A == T) & (B == U)) | ((A == U) & (B == T))
        return self.theory.define(
            joined, lambda: (joined.leaves == T.leaves + U.leaves) & in_either_order
        )

    def _sized(self, key: Hashable, n: Term) -> TreeTerm:
        """Some tree with n leaves, if n >= 1."""
        n = self.theory.lift(n, "Int")
        tree = TreeTerm(self.theory.apply(key, "Tree", n))
        self.theory.assume(((n < 1) | (tree.leaves == n)).text)
        return tree

    def special(self, kind: str, n: Term) -> TreeTerm:
        """Defined by the library's split rule wherever that gives a split; proofs must show so."""
        tree, n = self._sized(kind, n), self.theory.lift(n, "Int")

        def definition() -> Term:
            self.assume(n >= 2)
            a, b = map(self.theory.lift, SPLITS[kind](n))  # type: ignore[arg-type]
            self.assume((a + b == n) & (a >= b) & (b >= 1))
            return tree == self.join(self._sized(kind, a), self._sized(kind, b))

        return self.theory.define(tree, definition)

    def recursive(
        self, key: Hashable, sort: str, T: TreeTerm, at_leaf: object, step: Callable[..., object]
    ) -> Term:
        """The function that is `at_leaf` on the leaf and step(at T_a, at T_b) on other trees."""
        value, below = self.theory.apply(key, sort, T), T.children
        parts = [self.theory.apply(key, sort, child) for child in below]
        return self.theory.define(
            value, lambda: value == (at_leaf if T.leaves == 1 else step(*parts))
        )

    def _sort(self, index: Fold) -> str:
        """The sort of an index's values. Notes where its toll would be undefined."""
        if index in self._sorts:
            return self._sorts[index]
        a, b = (self.theory.apply(("probe", side), "Int") for side in "ab")
        sorts = set()
        for condition, toll in self.theory.paths(lambda: toll_of(index)(a, b)):
            if isinstance(toll, Exception):
                self.holes[f"(and {((a >= b) & (b >= 1)).text} {condition})"] = None
            else:
                sorts.add(self.theory.lift(toll).sort)
        return self._sorts.setdefault(index, "Real" if "Real" in sorts else "Int")

    def _bound(self, index: Fold, sign: int, n: Term) -> Term:
        key = "min" if sign > 0 else "max", index
        return self.theory.apply(key, self._sort(index), self.theory.lift(n, "Int"))

    def tolls(self, index: Fold, T: TreeTerm) -> Term:
        A, B = T.children
        tolls = self.recursive(
            index, self._sort(index), T, 0, lambda x, y: x + y + toll_of(index)(A.leaves, B.leaves)
        )
        least, greatest = (self._bound(index, sign, T.leaves) for sign in (1, -1))
        self.theory.assume(((least <= tolls) & (tolls <= greatest)).text)
        return tolls

    def value(self, index: Fold, T: TreeTerm) -> Term:
        return self._rescaled(index, self.tolls(index, T), T.leaves)

    def extreme(self, index: Fold, sign: int, n: Term) -> Term:
        return self._rescaled(index, self._bound(index, sign, n), n)

    def _rescaled(self, index: Fold, tolls: Term, n: Term) -> Term:
        if index.scale is None:
            return tolls
        if (scale := index.scale(n)) < 0:  # type: ignore[arg-type]
            raise UndefinedError("the scale is negative")
        return tolls / scale if scale else tolls * 0

    def witness(self, index: Fold, sign: int, n: Term) -> TreeTerm:
        """There are finitely many trees with n >= 1 leaves, so one has the extreme value."""
        tree = self._sized(("minimiser_of" if sign > 0 else "maximiser_of", index), n)
        attained = self.tolls(index, tree) == self._bound(index, sign, n)
        self.theory.assume(((self.theory.lift(n) < 1) | attained).text)
        return tree

    def everywhere(self, T: TreeTerm, holds: Callable[..., Truth], *fixed: str) -> Term:
        return self.recursive(
            (holds, fixed), "Bool", T, True, lambda x, y: x & y & holds(self, T, *fixed)
        )

    def fold(
        self, T: TreeTerm, at_leaf: dict[str, int], join: Joining, *fixed: Fold
    ) -> tuple[Term, ...]:
        def numbers(V: TreeTerm) -> tuple[Term, ...]:
            key = join, fixed, *at_leaf.items()
            return tuple(self.theory.apply((key, x), "Int", V, name=x) for x in at_leaf)

        here, below = numbers(T), [numbers(child) for child in T.children]

        def definition() -> Term:
            given = at_leaf.values() if T.leaves == 1 else join(*below, *fixed)
            return reduce(
                and_, (x == self.theory.lift(y, "Int") for x, y in zip(here, given, strict=True))
            )

        self.theory.define(here[0], definition)
        return here

    def edge_counts(self, T: TreeTerm) -> tuple[Term, Term, Term]:
        """The path to each leaf of a subtree has one edge more in the whole tree."""
        a, b = (child.leaves for child in T.children)

        def edges(name: str, at_root: Term) -> Term:
            return self.recursive(name, "Int", T, 0, lambda x, y: x + y + at_root)

        return edges("left_edges", a), edges("right_edges", b), edges("edges", a + b)

    def _count(self, I: Quantity, *sizes: object) -> Term:
        return self.theory.apply(("minima", I.index, len(sizes)), "Int", *sizes)

    def _is_minimal(self, I: Quantity, T: TreeTerm) -> Term:
        return self.value(I.index, T) == self.extreme(I.index, 1, T.leaves)

    def minima(self, I: Quantity, n: Term) -> Term:
        """The sum rule: the one tree with one leaf is minimal, and any other has one root split."""
        count, n = self._count(I, n), self.theory.lift(n, "Int")
        by_splits = series(minima_with_smaller_part, n // 2, I, n)  # type: ignore[arg-type]
        return self.theory.define(count, lambda: n < 1 or count == (1 if n == 1 else by_splits))

    def minima_at(self, I: Quantity, a: Term, b: Term) -> Term:
        return self._count(I, a, b)

    def exceptions(self, I: Quantity, a: Term, b: Term) -> tuple[TreeTerm, TreeTerm]:
        """The product rule, for the trees with the root split (a, b).

        If the minima among them are just the joins of two minima, there are x*y of them for
        a > b, and C(x, 2) + x for a = b, where x and y count the minima with a and b leaves.
        If none is minimal, there are 0. Where a premise fails, some tree shows so: these are the
        two returned, and a proof has to show that they are no exceptions after all.
        """
        count, x, y = self._count(I, a, b), self._count(I, a), self._count(I, b)
        T, U = (
            TreeTerm(self.theory.apply((key, I.index), "Tree", a, b, name=key))
            for key in ("odd_minimum", "stray_minimum")
        )
        sized = [(V.leaves == a + b) & (V.children[0].leaves == a) for V in (T, U)]
        A, B = (self._is_minimal(I, child) for child in T.children)
        odd, found = self._is_minimal(I, T) != A & B, self._is_minimal(I, U)

        def rule() -> Term:
            self.assume((a >= b) & (b >= 1))
            pairs = x * y if a > b else x * (x - 1) // 2 + x
            return sized[0] & sized[1] & (odd | (count == pairs)) & (found | (count == 0))

        return self.theory.define(T, rule), U
