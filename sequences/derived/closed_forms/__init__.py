"""Closed forms in harmonic numbers, factorials and powers: of sums, recurrences and moments.

`formula_reader` turns a node into a `Form`, `solving` adds sums and recurrences to it, and
`form_nodes` is the way back. `closed_moments` derives moments by `moment_equations` or `periodic`,
for rules that `wedge` has cut into pieces.
"""
