"""Exact arithmetic: long integers, logarithms, and arrays that never overflow.

`numbers` and `integer_functions` work on Python's integers and fractions, and `logarithms` adds
log2 of them. `columns` are arrays that pass for one such number, so that `vectorise` can run
ordinary code on many at once. `scalar` and `overloading` hold what all these kinds share.
"""
