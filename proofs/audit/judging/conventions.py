"""Other conventions by which the author of a formula may have meant it.

Our language fixes where a sum ends, how tightly `mod` binds, and what a binomial coefficient of a
negative number is. Authors differ. So before a statement is called refuted, it is tried in their
ways too: `a(n) = n + 1 mod 2` also as `a(n) = (n + 1) mod 2`.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

from combinatorics.language import (
    FUNCTIONS,
    Aggregate,
    Arithmetic,
    Call,
    Coefficient,
    Conditional,
    Constant,
    Node,
    Relation,
    Variable,
    call,
    compared,
    congruent,
    conjuncts,
    joined,
    rewritten,
    shifted,
)
from sequences.known.vocabulary import vocabulary

_ZERO = Constant(0)


def with_ends(node: Node) -> Node:
    """Each sum without end, outside a series, cut off well past n. Most have only zeros there."""
    if isinstance(node, Coefficient) or not node.args:
        return node
    node = node.with_args(map(with_ends, node.args))
    if isinstance(node, Aggregate) and node.over == "from" and node.variable != "n":
        end = shifted(3 * Variable("n"), 12)
        return replace(node, over="range", bounds=(*node.bounds, end))
    return node


def _ends_with(whole: Node, part: Node) -> bool:
    """Whether no bracket closes after the last part of a node."""
    return whole.end == part.end


def _mod_of_all(node: Node) -> Node:
    """x + (y mod m) as (x + y) mod m, and a sum of remainders as the remainder of the sum."""
    match node:
        case Arithmetic("+" | "-" as sign, x, Arithmetic("%", y, m) as last) if _ends_with(
            node, last
        ):
            return (Arithmetic(sign, x, y) % m).at(node)
        case Arithmetic("*", x, Arithmetic("%", y, m) as last) if _ends_with(node, last):
            return (x * y % m).at(node)
        case Aggregate(term=Arithmetic("%", y, m) as last) if _ends_with(node, last):
            if node.variable not in m.names:
                return (replace(node, term=y) % m).at(node)
    return node


def _mod_of_the_last_factor(node: Node) -> Node:
    match node:
        case Arithmetic("%", Arithmetic("*", x, y) as first, m) if first.start == node.start:
            return x * (y % m)
    return node


def _congruence(node: Node) -> Node:
    match node:
        case Relation(("==",), (x, y)) if (
            isinstance(right := rewritten(y, _mod_of_all), Arithmetic)
            and right.sign == "%"
            and _ends_with(node, y)
        ):
            return congruent(x, "==", right.left, right.right)
    return node


def _longer_sum(node: Node) -> Node:
    """(Sum f) + c as Sum (f + c), also after other summands and factors."""
    match node:
        case Arithmetic("+" | "-" as sign, left, right):
            return _with_summand(node, left, sign, right) or node
    return node


def _with_summand(whole: Node, left: Node, sign: str, right: Node) -> Node | None:
    if whole.start != left.start:
        return None
    if isinstance(left, Aggregate) and "_{" in left.text[:9]:
        return replace(left, term=Arithmetic(sign, left.term, right), end=whole.end)
    if isinstance(left, Arithmetic) and _ends_with(left, left.right):
        inner = _with_summand(replace(whole, start=left.right.start), left.right, sign, right)
        return inner and replace(left, right=inner, end=whole.end)
    return None


def _shorter_product(node: Node) -> Node:
    """Product (f/c) as (Product f)/c."""
    match node:
        case Aggregate("product", term=Arithmetic("*" | "/" as sign, f, c) as term):
            if _ends_with(node, term) and node.variable not in c.names:
                return Arithmetic(sign, _shorter_product(replace(node, term=f, end=f.end)), c)
    return node


def _binomials(outside: Callable[[Node, Node], Node]) -> Callable[[Node], Node]:
    """The rule that gives binomial(n, k) another value where n is negative."""

    def rule(node: Node) -> Node:
        if isinstance(node, Call) and node.function is FUNCTIONS["binomial"]:
            n, k = node.args
            return Conditional(compared(n, "<", _ZERO), outside(n, k), node)
        return node

    return rule


def _by_symmetry(n: Node, k: Node) -> Node:
    lower = Conditional(compared(k, "<", _ZERO), n - k, k)
    return call(FUNCTIONS["binomial"], n, lower)


def _one_at_zero(n: Node, k: Node) -> Node:
    return Conditional(compared(k, "==", _ZERO), Constant(1), _ZERO)


def _unsigned_stirling(node: Node) -> Node:
    if isinstance(node, Call) and node.name == "stirling1":
        return call(FUNCTIONS["abs"], node)
    return node


def runs_over_p(node: Node) -> bool:
    """Whether it is a sum or a product over p, which by custom are primes."""
    is_over_p = isinstance(node, Aggregate) and node.variable == "p"
    return is_over_p and not any(x.name == "isprime" for x in node.functions())


def _over_primes(node: Node) -> Node:
    if isinstance(node, Aggregate) and runs_over_p(node):
        is_prime = call(vocabulary(trust=False).function("isprime"), Variable("p"))
        conditions = [*conjuncts(node.condition), compared(is_prime, "==", Constant(1))]
        return replace(node, condition=joined("and", conditions))
    return node


# Authors mean these so often that they count even where our own convention fits the terms too.
AS_LIKELY_AS_OURS = ("mod applies to all that stands before it", "p runs over primes")
_CONVENTIONS: dict[str, Callable[[Node], Node]] = {
    **dict(zip(AS_LIKELY_AS_OURS, (_mod_of_all, _over_primes), strict=True)),
    "mod applies to the last factor alone": _mod_of_the_last_factor,
    "mod states a congruence": _congruence,
    "the sum takes in what is added after it": _longer_sum,
    "the last factor stands outside the product": _shorter_product,
    "binomial(n, k) = 0 for n < 0": _binomials(lambda n, k: _ZERO),
    "binomial(n, k) = 0 for n < 0, unless k = 0": _binomials(_one_at_zero),
    "binomial(n, k) = binomial(n, n - k) for n, k < 0": _binomials(_by_symmetry),
    "the Stirling numbers have no signs": _unsigned_stirling,
}


def by_other_conventions(relation: Node) -> Iterator[tuple[str, Node]]:
    """Each convention that changes a resolved relation, with the changed relation."""
    for convention, rule in _CONVENTIONS.items():
        if (changed := rewritten(relation, rule)) != relation:
            yield convention, changed
