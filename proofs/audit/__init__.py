"""Take an OEIS entry as it is written: check its formulas, prove them, and write its b-file.

The text goes through `lines`, `phrases` and `statements`, which cut it into formulas of the one
grammar. `judging` compares each with the entry's terms. `formulas` finds those that give all terms,
and `proving` derives the others from one of them.
"""
