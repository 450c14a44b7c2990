"""Provers that turn a claim into another one, which they hand to all the provers.

They are filed by what they remove from a claim: `counts` of trees, `means` and variances, or
`extremes`. Those in `rewriting` look at its form alone. `subgoals` has the steps that they share.
"""
