"""A range that lists its numbers: `n = 1, 2 or 5`, `n = 1, 3, 5, ...` or `k = 0, 1, ..., n`.

Dots continue an arithmetic progression, and nothing else.

>>> from combinatorics.language.parsing.syntax import parse_claim
>>> from combinatorics.language.writing import written
>>> written(parse_claim("f(n) = 0 for n = 2, 5, 8, ..., 20").condition)
'n >= 2 and n % 3 == 2 and n <= 20'
"""

from itertools import pairwise

from combinatorics.errors import InputError
from combinatorics.exact.numbers import from_decimal
from combinatorics.language.nodes import Constant, Node, compared, joined
from combinatorics.language.parsing.precedence import OperatorParser, congruent

_AFTER_AN_ITEM = (",", ".", "...", ":", "and", "or", "end")


def _next_item(parser: OperatorParser) -> int | None:
    """Step over `, 3`, `or 3` or `, and 3`, unless a formula goes on from the number."""
    before = parser.at
    if parser.accept(",") | parser.accept("and", "or"):
        if parser.next.text.isdecimal() and parser.ahead(1).kind in _AFTER_AN_ITEM:
            return from_decimal(parser.expect("number"))
    parser.at = before
    return None


def _last_item(parser: OperatorParser) -> Node | None:
    """What ends a progression after its dots; None if another part of the text begins there."""
    before = parser.at
    parser.accept(",")
    try:
        last = parser.side()
        if parser.next.kind in _AFTER_AN_ITEM:
            return last
    except InputError:
        pass
    parser.at = before
    return None


def listed(parser: OperatorParser, variable: Node, first: int) -> Node | None:
    """The condition, once `variable = first` is read; None if no list goes on from there."""
    items = [first]
    while (item := _next_item(parser)) is not None:
        items.append(item)
    if "..." not in (parser.next.kind, parser.next.kind == "," and parser.ahead(1).kind):
        cases = [compared(variable, "==", Constant(item)) for item in items]
        return joined("or", cases) if len(items) > 1 else None
    step, *other_steps = {y - x for x, y in pairwise(items)} or {1}
    may_be_powers = len(items) == 2 and first > 1 and items[1] % first == 0
    if other_steps or step <= 0 or may_be_powers:
        raise parser.fail("dots go on only from a rising arithmetic progression, such as 2, 4, 6")
    parser.accept(",")
    parser.expect("...")
    parts: list[Node] = [compared(variable, ">=", Constant(first))]
    if step > 1:
        parts.append(congruent(variable, "==", Constant(first % step), Constant(step)))
    if last := _last_item(parser):
        if isinstance(last, Constant) and (last.value - first) % step:
            raise last.error("the progression does not reach this number")
        parts.append(compared(variable, "<=", last))
    return joined("and", parts)
