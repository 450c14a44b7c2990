"""Write the solver's queries as SMT-LIB files, for another solver to confirm.

A file says in its status line which answer the proof needs: "unsat" where there must be no
counterexample, and "sat" where some assumptions must be consistent.
"""

import hashlib
import os
import re
import textwrap
from collections.abc import Iterable
from pathlib import Path

from combinatorics.errors import InputError
from combinatorics.formats.files import PathLike, atomic_write, brief_path
from proofs.core.argument import Query


def smt_lib(query: Query) -> str:
    """A file that any solver can run. What the query is about stays a comment."""
    about = re.sub(r"[^ -~]", "?", " ".join(query.about.split()))
    logic = [] if "(set-logic " in query.script else ["(set-logic ALL)"]
    lines = [
        *(f"; {line}" for line in textwrap.wrap(about, 98)),
        "(set-info :smt-lib-version 2.6)",
        *logic,
        f"(set-info :status {query.answer})",
        query.script.strip(),
        "(check-sat)",
    ]
    return "\n".join(lines) + "\n"


def file_name(query: Query) -> str:
    """It ends in a digest of the content, so the queries of many proofs can share a folder."""
    words = "-".join(re.findall("[a-z0-9]+", query.about.lower()))[:70].rstrip("-")
    return f"{words or 'query'}-{hashlib.sha256(smt_lib(query).encode()).hexdigest()[:10]}.smt2"


def make_folder(folder: PathLike) -> None:
    """Call it before a long proof, so that a bad path is refused at once."""
    try:
        os.makedirs(folder, exist_ok=True)
    except (OSError, ValueError) as error:
        cause = "it is a file" if os.path.isfile(folder) else getattr(error, "strerror", error)
        raise InputError(f"cannot make the folder {brief_path(folder)}: {cause}") from None


def export(queries: Iterable[Query], folder: PathLike) -> list[Path]:
    """Write one file for each distinct query. Other files in the folder are left alone."""
    make_folder(folder)
    files = {Path(folder, file_name(query)): query for query in queries}
    for path, query in files.items():
        with atomic_write(path, overwrite=True) as stream:
            stream.write(smt_lib(query).encode())
    return list(files)
