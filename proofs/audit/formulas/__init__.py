"""A formula for all terms of an entry, and what follows from it.

`term_formulas` makes definitions of the statements that hold. `contradictions` holds the rest of
the entry against one, and `typos` its b-file. `proving` derives the other statements from it.
"""
