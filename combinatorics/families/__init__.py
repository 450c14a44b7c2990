"""Sets of trees that count, list, rank and sample.

A `family` is given by its allowed splits, and a `selected` one by any condition. `extremal` makes
those with the least or greatest value of an index, and `following` keeps one true to a user's
Python code. `listing` writes a whole family as Newick, and `random_trees` draws under a model.
"""
