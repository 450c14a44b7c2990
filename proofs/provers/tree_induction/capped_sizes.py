"""For every t >= 2, the gfb tree has the least sum of min(clade size, t). z3 checks the proof.

Write t = p + u with p = 2^j and 0 <= u < p. A tree with m <= t leaves has its Sackin index as this
sum, which is at least S(m). Beyond that the least sum is

    F(m) = (j + 1)*m + h(m) - t,    where h(m) counts the i < m with i % p < u.

Call the least sum V(m). The proof shows V(a) + V(b) + min(a + b, t) >= V(a + b) at every split,
with equality at those of the gfb tree. It rests on h(a) + h(b) >= h(a + b).
"""

from collections.abc import Iterator
from functools import cache

from combinatorics.language import (
    Aggregate,
    Call,
    Coefficient,
    Node,
    parse,
    rewritten,
    substituted,
    written,
)
from proofs.core.argument import Step, Unproved
from proofs.core.warrants import BY_Z3, DEFINITION
from proofs.provers.shared.number_encoding import NumberEncoding, Values
from proofs.provers.tree_induction.exchange_proofs import GAPS
from proofs.smt.number_terms import Atom, NumberTerm
from proofs.smt.solver import ask

_DEFINITIONS = (
    "Fix a whole number `t >= 2`, and write `t == p + u` with `p == 2^j` and `0 <= u < p`. Let "
    "`S(m) == (ceil_log2(m) + 1)*m - 2^ceil_log2(m)`, `h(m) == (m//p)*u + min(m % p, u)` and "
    "`F(m) == (j + 1)*m + h(m) - t`. Let `V(m)` be `S(m)` for `m <= t`, and `F(m)` beyond."
)
_SYMBOLS = ("power", "log", "quotient", "remainder")  # 2^x, ceil_log2(x), x//p and x % p
# What is taken as given: the definitions of the symbols, and plain properties of powers.
_SETTING = "j >= 1 and p >= 2 and 0 <= u < p"
_GIVEN = {
    "of_log(m)": "m >= 1 implies log(m) >= 0 and m <= power(log(m)) < 2*m",
    "of_division(m)": "m == quotient(m)*p + remainder(m) and 0 <= remainder(m) < p",
    "of_quotient(m, q)": "0 <= m - q*p < p implies quotient(m) == q and remainder(m) == m - q*p",
    "of_powers(x, y)": "0 <= x <= y implies power(x) >= 1 and power(y) >= (y - x + 1)*power(x)"
    " and (y == x + 1 implies power(y) == 2*power(x))",
    "of_multiples(x)": "x >= 0 and power(x) >= p implies remainder(power(x)) == 0",
}
_FUNCTIONS = {
    "least(x, y)": "x if x <= y else y",
    "S(m)": "(log(m) + 1)*m - power(log(m))",
    "h(m)": "quotient(m)*u + least(remainder(m), u)",
    "F(m)": "(j + 1)*m + h(m) - t",
    "V(m)": "S(m) if m <= t else F(m)",
    "G(a, b)": "V(a) + V(b) + least(a + b, t) - V(a + b)",
    "is_gfb_split(a, b, x)": "2*a <= x <= 4*b and (4*b == x or 2*a == x)",  # x is 2^log(a + b)
}
# Each is proved below, before a later step takes it as given.
_LEMMAS = {
    "tangent(i, m)": "i >= 0 and m >= 1 implies S(m) >= (i + 1)*m - power(i)"
    " and (m <= power(i) <= 2*m implies S(m) == (i + 1)*m - power(i))",
    "subadditive(a, b)": "h(a) + h(b) >= h(a + b)"
    " and (remainder(a) == 0 or remainder(b) == 0 implies h(a) + h(b) == h(a + b))",
    "at_first(m)": "(0 <= m <= p implies h(m) == least(m, u))"
    " and (p <= m <= 2*p implies h(m) == u + least(m - p, u))",
    "above_F(m)": "m >= 1 implies V(m) >= F(m) and (2*m >= p and m >= u implies V(m) == F(m))",
    "no_gain(a, b)": "a >= b >= 1 implies G(a, b) >= 0"
    " and (is_gfb_split(a, b, power(log(a + b))) implies G(a, b) == 0)",
}
_LETTERS = {"p": "power(j)", "t": "p + u", "n": "a + b", "k": "log(n)"}


@cache
def _meanings() -> dict[str, tuple[list[str], Node]]:
    """For each name in the tables, its parameters and its formula."""
    meanings = {}
    for head, body in (_GIVEN | _FUNCTIONS | _LEMMAS).items():
        node = parse(head)
        assert isinstance(node, Call)
        meanings[node.name] = list(map(written, node.args)), parse(body)
    return meanings


def _written_out(node: Node) -> Node:
    if isinstance(node, Call) and node.name not in _SYMBOLS:
        parameters, body = _meanings()[node.name]
        given = dict(zip(parameters, node.args, strict=True))
        return rewritten(substituted(body, given), _written_out)
    return node


class _Encoding(NumberEncoding):
    """The solver knows nothing of the `_SYMBOLS` but the instances that a step lists."""

    def __init__(self) -> None:
        super().__init__()
        self._values = {name: self.integer(name) for name in "abijmu"}
        for letter, text in _LETTERS.items():
            self._values[letter] = self.number(parse(text), self._values)

    def other_number(self, node: Call | Aggregate | Coefficient, values: Values) -> NumberTerm:
        assert isinstance(node, Call)
        symbol = self.symbol(node.name, node.name, "Int", "Int")
        argument = self.number(node.args[0], values)
        return NumberTerm.of(Atom(f"({symbol} {argument.written('Int')})"))

    def read(self, text: str) -> str:
        return self.truth(rewritten(parse(text), _written_out), self._values)


def _step(text: str, statement: str, *given: str) -> Step:
    about, encoding = f"capped clade sizes: {text.replace('`', '')}", _Encoding()
    for fact in (_SETTING, *given):
        encoding.assume(encoding.read(fact))
    queries = []
    for needed, asserted in (("unsat", f"not ({statement})"), ("sat", "j == 1")):
        answer, query = ask(about, encoding.script(encoding.read(asserted)), needed)
        if answer == "unknown":
            raise Unproved(f"z3 has no answer on {about}")
        if answer != needed:
            raise AssertionError(f"z3 says {answer} of {about}: a bug in treeblocks")
        queries.append(query)
    return Step(text, BY_Z3, tuple(queries))


def _steps() -> Iterator[Step]:
    yield Step(_DEFINITIONS, DEFINITION)
    yield _step(
        "For `i >= 0` and `m >= 1` we have `S(m) >= (i + 1)*m - 2^i`, with equality if "
        "`m <= 2^i <= 2*m`.",
        "tangent(i, m)",
        "of_log(m) and of_powers(i, log(m)) and of_powers(log(m), i)",
    )
    yield _step(
        "We have `h(a) + h(b) >= h(a + b)`, with equality if `p` divides `a` or `b`.",
        "subadditive(a, b)",
        "of_division(a) and of_division(b)",
        "of_quotient(n, quotient(a) + quotient(b))",
        "of_quotient(n, quotient(a) + quotient(b) + 1)",
    )
    yield _step(
        "For `m <= p` we have `h(m) == min(m, u)`, and `h(p + m) == u + min(m, u)`.",
        "at_first(m)",
        "of_quotient(m, 0) and of_quotient(m, 1) and of_quotient(m, 2)",
    )
    yield _step(
        "By the bound on `S` at `i == j` and `i == j + 1`, `V(m) >= F(m)`, with equality if "
        "`2*m >= p` and `m >= u`.",
        "above_F(m)",
        "tangent(j, m) and tangent(j + 1, m) and of_powers(j, j + 1) and at_first(m)",
    )
    halves = "of_log(n) and of_powers(k - 1, k) and of_powers(k - 2, k - 1) and power(0) == 1"
    yield _step(
        "Let `G(a, b) == V(a) + V(b) + min(a + b, t) - V(a + b)`. If `a + b <= t`, the bound on "
        "`S` at `i == ceil_log2(a + b) - 1` gives `G(a, b) >= 0`, with equality at the split of "
        "the gfb tree: there `a` and `b` lie between `2^i/2` and `2^i`, and one of them at an end.",
        "n <= t implies no_gain(a, b)",
        "tangent(k - 1, a) and tangent(k - 1, b)",
        halves,
    )
    yield _step(
        "If `a + b > t`, the same follows from `V(m) >= F(m)` and the properties of `h`.",
        "n > t implies no_gain(a, b)",
        "above_F(a) and above_F(b) and subadditive(a, b)",
        "at_first(a) and at_first(b) and at_first(n)",
        halves,
        "of_multiples(k - 1) and of_multiples(k - 2)",
        "of_powers(k - 1, j) and of_powers(j, k - 1) and of_powers(j + 1, k - 1)",
        "of_powers(j, j + 1) and of_powers(k, j) and of_powers(j, k - 2)",
    )
    yield Step(
        "As `V(1) == 0`, the gfb tree has the least sum of `min(m, t)` over its clade sizes `m`.",
        GAPS,
    )


@cache
def gfb_minimises_capped_sizes() -> tuple[Step, ...]:
    """The steps of the proof, each checked now."""
    return tuple(_steps())
