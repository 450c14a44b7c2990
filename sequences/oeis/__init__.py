"""The file formats of the OEIS, and terms as any program prints them.

`reading` turns a text into `terms`. An entry goes to `pages`; anything else through `scanning`,
`rows`, `tables` and `table_columns`. `records` adds the name and the formulas of an entry, `folder`
finds entries among a user's files, and `checking` compares terms with the right ones. `submissions`
writes b-files, by `bfile_lines` or `digits`, and the lines of a new entry.
"""
