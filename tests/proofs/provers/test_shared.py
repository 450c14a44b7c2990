"""The normal form keeps a claim's meaning, and the checks of syntax are right."""

import random

import pytest

from combinatorics import InputError
from combinatorics.language import Constant, compared, is_whole_where_defined, written
from proofs.conjectures.claim import Claim
from proofs.provers.shared.normal_form import normal
from proofs.provers.shared.plain_values import PlainValues
from proofs.provers.shared.syntax_checks import is_whole

DEFINITIONS = ["first(x, y) = x", "late(x) = 0 if x < 3 else floor(x/2)"]
NUMBERS = (
    *("(# + #)", "(# - #)", "(#*#)", "(#/#)", "(#//#)", "(#%#)", "(-#)", "(#)^2", "2^min(#, 5)"),
    *("floor(#)", "ceil(#)", "floor(#/3)", "ceil(#/2)", "floor(# + #)", "ceil(# - #)"),
    *("floor(log2(#))", "ceil(log2(4*#))", "floor_log2(#*2)", "ceil_log2(#)", "popcount(#)"),
    *("abs(#)", "max(#, #)", "(# if ? else #)", "(? + 0)", "first(#, #)", "late(#)", "A000120(#)"),
    *("sum(# for n in range(-2, 2))", "min(# for i in range(n))", "sackin(mb(min(#, 9)))"),
    *("max(cherries(T)*# for T in shapes(n))", "sum(? for T in shapes(n))"),
)
TRUTHS = (
    *("(# < #)", "(# >= #)", "(# == #)", "(# != #)", "(# <= # < #)", "(3 - 2*# > #)", "(n > 2)"),
    *("(not ?)", "(? and ?)", "(? or ?)", "(? implies ?)", "(? == ?)"),
)


def random_formula(draw, pattern, depth):
    """The pattern with a number in the place of each #, and a statement in that of each ?."""

    def filled(symbol):
        if symbol == "#" and draw.randrange(4) >= depth:
            return draw.choice(("n", "n", "(n - 3)", "(n/2)", "0", "1", "2", "(-3)", "0.5"))
        if symbol == "#":
            return random_formula(draw, draw.choice(NUMBERS), depth - 1)
        if symbol == "?":
            return random_formula(draw, draw.choice(TRUTHS[: None if depth > 0 else 7]), depth - 1)
        return symbol

    return "".join(map(filled, pattern))


def truth(claim, n):
    try:
        return bool(PlainValues().value(claim, {"n": n}))
    except InputError:
        return "undefined"


@pytest.mark.parametrize(
    "seeds", [range(200), pytest.param(range(200, 2000), marks=pytest.mark.slow)]
)
def test_the_normal_form_is_true_false_and_undefined_where_the_claim_is(seeds):
    seen = set()
    for seed in seeds:
        draw = random.Random(seed)
        text, start = random_formula(draw, "?", 4), draw.randrange(4)
        claim = Claim(text, DEFINITIONS).node
        form = normal(claim, start)
        for n in range(start, 7):
            seen.add(expected := truth(claim, n))
            assert truth(form, n) == expected, (text, written(form), n)
    assert seen == {True, False, "undefined"}


def test_what_is_seen_to_be_an_integer_is_one():
    seen = 0
    for seed in range(400):
        text = random_formula(draw := random.Random(seed), draw.choice(NUMBERS[:-5]), 2)
        node = Claim(f"{text} > n", DEFINITIONS).node.sides[0]
        if is_whole_where_defined(node):
            seen += is_whole(node)
            found = {truth(compared(node % 1, "==", Constant(0)), n) for n in range(7)}
            assert found <= ({True} if is_whole(node) else {True, "undefined"}), text
    assert seen > 50
