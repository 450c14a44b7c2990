"""Take an OEIS entry as it is written: check its formulas, prove them, and write its b-file.

`one_entry` takes an `audited_entry` through three steps, a folder each: `reading` its text,
`judging` each statement on its terms, and finding the `formulas` that give all terms. The result is
`findings`. `auditing` does that for many entries, and `formula_choice` picks the formula for a
b-file.
"""
