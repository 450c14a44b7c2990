"""Write docs/atlas.md, the fact sheets of all built-in indices. `make atlas` runs this."""

import sys
from collections import Counter
from pathlib import Path

from combinatorics.formats.files import atomic_write
from combinatorics.indices.table import ROWS
from proofs import facts

OPENING = """# Atlas

The [fact sheet](facts.md) of each built-in [index](indices.md), as
`treeblocks facts INDEX --format markdown` prints it. `make atlas` writes this page. A line that
`holds` is checked in its range and not proved here, though many of them are theorems elsewhere.
Nothing here is claimed as new."""


def main() -> None:
    sheets, verdicts = [], Counter[str]()
    for name in ROWS:
        print(name, file=sys.stderr)
        sheet = facts(name)
        sheets.append(sheet.render("markdown"))
        verdicts.update("terms" if fact.terms else fact.verdict for fact in sheet)
    with atomic_write(Path(__file__).with_name("atlas.md"), overwrite=True) as file:
        file.write(("\n\n".join([OPENING, *sheets]) + "\n").encode())
    print(
        f"{verdicts['proved']} lines are proved, "
        f"{verdicts['holds']} hold, {verdicts['refuted']} are refuted, "
        f"and {verdicts['terms']} give only terms."
    )


if __name__ == "__main__":
    main()
