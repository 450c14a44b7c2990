"""Take an OEIS entry as it is written: check its formulas, prove them, and write its b-file.

| step | modules |
|---|---|
| cut the text into statements | `entry_lines`, `phrases`, `sentences`, `entry_statements` |
| say each in our language | `idioms`, `abbreviations`, `readings`, `meanings` |
| compare it with the terms | `comparing`, `conventions`, `judging` |
| find a formula for all terms, and derive the others from it | `term_formulas`, `proving` |
| do all that for one entry, for many, or for a b-file | `one_entry`, `auditing`, `formula_choice` |
"""
