"""Shares of the budget for the searches among 2-regular sequences, counted in operations.

A search that has used its share gives way to the next, at the same point on every machine.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from combinatorics.errors import InputError
from combinatorics.runtime import budget


class EffortSpent(InputError):
    """The search has done all the work that it was allowed."""


@dataclass
class Effort:
    """So many operations on entries of matrices are `left`."""

    left: int


_open: ContextVar[tuple[Effort, ...]] = ContextVar("effort", default=())


@contextmanager
def effort(operations: int) -> Iterator[Effort]:
    token = _open.set((*_open.get(), allowed := Effort(operations)))
    try:
        yield allowed
    finally:
        _open.reset(token)


def spend(operations: int) -> None:
    budget.check()
    for allowed in _open.get():
        allowed.left -= operations
    if any(allowed.left < 0 for allowed in _open.get()):
        raise EffortSpent("the 2-regular sequences take too much work")
