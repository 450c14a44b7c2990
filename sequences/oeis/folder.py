"""A user's folder of OEIS data: entries, b-files and `stripped.gz`.

It is laid out as the repository oeis/oeisdata is, with seq/A000/A000045.seq and
files/A000/b000045.txt, or flat. A formula may then use any entry there, as far as its terms are
listed. The folder travels among the definitions: pass `with_folder(define, path)` as `define`.
"""

import os
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Self

from combinatorics.errors import InputError
from combinatorics.formats.files import PathLike, brief_path
from combinatorics.indices.index import Definitions, Index
from sequences.known.listed import Listed, OtherEntries
from sequences.oeis.reading import read_terms
from sequences.oeis.records import Record, read_record

ENTRY_ENDINGS = (".seq", ".txt", ".json")
_MARK = "# other entries: "
_POINTER = b"version https://git-lfs"  # in a clone without Git LFS, each b-file begins so


def _existing(paths: Iterator[str]) -> str | None:
    return next((path for path in paths if os.path.isfile(path)), None)


def _is_pointer(path: str) -> bool:
    try:
        with open(path, "rb") as stream:
            return stream.read(len(_POINTER)) == _POINTER
    except OSError:
        return False  # reading it will say why


def bfile_in(folder: str, a_number: str) -> str | None:
    """The path of an entry's b-file in a folder, if there is one."""
    group = a_number[:4]
    places = ((), ("files", group), (group,), ("seq", group), ("bfiles",), (a_number,))
    paths = (os.path.join(folder, *place, f"b{a_number[1:]}.txt") for place in places)
    return _existing(path for path in paths if not _is_pointer(path))


def bfile_beside(entry_path: str, a_number: str) -> str | None:
    """The path of the b-file in the folder of an entry, or in the repository that holds it."""
    folder = os.path.dirname(os.path.abspath(entry_path))
    above = os.path.dirname(folder)
    is_in_repository = os.path.basename(above) == "seq"
    return bfile_in(os.path.dirname(above) if is_in_repository else folder, a_number) or (
        bfile_in(folder, a_number)
    )


def _integers(terms: Sequence[int | Fraction], source: str) -> tuple[int, ...]:
    if fractions := [term for term in terms if not isinstance(term, int)]:
        raise InputError(f"{source} has the term {fractions[0]}, but a b-file holds integers")
    return tuple(map(int, terms))


def extended(record: Record, bfile: str) -> tuple[int, ...]:
    """The terms of an entry, and after them those of its b-file, which must agree with them."""
    table = read_terms(bfile)
    name = brief_path(bfile)
    if table.form != "b-file" or table.first is None:
        raise InputError(f"{name} is no b-file")
    if table.first != record.offset:
        raise InputError(
            f"{name} starts at n = {table.first}, but {record.label} has the offset {record.offset}"
        )
    pairs = enumerate(zip(record.terms, table.values, strict=False), record.offset)
    if wrong := [n for n, (listed, filed) in pairs if listed != filed]:
        raise InputError(f"{name} and the terms of {record.label} differ at n = {wrong[0]}")
    return (*record.terms, *_integers(table.values, name)[len(record.terms) :])


class Folder(OtherEntries):
    """The folder at `path`, as an item of `define`."""

    @classmethod
    def at(cls, path: PathLike) -> Self:
        return cls(_MARK + os.path.abspath(os.path.expanduser(path)))

    @property
    def path(self) -> str:
        return self.removeprefix(_MARK)

    def must_exist(self) -> Self:
        if not os.path.isdir(self.path):
            raise InputError(f"{brief_path(self.path)} is no folder of OEIS entries")
        return self

    @property
    def stripped(self) -> str | None:
        """The path of the file with the first terms of all entries, if there is one."""
        return _existing(os.path.join(self.path, name) for name in ("stripped.gz", "stripped"))

    def entry_path(self, a_number: str) -> str | None:
        places = (("seq", a_number[:4]), (a_number[:4],), (), ("entries",))
        return _existing(
            os.path.join(self.path, *place, a_number + ending)
            for place in places
            for ending in ENTRY_ENDINGS
        )

    def function(self, a_number: str) -> Listed:
        entry, bfile = self.must_exist().entry_path(a_number), bfile_in(self.path, a_number)
        if not (entry or bfile):
            why = "; stripped.gz gives no offsets" if self.stripped else ""
            raise InputError(
                f"{brief_path(self.path)} has neither {a_number}.seq nor b{a_number[1:]}.txt{why}"
            )
        versions = tuple(os.stat(path).st_mtime_ns for path in (entry, bfile) if path)
        return _listed(a_number, entry, bfile, versions)


@lru_cache(maxsize=64)
def _listed(a_number: str, entry: str | None, bfile: str | None, _: Sequence[int]) -> Listed:
    """The last argument makes the cache forget a file that has changed."""
    if entry:
        record = read_record(entry)
        terms = extended(record, bfile) if bfile else record.terms
        is_triangle = "tabl" in record.keywords and "antidiagonal" not in record.name.lower()
        return Listed(a_number, record.offset, terms, is_triangle)
    assert bfile
    table = read_terms(bfile)
    if table.form != "b-file" or table.first is None:
        raise InputError(f"{brief_path(bfile)} is no b-file")
    return Listed(a_number, table.first, _integers(table.values, brief_path(bfile)))


def with_folder(define: Definitions, oeis: PathLike | None) -> Definitions:
    """The definitions, and with them the entries in the folder `oeis`, if one is given."""
    if oeis is None:
        return define
    given = [define] if isinstance(define, Index | str) else define
    return (*given, Folder.at(oeis).must_exist())


def folder_in(define: Definitions) -> Folder | None:
    """The folder that travels among these definitions."""
    given = [define] if isinstance(define, Index | str) else define
    return next((item for item in reversed(list(given)) if isinstance(item, Folder)), None)
