"""Tree shapes.

`tree` is the immutable shape, `special` has the paper's special trees, and `enumeration` counts and
orders all shapes. A `phylogeny` is a tree as read from a file. `convert` takes other libraries'
trees, and `drawing` gives text and SVG.
"""
