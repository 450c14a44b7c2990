"""All talk with the solvers z3 and cvc5."""
