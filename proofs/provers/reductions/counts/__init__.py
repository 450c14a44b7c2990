"""Claims on counts and sums over trees.

`tree_sums` finds them in a claim. `known_sets` and `two_levels` put a formula in their place, and
`comparing_counts` compares them tree by tree.
"""
