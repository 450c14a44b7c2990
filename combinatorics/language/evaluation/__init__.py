"""The fast evaluator.

`compiling` turns a resolved formula into a Python function, on numbers or on whole columns.
`joining_cases` makes one formula of the cases of a definition, and `recurrences` runs it with its
values remembered. The slow evaluator that checks this one is in `combinatorics.reference`.
"""
