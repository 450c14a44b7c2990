"""What can be said of a formula without running it.

Each answer is sound but not complete: "unknown" is always allowed, a wrong "yes" never is.
`intervals` bounds a formula. On those bounds rest `trends` (is it monotone?) and `domains` (is it
defined, is it an integer?). `polynomials` and `linear_forms` take it apart. `derived_operations`
writes a built-in function in simpler ones, and `interpreter` runs a formula on symbols.
"""
