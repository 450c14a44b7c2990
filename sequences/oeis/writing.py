"""Write strict b-files, and the lines of a submission."""

import io
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from itertools import count
from typing import Any, BinaryIO

from combinatorics import limits
from combinatorics.errors import InputError
from combinatorics.exact.logarithms import Log2
from combinatorics.exact.numbers import brief, decimal
from combinatorics.formats.files import PathLike, atomic_write
from combinatorics.indices.distribution import distribution
from combinatorics.indices.index import Index
from sequences.named import NamedSequence, chunks
from sequences.names import sequence as sequence_named

DEFAULT_LAST = 10000
LONGEST_LINE = 1000
DATA_LENGTH = 260


@dataclass(frozen=True)
class BFile:
    """What was written: the first and last index, and any remarks about it."""

    first: int
    last: int
    remarks: tuple[str, ...]


def _require_integers(sequence: NamedSequence, first: int, terms: list[Any]) -> None:
    if set(map(type, terms)) != {int}:
        n, term = next(pair for pair in enumerate(terms, first) if type(pair[1]) is not int)
        if isinstance(term, Log2):
            raise InputError(f"the OEIS takes integers, and {sequence.name} holds logarithms")
        raise InputError(
            f"the OEIS takes integers, but {sequence.name}({n}) = {brief(term)}; "
            "ask for --numerators or --denominators"
        )


def comment_lines(comments: Iterable[str]) -> Iterator[str]:
    """Each line of each comment after "# ", in printable ASCII."""
    for comment in [comments] if isinstance(comments, str) else comments:
        for line in comment.splitlines():
            escaped = re.sub(r"[^ -~]", lambda odd: ascii(odd[0])[1:-1], line)
            yield f"# {escaped}".rstrip() + "\n"


def write_runs(
    name: str,
    runs: Iterable[tuple[int, list[int]]],
    target: PathLike | BinaryIO,
    stop_at_long_line: bool = False,
    comments: Iterable[str] = (),
    force: bool = False,
) -> BFile:
    """Write runs of integers, each after its first index, as a b-file."""
    remarks: list[str] = []
    head, size, first, last = "".join(comment_lines(comments)), 0, None, 0
    if isinstance(target, io.TextIOBase):
        raise InputError("a b-file needs a path or a binary stream, such as sys.stdout.buffer")
    is_path = isinstance(target, str | os.PathLike)
    with atomic_write(target, force) if is_path else nullcontext(target) as stream:  # type: ignore[arg-type]
        for start, terms in runs:
            first = start if first is None else first
            short = max(terms) < 10**500 and min(terms) > -(10**500)
            lines = [*map("{} {}\n".format, count(start), terms if short else map(decimal, terms))]
            too_long = [] if short or remarks else [len(x) > LONGEST_LINE + 1 for x in lines]
            if any(too_long):
                n = start + too_long.index(True)
                if stop_at_long_line:
                    del lines[n - start :]
                    remarks.append(
                        f"{name} stops at n = {n - 1}: the next line has over {LONGEST_LINE} "
                        "characters, the OEIS's limit. --to N goes on."
                    )
                else:
                    remarks.append(
                        f"warning: from n = {n}, {name} has lines of over {LONGEST_LINE} "
                        "characters, which the OEIS discourages"
                    )
            size += stream.write((head + "".join(lines)).encode("ascii"))  # type: ignore[union-attr]
            head, last = "", start + len(lines) - 1
            if remarks and stop_at_long_line:
                break
    if size > 10**7:
        remarks.append(f"warning: {name} takes {size / 1e6:.0f} MB; the OEIS takes about 10 MB")
    return BFile(first or 0, last, tuple(remarks))


def write_bfile(
    sequence: str | NamedSequence,
    target: PathLike | BinaryIO,
    to: int | None = None,
    comments: Iterable[str] = (),
    force: bool = False,
) -> BFile:
    """Write a strict b-file to a path, atomically, or to a binary stream.

    Without `to` it runs to index 10000, or stops before the first line of over 1000 characters.
    A file with other content is replaced only if `force` is set.

    >>> import io
    >>> write_bfile("A000788", stream := io.BytesIO(), to=2).last, stream.getvalue()
    (2, b'0 0\\n1 1\\n2 2\\n')
    """
    named = sequence_named(sequence)
    if to is None or to > 16:
        _require_integers(named, named.offset, list(named.terms(to=16)))  # before the long work
    runs = chunks(named, named.offset, DEFAULT_LAST if to is None else to, may_stop=to is None)

    def integer_runs() -> Iterator[tuple[int, list[int]]]:
        for first, terms in runs:
            _require_integers(named, first, terms)
            yield first, terms

    return write_runs(named.name, integer_runs(), target, to is None, comments, force)


def write_triangle(
    index: Index, rows: int, target: PathLike | BinaryIO, force: bool = False
) -> BFile:
    """Write T(n, k), the number of shapes with n leaves and value k, by rows n = 1..rows.

    In each row k runs from the least value to the greatest. One index, from 1, runs through all.
    """

    def runs() -> Iterator[tuple[int, list[int]]]:
        place = 1
        for counts in triangle:
            low, high = min(counts), max(counts)
            yield place, [counts.get(k, 0) for k in range(low, high + 1)]
            place += high - low + 1

    triangle: list[Any] = [distribution(index, n).weights for n in range(rows, 0, -1)][::-1]
    if any(type(value) is not int for counts in triangle for value in counts):
        raise InputError(f"a triangle needs whole values, and {index.name} has others")
    size = sum(max(counts) - min(counts) + 1 for counts in triangle)
    limits.TERMS.enforce(size, f"the triangle has {brief(size)} entries")
    return write_runs(f"the triangle of {index.name}", runs(), target, force=force)


def second_offset(terms: list[Any]) -> int:
    """The place, from 1, of the first term other than -1, 0 and 1; 1 if there is none."""
    return next((place for place, term in enumerate(terms, 1) if abs(term) > 1), 1)


def entry(sequence: str | NamedSequence, to: int | None = None, author: str = "Your Name") -> str:
    """The DATA, OFFSET, KEYWORD and LINK lines of an OEIS submission.

    The link is that of the b-file that `write_bfile` writes with the same `to`.
    """
    named = sequence_named(sequence)
    with open(os.devnull, "wb") as nowhere:
        table = write_bfile(named, nowhere, to)
    terms: list[Any] = list(named.terms(to=min(table.last, named.offset + DATA_LENGTH // 3)))
    shown = terms.copy()
    while len(data := ", ".join(map(decimal, shown))) > DATA_LENGTH and len(shown) > 4:
        shown.pop()
    keywords = ["sign" if min(shown) < 0 else "nonn"]
    keywords += ["frac"] * named.name.startswith(("numerators of", "denominators of"))
    keywords += ["bref"] * (len(shown) < 4)
    number = (named.a_number or "Axxxxxx")[1:]
    title = f"Table of n, a(n) for n = {table.first}..{table.last}"
    link = f'<a href="/A{number}/b{number}.txt">{title}</a>'
    author = " ".join(author.split()).replace("&", "&amp;").replace("<", "&lt;")
    return (
        f"DATA     {data}\nOFFSET   {named.offset},{second_offset(terms)}\n"
        f"KEYWORD  {','.join(keywords)}\nLINK     {author}, {link}\n"
    )
