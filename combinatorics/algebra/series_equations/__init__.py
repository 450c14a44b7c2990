"""Power series that are known by polynomial equations in them, their derivatives and A(x^2).

`algebra` has the expressions in such series, and `elementary_functions` makes new ones.
`resultants` eliminates series, and `linear` goes on to a linear differential equation. `vanishing`
decides that an expression is 0, `uniqueness` that equations have one solution, and `recognition`
that a series with a recurrence is algebraic.
"""
