"""Read the term of a sum as a closed form in m and k, for all k between two ends.

Factorials, powers and sequences that depend on k become placeholders. A comparison must have one
answer on the whole range. If a linear form changes its sign there, the reader raises `Crossing`,
and the range is split at that place. So `binomial(m - k, k)` is read as a quotient of factorials
where k < m/2, and as 0 where k > m/2.
"""

import math
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq_mpoly

from combinatorics.algebra.closed_forms.forms import ONE, VARIABLES, Form, M, X, linear
from combinatorics.algebra.errors import Underivable
from combinatorics.algebra.holonomic.polynomial_recurrences import Recurrence
from combinatorics.algebra.holonomic.rational_functions import X as N
from combinatorics.exact.integer_functions import harmonic
from combinatorics.exact.scalar import Rational
from combinatorics.language import Aggregate, written
from sequences.derived.closed_forms.formula_reader import Finer, Forms
from sequences.derived.notes import Inference, Note
from sequences.derived.series_nodes import recurrence_node
from sequences.derived.terms.reader import DerivedSequenceReader
from sequences.derived.terms.workspace import Scaled, WithRecurrence

K = VARIABLES[1]
# A factorial that is shifted by d is multiplied out into d linear factors.
_LONGEST_SHIFT = 64


class Crossing(Exception):
    """A linear form changes its sign at k = `root`."""

    def __init__(self, root: Form) -> None:
        self.root = root


class FinerInK(Underivable):
    """The term depends on a remainder of k."""


class Factorial(NamedTuple):
    """(stride m + along k)!"""

    stride: int
    along: int

    def argument(self, m: Form, k: Form) -> Form:
        return m * self.stride + k * self.along


class Power(NamedTuple):
    """base^k"""

    base: Rational


def coefficients(argument: Form) -> tuple[int, int, int]:
    """The whole numbers c, e and d of c m + e k + d."""
    along = linear(argument.replaced({VARIABLES[0]: 0, K: M}))[0]
    stride, offset = linear(argument - X * along)
    return stride, along, offset


def rising(x: Form, steps: int) -> Form:
    """(x + steps)!/x!"""
    if abs(steps) > _LONGEST_SHIFT:
        raise Underivable("an argument is shifted too far")
    factors = (x + i for i in range(min(steps, 0) + 1, max(steps, 0) + 1))
    return math.prod(factors, start=ONE) ** (1 if steps >= 0 else -1)


class SummandReader(DerivedSequenceReader):
    """It reads for `low` <= k <= `high`, with k as the second variable. What it finds of m goes
    to the `outer` reader, whose placeholders it shares."""

    def __init__(self, outer: DerivedSequenceReader, low: Form, high: Form) -> None:
        super().__init__(outer.workspace, outer.summation, outer.depth)
        self.outer, self.low, self.high = outer, low, high
        self.placeholders, self.defining = outer.placeholders, outer.defining

    def sign(self, form: Form) -> int:
        if not self._has_k(form):
            return self.outer.sign(form)
        sign = 1
        for polynomial in (form.top, form.bottom):
            content, factors = polynomial.factor()
            sign *= 1 if content > 0 else -1
            sign *= math.prod(self._sign_of(factor) ** int(times) for factor, times in factors)
        return sign

    def _has_k(self, form: Form) -> bool:
        meanings = (self.placeholders.meanings.get(g) for g in form.generators)
        return K in form.generators or any(
            isinstance(x, Power) or getattr(x, "along", 0) for x in meanings
        )

    def _sign_of(self, polynomial: fmpq_mpoly) -> int:
        """That of an irreducible factor, which is then not 0 anywhere in the range."""
        form = Form(polynomial)
        if not self._has_k(form):
            return self.outer.sign(form)
        if len(polynomial) == 1 and (meaning := self.placeholders.meanings.get(*form.generators)):
            if isinstance(meaning, Factorial) or (isinstance(meaning, Power) and meaning.base > 0):
                return 1
        if form.generators <= set(VARIABLES) and polynomial.degrees()[1] == 1:
            at_low, at_high = (
                self.outer.sign(form.replaced({K: x})) for x in (self.low, self.high)
            )
            if at_low == at_high != 0:
                return at_low
            if polynomial.total_degree() == 1:
                rest = form.replaced({K: 0})
                raise Crossing(rest / (rest - form.replaced({K: 1})))
        elif form.generators <= set(VARIABLES):
            moved = form.replaced({K: X + self.low})
            signs = {1 if c > 0 else -1 for c in moved.top.coeffs()}
            if len(signs) == 1 and self.outer.sign(moved.replaced({K: 0})):
                return signs.pop()
        raise Underivable("the sign of a factor in a sum is not known")

    def floor(self, x: Form) -> Form:
        try:
            return super().floor(x)
        except Finer:
            if K not in x.generators:
                raise
            for k in (0, 1, 2):
                self.outer.floor(x.replaced({K: k}))
            raise FinerInK("a term of a sum depends on a remainder") from None

    def factorial(self, x: Form) -> Form:
        if K not in x.generators:
            return self.outer.factorial(x)
        stride, along, offset = coefficients(self.natural(x))
        plain = self.natural(x - offset)
        return self.placeholders.form(Factorial(stride, along)) * rising(plain, offset)

    def power(self, base: Form, exponent: Form) -> Form:
        if K not in exponent.generators:
            return super().power(base, exponent)
        if not (number := base.constant):
            raise Underivable("this power has no closed form")
        along = coefficients(self.whole(exponent))[1]
        if abs(along) > _LONGEST_SHIFT:
            raise Underivable("the closed form is too long")
        growing = self.placeholders.form(Power(Fraction(number) ** along))
        return growing * self.outer.power(base, exponent - X * along)

    def built_in(self, name: str, args: list[Form]) -> Form:
        order = args[-1].constant if args[1:] else 1
        if name != "harmonic" or K not in args[0].generators or order not in (1, 2, 3, 4):
            return super().built_in(name, args)
        return self.term(self._harmonic(int(order or 1)), args[0])

    def _harmonic(self, order: int) -> Scaled:
        def derive() -> Scaled:
            earlier, later = (N + 1) ** order, (N + 2) ** order
            rule, name = Recurrence.of([earlier, -earlier - later, later], 0), self.workspace.name()
            equation = written(recurrence_node(rule, name))
            text = f"Let `{name}(n)` be `harmonic(n, {order})`, so that `{equation}`."
            self.workspace.note(Note(text, Inference.DEFINITION))
            return Scaled(
                WithRecurrence(self.workspace, name, rule, lambda n: harmonic(n, order), 0), 0
            )

        return self.workspace.remembered(("harmonic", order), derive)

    def aggregate(self, node: Aggregate, values: Forms) -> Form:
        if not any(self._has_k(values[name]) for name in node.names):
            return self.outer.aggregate(node, values)
        if len(node.names) > 1:
            raise Underivable("an inner sum depends on two variables")
        (name,) = node.names
        return self.as_sequence(node, name, values[name])
