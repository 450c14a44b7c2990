"""On fractions the interpreter is an evaluator, with the same values and the same domain."""

from fractions import Fraction

import pytest

from combinatorics.errors import InputError
from combinatorics.language import FIELD_OPERATIONS, RELATIONS, Interpreter, compiled, parsed


class OnFractions(Interpreter):
    def number(self, value):
        return Fraction(value)

    def refusal(self, node, wanted):
        return LookupError(wanted)

    def arithmetic(self, sign, x, y):
        return FIELD_OPERATIONS[sign](x, y)

    def compare(self, left, sign, right, values):
        return RELATIONS[sign](self.form(left, values), self.form(right, values))


@pytest.mark.parametrize(
    "text",
    [
        "-n*(n - 3)/2 + 1",
        "0*(1/n)",
        "1/n if n != 0 else 1/(n + 1) if n < 5 else 1/n",
        "[n != 0 and 1/n > 0]",
        "[n == 0 or 1/n > 0]",
        "[1/n > 0 or n == 0]",
        "[n != 0 implies 1/n > 0]",
        "[n != 0 iff 1/n > 0]",
        "[not 0 < n <= 1/n]",
    ],
)
@pytest.mark.parametrize("n", [-1, 0, 1, 2])
def test_it_agrees_with_the_evaluator(text, n):
    node, values = parsed(text, "n"), {"n": Fraction(n)}
    try:
        expected = compiled(node)({"n": n})
    except InputError:
        with pytest.raises(ZeroDivisionError):
            OnFractions().form(node, values)
    else:
        assert OnFractions().form(node, values) == expected


@pytest.mark.parametrize("text", ["k", "abs(n)", "sum(i for i in range(n))", "[x^n] 1/(1 - x)"])
def test_what_a_reader_does_not_know_is_refused(text):
    with pytest.raises(LookupError, match="number"):
        OnFractions().form(parsed(text, "n", "k"), {"n": Fraction(1)})


def test_a_number_has_no_truth():
    with pytest.raises(LookupError, match="statement"):
        OnFractions().truth(parsed("1"), {})
