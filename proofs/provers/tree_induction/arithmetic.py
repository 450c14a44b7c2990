"""What the solver is told of the functions of numbers. Each fact is in the language of claims.

These are the functions' definitions and their plainest properties, and they are trusted; the tests
evaluate them. What takes an induction is in LEMMAS, and is proved where it is used.
"""

from typing import NamedTuple


class Facts(NamedTuple):
    """A function is defined on its `domain` in x, and gives numbers of one `sort`.

    `plain` is stated of every x that occurs, `pairs` of every two, and `steps` of those x that
    occur outside these facts.
    """

    domain: str
    sort: str
    plain: str
    steps: str = "true"
    pairs: str = "true"


_WHOLE = "x == floor(x) and x >= "
FACTS = {
    "floor_log2": Facts(
        _WHOLE + "1",
        "Int",
        "x >= 1 implies 2^floor_log2(x) <= x < 2*2^floor_log2(x)",
        pairs="1 <= x <= y implies floor_log2(x) <= floor_log2(y)"
        " and (y <= 2*x + 1 implies floor_log2(y) <= floor_log2(x) + 1)",
    ),
    "ceil_log2": Facts(_WHOLE + "1", "Int", "x >= 1 implies x <= 2^ceil_log2(x) < 2*x"),
    "popcount": Facts(
        _WHOLE + "0",
        "Int",
        "x >= 0 implies min(x, 1) <= popcount(x) <= x and (x == 2 implies popcount(x) == 1)",
        "x >= 1 implies popcount(x) == popcount(x//2) + x%2",
    ),
    "factorial": Facts(
        _WHOLE + "0",
        "Int",
        "x >= 0 implies factorial(x) >= max(x, 1) and (x <= 1 implies factorial(x) == 1)",
        "x >= 1 implies factorial(x) == x*factorial(x - 1)",
    ),
    "double_factorial": Facts(
        _WHOLE + "-1",
        "Int",
        "x >= -1 implies double_factorial(x) >= 1 and (x <= 1 implies double_factorial(x) == 1)",
        "x >= 1 implies double_factorial(x) == x*double_factorial(x - 2)",
    ),
    "harmonic": Facts(
        _WHOLE + "0",
        "Real",
        "x >= 0 implies min(x, 1) <= harmonic(x) <= x",
        "x >= 1 implies harmonic(x) == harmonic(x - 1) + 1/x",
        "0 <= x < y implies harmonic(x) < harmonic(y)",
    ),
    "log2": Facts(
        "x > 0",
        "Real",
        "x > 0 implies (x > 1 iff log2(x) > 0) and (x == 1 iff log2(x) == 0)"
        " and (x == 2 iff log2(x) == 1) and (x > 2 iff log2(x) > 1)",
        "x == floor(x) and x >= 1 implies floor_log2(x) <= log2(x) < floor_log2(x) + 1"
        " and (log2(x) == floor_log2(x) iff x == 2^floor_log2(x))",
        "0 < x < y implies log2(x) < log2(y) and (y == 2*x implies log2(y) == log2(x) + 1)",
    ),
}
OF_WHOLE_NUMBERS = [name for name, facts in FACTS.items() if facts.domain.startswith(_WHOLE)]
# For a whole base a >= 2 and whole exponents.
POWERS = Facts(
    "x == floor(x)",
    "Real",
    "a^x > max(x, 0) and (x < -1 implies a*a*a^x <= 1)"
    " and (x == -1 implies a*a^x == 1) and (x == 0 implies a^x == 1)"
    " and (x == 1 implies a^x == a) and (x == 2 implies a^x == a*a) and (x > 2 implies a^x >= a^3)",
    pairs="(x < y implies a*a^x <= a^y) and (x == y implies a^x == a^y)"
    " and (x + 1 == y implies a*a^x == a^y) and (x + 2 == y implies a*a*a^x == a^y)"
    " and (x + 2 < y implies a^3*a^x <= a^y)",
)
SQUARES = "(x > y >= 0 implies x*x >= y*y + x + y) and (x == y implies x*x == y*y)"  # a hint only
WHOLE_POWERS = "(x >= 1 implies a^x % a == 0) and (x >= 2 implies a^x % (a*a) == 0)"
LOG_OF_FACTORIAL = "x >= 1 implies log2(factorial(x)) == log2(x) + log2(factorial(x - 1))"
# The logarithm is concave, and x*log2(x) is convex.
LOGS_OF_A_SUM = (
    "x > 0 and y > 0 implies log2(x) + log2(y) + 2 <= 2*log2(x + y)"
    " and (x + y)*(log2(x + y) - 1) <= x*log2(x) + y*log2(y)"
)

# Each is offered where all the functions in it but floor_log2 occur, and may use those before it.
LEMMAS = (
    "popcount(a + b) <= popcount(a) + popcount(b)",
    "popcount(n) == 1 + popcount(n - 2^floor_log2(n))",
    "popcount(n) == 1 implies echelon(n) == mb(n)",
    "popcount(n) == 1 implies gfb(n) == mb(n)",
)
