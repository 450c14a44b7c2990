"""What a formula may name, besides the functions of the language.

`entries` has the OEIS entries on trees, and `common` those that other entries use most, each by a
formula; `triangles` reads one by rows. `listed` stands for an entry of which only terms are known.
`vocabulary` puts them together with the sequences of each index and a user's definitions.
`own_definitions` has a few of the entries on trees once more, without trees, to compare them with.
"""
