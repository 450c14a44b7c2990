"""Claims on least and greatest values, over trees or over a range.

`extreme_values` replaces one by the value on a special tree. `attained_bounds` and
`range_aggregates` turn an extreme into a bound, and `bounds_by_extremes` goes the other way.
`monotone_images` and `split_recurrences` recognise the extreme of another index.
"""
