"""Rooted binary trees, balance indices, and the families of trees that optimise them.

A tree is a nest of splits (a, b), a >= b: the numbers of leaves below a vertex's children.
An `Index` is a fold over them, such as the sum of a toll f(a, b). A `Family` is a set of trees that
counts, lists, ranks and samples. All results are exact.

>>> from combinatorics import colless, delta_cs
>>> colless(echelon(9)), minimum(colless, 9), minimizers(delta_cs, 9).count()
(7, 3, 3)
"""

from combinatorics.errors import InputError, LimitError
from combinatorics.exact.logarithms import log2
from combinatorics.experiments.comparison import Comparison, compare
from combinatorics.experiments.distribution import Distribution, distribution
from combinatorics.experiments.scores import normalized, z_score
from combinatorics.families.extremal import a, d, maximizers, maximum, minimizers, minimum
from combinatorics.families.family import Family, shapes
from combinatorics.families.random_trees import random_trees
from combinatorics.indices.definitions import load
from combinatorics.indices.index import Index, built_in_index
from combinatorics.indices.partitions import QB, M
from combinatorics.indices.table import ROWS
from combinatorics.trees.convert import as_tree
from combinatorics.trees.drawing import draw_svg, draw_text
from combinatorics.trees.phylogeny import Phylogeny, parse_trees, read_trees
from combinatorics.trees.special import (
    caterpillar,
    echelon,
    echelon_from_binary,
    fully_balanced,
    gfb,
    gfb_greedy,
    is_binary_weight_tree,
    mb,
)
from combinatorics.trees.tree import Tree

__all__ = [
    # trees
    "Tree", "Phylogeny", "as_tree", "parse_trees", "read_trees", "draw_svg", "draw_text",
    # special trees
    "caterpillar", "fully_balanced", "mb", "gfb", "gfb_greedy", "echelon", "echelon_from_binary",
    "is_binary_weight_tree",
    # indices: each built-in one goes by its name
    "Index", "load", "log2", *ROWS,
    # extremes and families
    "minimum", "maximum", "minimizers", "maximizers", "d", "a", "QB", "M", "Family", "shapes",
    # experiments
    "normalized", "z_score", "random_trees", "distribution", "Distribution", "compare",
    "Comparison",
    # errors
    "InputError", "LimitError",
]  # fmt: skip


def __getattr__(name: str) -> Index:
    if name not in ROWS:
        raise AttributeError(f"module 'combinatorics' has no attribute {name!r}")
    return built_in_index(name)
