"""Guess what a sequence is: a known one in disguise, a recurrence, a closed form, a series.

`guesser` takes the terms that are within `reach`, and runs the searches: `matching` among the
`candidates` of the catalogue, `stripped` in all of the OEIS, `closed_forms`, `halving`,
`linear_recurrences`, `generating_functions` (by `series_equations`), `along` a formula in k, and
`from_definition`. Most of them look for a linear dependence, by `combinations`. Each gives
`guesses`, whose equations are put together by `formula_parts`. Last, `all_terms` compares those
with the terms that the search did not see.
"""
