"""Sequences with a linear recurrence whose coefficients are polynomials, and their series.

`rational_functions` finds a linear relation over the rational functions. With it `closure` gets the
recurrence of a sum or a product, and `differential` the differential equation of a series. Both
give a `Recurrence` of `polynomial_recurrences`, which computes terms and knows where it starts.
"""
