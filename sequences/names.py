"""Every sequence by name: ten for each index, the paper's d and a, shapes, and the A-numbers."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from combinatorics.errors import InputError, look_up, normal_name
from combinatorics.families.extremal import (
    GREATEST,
    LEAST,
    optimal_rule,
    optimal_total,
    special_total,
)
from combinatorics.families.rule import how_many
from combinatorics.families.series import count_shapes
from combinatorics.indices.index import (
    Index,
    rescaled,
    shortcuts,
)
from combinatorics.indices.names import Definitions, indices_with
from combinatorics.indices.statistics import STATISTICS
from combinatorics.trees.special import SPLITS
from sequences.named import NamedSequence, shifted
from sequences.oeis.entries import ENTRIES

PAPER_NAMES = {"d": "min_delta_cs", "a": "count_min_delta_cs"}
_A_NUMBERS = {e.name: number for number, e in ENTRIES.items() if (e.offset, e.shift) == (1, 0)}


def _named(name: str, about: str, term: Any, closed_form: bool = False) -> NamedSequence:
    return NamedSequence(name, about, 1, _A_NUMBERS.get(name), term, closed_form)


def _on_special_tree(index: Index, tree: str) -> NamedSequence:
    return _named(
        f"{tree}_{index.name}",
        f"{index.name} of the {tree} tree with n leaves",
        lambda n: rescaled(index, special_total(index, tree)(n), n),
        tree in shortcuts(index).formulas,
    )


def _optimal(index: Index, sign: int) -> Iterator[NamedSequence]:
    name = f"{'min' if sign == LEAST else 'max'}_{index.name}"
    best = f"{'least' if sign == LEAST else 'greatest'} {index.name}"
    yield _named(
        name,
        f"{best} of a tree with n leaves",
        lambda n: rescaled(index, optimal_total(index, sign)(n), n),
        sign in shortcuts(index).rules
        and shortcuts(index).rules[sign].member in shortcuts(index).formulas,
    )
    yield _named(
        f"count_{name}",
        f"number of shapes with n leaves and {best}",
        lambda n: optimal_rule(index, sign).count(n),
    )
    yield _named(
        f"partitions_{name}",
        f"number of root splits of the shapes with n leaves and {best}",
        lambda n: how_many(optimal_rule(index, sign).parts(n)) if n > 1 else 0,
    )


def catalogue(define: Definitions = ()) -> dict[str, NamedSequence]:
    """All sequences by name and by A-number, with those of the indices in `define`."""
    found = {"shapes": _named("shapes", "number of shapes with n leaves", count_shapes)}
    for index in indices_with(define).values():
        special = (_on_special_tree(index, tree) for tree in SPLITS)
        found |= {
            s.name: s for s in (*_optimal(index, LEAST), *_optimal(index, GREATEST), *special)
        }
    least, count = (found[name] for name in PAPER_NAMES.values())
    return {
        "d": replace(shifted(least, "d", 0, 0), about=least.about, a_number=None),
        "a": replace(count, name="a"),
        **found,
        **{
            number: shifted(found[e.name], number, e.offset, e.shift)
            for number, e in ENTRIES.items()
        },
    }


class Meaning(NamedTuple):
    """The `kind` ("min", "count_max", "gfb", ...) of the index `of`, at n + shift leaves."""

    kind: str
    of: str
    shift: int


def meaning(name: str) -> Meaning:
    """Take apart the name of a sequence in the catalogue."""
    name, _, shift = ENTRIES.get(name, (PAPER_NAMES.get(name, name), 1, 0))
    words = name.split("_")
    cut = 2 if words[0] in ("count", "partitions") else 1
    return Meaning("_".join(words[:cut]), "_".join(words[cut:]), shift)


def sequence(name: str | NamedSequence, define: Definitions = ()) -> NamedSequence:
    """The sequence with this name or A-number.

    A name is indexed by the number of leaves, and an A-number as in the OEIS. `define` adds
    indices, each an `Index` or the text NAME=TOLL.

    >>> list(sequence("min_colless").terms(to=8)), sequence("A296062")(4)
    ([0, 0, 1, 0, 2, 2, 2, 0], 2)
    >>> sequence("max_sq", define=["sq=(a-b)^2"])(5)
    14
    """
    if isinstance(name, NamedSequence):
        return name
    known, wanted = catalogue(define), normal_name(name)
    if wanted in map(normal_name, indices_with(define)):
        raise InputError(f"{name} is an index; its sequences include min_{wanted} and max_{wanted}")
    if statistic := next((s for s in STATISTICS if f"_{wanted}".endswith(f"_{s}")), None):
        if wanted not in map(normal_name, known):
            raise InputError(
                f"{statistic} is a statistic and no sum of tolls, so it has no sequences"
            )
    if wanted[:1] in ("a", "b") and wanted[1:].isascii() and wanted[1:].isdigit():
        if (name := f"A{wanted[1:20]:0>6}") not in ENTRIES:
            raise InputError(f"treeblocks does not compute {name}. It has {', '.join(ENTRIES)}.")
    return look_up(name, known, "sequence", "`treeblocks list` shows the names.")
