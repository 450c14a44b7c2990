"""The normal form of a claim. It is defined where the claim is, and has the same value there.

- An index of a special tree is a `Question`: `sackin(mb(m))` is `mb_sackin(m)`.
"""

from combinatorics.counting.questions import question
from combinatorics.indices.fold import Fold
from combinatorics.language.nodes import Node, call, rewritten
from combinatorics.trees.special import SPLITS


def _named(node: Node) -> Node:
    if isinstance(node.function, Fold) and (tree := node.args[0]).kind == "call":
        if tree.name in SPLITS:
            return call(question(tree.name, node.function, None, False), *tree.args).at(node)
    return node


def normal(claim: Node) -> Node:
    return rewritten(claim, _named)
