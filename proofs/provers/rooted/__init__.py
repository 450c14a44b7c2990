"""Induction at the root, for any fold. `induction.prove` is the prover; the rest serves it."""
