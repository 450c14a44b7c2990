"""One tree or index among all of its size.

`distribution` gives the exact distribution of an index, `scores` places one tree in it, and
`comparison` sets the rankings of several indices side by side. All ask the planner of `counting`.
"""
