"""From the text of an entry to its statements. Every word is parsed, harmless, or casts doubt.

`entry_lines` takes off signatures and finds blocks. `phrases` cuts a line, and `sentences` and
`series_sentences` read the pieces into `contents`, with the help of `idioms`, `dots` and the list
in `harmless`. `entry_statements` gives each formula its ranges, its definitions and its `doubts`.
`abbreviations` writes out names such as t = x^2.
"""
