"""The closed forms as sympy expressions."""

from typing import Any

from combinatorics.errors import InputError
from combinatorics.families.extremal import GREATEST, LEAST
from combinatorics.indices.closed_forms import LEAST_OR_GREATEST_ON_MB, on_echelon
from combinatorics.indices.index import shortcuts
from combinatorics.indices.tolls import INDICES
from sequences.names import meaning, sequence


def closed_form(name: str, n: Any = None) -> Any:
    """A sympy expression for a sequence, in the symbol `n` (by default Symbol("n")).

    These exist for the least and greatest values of the paper's six integer indices, and for
    their values on the special trees. They hold for one leaf or more.

    >>> closed_form("min_sackin")
    -2**ceil_log2(n) + n*(ceil_log2(n) + 1)
    >>> closed_form("echelon_na").subs("n", 11).doit()
    23
    """
    import sympy

    from combinatorics.indices.symbolic import Symbolic, bare, exponent, popcount

    name = sequence(name).name
    tree, index, shift = meaning(name)
    n = (sympy.Symbol("n") if n is None else n) + shift
    tree = "mb" if tree == "gfb" else tree  # these six indices have one value on both
    if index not in LEAST_OR_GREATEST_ON_MB or "_" in tree:
        raise InputError(f"treeblocks has no closed form for {name}")
    symbol: Any = Symbolic
    if tree == "echelon":
        return bare(on_echelon(index, lambda i: symbol(exponent(n, bare(i))), symbol(popcount(n))))
    if tree in ("min", "max"):
        tree = shortcuts(INDICES[index]).rules[LEAST if tree == "min" else GREATEST].member or ""
    return bare(shortcuts(INDICES[index]).formulas[tree](symbol(n)))
