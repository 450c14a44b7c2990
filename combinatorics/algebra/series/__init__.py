"""Formal power series over the rationals, in one variable or several, on top of FLINT.

Every series knows how many of its terms are certain, so none is ever cut short in silence.
`truncated` has the arithmetic, `elementary` the functions, `composition` substitution and calculus,
and `equations` Newton's iteration for series that are defined by equations.
"""
