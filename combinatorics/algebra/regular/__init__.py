"""2-regular sequences: products of matrices along the binary digits of n.

`sequence` has the class `Regular`, whose equality is decided on its minimal `representation`.
`automata`, `sums` and `laurent_series` make new sequences from old ones, `fitting` guesses one from
terms, and `kernel` gives its recurrences. Whether one is never negative is settled by `signs` or
`inequalities` (with `simplex`), or refuted by `failures`. These searches count their `effort` in
operations, not in seconds, so that each gives way to the next at the same point on every machine.
"""
