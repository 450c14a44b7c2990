"""The lines of a b-file from Python's integers, on a second core if they are long."""

import io
import os
from collections.abc import Callable, Iterator, Sequence
from itertools import count

from combinatorics.exact.numbers import decimal


def lines_of(start: int, terms: Sequence[int]) -> list[str]:
    short = max(terms) < 10**500 and min(terms) > -(10**500)
    return [*map("{} {}\n".format, count(start), terms if short else map(decimal, terms))]


def _write_to(descriptor: int, start: int, terms: Sequence[int]) -> tuple[int, int]:
    with open(descriptor, "wb", closefd=False) as stream:
        return len(terms), stream.write("".join(lines_of(start, terms)).encode("ascii"))


def by_a_second_core(
    runs: Iterator[tuple[int, Sequence[int]]], stream: object
) -> Iterator[tuple[int, int]]:
    """The numbers of terms and bytes in each run that it writes. It takes all runs or none.

    The digits of long terms cost as much as the terms, so they are made meanwhile.
    """
    from combinatorics.runtime.second_core import second_core

    raw = stream
    while hasattr(raw, "raw"):
        raw = raw.raw
    if not isinstance(stream, io.IOBase) or not isinstance(raw, io.FileIO):
        return  # the bytes may have to be packed or encrypted on their way
    stream.flush()
    descriptor = os.dup(stream.fileno())  # the process has its own standard output
    try:
        with second_core(descriptor) as core:
            if not core:
                return
            waiting: list[Callable[[], tuple[int, int]]] = []
            for run in runs:
                yield from (written() for written in waiting)
                waiting = [core.start(_write_to, descriptor, *run)]
            yield from (written() for written in waiting)
    finally:
        os.close(descriptor)
