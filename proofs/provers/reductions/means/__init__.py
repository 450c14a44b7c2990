"""Claims on means and variances, and on the other sequences that follow an index linearly.

`linearity` and `synonyms` pass from one index to others. The rest put a bound in the place of a
mean: one that holds on all trees, or, in the Yule model, one from a recurrence.
"""
