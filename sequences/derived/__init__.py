"""What follows from the definition of a sequence: its series, recurrence and closed form.

The provers argue with these, and the named sequences compute with them where that is quicker.
Nothing here is guessed from terms unless it is then proved. A method that does not apply raises
`Underivable`.

`closed_forms` reads a formula as a closed form, `terms` as a polynomial in sequences with
recurrences, and `trees` finds the series of a count of trees. Each leaves `notes` for the proof.
`formulas` states the results as claims, by `series_nodes` and `written_series`. `quick_terms`
computes with them, when `shortcuts` finds that worth while.
"""
