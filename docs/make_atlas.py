"""Write docs/atlas.md, the fact sheets of all built-in indices. `make atlas` runs this."""

import sys
from pathlib import Path

from combinatorics.formats.files import atomic_write
from combinatorics.indices.table import ROWS
from proofs import facts

OPENING = """# Atlas

The [fact sheet](facts.md) of each built-in [index](indices.md), as
`treeblocks facts INDEX --format markdown` prints it. `make atlas` writes this page. A line that
`holds` is checked in its range and not proved here, though many of them are theorems elsewhere.
Nothing here is claimed as new."""


def sheet(name: str) -> str:
    print(name, file=sys.stderr)
    return facts(name).render("markdown")


if __name__ == "__main__":
    page = "\n\n".join([OPENING, *map(sheet, ROWS)]) + "\n"
    with atomic_write(Path(__file__).with_name("atlas.md"), overwrite=True) as file:
        file.write(page.encode())
