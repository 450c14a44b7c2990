"""The options that several commands share, and how their values are read."""

import importlib
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import Annotated, Any, BinaryIO, overload

from combinatorics.errors import InputError
from combinatorics.formats.files import brief_path, byte_chunks, opened
from combinatorics.indices.fold import Fold
from combinatorics.language import read_number
from sequences.known.vocabulary import vocabulary
from sequences.named import NamedSequence
from sequences.names import sequence

Described = tuple[tuple[str, ...], str | None, str]  # flags, the value's name, help


def option(flags: str, metavar: str, help: str) -> Described:
    return tuple(flags.split()), metavar, help


def flag(name: str, help: str) -> Described:
    return (name,), None, help


def argument(metavar: str, help: str) -> Described:
    return (), metavar, help


Sequence = Annotated[
    str, argument("SEQ", "A name from `treeblocks list`, an A-number, or a formula in n.")
]
IndexName = Annotated[str, argument("INDEX", "An index from `treeblocks list` or --define.")]
Leaves = Annotated[str, argument("N", "The number of leaves.")]
Define = Annotated[
    list[str] | None,
    option(
        "--define",
        "DEFINITION",
        'A toll "sq=(a-b)^2", an index "h(T) = ..." in L and R, or a sequence "f(n) = ...".',
    ),
]
OEIS = option("--oeis", "DIR", "A folder with other OEIS entries; by default $TREEBLOCKS_OEIS.")
Row = Annotated[
    str | None,
    option("--row", "LO..HI", "Read a formula in n and k by rows, with k in this range."),
]
Numerators = Annotated[
    bool, flag("--numerators", "Take the numerators of a sequence of fractions.")
]
Denominators = Annotated[bool, flag("--denominators", "Take the denominators.")]
Jobs = Annotated[str | None, option("--jobs", "N", "Sweep shapes in N processes.")]
Scheduler = Annotated[
    str | None, option("--scheduler", "ADDRESS", "Sweep shapes on a Dask cluster.")
]
Start = Annotated[str | None, option("--from", "A", "The first n.")]
Offset = Annotated[str | None, option("--from", "A", "The offset: the first n.")]
Explain = Annotated[bool, flag("--explain", "Name the method, and what it assumes.")]
To = Annotated[str | None, option("--to", "N", "The last n.")]
Indices = Annotated[list[str] | None, option("--index", "I,J", "Indices, by name.")]
Column = Annotated[
    str | None,
    option(
        "--column", "NAME", "The column or row of a table with the terms: a name, number or all."
    ),
]
Json = Annotated[bool, flag("--json", "Print JSON.")]
ProofFormat = Annotated[
    str | None, option("--format", "FORM", "For --explain: text (default), markdown or latex.")
]
Export = Annotated[
    str | None, option("--export", "DIR", "Write each query to z3 as an SMT-LIB file.")
]
Force = Annotated[bool, flag("--force", "Replace a file that has other content.")]
Figure = Annotated[
    str | None, option("-o --output", "FIGURE", "Draw to a .png, .svg or .pdf file.")
]
Format = Annotated[str, option("--format", "FORM", "table (the default), csv, tsv or json.")]
Model = Annotated[
    str | None,
    option("--model", "MODEL", "shapes (the default), yule, uniform, beta:B or alpha:A."),
]


@overload
def number(text: str, what: str) -> int: ...
@overload
def number(text: str | None, what: str) -> int | None: ...
def number(text: str | None, what: str) -> int | None:
    try:
        return None if text is None else read_number(text.strip())
    except InputError as error:
        raise type(error)(f"{what}: {error}") from None


def other_entries(folder: str | None) -> list[str]:
    """What --oeis adds to the definitions. The variable's folder is opened only if it is needed."""
    by_default = os.environ.get("TREEBLOCKS_OEIS")
    if folder is None and not by_default:
        return []
    from sequences.oeis.folder import Folder

    return [Folder.at(by_default or "") if folder is None else Folder.at(folder).must_exist()]


def at_most_one(**given: object) -> None:
    flags = [f"--{name.strip('_').replace('_', '-')}" for name, value in given.items() if value]
    if len(flags) > 1:
        raise InputError(f"{flags[0]} and {flags[1]} cannot be used together")


def measures(chosen: list[str] | None, define: Define, default: Iterable[str]) -> list[Fold]:
    """The indices of --index; without it, the default ones and those of --define."""
    names, known = (
        [x for text in chosen or () for x in text.split(",") if x.strip()],
        vocabulary(define or ()),
    )
    if chosen and not names:
        raise InputError("--index needs one or more names")
    names = names or [*default, *(name for name in known.index_names() if name in known.own)]
    return list(dict.fromkeys(known.index(name.strip()) for name in names))


def index_named(name: str, define: Define) -> Fold:
    return vocabulary(define or ()).index(name.strip())


def chosen_sequence(
    name: str,
    define: Define,
    start: Start = None,
    row: Row = None,
    numerators: bool = False,
    denominators: bool = False,
) -> NamedSequence:
    at_most_one(numerators=numerators, denominators=denominators)
    named = sequence(name, define or (), number(start, "--from"), row)
    return named.numerators() if numerators else named.denominators() if denominators else named


@contextmanager
def file_or_pipe(path: str) -> Iterator[tuple[BinaryIO, str]]:
    """An open file, or standard input for "-", and what to call it."""
    if path != "-":
        with opened(path) as stream:
            yield stream, brief_path(path)
    elif sys.stdin is None:
        raise InputError("cannot read standard input: it is closed")
    else:
        yield sys.stdin.buffer, "standard input"


def bytes_of(path: str) -> tuple[bytes, str]:
    with file_or_pipe(path) as (stream, name):
        return b"".join(byte_chunks(stream, name)), name


def needing_extra(module: str, extra: str, purpose: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise InputError(
            f"{purpose} needs the extra '{extra}' ({error.name} is missing). "
            f'In your clone of treeblocks, run: pip install ".[{extra}]"'
        ) from None


def figures(path: str) -> Any:
    """The plotting module, once it is clear that it can write to `path`."""
    if path.rpartition(".")[2].lower() not in ("png", "svg", "pdf") or "." not in path:
        raise InputError(
            f"a figure's name must end in .png, .svg or .pdf, unlike {brief_path(path)}"
        )
    return needing_extra("treeblocks.figures", "plot", "drawing a figure")


def finish(*verdicts: str) -> None:
    if "refuted" in verdicts:
        raise SystemExit(1)
