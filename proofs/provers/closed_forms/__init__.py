"""Closed forms in n with harmonic numbers and factorials, and the moments that have one.

`prover` reads both sides as closed forms and finds the sign of their difference for large n.
`first_terms` checks the n before that, and `derivation_rules` turns the notes of a derivation into
steps.
"""
