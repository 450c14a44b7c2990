"""One module for each group of commands. They read options, call the libraries and print.

A command is a function whose annotated parameters are its options; `treeblocks.app` lists them all.
`options`, `budgets` and `executors` have the options that several commands share.
"""
