"""The words in which facts are written. Each checker or prover gives them its own meaning.

In `w.sackin(T) >= w.colless(T)`, the world `w` decides what T is: a real tree in a check, and a
term of z3 in a proof. So the check and the proof are about one and the same function.
"""

from collections.abc import Callable
from typing import Generic, TypeVar, cast

from combinatorics.indices.fold import Fold, toll_of
from combinatorics.indices.table import built_in
from combinatorics.trees.tree import Tree
from proofs.core.argument import Excluded, Unproved
from proofs.python_facts.proposition import Case, Choice, Proposition, Truth, Value

TreeT = TypeVar("TreeT")
WholeT = TypeVar("WholeT")
ValueT = TypeVar("ValueT")
Joining = Callable[..., tuple[int, ...]]  # from the numbers of two subtrees, those of their join


class Quantity:
    """An index inside a world. `least` and `greatest` are the true extremes, not a formula."""

    def __init__(self, world: "World", index: Fold) -> None:
        self.world, self.index, self.name = world, index, index.name

    def __call__(self, T: Tree) -> Value:
        return self.world.value(self.index, T)

    def toll(self, a: int, b: int) -> Value:
        return cast(Value, toll_of(self.index)(a, b))

    def tolls(self, T: Tree) -> Value:
        """The sum of the tolls, before it is divided by a scale."""
        return self.world.tolls(self.index, T)

    def least(self, n: int) -> Value:
        return self.world.extreme(self.index, 1, n)

    def greatest(self, n: int) -> Value:
        return self.world.extreme(self.index, -1, n)

    def minimal(self, T: Tree) -> Truth:
        return self(T) == self.least(T.leaves)

    def maximal(self, T: Tree) -> Truth:
        return self(T) == self.greatest(T.leaves)

    def gap(self, a: int, b: int) -> Value:
        """By how much the best tree with root split (a, b), a >= b, misses the least value."""
        return self.least(a) + self.least(b) + self.toll(a, b) - self.least(a + b)

    def optimal(self, a: int, b: int) -> Truth:
        """Whether some minimum has the root split (a, b)."""
        return self.gap(a, b) == 0

    def formula(self, kind: str, n: int) -> int:
        """The closed form that the library uses for a special tree."""
        return cast(int, self.index.known.formulas[kind](n))

    def a_minimum(self, n: int) -> Tree:
        return self.world.witness(self.index, 1, n)

    def a_maximum(self, n: int) -> Tree:
        return self.world.witness(self.index, -1, n)

    def minima(self, n: int) -> int:
        """How many trees with n leaves are minimal."""
        return self.world.minima(self, n)

    def minima_at(self, a: int, b: int) -> int:
        """How many minima have the root split (a, b), a >= b."""
        return self.world.minima_at(self, a, b)


class Meaning(Generic[TreeT, WholeT, ValueT]):
    """The words, on some kind of trees, whole numbers and index values."""

    def __init__(self) -> None:
        self.sackin, self.colless, self.na, self.nb = map(
            self.named, ("sackin", "colless", "na", "nb")
        )
        self.delta_cs, self.delta_sc, self.stairs2 = map(
            self.named, ("delta_cs", "delta_sc", "stairs2")
        )

    def named(self, name: str) -> Quantity:
        return Quantity(cast("World", self), built_in(name))

    def arguments(self, fact: Proposition, choice: Choice, values: Case) -> list[object]:
        """The arguments of a fact: those chosen come first, then the variables."""
        return [*(self.named(value) if name == "I" else value for name, value in choice), *values]

    def assume(self, condition: Truth) -> None:
        """The fact speaks only of the cases in which `condition` holds."""
        if not condition:
            raise Excluded

    def caterpillar(self, n: WholeT) -> TreeT:
        return self.special("caterpillar", n)

    def mb(self, n: WholeT) -> TreeT:
        return self.special("mb", n)

    def gfb(self, n: WholeT) -> TreeT:
        return self.special("gfb", n)

    def echelon(self, n: WholeT) -> TreeT:
        return self.special("echelon", n)

    def fb(self, k: WholeT) -> TreeT:
        """The fully balanced tree of height k."""
        return self.mb(1 << k)  # type: ignore[operator, arg-type]

    # A world defines those of the following that it can give a meaning.

    def value(self, index: Fold, T: TreeT) -> ValueT:
        raise Unproved("index values have no meaning here")

    def tolls(self, index: Fold, T: TreeT) -> ValueT:
        raise Unproved("sums of tolls have no meaning here")

    def extreme(self, index: Fold, sign: int, n: WholeT) -> ValueT:
        raise Unproved("extremes have no meaning here")

    def witness(self, index: Fold, sign: int, n: WholeT) -> TreeT:
        raise Unproved("extremal trees have no meaning here")

    def special(self, kind: str, n: WholeT) -> TreeT:
        raise Unproved("special trees have no meaning here")

    def join(self, T: TreeT, U: TreeT) -> TreeT:
        raise Unproved("joins have no meaning here")

    def everywhere(self, T: TreeT, holds: Callable[..., Truth], *fixed: str) -> Truth:
        """Whether holds(w, V, *fixed) for the subtree V at every inner vertex of T."""
        raise Unproved("'everywhere' has no meaning here")

    def fold(
        self, T: TreeT, at_leaf: dict[str, int], join: Joining, *fixed: Fold
    ) -> tuple[WholeT, ...]:
        """The numbers named in `at_leaf`. On other trees they are join(at T_a, at T_b, *fixed)."""
        raise Unproved("folds have no meaning here")

    def depths(self, T: TreeT) -> tuple[WholeT, ...]:
        """The least and the greatest depth of a leaf."""
        return self.fold(T, {"least_depth": 0, "height": 0}, _one_deeper)

    def edge_counts(self, T: TreeT) -> tuple[WholeT, WholeT, WholeT]:
        """Over the paths from the root to the leaves: the L-edges, the R-edges, all edges."""
        raise Unproved("paths have no meaning here")

    def minima(self, I: Quantity, n: WholeT) -> WholeT:
        raise Unproved("counts have no meaning here")

    def minima_at(self, I: Quantity, a: WholeT, b: WholeT) -> WholeT:
        raise Unproved("counts have no meaning here")

    def exceptions(self, I: Quantity, a: WholeT, b: WholeT) -> tuple[TreeT, TreeT]:
        """Trees with the root split (a, b) that break a premise of the product rule, if any do."""
        raise Unproved("counts have no meaning here")

    def oeis(self, a_number: str, n: WholeT) -> ValueT:
        """A term of an OEIS entry, by that entry's own definition."""
        raise Unproved("OEIS entries have no meaning here")


def _one_deeper(x: tuple[int, ...], y: tuple[int, ...]) -> tuple[int, ...]:
    return min(x[0], y[0]) + 1, max(x[1], y[1]) + 1


def minima_with_smaller_part(b: int, I: Quantity, n: int) -> int:
    return I.minima_at(n - b, b)


World = Meaning[Tree, int, Value]  # what a fact sees: symbols pass for real trees and numbers
