"""The provers of users' claims. Each is a function of a goal, and has a row in `portfolio`.

`reductions` turn a claim into others. `finite_cases` and the other folders each settle one kind of
claim, and `shared` has what several of them need.
"""
