"""Rational functions of two natural numbers x and y, with signs read off their coefficients.

A polynomial with no negative coefficient is nowhere negative. Where that does not decide, the
quadrant is cut into smaller copies of itself, and each is tried again. For example, x^2 - x has a
negative coefficient. But it is 0 at x = 0, and with x + 1 in the place of x it is x^2 + x.
"""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

Polynomial = dict[int, int]  # the coefficient of x^i y^j has the key i*_X + j
_X, _Y, _ONE = 128, 1, {0: 1}
# Cutting need not end, and a remainder multiplies the cases. Twice the degree must stay below _X.
_MOST_DEGREE, _MOST_MODULUS, _MOST_CASES = 60, 6, 150


class Unreadable(Exception):
    """No cutting will give the formula a form whose sign can be read."""


class _Cut(Exception):
    """x and y are to be replaced by each of the pairs that `ways` makes of them."""

    def __init__(
        self, ways: "Callable[[SignedForm, SignedForm], list[tuple[SignedForm, SignedForm]]]"
    ) -> None:
        self.ways = ways


def _plus(p: Polynomial, q: Polynomial) -> Polynomial:
    return {key: c for key in p | q if (c := p.get(key, 0) + q.get(key, 0))}


def _times(p: Polynomial, q: Polynomial) -> Polynomial:
    if q == _ONE or p == _ONE:
        return p if q == _ONE else q
    result: Polynomial = {}
    for i, c in p.items():
        for j, d in q.items():
            result[i + j] = result.get(i + j, 0) + c * d
    if any(key // _X + key % _X > _MOST_DEGREE for key in result):
        raise Unreadable
    return {key: c for key, c in result.items() if c}


def _minus(p: Polynomial) -> Polynomial:
    return {key: -c for key, c in p.items()}


def _written(p: Polynomial) -> str:
    text = ""
    for key, c in sorted(p.items(), reverse=True):
        powers = zip("xy", divmod(key, _X), strict=True)
        factors = [name if power == 1 else f"{name}^{power}" for name, power in powers if power]
        if abs(c) != 1 or not factors:
            factors.insert(0, str(abs(c)))
        if text:
            text += " + " if c > 0 else " - "
        elif c < 0:
            text = "-"
        text += "*".join(factors)
    return text or "0"


def _bracketed(p: Polynomial) -> str:
    return _written(p) if p.keys() <= {0} else f"({_written(p)})"


class SignedForm:
    """top/bottom, where bottom is positive for all x and y; or the log2 of that, if positive."""

    def __init__(self, top: Polynomial, bottom: Polynomial = _ONE, is_log: bool = False) -> None:
        self.top, self.bottom, self.is_log = top, bottom, is_log

    @staticmethod
    def of(value: "SignedForm | int | Fraction") -> "SignedForm":
        if isinstance(value, SignedForm):
            return value
        return SignedForm({0: value.numerator} if value else {}, {0: value.denominator})

    def __str__(self) -> str:
        """A formula in x and y whose coefficients show the sign."""
        common = math.gcd(*self._signed.values(), *self.bottom.values())
        top, bottom = ({k: c // common for k, c in p.items()} for p in (self._signed, self.bottom))
        is_whole = bottom == _ONE or not top
        quotient = _written(top) if is_whole else f"{_bracketed(top)}/{_bracketed(bottom)}"
        if self.is_log and top:
            return f"log2(1 + ({quotient}))" if is_whole else f"log2(1 + {quotient})"
        return quotient

    @property
    def constant(self) -> Fraction | None:
        if self.is_log or any(self.top) or any(self.bottom):
            return None
        return Fraction(self.top.get(0, 0), self.bottom[0])

    @property
    def degree(self) -> int | None:
        """Its degree, if it is a polynomial."""
        if self.is_log or any(self.bottom):
            return None
        return max((key // _X + key % _X for key in self.top), default=0)

    def at(self, x: int, y: int) -> Fraction:
        """The value of top/bottom at one point."""
        top, bottom = (
            sum(c * x ** (key // _X) * y ** (key % _X) for key, c in p.items())
            for p in (self.top, self.bottom)
        )
        return Fraction(top, bottom)

    def whole(self) -> int:
        """Its value, which must be a small whole number."""
        if (c := self.constant) is None or c.denominator != 1 or abs(c) > _MOST_DEGREE:
            raise Unreadable
        return int(c)

    def __add__(self, other: "SignedForm | int | Fraction") -> "SignedForm":
        other = SignedForm.of(other)
        if self.is_log or other.is_log:
            return (self._argument() * other._argument())._as_log()
        if self.bottom == other.bottom:
            return SignedForm(_plus(self.top, other.top), self.bottom)
        top = _plus(_times(self.top, other.bottom), _times(other.top, self.bottom))
        return SignedForm(top, _times(self.bottom, other.bottom))

    def __neg__(self) -> "SignedForm":
        if self.is_log:
            return SignedForm(self.bottom, self.top, True)
        return SignedForm(_minus(self.top), self.bottom)

    def __sub__(self, other: "SignedForm | int | Fraction") -> "SignedForm":
        return self + -SignedForm.of(other)

    def __mul__(self, other: "SignedForm | int | Fraction") -> "SignedForm":
        other = SignedForm.of(other)
        if self.is_log or other.is_log:
            log, factor = (self, other) if self.is_log else (other, self)
            return (log._argument() ** factor.whole())._as_log()
        return SignedForm(_times(self.top, other.top), _times(self.bottom, other.bottom))

    def __truediv__(self, other: "SignedForm | int | Fraction") -> "SignedForm":
        if (other := SignedForm.of(other)).is_log or other.has_sign(0):
            raise Unreadable
        if other.has_sign(1):
            return self * SignedForm(other.bottom, other.top)
        return self * SignedForm(_minus(other.bottom), _minus(other.top))

    def __pow__(self, exponent: int) -> "SignedForm":
        result, factor = SignedForm(_ONE), self if exponent >= 0 else SignedForm(_ONE) / self
        for _ in range(abs(exponent)):
            result *= factor
        return result

    def __floordiv__(self, other: "SignedForm | int | Fraction") -> "SignedForm":
        quotient = self / other
        if quotient.degree is None:
            raise Unreadable
        modulus = quotient.bottom[0]
        for key, c in quotient.top.items():
            if key and c % modulus:
                raise _by_residues(key, c, modulus)
        return SignedForm({key: c // modulus for key, c in quotient.top.items() if c // modulus})

    def log2(self) -> "SignedForm":
        if self.is_log or not self.has_sign(1):
            raise Unreadable
        return self._as_log()

    def _as_log(self) -> "SignedForm":
        return SignedForm(self.top, self.bottom, True)

    def _argument(self) -> "SignedForm":
        """2 to the power of this."""
        return (
            SignedForm(self.top, self.bottom) if self.is_log else SignedForm.of(2) ** self.whole()
        )

    @property
    def _signed(self) -> Polynomial:
        return _plus(self.top, _minus(self.bottom)) if self.is_log else self.top

    def signs(self) -> set[int]:
        """The signs that it may have."""
        found = {1 if c > 0 else -1 for c in self._signed.values()}
        return found if len(found) == 1 and 0 in self._signed else found | {0}

    def has_sign(self, *signs: int) -> bool:
        """True if its sign is always among these, and False if never."""
        found = self.signs()
        if found <= set(signs) or found.isdisjoint(signs):
            return found <= set(signs)
        raise _towards_one_sign(self._signed)


def _by_residues(key: int, c: int, modulus: int) -> Exception:
    if (step := Fraction(c, modulus).denominator) > _MOST_MODULUS:
        return Unreadable()
    if key >= _X:
        return _Cut(lambda x, y: [(x * step + r, y) for r in range(step)])
    return _Cut(lambda x, y: [(x, y * step + r) for r in range(step)])


def _towards_one_sign(p: Polynomial) -> _Cut:
    """Shift a variable if a higher term will then swallow a lower one; else cut along x = y."""
    is_positive = {divmod(key, _X): c > 0 for key, c in p.items()}  # by the powers of x and y

    def multiples(of: tuple[int, int]) -> list[tuple[int, int]]:
        return [(i, j) for i, j in is_positive if i >= of[0] and j >= of[1] and (i, j) != of]

    leading_signs = {sign for powers, sign in is_positive.items() if not multiples(powers)}
    if len(leading_signs) > 1:
        return _Cut(lambda x, y: [(x + y, y), (x, x + y + 1)])
    contrary = (powers for powers, sign in is_positive.items() if sign not in leading_signs)
    lower = max(contrary, default=(0, 0))
    if min(multiples(lower), key=sum)[0] > lower[0]:
        return _Cut(lambda x, y: [(x + 1, y), (x * 0, y)])
    return _Cut(lambda x, y: [(x, y + 1), (x, y * 0)])


X, Y = SignedForm({_X: 1}), SignedForm({_Y: 1})


def coefficients(linear: SignedForm) -> tuple[int, int, int]:
    """Those of x, y and 1."""
    return linear.top.get(_X, 0), linear.top.get(_Y, 0), linear.top.get(0, 0)


def _substituted(linear: SignedForm, x: SignedForm, y: SignedForm) -> SignedForm:
    of_x, of_y, constant = coefficients(linear)
    return x * of_x + y * of_y + constant


class Piece(NamedTuple):
    """The pairs (a, b) for all natural x and y, with the `value` that a formula has there.

    A piece without a value is a single pair, at which nothing has been shown.
    """

    a: SignedForm
    b: SignedForm
    value: SignedForm | None

    @property
    def pair(self) -> tuple[int, int]:
        """(a, b) at x = y = 0."""
        return coefficients(self.a)[2], coefficients(self.b)[2]


def pieces(
    formula: Callable[[SignedForm, SignedForm], SignedForm],
    a: SignedForm,
    b: SignedForm,
    signs: tuple[int, ...],
) -> Iterator[Piece]:
    """Cut the values of (a, b) into single pairs, and pieces on which a formula has these signs.

    a and b are linear in X and Y, with whole coefficients. If that fails, `Unreadable` is raised.

    >>> [(str(a), str(value)) for a, _, value in pieces(lambda a, b: a * a - a, X, Y * 0, (0, 1))]
    [('x + 1', 'x^2 + x'), ('0', 'None')]
    """
    cases = [(a, b)]
    for a, b in cases:
        if len(cases) > _MOST_CASES:
            raise Unreadable
        if a.constant is not None and b.constant is not None:
            yield Piece(a, b, None)
            continue
        try:
            if not (value := formula(a, b)).has_sign(*signs):
                raise Unreadable
        except _Cut as cut:
            cases += [(_substituted(a, *xy), _substituted(b, *xy)) for xy in cut.ways(X, Y)]
        else:
            yield Piece(a, b, value)


def uncut(formula: Callable[[], SignedForm]) -> SignedForm | None:
    """The form that a formula has on the whole quadrant, if there is one."""
    try:
        return formula()
    except (_Cut, Unreadable):
        return None
