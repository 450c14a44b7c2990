"""Rooted binary trees, balance indices, and the families of trees that optimise them.

A tree is a nest of splits (a, b), a >= b: the numbers of leaves below a vertex's children.
An `Index` is a fold over them, such as the sum of a toll f(a, b). A `Family` is a set of trees that
counts, lists, ranks and samples. All results are exact.

>>> from combinatorics import colless, delta_cs, echelon, minimizers, minimum
>>> colless(echelon(9)), minimum(colless, 9), minimizers(delta_cs, 9).count()
(7, 3, 3)
"""

from combinatorics.lazy import on_demand

_HOMES = {
    ".errors": "InputError LimitError WorkerCrashed",
    ".exact.logarithms": "log2",
    ".experiments.comparison": "Comparison compare",
    ".experiments.distribution": "Distribution distribution",
    ".experiments.scores": "normalized z_score",
    ".families.extremal": "a d maximizers maximum minimizers minimum",
    ".families.family": "Family shapes",
    ".families.random_trees": "random_trees",
    ".indices.definitions": "load",
    ".indices.index": "Index sackin colless na nb delta_cs delta_sc stairs2 quadratic_colless "
    "corrected_colless equal_weights_colless cophenetic s_shape rogers stairs1 "
    "cherries quartet average_depth height symmetry_nodes b1 b2 depth_variance "
    "furnas total_path total_internal_path average_vertex_depth width "
    "width_difference width_over_height area_per_pair modified_cherries "
    "weighted_l1 colijn_plazzotta total_i mean_i total_i_prime mean_i_prime "
    "pitchforks automorphisms j1",
    ".indices.partitions": "QB M",
    ".trees.convert": "as_tree",
    ".trees.drawing": "draw_svg draw_text",
    ".trees.phylogeny": "Phylogeny parse_trees read_trees",
    ".trees.special": "caterpillar echelon echelon_from_binary fully_balanced gfb gfb_greedy "
    "is_binary_weight_tree mb",
    ".trees.tree": "Tree",
}
__all__, __getattr__, __dir__ = on_demand(__name__, _HOMES)
