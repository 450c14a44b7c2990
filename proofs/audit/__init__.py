"""Take an OEIS entry as it is written: check its formulas, prove them, and write its b-file.

| step | modules |
|---|---|
| cut the text into statements | `entry_lines`, `phrases`, `sentences`, `entry_statements` |
| account for the words that are left | `harmless`, `doubts` |
| say each statement in our language | `idioms`, `abbreviations`, `readings`, `meanings` |
| compare it with the terms | `comparing`, `conventions`, `judging`, `judgement`, `failures` |
| find the rows of a triangle, and the typos of a b-file | `row_ends`, `typos` |
| find a formula for all terms | `term_formulas`, `contradictions` |
| derive the other statements from it | `proving` |
| do all that for one entry, for many, or for a b-file | `one_entry`, `auditing`, `formula_choice` |
"""
