"""Audit OEIS entries: one, several, or all in a folder, on one core or on many."""

import os
import re
import time
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor, Future
from typing import TYPE_CHECKING

from combinatorics.errors import InputError, WorkerCrashed
from combinatorics.formats.files import PathLike, brief_path
from combinatorics.runtime import budget, progress
from proofs.audit.findings import Finding

if TYPE_CHECKING:
    from sequences.oeis.folder import Folder
    from sequences.oeis.records import Record

_AHEAD = 64  # entries that are handed to the workers before the first of them is done
_ENTRY_FILE = re.compile(r"(?i).+\.seq(\.gz)?|A[0-9]{6}\.(txt|json)")
UNREADABLE = "the entry cannot be read: "


def _files_in(folder: str) -> Iterator[str]:
    for place, folders, files in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        names = (name for name in sorted(files) if not name.startswith("."))
        yield from (os.path.join(place, name) for name in names if _ENTRY_FILE.fullmatch(name))


def entry_paths(source: PathLike, folder: "Folder | None") -> list[str]:
    """The files of a folder of entries; or the one file of a path, or of an A-number."""
    path = os.fspath(source)
    if os.path.isdir(path):
        if paths := list(_files_in(path)):
            return paths
        raise InputError(
            f"{brief_path(path)} holds no entry: no .seq file, and none like A000045.txt"
        )
    if re.fullmatch(r"[Aa][0-9]{6}", path) and not os.path.exists(path):
        if found := folder and folder.must_exist().entry_path(path.upper()):
            return [found]
        raise InputError(f"give the file of {path}, or a folder that has it with --oeis DIR")
    return [path]


def _audited(
    source: "str | Record", folder: "Folder | None", effort: float, end: float | None
) -> list[Finding]:
    """The findings on one entry, by the time `end`. Whatever goes wrong with it is a finding."""
    from proofs.audit.one_entry import findings_on
    from sequences.oeis.records import read_record

    label = os.path.basename(source).partition(".")[0] if isinstance(source, str) else source.label
    if end is not None and end <= time.time():
        return [Finding(label, 0, "", "skipped", "the time was up before this entry")]
    try:
        with budget.deadline(None if end is None else max(end - time.time(), 1e-3)):
            record = read_record(source) if isinstance(source, str) else source
            with progress.silence():
                return findings_on(record, folder, effort)
    except (InputError, MemoryError) as error:
        return [Finding(label, 0, "", "skipped", f"{UNREADABLE}{error or 'it is too large'}")]
    except WorkerCrashed as crash:
        return [Finding(label, 0, "", "skipped", f"it could not be audited: {crash}")]
    except Exception as fault:
        cause = " ".join(f"{type(fault).__name__}: {fault}".split())[:200]
        return [Finding(label, 0, "", "skipped", f"it met a fault in treeblocks ({cause})")]


def audits(
    sources: "list[str | Record]",
    folder: "Folder | None" = None,
    executor: Executor | None = None,
    timeout: float | None = None,
    effort: float = 1,
) -> Iterator[list[Finding]]:
    """The findings on each entry in turn, as soon as they are known."""
    end = None if timeout is None else time.time() + timeout
    waiting: deque[Future[list[Finding]]] = deque()
    try:
        for done, source in enumerate(sources):
            progress.report("entries", done, len(sources))
            if executor is None:
                yield _audited(source, folder, effort, end)
                continue
            for later in sources[done + len(waiting) : done + _AHEAD]:
                waiting.append(executor.submit(_audited, later, folder, effort, end))
            yield waiting.popleft().result()
    finally:
        for future in waiting:
            future.cancel()


def audit(
    entries: PathLike | Iterable[PathLike],
    oeis: PathLike | None = None,
    executor: Executor | None = None,
    *,
    timeout: float | None = None,
    effort: float = 1,
) -> list[Finding]:
    """Check each statement in the name and the formula lines of OEIS entries, and try to prove it.

    An entry is a file, in the internal format, as JSON or as the text of its page; or that text
    itself; or a folder of such files. `oeis` is a folder with the other entries that formulas use.
    The entries are shared out on `executor`, if given. `effort` multiplies the time for proofs.
    After `timeout` seconds, what is left is skipped.

    >>> entry = "%S 0,1,3,6,10\\n%N a(n) = Sum_{k=0..n} k.\\n%F a(n) = n(n+1)/2 = n^2.\\n%O 0,3"
    >>> [(finding.line, finding.verdict, finding.n) for finding in audit(entry)]
    [(0, 'holds', None), (1, 'proved', None), (1, 'refuted', 2)]
    """
    from sequences.oeis.folder import Folder
    from sequences.oeis.records import read_record, record_in

    if not 0 <= effort <= 10**6:
        raise InputError(f"the effort is a factor from 0 to a million, not {effort}")
    if timeout is not None and not timeout > 0:
        raise InputError(f"a timeout is a positive number of seconds, not {timeout}")
    folder = None if oeis is None else Folder.at(oeis).must_exist()
    sources: list[str | Record] = []
    for entry in [entries] if isinstance(entries, str | os.PathLike) else entries:
        if isinstance(entry, str) and ("\n" in entry or entry.lstrip().startswith(("{", "[{"))):
            sources.append(record_in(entry, "the text"))
        elif os.path.isdir(entry):
            sources += entry_paths(entry, folder)
        else:
            sources += map(read_record, entry_paths(entry, folder))
    return [x for found in audits(sources, folder, executor, timeout, effort) for x in found]
