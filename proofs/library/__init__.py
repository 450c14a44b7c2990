"""The lemmas that both the paper's statements and the provers of users' claims rest on."""
