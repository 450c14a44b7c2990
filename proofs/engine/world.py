"""The words in which facts are written. Each checker or prover gives them its own meaning."""

from collections.abc import Callable
from typing import Any

from combinatorics.indices.index import (
    Index,
    shortcuts,
)
from combinatorics.indices.tolls import INDICES
from combinatorics.trees.tree import Tree
from proofs.engine.facts import Choice, Excluded, Fact, Unproved


class Quantity:
    """An index inside a world. `least` and `greatest` are the true extremes, not a formula."""

    def __init__(self, world: "World", index: Index) -> None:
        self.world, self.index, self.name = world, index, index.name

    def __call__(self, T: Tree) -> Any:
        return self.world.value(self.index, T)

    def least(self, n: int) -> Any:
        return self.world.extreme(self.index, 1, n)

    def greatest(self, n: int) -> Any:
        return self.world.extreme(self.index, -1, n)

    def minimal(self, T: Tree) -> Any:
        return self(T) == self.least(T.leaves)

    def maximal(self, T: Tree) -> Any:
        return self(T) == self.greatest(T.leaves)

    def gap(self, a: int, b: int) -> Any:
        """By how much the best tree with root split (a, b), a >= b, misses the least value."""
        return self.least(a) + self.least(b) + self.index.toll(a, b) - self.least(a + b)

    def optimal(self, a: int, b: int) -> Any:
        """Whether some minimum has the root split (a, b)."""
        return self.gap(a, b) == 0

    def formula(self, kind: str, n: int) -> Any:
        """The closed form that the library uses for a special tree."""
        return shortcuts(self.index).formulas[kind](n)

    def a_minimum(self, n: int) -> Tree:
        return self.world.witness(self.index, 1, n)

    def a_maximum(self, n: int) -> Tree:
        return self.world.witness(self.index, -1, n)


class World:
    def __init__(self) -> None:
        self.sackin, self.colless, self.na, self.nb = map(
            self.named, ("sackin", "colless", "na", "nb")
        )
        self.delta_cs, self.delta_sc, self.stairs2 = map(
            self.named, ("delta_cs", "delta_sc", "stairs2")
        )

    def named(self, name: str) -> Quantity:
        return Quantity(self, INDICES[name])

    def arguments(self, fact: Fact, choice: Choice, values: tuple[Any, ...]) -> list[Any]:
        """The arguments of a fact: those chosen come first, then the variables."""
        return [*(self.named(value) if name == "I" else value for name, value in choice), *values]

    def assume(self, condition: Any) -> None:
        """The fact speaks only of the cases in which `condition` holds."""
        if not condition:
            raise Excluded

    def caterpillar(self, n: int) -> Tree:
        return self.special("caterpillar", n)

    def mb(self, n: int) -> Tree:
        return self.special("mb", n)

    def gfb(self, n: int) -> Tree:
        return self.special("gfb", n)

    def echelon(self, n: int) -> Tree:
        return self.special("echelon", n)

    def fb(self, k: int) -> Tree:
        """The fully balanced tree of height k."""
        return self.mb(1 << k)

    # A world defines those of the following that it can give a meaning.

    def value(self, index: Index, T: Tree) -> Any:
        raise Unproved("index values have no meaning here")

    def extreme(self, index: Index, sign: int, n: int) -> Any:
        raise Unproved("extremes have no meaning here")

    def witness(self, index: Index, sign: int, n: int) -> Tree:
        raise Unproved("extremal trees have no meaning here")

    def special(self, kind: str, n: int) -> Tree:
        raise Unproved("special trees have no meaning here")

    def join(self, T: Tree, U: Tree) -> Tree:
        raise Unproved("joins have no meaning here")

    def everywhere(self, T: Tree, holds: Callable[..., Any], *fixed: str) -> Any:
        """Whether holds(w, V, *fixed) for the subtree V at every inner vertex of T."""
        raise Unproved("'everywhere' has no meaning here")

    def edge_counts(self, T: Tree) -> tuple[Any, Any, Any]:
        """Over the paths from the root to the leaves: the L-edges, the R-edges, all edges."""
        raise Unproved("paths have no meaning here")

    def oeis(self, a_number: str, n: int) -> Any:
        """A term of an OEIS entry, by that entry's own definition."""
        raise Unproved("OEIS entries have no meaning here")
