"""The closed forms as sympy expressions."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from combinatorics.counting.questions import Question
from combinatorics.errors import InputError
from combinatorics.indices.known import on_echelon
from combinatorics.language.analysis import decided
from combinatorics.language.callables import Function
from combinatorics.language.evaluation import compiled
from combinatorics.language.nodes import (
    Variable,
)
from combinatorics.language.recurrences import Defined
from sequences.named import function_of
from sequences.names import sequence

if TYPE_CHECKING:
    import sympy


def closed_form(name: str, n: "sympy.Expr | None" = None) -> "sympy.Expr":
    """A sympy expression for a sequence, in the symbol `n` (by default Symbol("n")).

    These exist for the least and greatest values of the paper's six integer indices, for their
    values on the special trees, and for arithmetic on those. They hold for one leaf or more.

    >>> closed_form("min_sackin")
    -2**ceil_log2(n) + n*(ceil_log2(n) + 1)
    >>> closed_form("echelon_na").subs("n", 11).doit()
    23
    """
    import sympy

    from combinatorics.indices.symbolic import Symbolic, bare, exponent, popcount

    named = sequence(name)
    missing = InputError(f"treeblocks has no closed form for {named.name}")

    def meaning(function: Function) -> Callable[[Any], Any]:
        if isinstance(function, Defined) and not function.is_recursive:
            code = compiled(decided(function.body, {Variable("n"): (1, math.inf)}), meaning)
            return lambda m: code({"n": m})
        if not isinstance(function, Question) or not function.fold.toll:
            raise missing
        formulas, tree = function.fold.known.formulas, function.special_tree
        if tree is None or "echelon" not in formulas:
            raise missing
        if tree != "echelon":
            return formulas[tree.replace("gfb", "mb")]  # these six indices have one value on both
        symbol: Any = Symbolic
        return lambda m: on_echelon(
            function.fold.name,
            lambda i: symbol(exponent(bare(m), bare(i))),
            symbol(popcount(bare(m))),
        )

    try:
        return bare(meaning(function_of(named))(Symbolic(sympy.Symbol("n") if n is None else n)))
    except TypeError:  # a comparison, say
        raise missing from None
