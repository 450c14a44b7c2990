"""The lemmas that both the paper's statements and the provers of users' claims rest on.

Each is a fact in the sense of `python_facts`, followed by the hints that prove it. `identities`
relates the indices. `minima` and `splits` give the least values and the splits that attain them,
with the arithmetic in `remainders`. `special_trees`, `echelon` and `stairs` treat single families.
`regular_forms` proves equations between 2-regular sequences.
"""
