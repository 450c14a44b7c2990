# UNTYPED alias: this whole file goes.
# ruff: noqa
from combinatorics.exact.columns import (
    Array as Array,
    Column as Column,
    column as column,
    objects as objects,
    NumberColumn as NumberColumn,
    FractionColumn as FractionColumn,
)

Lanes = NumberColumn
Ratios = FractionColumn
