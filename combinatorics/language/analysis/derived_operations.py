"""The operations that follow from simpler ones, for all who read a formula symbolically.

A reader that knows + - * / // `floor` and `max` gets `%`, `ceil`, `abs`, `min` and `binomial` from
here. Each derived formula has the same value as the original, and is defined at the same places.

>>> from combinatorics.language.parsing.resolving import parsed
>>> derived(parsed("ceil(n/2)", "n")) == parsed("-floor(-(n/2))", "n")
True
"""

import math
from functools import cache

from combinatorics.language.functions import BuiltInFunction
from combinatorics.language.nodes import (
    Arithmetic,
    Call,
    Constant,
    Negative,
    Node,
    joined,
    substituted,
)
from combinatorics.language.parsing.resolving import parsed

_REMAINDER = "x - y*(x//y)"
MOST_FACTORS = 20


@cache
def _template(text: str) -> Node:
    return parsed(text, "x", "y")


def derived(node: Node) -> Node | None:
    """The formula with its top operation written in simpler ones, or None if there are none.

    A binomial coefficient is derived if its second argument is a whole number as it stands, and at
    most MOST_FACTORS. A reader that finds that number for itself calls `binomial_as_product`.
    """
    match node:
        case Arithmetic("%", x, y):
            return substituted(_template(_REMAINDER), {"x": x, "y": y}).at(node)
        case Call("binomial", (x, Constant(int(k))), BuiltInFunction()) if k <= MOST_FACTORS:
            return binomial_as_product(x, k).at(node)
        case Call("binomial", (x, Negative(Constant(int(k)))), BuiltInFunction()) if k >= 0:
            return binomial_as_product(x, -k).at(node)
        case Call(_, (first, *others), BuiltInFunction(derivation=str(text))):
            if len(others) > 1:  # f(x, y, z) is f(x, f(y, z))
                others = [node.with_args(others)]
            arguments = dict(zip("xy", (first, *others), strict=False))
            return substituted(_template(text), arguments).at(node)
    return None


def binomial_as_product(x: Node, k: int) -> Node:
    """x (x - 1) ... (x - k + 1) / k!. It mentions x even if k <= 0, since x may be undefined."""
    if k <= 0:
        return 0 * x + Constant(int(k == 0))
    factors = [x, *(x - Constant(i) for i in range(1, k))]
    return joined("*", factors) / Constant(math.factorial(k))
