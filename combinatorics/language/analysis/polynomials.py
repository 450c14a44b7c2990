"""A formula as a polynomial in some of its parts, the *atoms*, and its degree in the variables.

>>> from combinatorics.language.parsing.resolving import parsed
>>> degree(parsed("x*binomial(x, 2) + 1", "x"))
3
"""

from collections.abc import Sequence
from itertools import product

from combinatorics.language.analysis.trends import built_in_function, mentions
from combinatorics.language.nodes import (
    Arithmetic,
    Call,
    Conditional,
    Constant,
    Negative,
    Node,
    joined,
)

Monomial = tuple[int, ...]  # places in a list of atoms, rising, each as often as its power
Polynomial = dict[Monomial, Node]
_ZERO, _ONE = Constant(0), Constant(1)
_MOST_DEGREE = 8  # the number of monomials grows quickly with the degree


def _arithmetic(sign: str, x: Node, y: Node) -> Node:
    if isinstance(x, Constant) and isinstance(y, Constant):
        return Constant(x.value + y.value if sign == "+" else x.value * y.value)
    neutral = _ZERO if sign == "+" else _ONE
    return y if x == neutral else x if y == neutral else Arithmetic(sign, x, y)


def _sum(x: Polynomial, y: Polynomial) -> Polynomial:
    return {key: _arithmetic("+", x.get(key, _ZERO), y.get(key, _ZERO)) for key in x | y}


def _product(x: Polynomial, y: Polynomial) -> Polynomial:
    result: Polynomial = {}
    for (p, c), (q, d) in product(x.items(), y.items()):
        key = tuple(sorted(p + q))
        result[key] = _arithmetic("+", result.get(key, _ZERO), _arithmetic("*", c, d))
    return result


def polynomial(node: Node, atoms: Sequence[Node]) -> Polynomial | None:
    """The formula as a polynomial in the atoms, with coefficients that are free of them.

    A power 0 of an atom is refused, as it would hide an undefined base.
    """
    if node in atoms:
        return {(atoms.index(node),): _ONE}
    if not mentions(node, atoms):
        return {(): node}
    parts = [part for arg in node.args if (part := polynomial(arg, atoms)) is not None]
    if len(parts) < len(node.args):
        return None
    x, y = parts[0], parts[-1]
    minus: Polynomial = {(): Constant(-1)}
    match node:
        case Arithmetic("+"):
            return _sum(x, y)
        case Arithmetic("-"):
            return _sum(x, _product(y, minus))
        case Negative():
            return _product(x, minus)
        case Arithmetic("*") if max(map(len, x)) + max(map(len, y)) <= _MOST_DEGREE:
            return _product(x, y)
        case Arithmetic("/") if set(y) == {()}:
            return {key: (c / y[()]).at(node) for key, c in x.items()}
        case Arithmetic("^", base, Constant(k)) if k in range(1, _MOST_DEGREE + 1):
            return polynomial(joined("*", [base] * int(k), _ONE), atoms)
        case Conditional() if set(x) == {()}:
            then, otherwise = parts[1:]
            return {
                key: Conditional(x[()], then.get(key, _ZERO), otherwise.get(key, _ZERO))
                for key in then | otherwise
            }
    return None


def degree(node: Node) -> int | None:
    """A bound on the degree of a polynomial in the variables, with rational coefficients."""
    if not node.args:
        return len(node.names)
    record = built_in_function(node)
    if node.bound or (node.function and not record) or (record and record.irrational):
        return None
    degrees = [found for arg in node.args if (found := degree(arg)) is not None]
    if len(degrees) < len(node.args):
        return None
    match node:
        case _ if not any(degrees):
            return 0
        case Arithmetic("^", _, Constant(k)) | Call("binomial", (_, Constant(k))) if k in range(65):
            return degrees[0] * int(k)
        case Arithmetic("+" | "-") | Negative():
            return max(degrees)
        case Arithmetic("/") if not degrees[1]:
            return degrees[0]
        case Arithmetic("*"):
            return sum(degrees)
    return None
