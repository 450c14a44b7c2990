# UNTYPED alias: this whole file goes.
# ruff: noqa
from combinatorics.counting.allowed_splits import (
    AllowedSplits as AllowedSplits,
    ALL_SHAPES as ALL_SHAPES,
    how_many as how_many,
    only as only,
)

Rule = AllowedSplits
