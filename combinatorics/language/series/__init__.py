"""Power series in formulas: `[x^n] ...`, and series that are defined by their equations.

`coefficients` is the entry. It takes a recurrence from `elimination` if the series is algebraic,
and else the terms from `expanding`, which reads calls by `calls`. `orders`, `bounds` and `tails`
say where an infinite sum may be cut off. With several variables, `valuations` and `cancelling` say
whether their order matters, and `branches` and `roots` which solution is meant.
"""
