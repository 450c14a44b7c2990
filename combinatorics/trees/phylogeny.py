"""A rooted tree as read from a file: any number of children at a vertex."""

import os
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

from combinatorics.errors import InputError
from combinatorics.formats.files import PathLike, brief_path, opened, text_chunks, tidy
from combinatorics.formats.outline import Outline
from combinatorics.trees.tree import Tree, from_outline

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Sizes = NDArray[np.int64]

T = TypeVar("T")


class Phylogeny:
    """The shape of any rooted tree, with its unary vertices suppressed.

    `read_trees` and `parse_trees` make these. `name` is the tree's name in a NEXUS file or a
    table, `unary` the number of vertices suppressed, and `unrooted` whether it was marked [&U].
    """

    def __init__(self, outline: Outline) -> None:
        from combinatorics.formats.vertices import vertices

        self._outline, self._vertices = Outline(outline.skeleton), vertices(outline)
        self.name, self.unrooted, self.unary = outline.name, outline.unrooted, self._vertices.unary
        self.leaves = int(self._vertices.sizes[0]) if len(self._vertices.sizes) else 1

    @property
    def polytomy(self) -> str | None:
        """In words, where the first vertex with more than two children is; None if binary."""
        return self._vertices.polytomy

    def tree(self) -> Tree:
        """The shape as a `Tree`. A polytomy is an error: it is never resolved."""
        self._require_binary()
        return from_outline(self._outline)

    def fold(self, leaf: T, join: Callable[..., T]) -> T:
        """The value that is `leaf` at the leaves and join(*children) at inner vertices."""
        return self._outline.fold(leaf, join)

    @cached_property
    def _splits(self) -> "tuple[Sizes, Sizes]":
        import numpy as np

        self._require_binary()
        sizes, first = self._vertices.sizes, self._vertices.first_sizes
        b = np.minimum(first, sizes - first, dtype=np.int64)
        return sizes - b, b

    def _require_binary(self) -> None:
        if self.polytomy:
            raise InputError(f"the tree is not binary: {self.polytomy}")

    def __repr__(self) -> str:
        return f"<Phylogeny with {self.leaves} leaves{', not binary' if self.polytomy else ''}>"


def inner_sizes(tree: Phylogeny) -> "Sizes":
    """The number of leaves below each inner vertex."""
    return tree._vertices.sizes.astype("int64")


def split_arrays(tree: Phylogeny) -> "tuple[Sizes, Sizes]":
    """The a and the b of every split of a binary tree."""
    return tree._splits


def is_binary(tree: Phylogeny) -> bool:
    return tree._vertices.polytomy is None


def parse_trees(
    text: str, source: str = "the text", remark: Callable[[str], object] = lambda _: None
) -> Iterator[Phylogeny]:
    """The trees in Newick, NEXUS, a table or a log. `remark` hears of any text that was skipped.

    >>> [tree.leaves for tree in parse_trees("((a:1,'b,c'),d)[note]; (x,y,z,w);")]
    [3, 4]
    """
    from combinatorics.formats.treefiles import outlines

    return map(Phylogeny, outlines([tidy(text)], source, remark))


def read_trees(
    path: PathLike, remark: Callable[[str], object] = lambda _: None
) -> Iterator[Phylogeny]:
    """The trees in a file, in any common encoding, compressed or not, one at a time."""
    from combinatorics.formats.treefiles import outlines

    def trees() -> Iterator[Phylogeny]:
        with opened(path) as stream:
            yield from map(Phylogeny, outlines(text_chunks(stream, name), name, remark))

    name = brief_path(path)
    if not os.path.exists(path) or os.path.isdir(path):
        opened(path)  # says what is wrong now, and not at the first tree
    return trees()
