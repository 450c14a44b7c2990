"""Rooted binary trees, balance indices, and the families of trees that optimise them.

A tree is a nest of splits (a, b), a >= b: the numbers of leaves below a vertex's children.
An `Index` sums a toll f(a, b) over the splits. A `Family` holds the trees whose every split is
allowed by a rule. All results are exact.

>>> colless(echelon(9)), minimum(colless, 9), minimizers(delta_cs, 9).count()
(7, 3, 3)
"""

from combinatorics.errors import InputError, LimitError
from combinatorics.exact.logarithms import log2
from combinatorics.families.extremal import a, d, maximizers, maximum, minimizers, minimum
from combinatorics.families.family import Family, shapes
from combinatorics.families.models import random_trees
from combinatorics.families.partitions import QB, M
from combinatorics.indices.comparison import Comparison, compare
from combinatorics.indices.distribution import Distribution, distribution
from combinatorics.indices.index import Index
from combinatorics.indices.normalize import normalized
from combinatorics.indices.statistics import b1, b2, depth_variance, furnas, height, symmetry_nodes
from combinatorics.indices.tolls import (
    average_depth,
    cherries,
    colless,
    cophenetic,
    corrected_colless,
    delta_cs,
    delta_sc,
    equal_weights_colless,
    na,
    nb,
    quadratic_colless,
    quartet,
    rogers,
    s_shape,
    sackin,
    stairs1,
    stairs2,
)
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

__all__ = [  # noqa: RUF022
    # trees
    "Tree", "Phylogeny", "as_tree", "parse_trees", "read_trees", "draw_svg", "draw_text",
    # special trees
    "caterpillar", "fully_balanced", "mb", "gfb", "gfb_greedy", "echelon", "echelon_from_binary",
    "is_binary_weight_tree",
    # indices
    "Index", "log2", "sackin", "colless", "na", "nb", "delta_cs", "delta_sc", "stairs2",
    "quadratic_colless", "corrected_colless", "equal_weights_colless", "cophenetic", "s_shape",
    "rogers", "stairs1", "cherries", "quartet", "average_depth",
    # statistics
    "height", "symmetry_nodes", "b1", "b2", "depth_variance", "furnas",
    # extremes and families
    "minimum", "maximum", "minimizers", "maximizers", "d", "a", "QB", "M", "Family", "shapes",
    # experiments
    "normalized", "random_trees", "distribution", "Distribution", "compare", "Comparison",
    # errors
    "InputError", "LimitError",
]  # fmt: skip
