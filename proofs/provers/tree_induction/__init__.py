"""Induction at the root of a tree, for any index, with lemmas that are found on samples.

`proof_search` takes lemmas from the `lemma_supply`, which offers `known_optima` and
`candidate_lemmas`. `links` asks z3 which of them a step needs. The query comes from `obligations`
and `tree_encoding`, with what `recursive_sequences` has proved of a user's sequence. `base_cases`
evaluates the small trees, and `writing_up` words the proof. `exchange_proofs`, `clade_size_proofs`
and `capped_sizes` prove the known optima.
"""
