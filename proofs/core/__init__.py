"""Goals, steps, warrants and arguments: what every prover is given and returns."""
