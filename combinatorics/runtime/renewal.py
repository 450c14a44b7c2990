"""What is made from a user's Python code and kept, and so must be made again when that changes.

>>> weights = [1]
>>> doubled = Renewed(lambda: [2 * weights[0]], code=weights)
>>> doubled() is doubled()
True
>>> weights[0] = 5
>>> doubled()
[10]
"""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Generic, TypeVar

from combinatorics.errors import InputError

T = TypeVar("T")
Item = TypeVar("Item")


class Renewed(Generic[T]):
    """Call it for what `make` gives now. The `last` serves if the `code` is plainly unchanged."""

    def __init__(self, make: Callable[[], T], code: object) -> None:
        self._make, self.code = make, code
        self.last: T | None = None
        self._state: object = None

    def __call__(self) -> T:
        from combinatorics.runtime.user_code import fingerprint

        state = fingerprint(self.code)
        if self.last is None or not state.is_complete or state != self._state:
            self.last, self._state = self._make(), state
        return self.last

    def listing(self, items_of: Callable[[T], Iterator[Item]]) -> Iterator[Item]:
        """Items that all belong to one version of the code, though it may change between them.

        They are found in batches that double. What is made again must begin with the same items.
        """

        def batches(made: T, items: Iterator[Item]) -> Iterator[Item]:
            given: list[Item] = []
            while True:
                if made is not (made := self()):
                    items = items_of(made)
                    if list(islice(items, len(given))) != given:
                        raise InputError(
                            "the Python code of an index has changed during this listing; "
                            "make the listing again"
                        )
                if not (batch := list(islice(items, len(given) + 1))):
                    return
                given += batch
                yield from batch

        return batches(first := self(), items_of(first))
