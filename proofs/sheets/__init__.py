"""The fact sheet of an index: a guess for each of the usual questions, with its verdict.

`sheet` collects one `fact` for each line, in the order that `schedule` sets. `topics` takes the
claims from `values`, `extremal_trees` and `relations`; `studied_index` gives these the terms and
the verdicts. `layout` prints the table. `formula_lines` guesses and proves in the same way for an
OEIS entry, and writes in `oeis_notation`.
"""
