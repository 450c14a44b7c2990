"""Reductions that go by the form of a claim, whatever its indices are.

They split it (`conjunctions`, `chains`), or rid it of a part (`cancelling`, `denominators`,
`logarithm_bounds`).
"""
