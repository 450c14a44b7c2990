"""The general methods, which go through the states of all trees with n leaves.

A `tally` keeps each distinct state once, with its weight, and drops those that `validity` and
`frontier` allow it to. `tuples` does so without weights. A `sweep` visits every shape. `summary`
reduces their rows to an answer, and `kept_tables` holds them from one question to the next.
"""
