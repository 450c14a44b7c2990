"""Operators that several kinds of number share.

>>> class Metres(Subtracts):
...     def __init__(self, length): self.length = length
...     def __add__(self, other): return Metres(self.length + other.length)
...     def __mul__(self, factor): return Metres(self.length * factor)
>>> (Metres(5) - Metres(2)).length
3
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Self, TypeVar

Bare = TypeVar("Bare")
Forwarded = Callable[[Any, object], Any]  # the result is of the class that takes the operator


class Subtracts:
    """Negation and subtraction, for a class that has + and *."""

    __slots__ = ()

    if TYPE_CHECKING:

        def __add__(self, other: Any) -> Self: ...
        def __mul__(self, other: int) -> Self: ...

    def __neg__(self) -> Self:
        return self * -1

    def __sub__(self, other: Any) -> Self:
        return self + -other  # type: ignore[no-any-return]

    def __rsub__(self, other: object) -> Self:
        return -self + other


def forwarded(
    bare: Callable[[object], Bare], apply: Callable[[Bare, Bare], object]
) -> tuple[Forwarded, Forwarded]:
    """An operator and its reflection for a wrapper class: unwrap by `bare`, apply, wrap again."""
    return (
        lambda self, other: type(self)(apply(bare(self), bare(other))),
        lambda self, other: type(self)(apply(bare(other), bare(self))),
    )
