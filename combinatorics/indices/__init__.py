"""Every index as a fold: how one is defined, the built-in ones, and what is known of them.

A `fold` is a value on the leaf and a rule for a join, and `index` is its public face. `table` has
the built-in ones, and `definitions` reads a user's. `lowering` rewrites a formula so that it sees a
tree only through folds. `special_values` and `invariants` follow from any fold; `known`, `optima`
and `partitions` add what is known of the built-in ones. `polytomies` measures trees that are not
binary.
"""
