"""One statement against the listed terms.

A statement has several `readings`, each of which may have several `meanings` in the grammar, and
others by an author's `conventions`. `comparing` tries one on the terms. From those trials
`verdicts` makes a `judgement`, with `failures` to say what went wrong. `row_ends` finds the shape
of a triangle.
"""
