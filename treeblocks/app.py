"""The table of commands. Each is a function whose annotations describe its parameters."""

import importlib
import inspect
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Any, get_args, get_origin

import click

from treeblocks import __version__

# The module of each command, and its line in --help, which so needs none of them loaded.
COMMANDS = {
    "list": ("oeis", "List the indices and sequences, with their A-numbers."),
    "terms": ("oeis", "Print terms of a sequence; 20 by default."),
    "bfile": ("bfiles", "Write a strict OEIS b-file."),
    "entry": ("oeis", "Print the lines of an OEIS submission."),
    "check": ("checking", "Check a b-file, an OEIS entry, a table or a list of terms."),
    "audit": ("auditing", "Check and prove the formulas of OEIS entries."),
    "partitions": ("trees", 'Print the optimal root splits "a b"; QB(N) by default.'),
    "trees": ("trees", "Print trees with N leaves as Newick, in Furnas order."),
    "verify": ("verifying", "Check the paper's statements, and prove them for all n."),
    "conjecture": ("claims", "Prove a claim, refute it, or say how far it holds."),
    "facts": ("facts", "Find and prove the extremes, moments and relations of an index."),
    "guess": (
        "guessing",
        "Find matching sequences, recurrences and generating functions.",
    ),
    "derive": ("guessing", "Derive and prove the polynomial for a count at n = 2^k + R."),
    "balance": ("claims", "Test whether an index is a balance or an imbalance index."),
    "measure": ("measuring", "Print the indices of trees, a row a tree."),
    "distribution": ("experiments", "Print the exact distribution of an index."),
    "compare": ("experiments", "Compare how indices rank all shapes with N leaves."),
    "plot": ("experiments", "Draw sequences; 256 terms by default."),
}


class _Commands(Mapping[str, click.Command]):
    def __getitem__(self, name: str) -> click.Command:
        return _loaded(name)

    def __iter__(self) -> Iterator[str]:
        return iter(COMMANDS)

    def __len__(self) -> int:
        return len(COMMANDS)


class _InOrder(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([(name, summary) for name, (_, summary) in COMMANDS.items()])


@click.group(
    cls=_InOrder,
    commands=_Commands(),
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, message="%(prog)s %(version)s")
def app() -> None:
    """Exact combinatorics of tree balance: sequences, b-files, extremal trees and proofs.

    Numbers may be written 10000, 10_000, 1e4 or 2^200+5. The exit status is 0 if all is well,
    1 for a wrong term or a refuted claim, 2 for bad input, and 70 for a fault of ours.

    \b
    Example:
      treeblocks terms a --to 20
    """


def _command(function: Callable[..., None]) -> click.Command:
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

    from treeblocks.commands.options import OEIS, other_entries

    def with_files(
        define: tuple[str, ...], files: tuple[str, ...], oeis: str | None, **others: object
    ) -> None:
        from combinatorics.indices.definitions import load

        loaded = (line for path in files for line in load(path))
        function(define=[*loaded, *define, *other_entries(oeis)], **others)

    about = "Read definitions from a file, one a line."
    parameters.append(click.Option(["--load", "files"], multiple=True, metavar="FILE", help=about))
    flags, metavar, about = OEIS
    parameters.append(click.Option([*flags, "oeis"], metavar=metavar, help=about))
    return click.Command(name, callback=with_files, params=parameters, help=help)


@cache
def _loaded(name: str) -> click.Command:
    module = importlib.import_module(f"treeblocks.commands.{COMMANDS[name][0]}")
    return _command(getattr(module, "list_names" if name == "list" else name))
