"""What every prover is given and returns.

It is given a `goal`, through which it may ask for the proofs of lemmas. It returns an `argument`:
a list of steps, each with one of the `warrants`.
"""
