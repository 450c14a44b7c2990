"""Shortcuts for one kind of question each.

`moments` sums polynomials in indices, `heights` counts by height, and `residues` finds the
distribution of linear tolls.
"""
