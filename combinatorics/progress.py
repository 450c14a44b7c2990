"""How long work reports its progress. The libraries never print: a listener may."""

from collections.abc import Callable
from contextvars import ContextVar

listener: ContextVar[Callable[[str, int, int], None] | None] = ContextVar("listener", default=None)


def report(task: str, done: int, total: int) -> None:
    if listen := listener.get():
        listen(task, done, total)
