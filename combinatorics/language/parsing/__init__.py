"""From text to a resolved syntax tree.

`tokens` cuts the text. `syntax` reads operands and ranges, on top of the operators of `precedence`;
it leaves sums to `big_operators`, and words to `properties` and `progressions`. `clauses` cuts
definitions into cases. Then `resolving` gives each name its meaning and checks the types, which
reveals `unsigned_products` and lets `square_roots` be rewritten exactly.
"""
