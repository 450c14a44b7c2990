"""All talk with the solvers z3 and cvc5.

A query is text in SMT-LIB. `number_terms` and `truth_terms` write its terms, `query_builder`
collects its symbols and facts, and `solver` asks z3, if need be after a `real_relaxation`.
`symbolic_numbers` builds a query by running Python code on terms, and `reading_back` turns such a
term into a formula for the reader. `export` writes queries to files for the `second_solver`.
"""
