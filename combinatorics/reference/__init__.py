"""The plain evaluator and the literal definitions, which confirm what the fast code has found.

They repeat on purpose what the rest does, with other arithmetic, and must never be merged with it.
`plain` reads a formula straight from its syntax tree, with `plain_logarithms` for log2, and with
`plain_coefficients` on `plain_series` for [x^n]. `literal` has the indices as the sources define
them.
"""
