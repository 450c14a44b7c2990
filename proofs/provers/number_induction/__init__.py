"""Induction on n for claims about recurrences that need not be linear, with z3 for the step.

`recurrence_system` finds the recurrences behind a claim, and `encoding` puts them into a query.
`foundations` proves them defined, together with those `invariant_guesses` that survive. On these
`claim_induction` proves the claim. `finite_ranges` evaluates a claim that has only a few cases.
"""
