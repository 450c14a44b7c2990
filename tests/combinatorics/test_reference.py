"""The plain evaluator agrees with the fast one, and stands without it."""

import subprocess
import sys
from fractions import Fraction

import pytest
from hypothesis import given, settings, strategies

from combinatorics import InputError
from combinatorics.language import FUNCTIONS, compiled, parsed
from combinatorics.reference.plain import DEFINITIONS, Plain
from combinatorics.reference.plain_logarithms import plain_log2
from sequences import sequence
from sequences.named import function_of

numbers = strategies.integers(-3, 70) | strategies.fractions(-5, 5, max_denominator=4)
FORMULAS = [
    *(f"{name}({'x, y' if f.arity[1] > 1 else 'x'})" for name, f in FUNCTIONS.items()),
    *(f"x {sign} y" for sign in ("+", "-", "*", "/", "//", "%", "^", "<", ">=", "!=")),
    "log2(x) // y + ceil(log2(y)) + (log2(x*y) == log2(x) + log2(y))",
    "(x > 0 implies 1/x > y) + (x < y < 9 or not y > 2) + iff(x > 1, y > 1 and x < 5)",
    *(
        f"{of}(i*x for i in range(y) if i != 2)"
        for of in ("sum", "product", "min", "mean", "variance")
    ),
]


@settings(max_examples=25)
@given(numbers, numbers)
def test_the_two_evaluators_agree(x, y):
    assert DEFINITIONS.keys() >= FUNCTIONS.keys()
    values = {
        name: int(v) if Fraction(v).denominator == 1 else v
        for name, v in zip("xy", (x, y), strict=True)
    }
    for node in (parsed(text, "x", "y") for text in FORMULAS):
        try:
            expected = compiled(node)(dict(values))
        except InputError:
            continue
        assert Plain().value(node, values) == expected


@pytest.mark.parametrize("wrong", [lambda x: x * x, lambda x: x + 0.5, lambda x: x / x, plain_log2])
def test_the_plain_logarithm_refuses_what_would_be_inexact(wrong):
    with pytest.raises(InputError):
        wrong(plain_log2(3))


def test_the_plain_logarithm_needs_no_flint():
    code = (
        "import sys, types; sys.modules['flint'] = None\n"
        "package = sys.modules['combinatorics'] = types.ModuleType('combinatorics')\n"
        f"package.__path__ = {list(sys.modules['combinatorics'].__path__)!r}\n"
        "from combinatorics.reference.plain_logarithms import plain_log2\n"
        "assert 2 * plain_log2(6) == plain_log2(9) + 2 > 5"
    )
    assert subprocess.run([sys.executable, "-S", "-c", code]).returncode == 0


def test_a_recurrence_that_needs_itself():
    f = function_of(sequence("f(n)", ["f(n) = f(n)"]))
    with pytest.raises(InputError, match="needs itself"):
        Plain().value(f.body, {"n": 100})
