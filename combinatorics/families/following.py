"""A family that depends on a user's Python code, and answers for that code as it is now."""

from collections.abc import Callable, Iterable, Iterator

from combinatorics.counting.optima.allowed_splits import ALL_SHAPES
from combinatorics.families.family import Family, trees_at
from combinatorics.runtime.renewal import Renewed
from combinatorics.trees.tree import Split, Tree


class Following(Family):
    def __init__(self, present: Renewed[Family]) -> None:
        super().__init__(present().n, ALL_SHAPES)
        self._present = present

    def count(self) -> int:
        return self._present().count()

    def partitions(self) -> list[Split]:
        return self._present().partitions()

    def __contains__(self, tree: object) -> bool:
        return tree in self._present()

    def __iter__(self) -> Iterator[Tree]:
        return self._present.listing(iter)

    def rank(self, tree: Tree) -> int:
        return self._present().rank(tree)

    def unrank(self, rank: int) -> Tree:
        return self._present().unrank(rank)

    def __getitem__(self, position: int) -> Tree:
        return self._present()[position]

    def sample(self, k: int = 1, seed: int | None = None) -> list[Tree]:
        return self._present().sample(k, seed)

    def _trees_at(self, positions: Iterable[int]) -> Iterator[Tree]:
        return iter(list(trees_at(self._present(), positions)))


def following(make: Callable[[], Family], code: list[object]) -> Family:
    """The family that `make` gives, now and after each change of the `code`, if there is any."""
    return Following(Renewed(make, code)) if code else make()
