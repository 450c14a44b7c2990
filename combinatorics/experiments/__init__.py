"""One tree or index among all of its size: distributions, scores and comparisons."""
