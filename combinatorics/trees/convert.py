"""Take a tree from text, nested tuples or another library, without importing that library."""

from collections.abc import Sequence

from combinatorics.errors import InputError
from combinatorics.formats.outline import Outline
from combinatorics.runtime import limits
from combinatorics.trees.phylogeny import Phylogeny
from combinatorics.trees.tree import Tree

_COMMA, _CLOSE = object(), object()


def _children(node: object) -> Sequence[object] | None:
    """The children of a nested tuple or of a DendroPy, Biopython or ETE node; else None."""
    if isinstance(node, tuple | list):
        return node
    if hasattr(node, "child_nodes"):
        return list(node.child_nodes())
    return getattr(node, "clades", getattr(node, "children", None))


def as_shape(source: object) -> Tree | Phylogeny:
    """Like `as_tree`, but a polytomy is allowed."""
    if isinstance(source, Tree | Phylogeny):
        return source
    if isinstance(source, str):
        from combinatorics.formats.treefiles import only_outline

        return Phylogeny(only_outline(source))
    if hasattr(source, "seed_node"):
        source = source.seed_node
    elif _children(source) is None:
        source = getattr(source, "root", source)
    if _children(source) is None:
        raise InputError(f"cannot read a tree from an object of type {type(source).__name__}")
    skeleton, stack = bytearray(), [source]
    while stack:
        node = stack.pop()
        if node is _COMMA or node is _CLOSE:
            skeleton += b"," if node is _COMMA else b")"
        elif isinstance(node, Tree | Phylogeny) or (
            isinstance(node, str) and node.strip().endswith(";")
        ):
            raise InputError("this is a list of trees, not one tree; pass them one at a time")
        elif children := _children(node):
            skeleton += b"("
            stack.append(_CLOSE)
            stack += [item for child in reversed(children) for item in (_COMMA, child)][1:]
            limits.WRITTEN_LEAVES.enforce(len(skeleton) / 3, "the tree is too large or circular")
    return Phylogeny(Outline(bytes(skeleton)))


def as_tree(source: object) -> Tree:
    """The shape of Newick text, nested tuples, or a DendroPy, Biopython or ETE tree.

    Unary vertices are suppressed. A polytomy is an error.

    >>> as_tree((("a", "b"), "c")) == as_tree("(x,(y:1,z:2));")
    True
    """
    if isinstance(source, str):
        return Tree.from_newick(source)
    shape = as_shape(source)
    return shape if isinstance(shape, Tree) else shape.tree()
