"""Closed forms: sums of atoms, each times a polynomial in n, perhaps over another polynomial.

An atom is a formula from the tables below, such as `harmonic(n)` in 2*n*harmonic(n) - 2*n. The
coefficients of the polynomials are unknown, and each term gives one linear condition on them.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

from flint import fmpq_poly

from combinatorics.algebra.holonomic.rational_functions import past_roots
from combinatorics.errors import InputError
from combinatorics.exact.numbers import divide, to_flint
from combinatorics.exact.scalar import Rational
from combinatorics.language import Node, ScaledProduct, factored, formula, parse, spelled
from combinatorics.runtime.budget import OutOfTime
from sequences.guessing.combinations import BasisFunction, Fit, Multiples, fit
from sequences.guessing.formula_parts import polynomial_terms, sum_of
from sequences.guessing.guesses import Guess, Source

_H, _H2 = "harmonic(n)", "harmonic(n, 2)"
_RATIO = "double_factorial(2*n - 2)/double_factorial(2*n - 3)"
_ALTERNATING = "harmonic(n//2)", "(n % 2)"
_DIGITS = "floor_log2(n)", "2^floor_log2(n)", "popcount(n)"
_CEILINGS = "ceil_log2(n)", "2^ceil_log2(n)"

# Atoms, with the highest degree of the polynomials. These may stand over a polynomial too.
_OF_FRACTIONS: list[tuple[tuple[str, ...], int]] = [
    ((), 12),
    ((_H,), 8),
    *(((f"harmonic(n - {shift})",), 1) for shift in (1, 2)),
    ((_H, _H2), 8),
    ((_H, _H2, f"{_H}^2"), 8),
    ((_RATIO,), 9),
    ((_RATIO, f"({_RATIO})^2"), 9),
    (_ALTERNATING, 3),
    ((_H, *_ALTERNATING), 3),
]
_OF_INTEGERS: list[tuple[tuple[str, ...], int]] = [
    ((), 12),
    *((tuple(f"(n % {m} == {r})" for r in range(1, m)), 4) for m in (3, 4, 6)),
    (("(n % 2)",), 8),
    *(((atom,), 3) for atom in ("2^n", "factorial(n)", "catalan(n)", "valuation(n, 2)")),
    *((atoms, 3) for atoms in (("4^n", "binomial(2*n, n)"), ("double_factorial(2*n - 1)",))),
    *(((atom,), 3) for atom in (*_DIGITS, *_CEILINGS)),
    *((atoms, 2) for atoms in (*combinations(_DIGITS, 2), _CEILINGS, _DIGITS)),
    ((*_DIGITS[:2], "4^floor_log2(n)"), 2),
]
_OCTAVES = 4  # of terms, for a form in the binary digits of n
_DENOMINATOR = 6  # its highest degree
_NEAR = 2000  # up to this n, atoms that grow quickly are tried


def _atom(text: str) -> Multiples:
    function = formula(text, "n")

    def value(n: int) -> Rational | None:
        try:
            found: Rational = function(n) + 0
        except OutOfTime:
            raise
        except InputError:
            return None
        return found

    return Multiples(BasisFunction(value, spelled(parse(text), text)))


def _places(source: Source) -> range:
    return range(min(source.values), max(source.values) + 1)


def closed_forms(source: Source) -> Iterator[Guess]:
    """The closed form with the fewest unknowns, if there is one."""
    places, own = _places(source), Multiples(BasisFunction(source.values.get))
    has_fractions = any(x.denominator > 1 for x in source.values.values())
    families = [(atoms, most, 0) for atoms, most in _OF_INTEGERS if _suits(atoms, places)]
    for below in range(_DENOMINATOR + 1 if has_fractions else 0):
        families += [(atoms, most, below) for atoms, most in _OF_FRACTIONS if _suits(atoms, places)]
    made = {text: _atom(text) for text in {x for atoms, _, _ in families for x in atoms}}
    made[""] = Multiples()
    forms = [
        ([*(made[x].up_to(degree) for x in atoms), made[""].up_to(plain)], below)
        for atoms, most, below in families
        for degree in range(most + 1 if atoms else 1)
        for plain in ((degree, degree + 1, degree + 2) if atoms else range(most + 1))
        if plain == degree or not below or not atoms
    ]
    for parts, below in sorted(forms, key=lambda form: sum(map(len, form[0])) + form[1]):
        target, *lower = own.up_to(below)
        if found := fit(target, [*lower, *(x for part in parts for x in part)], places):
            right, start = _formula(found, parts, below)
            yield Guess("closed form", source.equals(right), "n", start, found.confirmed)
            return


def _suits(atoms: Sequence[str], places: range) -> bool:
    if any("log2" in atom or "popcount" in atom for atom in atoms):
        return places[-1] >= max(places[0], 1) << _OCTAVES - 1 and len(places) >= 2**_OCTAVES
    return places[-1] <= _NEAR or all("%" in atom for atom in atoms)


def _formula(found: Fit, parts: Sequence[Sequence[BasisFunction]], below: int) -> tuple[Node, int]:
    """The formula, and where it starts: after the last zero of its denominator."""
    bottom = [1, *(-c for c in found.coefficients[:below])]
    unit = math.lcm(*(c.denominator for c in found.coefficients)) if below else 1
    coefficients, groups = iter(found.coefficients[below:]), list[list[ScaledProduct]]()
    for part in parts:
        own = [unit * next(coefficients) for _ in part]
        if (atom := part[-1].factors) and sum(map(bool, own)) > 1:
            lead = next(filter(None, own))
            common = divide(
                math.gcd(*(c.numerator for c in own)), math.lcm(*(c.denominator for c in own))
            ) * (1 if lead > 0 else -1)
            inner = sum_of(polynomial_terms(divide(c, common) for c in own[::-1]))
            groups.append([(common, (inner, *atom))])
        else:
            groups.append([(c, column.factors) for c, column in zip(own, part, strict=True) if c])
    groups.sort(key=lambda group: not group or group[0][0] < 0)  # rather begin with a plus
    top = sum_of(term for group in groups for term in group)
    if not below:
        return top, found.start
    divisor = fmpq_poly([to_flint(unit * c) for c in bottom[::-1]])
    under = factored(divisor, "n", order=lambda piece, _: (piece.degree(), -piece[0]))
    return top / sum_of([under]), past_roots(divisor, found.start)
