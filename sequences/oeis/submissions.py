"""Write strict b-files, and the lines of a submission."""

import io
import os
import re
import time
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import BinaryIO

from combinatorics.errors import InputError, LimitError
from combinatorics.exact.numbers import Number, brief, decimal
from combinatorics.formats.files import PathLike, atomic_write
from combinatorics.language import Defined, Function, primitive
from combinatorics.runtime import limits
from sequences.known.entries import ENTRIES
from sequences.known.triangles import Triangle
from sequences.named import (
    LONGEST_LINE,
    NamedSequence,
    Run,
    chunks,
    function_of,
    indices,
    triangle_of,
)
from sequences.names import sequence as sequence_named
from sequences.oeis.bfile_lines import by_a_second_core, lines_of

DEFAULT_LAST = 10000  # the customary length of a b-file
DATA_LENGTH = 260  # characters, about as many as the OEIS asks for
_SECONDS = 60  # after which a b-file of no given length ends


@dataclass(frozen=True)
class BFile:
    """What was written: the first and last index, and any remarks about it."""

    first: int
    last: int
    remarks: tuple[str, ...]


def _require_integers(sequence: NamedSequence, first: int, terms: Sequence[Number]) -> None:
    if not isinstance(terms, array) and set(map(type, terms)) - {int}:
        n, term = next(pair for pair in enumerate(terms, first) if type(pair[1]) is not int)
        if not hasattr(term, "denominator"):
            raise InputError(f"the OEIS takes integers, and {sequence.name} holds logarithms")
        raise InputError(
            f"the OEIS takes integers, but {sequence.name} is {brief(term)} at n = {n}; ask for "
            "numerator(...) and denominator(...) of it, or add --numerators or --denominators"
        )


def comment_lines(comments: Iterable[str]) -> Iterator[str]:
    """Each line of each comment after "# ", in printable ASCII."""
    for comment in [comments] if isinstance(comments, str) else comments:
        for line in comment.splitlines():
            escaped = re.sub(r"[^ -~]", lambda odd: ascii(odd[0])[1:-1], line)
            yield f"# {escaped}".rstrip() + "\n"


def write_runs(
    name: str,
    runs: Iterable[Run],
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
    runs, may_share = iter(runs), True
    with atomic_write(target, force) if is_path else nullcontext(target) as stream:  # type: ignore[arg-type]
        for start, terms in runs:
            first = start if first is None else first
            if isinstance(terms, array):
                from sequences.oeis.digits import table_lines

                size += stream.write(head.encode("ascii") + table_lines(start, terms))  # type: ignore[union-attr]
                head, last = "", start + len(terms) - 1
                continue
            lines = lines_of(start, terms)
            if not remarks and max(map(len, lines)) > LONGEST_LINE + 1:
                n = next(n for n, line in enumerate(lines, start) if len(line) > LONGEST_LINE + 1)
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
            if remarks and size > 10**7 and may_share:
                may_share = False
                for terms_written, bytes_written in by_a_second_core(runs, stream):
                    last, size = last + terms_written, size + bytes_written
    if size > 10**7:
        remarks.append(f"warning: {name} takes {size / 1e6:.0f} MB; the OEIS takes about 10 MB")
    return BFile(first or 0, last, tuple(remarks))


def default_last(named: NamedSequence) -> int:
    """A triangle ends with a whole row."""
    entry, triangle = ENTRIES.get(named.name), triangle_of(named)
    last = (entry and entry.last) or max(DEFAULT_LAST, named.offset + 99)
    if triangle is None:
        return last
    return triangle.start((last if entry else triangle.place(last)[0]) + 1) - 1


def _integer_runs(named: NamedSequence, to: int | None, remarks: list[str]) -> Iterator[Run]:
    """Without `to`, they end with a remark where the work gets too long."""
    first, last = (named.offset, default_last(named)) if to is None else indices(named, None, to)
    for n in range(first, min(last, first + 6) + 1):
        _require_integers(named, n, [named(n)])  # before the long work
    runs, deadline = chunks(named, first, last, may_stop=to is None), time.thread_time() + _SECONDS

    def checked() -> Iterator[Run]:
        reached = first - 1
        try:
            for start, terms in runs:
                _require_integers(named, start, terms)
                yield start, terms
                reached = start + len(terms) - 1
                if to is None and reached < last and time.thread_time() > deadline:
                    raise LimitError(f"it has taken {_SECONDS} seconds. --to N goes on.")
        except LimitError as error:
            if to is not None:
                raise
            cause = str(error).partition("\n")[0]
            remarks.append(f"{named.name} stops at n = {reached}: {cause}")

    return checked()


def write_bfile(
    sequence: str | NamedSequence,
    target: PathLike | BinaryIO,
    to: int | None = None,
    comments: Iterable[str] = (),
    force: bool = False,
) -> BFile:
    """Write a strict b-file to a path, atomically, or to a binary stream.

    Without `to` it runs to index 10000. It stops sooner, with a remark, before the first line of
    over 1000 characters, at a limit, or after a minute. For a formula with a `row`, `to` counts
    rows. A file with other content is replaced only if `force` is set.

    >>> import io
    >>> write_bfile("A000788", stream := io.BytesIO(), to=2).last, stream.getvalue()
    (2, b'0 0\\n1 1\\n2 2\\n')
    """
    named, remarks = sequence_named(sequence), list[str]()
    runs = _integer_runs(named, to, remarks)
    written = write_runs(named.name, runs, target, to is None, comments, force)
    return BFile(written.first, written.last, (*remarks, *written.remarks))


def write_distributions(
    name: str, rows: list[Mapping[Number, int]], target: PathLike | BinaryIO, force: bool = False
) -> BFile:
    """Write the counts of each value, row by row, from the least value to the greatest.

    One index, from 1, runs through all.
    """
    triangle = [{k: x for k, x in counts.items() if type(k) is int} for counts in rows]
    if list(map(len, triangle)) != list(map(len, rows)):
        raise InputError(f"a triangle needs whole values, and {name} has others")

    def runs() -> Iterator[Run]:
        place = 1
        for counts in triangle:
            low, high = min(counts), max(counts)
            yield place, [counts.get(k, 0) for k in range(low, high + 1)]
            place += high - low + 1

    size = sum(max(counts) - min(counts) + 1 for counts in triangle)
    limits.TERMS.enforce(size, f"the triangle has {brief(size)} entries")
    return write_runs(f"the triangle of {name}", runs(), target, force=force)


def second_offset(terms: Iterable[int | Fraction]) -> int:
    """The place, from 1, of the first term other than -1, 0 and 1; 1 if there is none."""
    return next((place for place, term in enumerate(terms, 1) if not -1 <= term <= 1), 1)


def entry(sequence: str | NamedSequence, to: int | None = None, author: str = "Your Name") -> str:
    """The DATA, OFFSET, KEYWORD and LINK lines of an OEIS submission.

    The link is that of the b-file that `write_bfile` writes with the same `to`.
    """
    named = sequence_named(sequence)
    with open(os.devnull, "wb") as nowhere:
        table = write_bfile(named, nowhere, to)

    def onwards(last: int) -> Iterator[int]:
        with suppress(InputError):  # past the b-file, the terms may end
            for _, run in chunks(named, named.offset, last, may_stop=True):
                yield from run

    shown = list(onwards(min(table.last, named.offset + DATA_LENGTH // 3)))
    while len(data := ", ".join(map(decimal, shown))) > DATA_LENGTH and len(shown) > 4:
        shown.pop()
    keywords = ["sign" if min(shown) < 0 else "nonn"]
    title = f"Table of n, a(n) for n = {table.first}..{table.last}"
    if triangle := triangle_of(named):
        rows = range(triangle.first, triangle.place(table.last)[0] + 1)
        lengths = [len(triangle.row(n)) for n in range(rows.start, max(rows.stop, rows.start + 6))]
        keywords.append("tabl" if lengths == list(range(1, len(lengths) + 1)) else "tabf")
        if triangle.start(rows.stop) == table.last + 1:
            title += f" (rows {rows[0]}..{rows[-1]}, flattened)"
    if _is_part_of_a_fraction(function_of(named)):
        keywords.append("frac")
    if len(shown) < 4:
        keywords.append("bref")
    number = (named.a_number or "Axxxxxx")[1:]
    link = f'<a href="/A{number}/b{number}.txt">{title}</a>'
    author = " ".join(author.split()).replace("&", "&amp;").replace("<", "&lt;")
    second = second_offset(onwards(max(table.last, named.offset + 999)))
    return (
        f"DATA     {data}\nOFFSET   {named.offset},{second}\n"
        f"KEYWORD  {','.join(keywords)}\nLINK     {author}, {link}\n"
    )


def _is_part_of_a_fraction(function: Function) -> bool:
    function = function.entry if isinstance(function, Triangle) else function
    return isinstance(function, Defined) and primitive(function.body) in (
        "numerator",
        "denominator",
    )
