"""Text and files.

`unpacking` and `files` turn bytes into text, and write atomically. `treefiles` finds the trees in
that text, with `prose` and `tnt` for some forms. `newick` reads one tree through a `window`, after
`masking` its comments, and gives its `outline`, from which `vertices` are found.
"""
