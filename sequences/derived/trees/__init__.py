"""The generating function of a count or sum over trees whose condition has finitely many states.

`finite_states` evaluates the condition by `range_arithmetic`, with indices measured from their
`slopes`. `automaton` lists the states and their joins, with the `weights` that a sum adds up, and
`symbolic_method` turns that into equations for series.
"""
