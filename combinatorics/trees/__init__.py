"""Tree shapes, the special trees, and drawings of them."""
