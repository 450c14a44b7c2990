"""The outline of a rooted tree: its Newick text cut down to brackets and commas."""

from collections.abc import Callable
from itertools import accumulate
from operator import indexOf
from typing import NamedTuple, TypeVar

T = TypeVar("T")
OPEN, CLOSE, COMMA = b"(),"
_STEPS = bytes.maketrans(b"(),", b"\x01\xff\x00")


class Outline(NamedTuple):
    """A tree whose `skeleton` is well formed, such as b"((,),)". That of a leaf is empty.

    `place` says where the sign at a position of the skeleton stood in its file.
    """

    skeleton: bytes
    name: str | None = None
    unrooted: bool = False
    place: Callable[[int], str] | None = None

    def fold(self, leaf: T, join: Callable[..., T]) -> T:
        """The value that is `leaf` at the leaves and join(*children) at the other vertices.

        A vertex with one child has the value of that child.

        >>> Outline(b"(((,)),,)").fold(0, lambda *heights: max(heights) + 1)
        2
        """
        stack: list[list[T]] = []
        value = leaf
        for sign in self.skeleton:
            if sign == OPEN:
                stack.append([])
            elif sign == COMMA:
                stack[-1].append(value)
                value = leaf
            elif siblings := stack.pop():
                value = join(*siblings, value)
        return value


def closing(signs: bytes, depth: int) -> int | None:
    """The position of the first of these brackets and commas that leaves none open.

    `depth` brackets are open before them.

    >>> closing(b"(,)),(", 1), closing(b"(,)", 1)
    (3, None)
    """
    if depth > len(signs):
        return None
    steps = memoryview(signs.translate(_STEPS)).cast("b")
    if len(signs) < 2**13:
        try:
            return indexOf(accumulate(steps), -depth)
        except ValueError:
            return None
    import numpy as np

    closed = np.cumsum(steps, dtype=np.int32) == -depth
    return int(closed.argmax()) if closed.any() else None
