"""The formula of a guess says what its text says."""

from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from combinatorics.language import formula, parse, unspelled, written
from sequences import guess
from sequences.guessing.formula_parts import sum_of

FACTORS = ["n", "n^2", "n + 1", "-n", "n % 3", "n // 2", "(n + 1)/n", "2*n/3", "-2*n"]
SUMMANDS = st.tuples(
    st.builds(Fraction, st.integers(-3, 3), st.integers(1, 3)),
    st.lists(st.sampled_from(FACTORS), max_size=3),
)


@given(st.lists(SUMMANDS, max_size=4))
def test_a_sum_has_its_value_and_is_read_back_as_it_is(summands):
    found = sum_of((c, [*map(parse, factors)]) for c, factors in summands)
    plainly = ("*".join(f"({x})" for x in (c, *factors)) for c, factors in summands)
    assert formula(written(found), "n")(5) == formula(" + ".join(["0", *plainly]), "n")(5)
    assert parse(written(found)) == unspelled(found)


def test_a_guess_keeps_the_spelling_of_the_user_and_shows_its_text():
    (found,) = guess([n * n for n in range(1, 40)], along="2k+1")
    assert repr(found).startswith("Guess(kind='closed form', claim='f(2k+1) == 4*k^2 + 4*k + 1', ")
    assert unspelled(found.equation) == parse(found.claim)
