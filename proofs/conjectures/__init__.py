"""Claims that users state in a line, and the search for a proof or a counterexample.

`settling` takes a `claim` through its `stages`: an `exhaustive_check`, the provers, and `probing`
at larger n. The plain evaluator must `confirm` a counterexample before it enters the `verdict`.
`balance` and `derivation` answer two special questions.
"""
