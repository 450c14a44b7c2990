"""The one algebra: exact, on FLINT, and with no syntax tree in it.

`quotients` has the fractions of polynomials on which the rest stands. `holonomic` has linear
recurrences, `closed_forms` their solutions, and `regular` the 2-regular sequences. `series` holds a
power series by its first terms, and `series_equations` by an equation. `cones` reads signs off
coefficients; it loads no FLINT, since short commands use it. A method that does not apply raises
`errors.Underivable`.
"""
