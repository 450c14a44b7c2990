"""2-regular sequences, whose equality can be decided by exact linear algebra.

Such a sequence is f(n) = left . v(n), where a vector v obeys v(2n + d) = M_d v(n) for d = 0, 1.
Every operation below names the sequences that the new vector needs, says how each behaves at
2n and 2n + 1, and then removes the linear dependencies. At negative n every sequence is 0.
"""

from collections import deque
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, overload

from flint import fmpq, fmpq_mat

from combinatorics.algebra.regular.representation import (
    Combination,
    Entry,
    Name,
    Representation,
    closure,
)
from combinatorics.errors import InputError
from combinatorics.exact.numbers import from_flint, to_flint, whole
from combinatorics.exact.overloading import Subtracts
from combinatorics.exact.scalar import Rational

_Key = tuple[int, ...]  # names a sequence while a closure is built
_Pair = tuple[int, int]


class NotRegular(InputError, TypeError):
    """An operation whose result treeblocks cannot write as a 2-regular sequence."""


class Regular(Subtracts):
    """A 2-regular sequence of rational numbers, for n >= 0. `Regular(c)` is the constant c.

    These are closed under +, -, *, `partial_sums`, and arguments such as `f(2*n + 1)` and
    `f(n // 2)` with `n = Regular.identity()`. `==` decides equality for all n.

    >>> n = Regular.identity()
    >>> popcount = Regular.from_recurrence(lambda f, m: f(m // 2) + m % 2, [0, 1])
    >>> popcount(2*n + 1) == popcount + 1, popcount.first_difference(popcount(3*n))
    (True, 1)
    """

    _linear: Representation
    __hash__ = None  # type: ignore[assignment]

    def __init__(self, constant: Rational) -> None:
        if not isinstance(constant, int | Fraction):
            raise NotRegular("a constant must be an integer or a fraction")
        one = fmpq_mat([[1]])
        self._linear = Representation(one * to_flint(constant), [one, one], one)

    @staticmethod
    def identity() -> "Regular":
        """The sequence n."""
        return Regular(1).partial_sums()

    @staticmethod
    def from_recurrence(
        step: Callable[[Any, "Regular"], object], initial: Sequence[Rational]
    ) -> "Regular":
        """The f that starts with `initial` at 0 and goes on by f(m) = step(f, m).

        `step` combines values of f near m/2, with constant factors, and adds any regular term.
        """
        n, size = Regular.identity(), len(initial)
        forms = [
            _UnknownCombination.of(step(_UnknownCombination.unknown, 2 * n + d)) for d in (0, 1)
        ]
        shifts = [s for form in forms for s in form.factors] or [0]
        if any(s < -((size + 1 - d) // 2) or s >= (size + 1 - d) // 2 + d
               for d in (0, 1) for s in forms[d].factors) or not size:  # fmt: skip
            raise InputError("too few initial terms: f(m) must rest on earlier terms alone")
        values = list(initial)

        def stepped(m: int) -> Rational:
            half, form = m // 2, forms[m % 2]
            known = [c * values[half + s] for s, c in form.factors.items() if half + s >= 0]
            return sum(known) + form.rest(half)

        values += [0] * (size + 4 * max(map(abs, shifts)) + 4)
        for m in range(size, len(values)):
            values[m] = stepped(m)
        # Correct the rests so that the recurrence holds for every n, the negative ones too.
        rests = [form.rest for form in forms]
        for m in range(size):
            rests[m % 2] += (values[m] - stepped(m)) * Regular(1)._only_at(m // 2)
        for d in (0, 1):
            if (
                any(values[s - j] for s in forms[d].factors for j in range(1, s + 1))
                and min(shifts) < 0
            ):
                raise NotRegular("shift f so that the recurrence looks forwards or backwards only")

        def rule(name: _Key, d: int) -> Combination[_Key]:
            if len(name) == 1:
                half, parity = divmod(d + name[0], 2)
                yield from (((half + s,), to_flint(c)) for s, c in forms[parity].factors.items())
                yield from (((parity, half, j), c) for j, c in rests[parity]._linear.outputs)
            else:
                half, parity = divmod(d + name[1], 2)
                yield from (
                    ((name[0], half, j), c) for j, c in rests[name[0]]._linear.rows[parity][name[2]]
                )

        def at_zero(name: _Key) -> Entry:
            if len(name) == 1:
                return to_flint(values[name[0]]) if name[0] >= 0 else 0
            return rests[name[0]]._linear.vector(name[1])[name[2], 0]

        output: Combination[_Key] = [((0,), 1)]
        return built(output, rule, at_zero)

    @property
    def dimension(self) -> int:
        return int(self._linear.start.nrows())

    @overload
    def __call__(self, n: "Regular") -> "Regular": ...
    @overload
    def __call__(self, n: Rational) -> Rational: ...
    def __call__(self, n: "Regular | Rational") -> "Regular | Rational":
        """A term; or, for an argument (p*n + q) // 2^e with p >= 0, the sequence of such terms."""
        if not isinstance(n, Regular):
            return from_flint((self._linear.left * self._linear.vector(whole(n, "n")))[0, 0])
        inner = self
        for e in range(4):
            p = n(1 << e) - (first := n(0))
            if isinstance(p, int) and isinstance(first, int) and p >= 0:
                for q in range(first << e, (first + 1) << e):
                    if n == (p * Regular.identity() + q) // (1 << e):
                        return inner._at(p, q)
            inner = inner._halved()
        raise NotRegular("an argument must be (p*n + q) // 2^e with p >= 0")

    def first_difference(self, other: "Regular | Rational", start: int = 0) -> int | None:
        """The least n >= start at which two sequences differ, or None if there is none.

        If v(n) is a combination of earlier vectors, so is v(m) for every m whose binary digits
        begin with those of n. The search can therefore drop n, and ends after 2·dimension steps.
        """
        gap = self - other
        if start > 0:
            gap *= Regular(1)._at(1, -start)
        seen: list[list[fmpq]] = []
        queue = deque([0])
        while queue:
            vector = gap._linear.vector(n := queue.popleft())
            if (gap._linear.left * vector)[0, 0]:
                return n
            if fmpq_mat([*seen, vector.entries()]).rank() > len(seen):
                seen.append(vector.entries())
                queue += (2 * n, 2 * n + 1) if n else (1,)
        return None

    def partial_sums(self) -> "Regular":
        """n -> f(0) + ... + f(n - 1)."""

        def rule(name: _Pair, d: int) -> Combination[_Pair]:
            summed, i = name
            if not summed:
                return (((False, j), c) for j, c in self._linear.rows[d][i])
            both = [((True, j), c) for parity in (0, 1) for j, c in self._linear.rows[parity][i]]
            return both + [((False, j), c) for j, c in self._linear.rows[0][i] if d]

        outputs: Combination[_Pair] = (((True, i), c) for i, c in self._linear.outputs)
        return built(outputs, rule, lambda name: 0 if name[0] else self._linear.start[name[1], 0])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Regular | int | Fraction):
            return NotImplemented
        return self.first_difference(other) is None

    def __add__(self, other: "Regular | Rational") -> "Regular":
        if isinstance(other, _UnknownCombination):
            return NotImplemented
        both = self, _lifted(other)
        return built(
            (((side, i), c) for side in (0, 1) for i, c in both[side]._linear.outputs),
            lambda name, d: (((name[0], j), c) for j, c in both[name[0]]._linear.rows[d][name[1]]),
            lambda name: both[name[0]]._linear.start[name[1], 0],
        )

    def __mul__(self, other: "Regular | Rational") -> "Regular":
        other = _lifted(other)

        def product(mine: Combination[int], theirs: Combination[int]) -> Combination[_Pair]:
            return [((i, j), c * e) for i, c in mine for j, e in theirs]

        return built(
            product(self._linear.outputs, other._linear.outputs),
            lambda name, d: product(self._linear.rows[d][name[0]], other._linear.rows[d][name[1]]),
            lambda name: self._linear.start[name[0], 0] * other._linear.start[name[1], 0],
        )

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, divisor: Rational) -> "Regular":
        return self * Fraction(1, divisor)

    def __pow__(self, exponent: int) -> "Regular":
        if not isinstance(exponent, int) or not 0 <= exponent <= 20:
            raise NotRegular("an exponent must be a whole number up to 20")
        return self * self ** (exponent - 1) if exponent else Regular(1)

    def __floordiv__(self, divisor: int) -> "Regular":
        return (self - self % divisor) / divisor

    def __mod__(self, divisor: int) -> "Regular":
        """The remainder of a polynomial, if it repeats with a power of two as its period."""
        if not isinstance(divisor, int) or not divisor:
            raise NotRegular("// and % take a whole number")
        size, differences = self.dimension, self
        for _ in range(min(size, 24)):
            differences = differences._at(1, 1) - differences
        for period in (1, 2, 4, 8, 16, 32, 64) if differences == 0 else ():
            # On each residue class this is a polynomial with `size` coefficients at most. If it
            # is a multiple of the divisor that often in a row, it always is.
            rests = [self(n) % divisor for n in range(period * size)]
            if rests == rests[:period] * size:
                return _periodic(rests[:period])
        raise NotRegular("// and % apply to polynomials whose remainders have period 2^e")

    def __bool__(self) -> bool:
        raise NotRegular("a sequence has no truth value")

    def __repr__(self) -> str:
        return f"<Regular {', '.join(str(self(n)) for n in range(8))}, ...>"

    def _at(self, p: int, q: int) -> "Regular":
        """n -> f(p*n + q)."""

        def rule(name: _Pair, d: int) -> Combination[_Pair]:
            half, parity = divmod(p * d + name[0], 2)
            return (((half, j), c) for j, c in self._linear.rows[parity][name[1]])

        outputs = (((q, i), c) for i, c in self._linear.outputs)
        return built(outputs, rule, lambda name: self._linear.vector(name[0])[name[1], 0])

    def _halved(self) -> "Regular":
        """n -> f(n // 2)."""
        return built(
            (((True, i), c) for i, c in self._linear.outputs),
            lambda name, d: (
                [((False, name[1]), 1)]
                if name[0]
                else [((False, j), c) for j, c in self._linear.rows[d][name[1]]]
            ),
            lambda name: self._linear.start[name[1], 0],
        )

    def _only_at(self, n: int) -> "Regular":
        return self._at(1, -n) - self._at(1, -n - 1)


def built(
    output: Combination[Name],
    step: Callable[[Name, int], Combination[Name]],
    at_zero: Callable[[Name], Entry],
) -> Regular:
    """The sequence `output`, as `closure` takes it."""
    result = object.__new__(Regular)
    result._linear = closure(output, step, at_zero)
    return result


def linear(sequence: Regular) -> Representation:
    """Its representation of least dimension."""
    return sequence._linear


def shifted(sequence: Regular, shift: int) -> Regular:
    """n -> f(n + shift)."""
    return sequence._at(1, shift) if shift else sequence


def halved(sequence: Regular) -> Regular:
    """n -> f(n // 2)."""
    return sequence._halved()


def _periodic(values: list[Rational]) -> Regular:
    """The named sequence (m, r) is 1 where n % m == r; m is a power of two."""
    return built(
        (((len(values), r), to_flint(value)) for r, value in enumerate(values)),
        lambda name, d: (
            [(name, 1)] if name[0] == 1 else [((name[0] // 2, name[1] // 2), int(name[1] % 2 == d))]
        ),
        lambda name: int(name[1] == 0),
    )


def _lifted(value: object) -> Regular:
    return value if isinstance(value, Regular) else Regular(value)  # type: ignore[arg-type]


class _UnknownCombination(Subtracts):
    """The sum of factors[s] * f(n + s) and a regular rest, for an f that is not known yet."""

    def __init__(self, factors: dict[int, Rational], rest: Regular) -> None:
        self.factors, self.rest = factors, rest

    @staticmethod
    def of(value: object) -> "_UnknownCombination":
        return (
            value
            if isinstance(value, _UnknownCombination)
            else _UnknownCombination({}, _lifted(value))
        )

    @staticmethod
    def unknown(argument: Regular) -> "_UnknownCombination":
        if _lifted(argument) != Regular.identity() + (shift := _lifted(argument)(0)):
            raise NotRegular("f(m) may rest on f at m // 2 plus a constant, and nothing else")
        return _UnknownCombination({whole(shift, "a shift"): 1}, Regular(0))

    def __add__(self, other: object) -> "_UnknownCombination":
        theirs = _UnknownCombination.of(other)
        shifts = self.factors | theirs.factors
        factors = {s: self.factors.get(s, 0) + theirs.factors.get(s, 0) for s in shifts}
        return _UnknownCombination(factors, self.rest + theirs.rest)

    def __mul__(self, factor: Rational) -> "_UnknownCombination":
        return _UnknownCombination(
            {s: c * factor for s, c in self.factors.items()}, self.rest * Regular(factor)
        )

    __radd__, __rmul__ = __add__, __mul__
