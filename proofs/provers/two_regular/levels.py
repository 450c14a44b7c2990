"""Take apart the term of a sum over k in which k is a level: it stands in 2^k.

Such a term is a sum of products k^p * c^k * (factors without k) * (a formula in one quantity that
depends on 2^k). That quantity is x^(2^k) in a series, and n//2^k in a sum over binary digits. So
`(k + n)*2^k*(n//2^k)` has two parts: one with p = 1, and one with the factor n.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from combinatorics.algebra.regular.sequence import NotRegular
from combinatorics.exact.scalar import Rational
from combinatorics.language import (
    Arithmetic,
    Constant,
    Node,
    Variable,
    constant_value,
    linear_terms,
    polynomial,
    written,
)

QUANTITY = Variable("the quantity")  # no user's name has a blank
_LARGEST_EXPONENT = 64  # of the coefficients in an exponent, since the power is multiplied out


class LevelTerm(NamedTuple):
    """k^power * base^k * the `outer` factors * `inner`, which is a formula in `QUANTITY` alone."""

    power: int
    base: Rational
    outer: list[Node]
    inner: Node


def linear_form(node: Node, names: Sequence[str]) -> list[Rational] | None:
    """The factors of these variables and the constant, if the formula is linear in them."""
    factors: dict[Node | None, Rational] = {**dict.fromkeys(map(Variable, names), 0), None: 0}
    for factor, term in linear_terms(node):
        if term not in factors:
            return None
        factors[term] += factor
    return list(factors.values())


def geometric(node: Node, k: str) -> tuple[Rational, Rational] | None:
    """c and q, if the formula is a power that equals c * q^k."""
    if not (isinstance(node, Arithmetic) and node.sign == "^") or node.left.names:
        return None
    base, form = constant_value(node.left), linear_form(node.right, [k])
    if not base or not form or any(x % 1 or x * x > _LARGEST_EXPONENT**2 for x in form):
        return None
    return Fraction(base) ** int(form[1]), Fraction(base) ** int(form[0])


def parts(term: Node, k: str, in_quantity: Callable[[Node], Node | None]) -> list[LevelTerm]:
    """`in_quantity` rewrites the pieces that make up the quantity, and gives None for others."""
    bases: dict[Node, Rational] = {}
    outer: dict[Node, Node] = {}

    def power_of(factor: Rational, base: Rational) -> Node:
        bases[atom := Variable(f"the power of {base}")] = base
        return Constant(factor) * atom

    def with_atoms(node: Node) -> Node:
        if not node.names or node in (Variable(k), QUANTITY):
            return node
        if not node.names & {k, QUANTITY.name}:
            return outer.setdefault(node, Variable(f"the factor {len(outer)}"))
        if new := in_quantity(node):
            return with_atoms(new)
        if found := geometric(node, k):
            return power_of(*found)
        if isinstance(node, Arithmetic) and node.sign == "/" and node.right.names:
            if found := geometric(node.right, k):
                inverse = power_of(1 / Fraction(found[0]), 1 / Fraction(found[1]))
                return with_atoms(node.left) * inverse
            if not node.right.names & {k, QUANTITY.name}:
                inverse = with_atoms(1 / node.right)
                return with_atoms(node.left) * inverse
        if node.bound:
            raise NotRegular(f"{written(term)} has a sum inside")
        return node.with_args(map(with_atoms, node.args))

    rewritten = with_atoms(term)
    factors = {atom: node for node, atom in outer.items()}
    atoms = [Variable(k), *bases, *factors]
    if (monomials := polynomial(rewritten, atoms)) is None:
        raise NotRegular(f"{written(term)} does not follow the binary digits")
    found = []
    for monomial, inner in monomials.items():
        used = [atoms[i] for i in monomial]
        base = math.prod(bases.get(atom, 1) for atom in used)
        found.append(
            LevelTerm(monomial.count(0), base, [factors[x] for x in used if x in factors], inner)
        )
    return found
