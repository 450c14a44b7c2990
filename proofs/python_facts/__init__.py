"""Facts that are written once in Python, and then both checked and proved.

A `proposition` is a function of a `world`, which gives its words a meaning. `concrete` runs it on
real trees. `axioms` runs it on terms of the solver, and `by_z3` makes of these the queries for one
fact. `proving` follows the facts that a proof used, and `explaining` puts their steps in order.
"""
