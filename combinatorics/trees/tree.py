"""The shape of a rooted binary tree."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import total_ordering
from operator import is_
from typing import TypeVar

from combinatorics.errors import InputError
from combinatorics.exact.numbers import brief
from combinatorics.formats.outline import Outline
from combinatorics.runtime import limits
from combinatorics.trees.drawing import draw_svg

T = TypeVar("T")
Split = tuple[int, int]
_SHORT = 128  # a tree with no more leaves than this keeps its Newick text


@total_ordering
class Tree:
    """An immutable, unordered, unlabelled rooted binary tree.

    `Tree()` is a leaf and `Tree(A, B)` joins two trees under a new root. Isomorphic trees are
    equal. Trees sort by their number of leaves and then in Furnas order. Subtrees are shared,
    and every method but `newick` and `subtrees` costs only as much as there are shared ones.

    The paper's empty tree is not a `Tree`: every tree has at least one leaf.

    >>> cherry = Tree(Tree(), Tree())
    >>> Tree(Tree(), cherry)
    Tree.from_newick('((,),);')
    """

    __slots__ = ("_children", "_hash", "_height", "_leaves", "_text")
    _children: tuple["Tree", ...]
    _text: str | None

    def __init__(self, *children: "Tree") -> None:
        if not children:
            self._children, self._leaves, self._height, self._hash, self._text = (), 1, 0, 1, ""
            return
        try:
            x, y = children
            a, b = x._leaves, y._leaves
        except (ValueError, AttributeError):
            raise InputError("Tree() takes two trees or none; for text use from_newick") from None
        if a < b or (a == b and _order(x, y) < 0):
            x, y = children = y, x
        self._children, self._leaves, self._text = children, a + b, None
        self._height = (x._height if x._height > y._height else y._height) + 1
        self._hash = hash((x._hash, y._hash))

    @staticmethod
    def from_newick(text: str) -> "Tree":
        """The shape of one binary tree in Newick text. Labels and lengths are dropped."""
        from combinatorics.formats.treefiles import only_outline

        if not isinstance(text, str):
            raise InputError("from_newick takes text; as_tree takes other forms of a tree")
        return from_outline(only_outline(text))

    @property
    def leaves(self) -> int:
        return self._leaves

    @property
    def height(self) -> int:
        """The greatest number of edges between the root and a leaf."""
        return self._height

    @property
    def children(self) -> tuple["Tree", ...]:
        """The paper's (T_a, T_b), the larger first; () for a leaf."""
        return self._children

    @property
    def cherries(self) -> int:
        return self.splits()[1, 1]

    def splits(self) -> Counter[Split]:
        """How many inner vertices have each split (a, b), a >= b."""
        splits: dict[Split, int] = {}
        for tree, times in inner_vertices(self):
            x, y = tree._children
            split = x._leaves, y._leaves
            splits[split] = splits.get(split, 0) + times
        return Counter(splits)

    def leaf_depths(self) -> Counter[int]:
        """How many leaves lie at each depth."""
        depths: Counter[int] = Counter()
        level = {id(self): (self, 1)}
        for depth in range(self._height + 1):
            below: dict[int, tuple[Tree, int]] = {}
            for tree, times in level.values():
                if not tree._children:
                    depths[depth] += times
                for child in tree._children:
                    below[id(child)] = child, times + below.get(id(child), (child, 0))[1]
            level = below
        return depths

    def fold(self, leaf: T, join: Callable[[T, T], T]) -> T:
        """The value that is `leaf` at the leaves and join(larger, smaller) at inner vertices."""
        values: dict[int, T] = {}
        for tree in self._distinct():
            x, y = tree._children
            values[id(tree)] = join(values.get(id(x), leaf), values.get(id(y), leaf))
        return values.get(id(self), leaf)

    def subtrees(self) -> Iterator[tuple[str, "Tree"]]:
        """Every pending subtree after its path: a word in "a" (larger child) and "b" (smaller)."""
        stack = [("", self)]
        while stack:
            path, tree = stack.pop()
            yield path, tree
            if tree._children:
                stack += (path + "b", tree._children[1]), (path + "a", tree._children[0])

    def replace(self, path: str, subtree: "Tree") -> "Tree":
        """This tree with `subtree` in place of the one at `path` (see `subtrees`).

        >>> Tree.from_newick("((,),);").replace("b", Tree.from_newick("(,);"))
        Tree.from_newick('((,),(,));')
        """
        siblings: list[Tree] = []
        tree = self
        for step in path:
            if step not in ("a", "b") or not tree._children:
                raise InputError(f"the path {brief(path)!r} fails at step {len(siblings) + 1}")
            siblings.append(tree._children[step == "a"])
            tree = tree._children[step == "b"]
        for sibling in reversed(siblings):
            subtree = Tree(subtree, sibling)
        return subtree

    def newick(self, labels: bool = False) -> str:
        """Newick text, larger subtrees first. With `labels` the leaves are t1, t2, ..."""
        if self._leaves > limits.WRITTEN_LEAVES.most:
            raise limits.WRITTEN_LEAVES.error(f"cannot write {brief(self._leaves)} leaves")
        if self._leaves <= _SHORT and not labels:
            return self._short_text() + ";"
        pieces: list[str] = []
        stack: list[Tree | str] = [self]
        while stack:
            item = stack.pop()
            if isinstance(item, str):
                pieces.append(item)
            elif item._leaves <= _SHORT:
                pieces.append(item._short_text())
            else:
                stack += ")", item._children[1], ",", item._children[0], "("
        text = "".join(pieces)
        if labels:
            # Each stretch between commas is some "(", one leaf, then some ")".
            text = ",".join(
                f"{part.rstrip(')')}t{i}{part.lstrip('(')}"
                for i, part in enumerate(text.split(","), 1)
            )
        return text + ";"

    def _short_text(self) -> str:
        if self._text is None:
            x, y = self._children
            self._text = f"({x._short_text()},{y._short_text()})"
        return self._text

    def _distinct(self) -> list["Tree"]:
        """The inner vertices, each shared one once, children before their parents."""
        found, opened, stack = [], {}, [self]
        while stack:
            tree = stack.pop()
            if not tree._children:
                continue
            if id(tree) not in opened:
                opened[id(tree)] = True
                stack += tree, *tree._children
            elif opened[id(tree)]:
                opened[id(tree)] = False
                found.append(tree)
        return found

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Tree):
            return NotImplemented
        if self._hash != other._hash or self._leaves != other._leaves:
            return False
        return all(map(is_, self._children, other._children)) or _order(self, other) == 0

    def __lt__(self, other: "Tree") -> bool:
        return _order(self, other) < 0 if isinstance(other, Tree) else NotImplemented

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        if self._leaves <= 24:
            return f"Tree.from_newick({self.newick()!r})"
        return f"<Tree with {brief(self._leaves)} leaves, height {self._height}>"

    def __reduce__(self) -> tuple[Callable[[list[Split]], "Tree"], tuple[list[Split]]]:
        joins: list[Split] = []

        def number(x: int, y: int) -> int:
            joins.append((x, y))
            return len(joins)

        self.fold(0, number)
        return _from_joins, (joins,)

    def _repr_svg_(self) -> str | None:
        return draw_svg(self) if self._leaves <= limits.DRAWN.most else None


LEAF = Tree()


def inner_vertices(root: Tree) -> Iterator[tuple[Tree, int]]:
    """The subtrees at the inner vertices, each shared one once, with how often it occurs."""
    copies = {id(root): 1}
    for tree in reversed(root._distinct()):
        yield tree, (times := copies.pop(id(tree)))
        for child in tree._children:
            copies[id(child)] = copies.get(id(child), 0) + times


def from_outline(outline: Outline) -> Tree:
    """The shape of a binary tree that was read, with its equal subtrees shared."""
    shared: dict[tuple[int, int], Tree] = {}

    def join(x: Tree, y: Tree, *others: Tree) -> Tree:
        if others:
            from combinatorics.formats.vertices import vertices

            raise InputError(f"the tree is not binary: {vertices(outline).polytomy}")
        key = (id(x), id(y)) if id(x) < id(y) else (id(y), id(x))
        if (tree := shared.get(key)) is None:
            tree = shared[key] = Tree(x, y)
        return tree

    return outline.fold(LEAF, join)


def _from_joins(joins: list[Split]) -> Tree:
    trees = [LEAF]
    for x, y in joins:
        trees.append(Tree(trees[x], trees[y]))
    return trees[-1]


def _order(x: Tree, y: Tree) -> int:
    """Negative, zero or positive: by leaves, then the smaller subtrees, then the larger."""
    stack = [(x, y)]
    seen = set()
    while stack:
        x, y = stack.pop()
        if x._leaves != y._leaves:
            return x._leaves - y._leaves
        if x is not y and x._leaves > 3 and (pair := (id(x), id(y))) not in seen:
            seen.add(pair)
            stack += zip(x._children, y._children, strict=True)
    return 0
