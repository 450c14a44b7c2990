"""Formulas in n whose parts have recurrences or series, but need not have closed forms.

`reader` turns a formula into `term_products` of sequences, which a `workspace` keeps. These come
from `user_recurrences`, `tree_aggregates`, `series_formulas`, `hypergeometric` and `summing`; the
last reads `summands`, and uses `telescoping` or `convolutions`. `as_series` gives their series and
`solutions` their closed forms. `marked_triangles` has counts by the value of an index.
"""
