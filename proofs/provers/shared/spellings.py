"""Give one spelling to what can be written in several, such as `floor(n/2)` and `n//2`.

Each rewriting keeps the value of a formula, and the places where it is defined. All variables that
are numbers are taken to be whole, as they are in a claim.
"""

from fractions import Fraction

from combinatorics.counting.questions import Question
from combinatorics.indices.fold import Fold
from combinatorics.language import (
    FUNCTIONS,
    MIRRORED,
    Aggregate,
    Arithmetic,
    Call,
    Coefficient,
    Constant,
    Negative,
    Node,
    Relation,
    Term,
    Variable,
    call,
    compared,
    is_whole_where_defined,
    linear_combination,
    linear_terms,
    primitive,
    shifted,
)

# What a term is about, from the least to the most important.
_CONSTANT, _VARIABLE, _SEQUENCE, _ALL_TREES, _EXTREME, _ONE_TREE = range(6)


def _rounded_logarithm(name: str, argument: Node) -> Node:
    """`floor_log2` or `ceil_log2` of a whole number, with a factor 2^j taken out as + j."""
    match argument:
        case Arithmetic("*", Constant(int(factor)), rest) | Arithmetic(
            "*", rest, Constant(int(factor))
        ) if factor > 0 and factor.bit_count() == 1 and is_whole_where_defined(rest):
            return shifted(_rounded_logarithm(name, rest), factor.bit_length() - 1)
    return call(FUNCTIONS[name], argument)


def _rounded(rounding: str, inner: Node) -> Node | None:
    """Another spelling of `floor(inner)` or `ceil(inner)`, if there is a plainer one."""
    if is_whole_where_defined(inner):
        return inner
    match inner:
        case Call() if primitive(inner) == "log2" and is_whole_where_defined(inner.args[0]):
            return _rounded_logarithm(f"{rounding}_log2", inner.args[0])
        case Arithmetic("/", top, Constant(int(bottom))) if is_whole_where_defined(top):
            if bottom > 0:
                top = top if rounding == "floor" else shifted(top, bottom - 1)
                return top // Constant(bottom)
        case Arithmetic("+" | "-", rest, whole) if is_whole_where_defined(whole):
            return inner.with_args([_rounded(rounding, rest) or _round(rounding, rest), whole])
        case Arithmetic("+", whole, rest) if is_whole_where_defined(whole):
            return inner.with_args([whole, _rounded(rounding, rest) or _round(rounding, rest)])
    return None


def _round(rounding: str, node: Node) -> Node:
    return call(FUNCTIONS[rounding], node)


def respelt_number(node: Node) -> Node:
    """The usual spelling of the operation at the top of a formula."""
    match node, primitive(node):
        case Negative(Constant(value)), _:
            return Constant(-value)
        case Negative(Negative(operand)), _:
            return operand
        case Call(name, (inner,)), "floor" | "ceil":
            return _rounded(name, inner) or node
        case Call(name, (inner,)), "floor_log2" | "ceil_log2":
            return _rounded_logarithm(name, inner)
    return node


def _importance(term: Node | None) -> int:
    if term is None or not term.names:
        return _CONSTANT
    found = _VARIABLE
    for part in term.walk():
        match part:
            case Call(meaning=Fold(), arguments=(Variable(tree),)) if tree in term.names:
                return _ONE_TREE
            case Aggregate("min" | "max"):
                found = max(found, _EXTREME)
            case Call(meaning=Question()) | Aggregate(answerer=object()) if part.function:
                found = max(found, _ALL_TREES)
            case Call() | Aggregate() | Coefficient() if not primitive(part):
                found = max(found, _SEQUENCE)
    return found


def _solved(sign: str, terms: list[Term], importance: int) -> Node:
    """`sum of terms  sign  0`, with the most important terms of one sign on the left."""
    lead = next(c for c, term in terms if _importance(term) == importance)
    if lead < 0:
        sign = MIRRORED[sign]
    left: list[Term] = []
    right: list[Term] = []
    for c, term in terms:
        if _importance(term) == importance and (c > 0) == (lead > 0):
            left.append((c, term))
        elif term is not None:
            right.append((-c, term))
    right.append((-sum(c for c, term in terms if term is None), None))
    scale = 1 / Fraction(lead) if len(left) == 1 else Fraction(1 if lead > 0 else -1)
    first, second = ([(c * scale, term) for c, term in side] for side in (left, right))
    return compared(linear_combination(first), sign, linear_combination(second))


def respelt_comparison(comparison: Relation) -> Node:
    """A comparison of two numbers, solved for what it is about.

    Thus `n >= 3*pitchforks(T)` and `3*pitchforks(T) - n <= 0` become `pitchforks(T) <= n/3`.
    """
    (sign,), (left, right) = comparison.signs, comparison.sides
    terms = linear_terms(left - right)
    importance = max(_importance(term) for _, term in terms)
    for side, other, direction in ((left, right, sign), (right, left, MIRRORED[sign])):
        if linear_terms(side) == [(1, side)] and _importance(side) == importance:
            return comparison if side is left else compared(side, direction, other)
    if importance == _VARIABLE:  # such as 2*k <= n, which is plain as it stands
        factors = [c for c, term in terms if term is not None]
        return _solved(sign, terms, importance) if factors in ([1], [-1]) else comparison
    return comparison if importance == _CONSTANT else _solved(sign, terms, importance)
