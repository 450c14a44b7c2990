"""Operators that several kinds of number share."""

from collections.abc import Callable
from typing import Any


class Subtracts:
    """Negation and subtraction, for a class that has + and *."""

    __slots__ = ()

    def __neg__(self: Any) -> Any:
        return self * -1

    def __sub__(self: Any, other: Any) -> Any:
        return self + -other

    def __rsub__(self: Any, other: Any) -> Any:
        return -self + other


def forwarded(bare: Callable[[Any], Any], apply: Callable[[Any, Any], Any]) -> tuple[Any, Any]:
    """An operator and its reflection for a wrapper class: unwrap by `bare`, apply, wrap again."""
    return (
        lambda self, other: type(self)(apply(bare(self), bare(other))),
        lambda self, other: type(self)(apply(bare(other), bare(self))),
    )
