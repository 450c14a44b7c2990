"""The table of commands. Each is a function whose annotations describe its parameters."""

import inspect
from collections.abc import Callable
from typing import Any, get_args, get_origin

import click

from combinatorics.indices.definitions import load
from treeblocks import __version__
from treeblocks.commands import (
    checking,
    claims,
    experiments,
    guessing,
    measuring,
    oeis,
    trees,
    verifying,
)


class _InOrder(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(
    cls=_InOrder, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.version_option(__version__, message="%(prog)s %(version)s")
def app() -> None:
    """Exact combinatorics of tree balance: sequences, b-files, extremal trees and proofs.

    Numbers may be written 10000, 10_000, 1e4 or 2^200+5. The exit status is 0 if all is well,
    1 for a wrong term or a refuted claim, and 2 for bad input.

    \b
    Example:
      treeblocks terms a --to 20
    """


def _command(function: Callable[..., Any]) -> click.Command:
    parameters: list[click.Parameter] = []
    arguments = ""
    for name, parameter in inspect.signature(function).parameters.items():
        kind, (flags, metavar, help) = get_args(parameter.annotation)
        many = any(get_origin(part) is list for part in (kind, *get_args(kind)))
        required = parameter.default is parameter.empty
        settings: dict[str, Any] = {"required": required, "metavar": metavar}
        if not (required or many):
            settings["default"] = parameter.default
        if flags:
            settings |= {"is_flag": True} if kind is bool else {"multiple": many}
            parameters.append(click.Option([*flags, name], help=help, **settings))
        else:
            parameters.append(click.Argument([name], nargs=-1 if many else 1, **settings))
            arguments += f"{metavar}: {help}\n\n"
    help = (inspect.getdoc(function) or "").replace("\b", arguments + "\b")
    name = function.__name__.removesuffix("_names")
    if "define" not in inspect.signature(function).parameters:
        return click.Command(name, callback=function, params=parameters, help=help)

    def with_files(define: tuple[str, ...], files: tuple[str, ...], **others: object) -> None:
        function(define=[*(line for path in files for line in load(path)), *define], **others)

    about = "Read definitions from a file, one a line."
    parameters.append(click.Option(["--load", "files"], multiple=True, metavar="FILE", help=about))
    return click.Command(name, callback=with_files, params=parameters, help=help)


for function in (
    *(oeis.list_names, oeis.terms, oeis.bfile, oeis.entry, checking.check),
    *(trees.partitions, trees.trees),
    *(verifying.verify, claims.conjecture, guessing.guess, guessing.derive, claims.balance),
    *(measuring.measure, experiments.distribution, experiments.compare, experiments.plot),
):
    app.add_command(_command(function))
