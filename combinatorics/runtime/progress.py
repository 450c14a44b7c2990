"""How long work reports its progress. The libraries never print: a listener may.

>>> token = listener.set(print)
>>> report("counting", 3, 10)
counting 3 10
>>> listener.reset(token)
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

listener: ContextVar[Callable[[str, int, int], None] | None] = ContextVar("listener", default=None)


def report(task: str, done: int, total: int) -> None:
    if listen := listener.get():
        listen(task, done, total)


@contextmanager
def silence() -> Iterator[None]:
    """Meanwhile the parts of a task do not report, so that its own report stays."""
    token = listener.set(None)
    try:
        yield
    finally:
        listener.reset(token)
