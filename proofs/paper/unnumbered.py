"""Prior results, our own formulas, steps inside proofs, and the claims of the Discussion."""

from proofs.library import identities, minima, special_trees, splits, stairs
from proofs.paper import checked, cited, discussion, oeis_identities, surgeries
from proofs.python_facts.proposition import says

UNNUMBERED = (
    says(
        "building-blocks",
        "S = N_a + N_b and C = N_a - N_b.",
        identities.sackin_and_colless_are_sum_and_difference,
    ),
    says(
        "special-trees",
        "The split rules give the tree with a - b <= 1 throughout, the one with b = 1 throughout, "
        "and the echelon tree as defined. At n = 2^k the mb, gfb and echelon rules give one tree.",
        special_trees.mb_and_caterpillar_meet_their_definitions,
        special_trees.echelon_meets_its_definition,
        special_trees.special_trees_at_powers_are_fully_balanced,
    ),
    says(
        "special-subtrees",
        "Every subtree of a special tree (gfb: by its split rule) is one of the same kind.",
        special_trees.subtrees_of_special_trees_are_of_their_kind,
    ),
    says(
        "gfb-decomposition",
        "The greedy algorithm gives the root split (n - 2^(k-2), 2^(k-2)) up to n = 3 * "
        "2^(k-2), and the echelon partition from there.",
        checked.greedy_algorithm_follows_the_gfb_rule,
    ),
    says(
        "gfb-minimal",
        "The tree of the gfb split rule minimises C, and so has the values of the mb tree.",
        special_trees.gfb_is_colless_minimal,
        special_trees.gfb_has_the_values_of_mb,
    ),
    says(
        "least-values-halve",
        "The least S and C obey halving recurrences, as d_n does.",
        minima.least_sackin_and_colless_halve,
    ),
    says(
        "sackin-bounds",
        "n(k+1) - 2^k <= S <= n(n+1)/2 - 1. Only the caterpillar is greatest, and for n = 2^k"
        " only the fully balanced tree is least.",
        minima.least_sackin_has_its_closed_form,
        special_trees.greatest_sackin_and_colless_are_quadratic,
        special_trees.only_caterpillar_maximises_sackin_and_colless,
        special_trees.only_fully_balanced_is_minimal,
    ),
    says(
        "sackin-minima",
        "A tree minimises S exactly if its leaf depths differ by at most 1.",
        cited.sackin_minima_have_leaves_on_two_levels,
    ),
    says(
        "sackin-partitions",
        "A split is that of a Sackin minimum exactly if it is at least as even as the gfb "
        "partition (by its formula).",
        splits.sackin_partitions_are_those_as_even_as_gfb,
    ),
    says(
        "colless-bounds",
        "e_1 + ... + e_(k-1) <= C <= (n-1)(n-2)/2. Only the caterpillar is greatest, and for "
        "n = 2^k only the fully balanced tree is least.",
        minima.least_colless_has_its_closed_form,
        special_trees.greatest_sackin_and_colless_are_quadratic,
        special_trees.only_caterpillar_maximises_sackin_and_colless,
        special_trees.only_fully_balanced_is_minimal,
    ),
    says(
        "colless-minima",
        "Colless minima are Sackin minima, and Colless partitions are Sackin partitions.",
        minima.colless_minima_are_sackin_minima,
        minima.colless_partitions_are_the_na_partitions_and_sackin_partitions,
    ),
    says(
        "colless-below-sackin",
        "C <= S, with equality for the single leaf alone.",
        special_trees.colless_is_below_sackin_but_for_the_leaf,
    ),
    says(
        "stairs2-maximum",
        "The echelon tree alone maximises stairs2.",
        stairs.only_echelon_maximises_stairs2,
        stairs.only_the_echelon_split_maximises_stairs2,
    ),
    says(
        "echelon-binary-weight",
        "The echelon tree is a binary weight tree: each split halves a power of two, or shares "
        "out the binary digits of its n.",
        cited.echelon_is_a_binary_weight_tree,
    ),
    says(
        "formula-qb",
        "QB(n) holds the splits with a - b = e_j for some j in 1..max(1, k-1).",
        splits.qb_is_given_by_the_distances,
    ),
    says(
        "formula-m",
        "M(n) holds the splits with a - b = e_j for some j in 1..k.",
        splits.m_is_given_by_the_distances,
    ),
    says(
        "distances-near-powers",
        "At n = 2^k + r with 2|r| <= 2^k, the distances e_1..e_k are those of |r|.",
        splits.distances_near_a_power_depend_on_the_offset,
    ),
    says(
        "d-identities",
        "d_n = -2 A000788(n-1) = least C - least S.",
        oeis_identities.least_delta_cs_is_minus_twice_a000788,
        oeis_identities.least_delta_cs_is_least_colless_minus_least_sackin,
    ),
    says(
        "surgery-proposition-4",
        "Moving a fully balanced quarter of the echelon tree changes both C and S by n - 3 * "
        "2^(k-2).",
        surgeries.moving_a_quarter_keeps_delta_cs,
    ),
    says(
        "surgery-lemma-2",
        "Moving the leaves beyond 2^(k-1) to the smaller side changes C and S as stated, and "
        "lowers Delta_CS.",
        surgeries.moving_the_excess_lowers_delta_cs,
    ),
    says(
        "surgery-lemma-3",
        "Swapping T_b with a fully balanced quarter changes C and S as stated, and lowers "
        "Delta_CS.",
        surgeries.swapping_a_quarter_lowers_delta_cs,
    ),
    says(
        "three-minima",
        "The Delta_CS minima with 9 leaves are the gfb tree, the echelon tree and one mixture.",
        checked.nine_leaves_have_three_minima,
    ),
    says(
        "printed-terms",
        "The printed terms of a(n) and of the echelon tree's six indices are right; those of "
        "N_b start at n = 2.",
        checked.printed_counts_of_minima_are_right,
        checked.printed_values_of_echelon_are_right,
    ),
    says(
        "discussion-extremal-sets",
        "N_a and C have the same minima and the same maxima.",
        discussion.na_and_colless_share_extremal_trees,
    ),
    says(
        "discussion-echelon",
        "The echelon tree can be best for N_b without being best for C or N_a.",
        discussion.echelon_can_be_best_for_nb_alone,
    ),
    says(
        "discussion-na-colless",
        "N_a and C order some pair of trees oppositely.",
        discussion.na_and_colless_can_disagree,
    ),
    says(
        "discussion-na-sackin",
        "N_a and S order some pair of trees oppositely.",
        discussion.na_and_sackin_can_disagree,
    ),
    says(
        "discussion-resolution",
        "Delta_CS takes fewer values than N_a, S, C and stairs2; N_a can take more than S.",
        discussion.delta_cs_is_the_least_resolved,
        discussion.na_can_be_more_resolved_than_sackin,
    ),
    says(
        "discussion-sides",
        "Where S and C order two trees oppositely, Delta_CS and N_b side with C.",
        discussion.delta_cs_sides_with_colless,
    ),
    says(
        "discussion-sackin-minima",
        "A Sackin minimum that is not a Colless minimum does not minimise Delta_CS.",
        minima.other_sackin_minima_are_not_delta_cs_minima,
    ),
    says(
        "discussion-figure",
        "For n = 7, 8, 9 the mb tree is the gfb tree, for 7 and 8 also the echelon tree; "
        "Delta_CS ties some trees that C and stairs2 order oppositely.",
        discussion.special_trees_coincide_as_in_the_figure,
        discussion.delta_cs_ties_trees_that_colless_and_stairs2_dispute,
    ),
)
