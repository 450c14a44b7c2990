"""What is released keeps working: public names, signatures, commands and flags are pinned."""

import dataclasses
import inspect
import json
import re

import combinatorics
import proofs
import sequences
from combinatorics.experiments.comparison import Disagreement
from proofs.conjectures.balance import Rival
from proofs.paper.verification import Part
from sequences.oeis.checking import Mismatch
from tests.support import ROOT, treeblocks
from treeblocks.app import COMMANDS, app

MADE_BY_USERS = ("Tree", "Index", "Family", "Regular")
WITH_JSON = (
    "conjecture 'n < 3'",
    "guess --effort 0 2^n",
    "facts cherries --effort 0",
    f"audit --effort 0 '{ROOT / 'docs/examples/entry.seq'}'",
)


def json_keys(value):
    if isinstance(value, list):
        for item in value:
            yield from json_keys(item)
    elif isinstance(value, dict):
        yield from value


def signature(function):
    bare = [
        p.replace(annotation=p.empty)
        for p in inspect.signature(function).parameters.values()
        if p.name != "self"
    ]
    return str(
        inspect.Signature(
            [p.replace(default=...) if inspect.isfunction(p.default) else p for p in bare]
        )
    )


def described(name, thing):
    if not inspect.isclass(thing):
        yield name + (signature(thing) if inspect.isfunction(thing) else "")
        return
    yield name + (signature(thing) if thing.__name__ in MADE_BY_USERS else "")
    fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
    for member in sorted({*vars(thing), *(field.name for field in fields)}):
        if not member.startswith("_"):
            yield from described(f"{name}.{member}", getattr(thing, member, None))


def surface():
    for package in (combinatorics, sequences, proofs):
        for name in sorted(package.__all__):
            yield from described(f"{package.__name__}.{name}", getattr(package, name))
    for example in (
        combinatorics.Index("a"),
        next(combinatorics.parse_trees(";")),
        combinatorics.shapes(1),
    ):
        yield from (
            f"{type(example).__name__}.{name}" for name in sorted(vars(example)) if name[0] != "_"
        )
    for part in (Disagreement, Mismatch, Part, Rival):  # found inside results, and in JSON
        yield from described(part.__name__, part)
    for name, command in app.commands.items():
        for parameter in command.params:
            flags = " ".join(parameter.opts)
            yield f"treeblocks {name} {flags if flags[0] == '-' else parameter.metavar}"
    for line in WITH_JSON:
        for key in json_keys(json.loads(treeblocks(f"{line} --json").out)):
            yield f"treeblocks {line.split()[0]} --json: {key}"


def test_type_checkers_and_the_help_see_what_is_loaded_later():
    for package in (combinatorics, sequences, proofs):
        stub = (ROOT / package.__name__ / "__init__.pyi").read_text()
        assert set(re.findall(r"(?m)(?: as |^(?=\w+:))(\w+)", stub)) == set(package.__all__)
    for name, (_, summary) in COMMANDS.items():
        assert app.commands[name].get_short_help_str(200) == summary


def test_the_public_surface_is_as_pinned():
    """A pinned function may gain optional parameters, in a line of its own."""
    pinned, found = set((ROOT / "tests/data/api.txt").read_text().splitlines()), set(surface())
    assert found - pinned == set()
    for line in pinned - found:
        longer = line.removesuffix(")") + ("" if line.endswith("()") else ", ")
        added = [new.removeprefix(longer) for new in found if new.startswith(longer)]
        assert added, line
        assert all("=" in part or part == "*" for part in added[0].split(", ")), line
