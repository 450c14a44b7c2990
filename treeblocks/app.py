"""The table of commands."""

from typing import Annotated

import typer

from treeblocks import __version__
from treeblocks.commands import claims, experiments, guessing, measuring, oeis, trees, verifying

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"treeblocks {__version__}")
        raise typer.Exit


@app.callback()
def treeblocks(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Exact combinatorics of tree balance: sequences, b-files, extremal trees and proofs.

    Numbers may be written 10000, 10_000, 1e4 or 2^200+5. The exit status is 0 if all is well,
    1 for a wrong term or a refuted claim, and 2 for bad input.

    \b
    Example:
      treeblocks terms a --to 20
    """


app.command("list")(oeis.list_names)
for command in (
    *(oeis.terms, oeis.bfile, oeis.entry, oeis.check, trees.partitions, trees.trees),
    *(verifying.verify, claims.conjecture, guessing.guess, guessing.derive, claims.balance),
    *(measuring.measure, experiments.distribution, experiments.compare, experiments.plot),
):
    app.command()(command)
