from combinatorics.errors import InputError as InputError
from combinatorics.errors import LimitError as LimitError
from combinatorics.errors import WorkerCrashed as WorkerCrashed
from combinatorics.exact.logarithms import log2 as log2
from combinatorics.experiments.comparison import Comparison as Comparison
from combinatorics.experiments.comparison import compare as compare
from combinatorics.experiments.distribution import Distribution as Distribution
from combinatorics.experiments.distribution import distribution as distribution
from combinatorics.experiments.scores import normalized as normalized
from combinatorics.experiments.scores import z_score as z_score
from combinatorics.families.extremal import a as a
from combinatorics.families.extremal import d as d
from combinatorics.families.extremal import maximizers as maximizers
from combinatorics.families.extremal import maximum as maximum
from combinatorics.families.extremal import minimizers as minimizers
from combinatorics.families.extremal import minimum as minimum
from combinatorics.families.family import Family as Family
from combinatorics.families.family import shapes as shapes
from combinatorics.families.random_trees import random_trees as random_trees
from combinatorics.indices.definitions import load as load
from combinatorics.indices.index import Index as Index
from combinatorics.indices.partitions import QB as QB
from combinatorics.indices.partitions import M as M
from combinatorics.trees.convert import as_tree as as_tree
from combinatorics.trees.drawing import draw_svg as draw_svg
from combinatorics.trees.drawing import draw_text as draw_text
from combinatorics.trees.phylogeny import Phylogeny as Phylogeny
from combinatorics.trees.phylogeny import parse_trees as parse_trees
from combinatorics.trees.phylogeny import read_trees as read_trees
from combinatorics.trees.special import caterpillar as caterpillar
from combinatorics.trees.special import echelon as echelon
from combinatorics.trees.special import echelon_from_binary as echelon_from_binary
from combinatorics.trees.special import fully_balanced as fully_balanced
from combinatorics.trees.special import gfb as gfb
from combinatorics.trees.special import gfb_greedy as gfb_greedy
from combinatorics.trees.special import is_binary_weight_tree as is_binary_weight_tree
from combinatorics.trees.special import mb as mb
from combinatorics.trees.tree import Tree as Tree

sackin: Index
colless: Index
na: Index
nb: Index
delta_cs: Index
delta_sc: Index
stairs2: Index
quadratic_colless: Index
corrected_colless: Index
equal_weights_colless: Index
cophenetic: Index
s_shape: Index
rogers: Index
stairs1: Index
cherries: Index
quartet: Index
average_depth: Index
height: Index
symmetry_nodes: Index
b1: Index
b2: Index
depth_variance: Index
furnas: Index
total_path: Index
total_internal_path: Index
average_vertex_depth: Index
width: Index
width_difference: Index
width_over_height: Index
area_per_pair: Index
modified_cherries: Index
weighted_l1: Index
colijn_plazzotta: Index
total_i: Index
mean_i: Index
total_i_prime: Index
mean_i_prime: Index
pitchforks: Index
automorphisms: Index
j1: Index
