"""Closed forms in harmonic numbers, factorials and powers, with their sums and their signs.

`forms` has the normal form, `summation` its indefinite sums and products, and `eventual_signs` its
sign for large m. `logarithmic_series` has generating functions whose coefficients are such forms.
"""
