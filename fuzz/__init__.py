"""Random formulas and claims, held against the plain evaluator.

    python -m fuzz --minutes 20 --seed 1

`formulas` is a grammar of formulas, definitions and aggregates. `claims` makes claims that are
nearly true, or that fail only at a late n. `checks` runs one case and says what is wrong with it.
"""
