"""Random formulas, claims and OEIS entries, held against what is known to be right.

    python -m fuzz --minutes 20 --seed 1

`random_formulas` is a grammar of formulas, definitions and aggregates. `random_claims` makes claims
that are nearly true, or that fail only at a late n. `random_entries` words known sequences as OEIS
entries do. `checks` runs one case and says what is wrong with it.
"""
