"""The solution that a series keeps when one of its variables is given a number.

A(x, 1) is solved from its own equation, in x alone. If that has several solutions, the one meant is
A(x, y) at y = 1, which begins with A(0, y) at y = 1. That has a value if A(0, y) is a polynomial.
So the polynomial is read from the first terms, and must obey the equation at x = 0 exactly.
"""

from collections.abc import Iterable
from contextvars import ContextVar
from typing import Protocol, Self

from flint import fmpq

from combinatorics.algebra.series.equations import Equation
from combinatorics.algebra.series.errors import Imprecise, NotFixed
from combinatorics.algebra.series.growth import Exact
from combinatorics.algebra.series.linearised import Linearised
from combinatorics.algebra.series.truncated import EXACT, SeriesRing, Truncated
from combinatorics.errors import InputError, LimitError
from combinatorics.exact.numbers import from_flint


class WithParameters(Equation, Protocol):
    """An equation with `numbers` for some of its parameters, and None for its variables."""

    @property
    def numbers(self) -> tuple[Exact | None, ...]: ...
    def with_numbers(self, places: Iterable[int], number: int | None) -> Self: ...
    def afresh(self) -> Self: ...
    def solution(self, precision: int) -> Truncated: ...


_TERMS = 16  # of A(x, y), in which the polynomial is sought
_RING = SeriesRing(1, _TERMS**2)
_under_way: ContextVar[tuple[WithParameters, ...]] = ContextVar("specialised", default=())


class _UnknownBranch(NotFixed):
    """It is not known which solution a series keeps at a number."""


def _unknown_branch(equation: WithParameters) -> _UnknownBranch:
    return _UnknownBranch(
        f"the equation of {equation.call} may have several solutions, and it is not known which "
        f"of them the series in all its variables gives. "
        "Define this one by an equation of its own, with its constant term"
    )


def _places(equation: WithParameters, number: int | None) -> list[int]:
    return [i for i, x in enumerate(equation.numbers) if x == number]


def generalised(equation: WithParameters, places: Iterable[int]) -> WithParameters | None:
    """The equation with a variable for a number at one of these places, if it defines a series."""
    if equation in _under_way.get():
        raise _unknown_branch(equation)
    token = _under_way.set((*_under_way.get(), equation))
    try:
        for place in (i for i in places if equation.numbers[i] is not None):
            general = equation.with_numbers([place], None).afresh()
            try:
                general.solution(_TERMS)
                return general
            except (LimitError, _UnknownBranch):
                raise
            except InputError:
                continue
        return None
    finally:
        _under_way.reset(token)


def constant_term(equation: WithParameters, general: WithParameters) -> Exact:
    """That of the general series, when it is given the number of the other."""
    zeros = _places(equation, None)
    (number,) = (x for x, y in zip(equation.numbers, general.numbers, strict=True) if x != y)
    polynomial = _section(general, zeros)
    assert number is not None
    if number and not _is_exact(general, zeros, polynomial):
        raise _unknown_branch(equation)
    return sum(from_flint(x) * number**i for (i,), x in polynomial.monomials().items())


def _section(general: WithParameters, zeros: list[int]) -> Truncated:
    """The first terms of a series, with 0 for all parameters at these places. One is left."""
    (left,) = (i for i, place in enumerate(_places(general, None)) if place not in zeros)
    terms = general.solution(_TERMS).monomials().items()
    return _RING.polynomial({(key[left],): x for key, x in terms if key[left] == sum(key)}, EXACT)


def _stand_in(general: WithParameters, zeros: list[int], section: Truncated) -> Truncated:
    """It is right if 0 is put in at these places, as in A(A(0, y), y), and else far off."""
    ring, places = _RING._replace(variables=general.variables), _places(general, None)
    terms = {
        tuple(0 if place in zeros else i for place in places): x
        for (i,), x in section.monomials().items()
    }
    marks = {tuple(int(x == zero) if x in zeros else _TERMS for x in places) for zero in zeros}
    return ring.polynomial(terms | dict.fromkeys(marks, fmpq(1)), EXACT)


def _is_exact(general: WithParameters, places: list[int], polynomial: Truncated) -> bool:
    """Whether it obeys the equation, and likewise for each other series that this needs at 0."""
    equation = general.with_numbers(places, 0)
    known: dict[Equation, Truncated] = {equation: polynomial}
    known[general] = _stand_in(general, places, polynomial)
    waiting = [equation]

    def lookup(other: Equation, precision: int) -> Linearised:
        assert isinstance(other, type(equation))
        if other not in known:
            if other.variables > 1 or not (zeros := _places(other, 0)):
                return Linearised(other.solution(_TERMS))
            known[other] = _section(other.with_numbers(zeros, None), zeros)
            waiting.append(other)
        return Linearised(known[other])

    try:
        for one in waiting:
            side = one.formula(_RING, lookup).value
            if not (side if one.is_implicit else side - known[one]).is_zero:
                return False
    except LimitError:
        raise
    except (InputError, Imprecise):
        return False
    return True
