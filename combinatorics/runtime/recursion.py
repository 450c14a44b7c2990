"""Recursion without Python's call stack, so that depth is never a limit.

>>> def depth(n):
...     return 0 if n == 0 else 1 + (yield depth(n - 1))
>>> unwind(depth(10000))
10000
"""

from collections.abc import Callable, Generator, Sequence
from typing import Any, Generic, TypeVar

T = TypeVar("T")
Call = Generator[Any, Any, T]


def unwind(call: Call[T]) -> T:
    """Run a recursive function that is written with `(yield f(x))` in place of `f(x)`."""
    stack = [call]
    result: Any = None
    while stack:
        try:
            stack.append(stack[-1].send(result))
            result = None
        except StopIteration as finished:
            stack.pop()
            result = finished.value
    return result  # type: ignore[no-any-return]


class SplitRecurrence(Generic[T]):
    """A memoised function of n whose value comes from its values at b and n - b.

    `parts(n)` gives the b, and `combine(n, parts, known)` the value. The memo is emptied
    between calls once it holds `capacity` values.
    """

    def __init__(
        self,
        first: T,
        parts: Callable[[int], Sequence[int]],
        combine: Callable[[int, Sequence[int], dict[int, T]], T],
        capacity: int = 2**19,
    ) -> None:
        self._parts, self._combine, self._capacity = parts, combine, capacity
        self.known = {1: first}

    def __call__(self, n: int) -> T:
        known = self.known
        if n in known:
            return known[n]
        if len(known) > self._capacity:
            known = self.known = {1: known[1]}
        stack: list[tuple[int, Sequence[int] | None]] = [(n, None)]
        while stack:
            m, parts = stack.pop()
            if parts is not None:
                known[m] = self._combine(m, parts, known)
            elif m not in known:
                parts = self._parts(m)
                stack.append((m, parts))
                stack += [(x, None) for b in parts for x in (m - b, b) if x not in known]
        return known[n]
