"""What the solver is told of the functions of numbers. Each fact is in the language of claims.

The facts of a built-in function come from its record. Here are those of powers and of binomial
coefficients, and those that join two functions. They are definitions and their plainest
consequences, such as `2^x > x`. They are trusted, and the tests evaluate them.
"""

from functools import cache
from typing import NamedTuple

from combinatorics.language import TRUE, BuiltInFunction, Monotonicity, Node, SolverFacts
from proofs.provers.shared.tree_formulas import template


class FunctionFacts(NamedTuple):
    """What is known of a function of one argument x, which is defined on its `domain`.

    `always` is stated of every x that occurs, `pairs` of every two x and y, and `steps` of those x
    that occur outside these facts. A function `is_natural` if no value is negative or a fraction.
    One that `may_go_beyond` its domain can have values there too, of which nothing is known. Its
    symbol `fits_all_integers` unless it `gives_whole` and may be a fraction at some integer there.
    """

    domain: Node
    takes_whole: bool
    gives_whole: bool
    is_natural: bool
    always: Node = TRUE
    steps: Node = TRUE
    pairs: Node = TRUE
    may_go_beyond: bool = False
    fits_all_integers: bool = True


def _from_sign_and_monotonicity(record: BuiltInFunction) -> SolverFacts:
    name, at_x, at_y = record.name, record.domain, record.domain.replace("x", "y")
    always = pairs = "true"
    if record.least_value is not None:
        always = f"({at_x}) implies {name}(x) >= {record.least_value}"
    if record.monotonicity is not Monotonicity.UNKNOWN:
        pairs = f"(({at_x}) and ({at_y}) and x <= y) implies {name}(x) <= {name}(y)"
    return SolverFacts(always, pairs=pairs)


@cache
def of_built_in(record: BuiltInFunction) -> FunctionFacts | None:
    """The facts of a built-in function that is called with one argument, if it has any."""
    if record.solver is None and not (record.takes_whole and record.arity == (1, 1)):
        return None
    texts = record.solver or _from_sign_and_monotonicity(record)
    if texts.pairs == "true":
        texts = texts._replace(pairs=_from_sign_and_monotonicity(record).pairs)
    is_natural = record.gives_whole and record.least_value is not None and record.least_value >= 0
    domain = template(record.domain, y=template("1"))
    kinds = record.takes_whole, record.gives_whole, is_natural
    always, steps, pairs = map(template, texts)
    return FunctionFacts(domain, *kinds, always, steps, pairs)


# For a whole base a >= 2 and whole exponents.
POWERS = SolverFacts(
    "a^x > max(x, 0) and (x < -1 implies a*a*a^x <= 1)"
    " and (x == -1 implies a*a^x == 1) and (x == 0 implies a^x == 1)"
    " and (x == 1 implies a^x == a) and (x == 2 implies a^x == a*a) and (x > 2 implies a^x >= a^3)",
    pairs="(x < y implies a*a^x <= a^y) and (x == y implies a^x == a^y)"
    " and (x + 1 == y implies a*a^x == a^y) and (x + 2 == y implies a*a*a^x == a^y)"
    " and (x + 2 < y implies a^3*a^x <= a^y)",
)
WHOLE_POWERS = "(x >= 1 implies a^x % a == 0) and (x >= 2 implies a^x % (a*a) == 0)"
# For whole a and x; the second of a pair is in b and y.
POWERS_OF_SIZES = SolverFacts(
    "(a >= 1 and x >= 0) implies a^x >= 1 + x*(a - 1)"
    " and ((x == 0 or a == 1) implies a^x == 1) and (x == 1 implies a^x == a)",
    steps="(a >= 1 and x >= 1) implies a^x == a*a^(x - 1)",
    pairs="(1 <= a <= b and 0 <= x <= y) implies a^x <= b^y",
)
BINOMIALS = SolverFacts(
    "a >= 0 implies ((x < 0 or x > a) implies binomial(a, x) == 0)"
    " and ((x == 0 or x == a) implies binomial(a, x) == 1)"
    " and (0 < x < a implies binomial(a, x) >= a)"
    " and ((x == 1 or x == a - 1) implies binomial(a, x) == a)",
    steps="binomial(a, x) == binomial(a - 1, x) + binomial(a - 1, x - 1)",
    pairs="(0 <= a <= b and (x == y or a - x == b - y) implies binomial(a, x) <= binomial(b, y))"
    " and (0 <= a == b == x + y implies binomial(a, x) == binomial(b, y))",
)
BINOMIALS_AND_POWERS = "a >= 1 implies 2*binomial(a, x) <= 2^a"
SQUARES = "(x > y >= 0 implies x*x >= y*y + x + y) and (x == y implies x*x == y*y)"  # a hint only
LOG_OF_FACTORIAL = "x >= 1 implies log2(factorial(x)) == log2(x) + log2(factorial(x - 1))"
# The logarithm is concave, and x*log2(x) is convex.
LOGS_OF_A_SUM = (
    "x > 0 and y > 0 implies log2(x) + log2(y) + 2 <= 2*log2(x + y)"
    " and (x + y)*(log2(x + y) - 1) <= x*log2(x) + y*log2(y)"
)
