"""The least and greatest values of a sum of tolls, and the splits that reach them.

`extremes` chooses the way. `exchange` and `clade_sizes` may show from `toll_signs` that a special
tree is optimal, and `products` passes to logarithms; otherwise `all_splits` tries every split.
`allowed_splits` counts the trees with optimal splits alone, and `sackin_minima` does so by a
series.
"""
