"""The closed forms as sympy expressions."""

from typing import Any

from combinatorics.errors import InputError
from combinatorics.families.extremal import GREATEST, LEAST
from combinatorics.indices.closed_forms import LEAST_OR_GREATEST_ON_MB, on_echelon
from combinatorics.indices.tolls import INDICES
from sequences.names import PAPER_NAMES, sequence
from sequences.oeis.entries import ENTRIES


def closed_form(name: str, n: Any = None) -> Any:
    """A sympy expression for a sequence, in the symbol `n` (by default Symbol("n")).

    These exist for the least and greatest values of the paper's six integer indices, and for
    their values on the mb, caterpillar and echelon trees. They hold for one leaf or more.

    >>> closed_form("min_sackin")
    -2**ceil_log2(n) + n*(ceil_log2(n) + 1)
    >>> closed_form("echelon_na").subs("n", 11).doit()
    23
    """
    import sympy

    from combinatorics.exact.symbolic import Symbolic, bare, exponent, popcount

    name = sequence(name).name
    n = sympy.Symbol("n") if n is None else n
    if name in ENTRIES:
        name, n = ENTRIES[name].name, n + ENTRIES[name].shift
    tree, _, index = PAPER_NAMES.get(name, name).partition("_")
    if index not in LEAST_OR_GREATEST_ON_MB or tree == "gfb":
        raise InputError(f"treeblocks has no closed form for {name}")
    if tree == "echelon":
        return bare(on_echelon(index, lambda i: Symbolic(exponent(n, bare(i))), Symbolic(popcount(n))))  # type: ignore[arg-type, return-value]
    if tree in ("min", "max"):
        tree = INDICES[index].rules[LEAST if tree == "min" else GREATEST].member or ""
    return bare(INDICES[index].formulas[tree](Symbolic(n)))  # type: ignore[arg-type]
