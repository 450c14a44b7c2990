"""The 28 numbered statements in our own words, each with the facts that together say it."""

from proofs.library import echelon, identities, minima, remainders, special_trees, splits
from proofs.paper import costs, counting, oeis_identities
from proofs.python_facts.proposition import says

NUMBERED = (
    says(
        "theorem-1",
        "Delta_CS is an imbalance index; N_b and Delta_SC are balance indices.",
        special_trees.only_caterpillar_is_worst_for_nb_and_the_deltas,
        special_trees.only_fully_balanced_is_best_for_nb_and_the_deltas,
    ),
    says(
        "theorem-2",
        "The least Delta_CS is e_1 + ... + e_(k-1) + 2^k - n(k+1), as on the mb tree and "
        "every Colless minimum; the greatest Delta_SC and N_b follow.",
        minima.nb_and_the_deltas_are_bounded_by_mb,
        minima.colless_minima_are_optimal_for_nb_and_the_deltas,
        minima.mb_is_optimal_and_has_its_closed_form,
        remainders.distance_is_to_the_nearest_multiple,
    ),
    says(
        "theorem-3",
        "A tree minimises Delta_CS, and maximises N_b and Delta_SC, exactly if each of its "
        "splits is a Colless or an echelon partition.",
        splits.minimal_iff_every_split_is_colless_or_echelon,
        splits.optimal_splits_are_colless_or_echelon,
    ),
    says(
        "theorem-4",
        "N_a is an imbalance index. The caterpillar has n(n-1)/2; the fully balanced tree has"
        " 2^(k-1) k, equal to its N_b.",
        special_trees.only_caterpillar_maximises_na,
        special_trees.greatest_na_is_triangular,
        special_trees.only_fully_balanced_is_minimal,
        special_trees.na_and_nb_of_fully_balanced_are_equal,
    ),
    says("lemma-1", "Delta_CS = C - S = -2 N_b.", identities.delta_cs_is_minus_twice_nb),
    says(
        "lemma-2",
        "A tree whose larger root subtree has more than 2^(k-1) leaves does not minimise Delta_CS.",
        splits.trees_past_echelon_are_not_minimal,
        splits.splits_past_echelon_are_not_optimal,
    ),
    says(
        "lemma-3",
        "A tree whose n_a lies strictly between those of the gfb partition (by its formula) "
        "and the echelon partition does not minimise Delta_CS.",
        splits.trees_between_gfb_and_echelon_are_not_minimal,
        splits.splits_between_gfb_and_echelon_are_not_optimal,
    ),
    says("lemma-4", "N_a(T) = N_a(T_a) + N_a(T_b) + n_a.", identities.na_of_join_gains_na),
    says(
        "corollary-1",
        "Both root subtrees of a Delta_CS minimum are Delta_CS minima.",
        minima.subtrees_of_delta_cs_minima_are_minima,
    ),
    says(
        "corollary-2",
        "a(n) sums a(n_a) a(n_b) over the unequal splits in M(n), and for even n adds the "
        "unordered pairs of minima with n/2 leaves.",
        counting.count_of_minima_obeys_its_recurrence,
        splits.minima_are_the_joins_of_minima_over_m,
    ),
    says(
        "corollary-3",
        "Both root subtrees of an N_a minimum are N_a minima.",
        minima.subtrees_of_na_minima_are_minima,
    ),
    says(
        "proposition-1",
        "Delta_CS(T) = Delta_CS(T_a) + Delta_CS(T_b) - 2 n_b.",
        identities.delta_cs_of_join_loses_twice_nb,
    ),
    says(
        "proposition-2",
        "Delta_CS <= 2 - 2n, Delta_SC >= 2n - 2 and N_b >= n - 1, with equality for the "
        "caterpillar alone.",
        special_trees.worst_values_of_nb_and_the_deltas_are_linear,
        special_trees.only_caterpillar_is_worst_for_nb_and_the_deltas,
    ),
    says(
        "proposition-3",
        "d_1 = 0, d_(2n) = 2 d_n - 2n and d_(2n+1) = d_(n+1) + d_n - 2n; d_0 = 0 is a convention.",
        minima.least_delta_cs_halves,
    ),
    says(
        "proposition-4",
        "The echelon tree minimises Delta_CS and maximises N_b and Delta_SC.",
        special_trees.echelon_is_optimal_for_nb_and_the_deltas,
    ),
    says(
        "proposition-5",
        "For n = 2^k the fully balanced tree alone is best for Delta_CS, Delta_SC and N_b, "
        "with values -2^k k, 2^k k and 2^(k-1) k.",
        special_trees.only_fully_balanced_is_best_for_nb_and_the_deltas,
        special_trees.best_values_at_powers_are_multiples_of_k,
    ),
    says(
        "proposition-6",
        "Delta_CS, Delta_SC and N_b take O(n) steps to compute.",
        costs.nb_and_the_deltas_take_linear_time,
    ),
    says(
        "proposition-7",
        "Delta_CS, Delta_SC and N_b are local.",
        identities.nb_and_the_deltas_are_local,
    ),
    says(
        "proposition-8",
        "Delta_CS, Delta_SC and N_b are binary recursive tree shape statistics.",
        identities.nb_and_the_deltas_are_binary_recursive,
    ),
    says(
        "proposition-9",
        "A tree minimises N_a exactly if it minimises C.",
        minima.na_minima_are_the_colless_minima,
        minima.colless_partitions_are_the_na_partitions_and_sackin_partitions,
    ),
    says("proposition-10", "N_a takes O(n) steps to compute.", costs.na_takes_linear_time),
    says("proposition-11", "N_a is local.", identities.na_is_local),
    says(
        "proposition-12",
        "N_a is a binary recursive tree shape statistic.",
        identities.na_is_binary_recursive,
    ),
    says(
        "proposition-13",
        "Fully balanced trees for the binary digits of n, hung on a caterpillar from the "
        "smallest up, form the echelon tree.",
        echelon.top_caterpillar_construction_gives_echelon,
    ),
    says(
        "proposition-14",
        "S, C, Delta_CS, Delta_SC, N_a and N_b of the echelon tree are the stated sums over "
        "the binary digits of n.",
        echelon.echelon_has_its_six_formulas,
    ),
    says(
        "remark-1",
        "Delta_SC = 2 N_b, so these two have the same extremal trees, and Delta_CS has them "
        "reversed.",
        identities.delta_sc_is_twice_nb,
        identities.nb_and_the_deltas_share_extremal_trees,
        identities.extremes_of_nb_mirror_those_of_delta_cs,
    ),
    says(
        "remark-2",
        "N_a and N_b count the left and the right edges on the paths to the leaves; S counts both.",
        identities.na_and_nb_count_left_and_right_edges,
    ),
    says(
        "remark-3",
        "On the echelon tree N_a is A006520(n-1), N_b is A000788(n-1), and the Deltas are -2 "
        "and 2 times that. (Its lists of terms: printed-terms.)",
        oeis_identities.na_of_echelon_is_a006520,
        oeis_identities.nb_and_the_deltas_of_echelon_follow_a000788,
    ),
)
