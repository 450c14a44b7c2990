"""Claims on sequences that follow the binary digits of n.

`decision` reads both sides of a claim as 2-regular sequences, or `ratios` of them, and compares
these; `writing_up` makes the steps. `regular_reader` does the reading, and hands calls to
`named_sequences`, sums to `range_sums` (with `levels`) and series to `mahler_series`.
`arithmetic_images` makes some other recurrences 2-regular. Apart from these, `near_powers` derives
the number of minima at 2^k + r, and `at_powers` proves claims with it.
"""
