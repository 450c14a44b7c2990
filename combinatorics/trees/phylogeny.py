"""A rooted tree as read from a file: any number of children at a vertex."""

from collections.abc import Callable
from functools import cached_property
from typing import TypeVar

import numpy as np

from combinatorics.errors import InputError
from combinatorics.exact.lanes import Array
from combinatorics.trees.tree import LEAF, Tree

T = TypeVar("T")
OPEN, CLOSE, COMMA = b"(),"
_STEP = np.zeros(256, dtype=np.int8)
_STEP[[OPEN, CLOSE]] = 1, -1


class Unbalanced(Exception):
    """The bracket or comma at this position of a skeleton has no place in a tree."""

    def __init__(self, position: int) -> None:
        self.position = position


class Phylogeny:
    """The shape of any rooted tree, with its unary vertices suppressed.

    `read_trees` and `parse_trees` make these. `name` is the tree's name in a NEXUS file,
    `unary` the number of vertices suppressed, and `polytomy` says in words where the first
    vertex with more than two children is, or is None for a binary tree.
    """

    def __init__(
        self, skeleton: bytes, name: str | None = None, place: Callable[[int], str] | None = None
    ) -> None:
        """`skeleton` is Newick text cut down to brackets and commas."""
        self._skeleton, self.name, self._place = skeleton, name, place
        signs = np.frombuffer(skeleton, dtype=np.uint8)
        closes = signs == CLOSE
        level = _STEP.take(signs).cumsum(dtype=np.int32)
        if skeleton and (skeleton[0] != OPEN or level[-1] or level[:-1].min(initial=1) < 1):
            ends = np.flatnonzero(level < 1)
            closed = int(ends[0]) + 1 if len(ends) else len(skeleton)
            raise Unbalanced(closed if skeleton[0] == OPEN else 0)
        # Sorted by level, the signs of each vertex stand together: "(", its commas, ")".
        level += closes
        shallow = len(level) < 2**15 or level.max() < 2**15
        order = (level.astype(np.int16) if shallow else level).argsort(kind="stable")
        commas = (signs == COMMA).cumsum(dtype=np.int32).take(order)
        last = closes.take(order).nonzero()[0]
        first = np.concatenate(([-1], last))[:-1] + 1
        degrees = last - first
        self.unary = int(np.count_nonzero(degrees == 1))
        if self.unary:
            first, last, degrees = (x[degrees > 1] for x in (first, last, degrees))
        before = commas.take(first)
        self._sizes: Array = (commas.take(last) - before + 1).astype(np.int64)
        self._first_child = commas.take(first + 1) - before
        self.leaves = int(self._sizes[0]) if len(first) else 1
        self._binary = len(first) == self.leaves - 1
        if not self._binary:
            wide = degrees > 2
            self._wide = order[first[wide]], degrees[wide], self._sizes[wide]

    @property
    def polytomy(self) -> str | None:
        if self._binary:
            return None
        positions, degrees, sizes = self._wide
        if sizes[0] == self.leaves and degrees.tolist() == [3]:
            return "the root has three children, which usually means an unrooted tree"
        i = int(positions.argmin())
        vertex = "the root" if sizes[i] == self.leaves else f"a vertex over {sizes[i]} leaves"
        where = f" at {self._place(int(positions[i]))}" if self._place else ""
        more = f", the first of {len(positions)} polytomies" if len(positions) > 1 else ""
        return f"{vertex}{where} has {degrees[i]} children{more}"

    def tree(self) -> Tree:
        """The shape as a `Tree`. A polytomy is an error: it is never resolved."""
        self._require_binary()
        shared: dict[tuple[int, int], Tree] = {}

        def join(x: Tree, y: Tree) -> Tree:
            key = (id(x), id(y)) if id(x) < id(y) else (id(y), id(x))
            if (tree := shared.get(key)) is None:
                tree = shared[key] = Tree(x, y)
            return tree

        return self.fold(LEAF, join)

    def fold(self, leaf: T, join: Callable[..., T]) -> T:
        """The value that is `leaf` at the leaves and join(*children) at inner vertices."""
        stack: list[list[T]] = []
        value = leaf
        for sign in self._skeleton:
            if sign == OPEN:
                stack.append([])
            elif sign == COMMA:
                stack[-1].append(value)
                value = leaf
            elif siblings := stack.pop():
                value = join(*siblings, value)
        return value

    @cached_property
    def _splits(self) -> tuple[Array, Array]:
        self._require_binary()
        b = np.minimum(self._first_child, self._sizes - self._first_child)
        return self._sizes - b, b

    def _require_binary(self) -> None:
        if not self._binary:
            raise InputError(f"the tree is not binary: {self.polytomy}")

    def __repr__(self) -> str:
        return f"<Phylogeny with {self.leaves} leaves{'' if self._binary else ', not binary'}>"


def inner_sizes(tree: Phylogeny) -> Array:
    """The number of leaves below each inner vertex."""
    return tree._sizes


def split_arrays(tree: Phylogeny) -> tuple[Array, Array]:
    """The a and the b of every split of a binary tree."""
    return tree._splits


def is_binary(tree: Phylogeny) -> bool:
    return tree._binary
