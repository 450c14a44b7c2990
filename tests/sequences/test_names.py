import pytest

from combinatorics import InputError, LimitError
from combinatorics.reference import literal
from combinatorics.trees.special import SPECIAL_TREES, SPLITS
from sequences import catalogue, closed_form, entry, sequence
from sequences.known.entries import ENTRIES
from tests.support import INDICES, OEIS


@pytest.mark.parametrize("a_number", sorted(OEIS.keys() & ENTRIES.keys()))
def test_published_terms(a_number):
    published, named = OEIS[a_number], sequence(a_number)
    assert named.offset == published["offset"]
    assert list(named.terms(to=named.offset + len(published["terms"]) - 1)) == published["terms"]
    assert f"OFFSET   {published['O']}\n" in entry(a_number, to=10)


def test_a_starts_as_brute_force_has_it():
    expected = "1 1 1 1 2 2 1 1 3 6 6 4 4 3 1 1 4 13 25 26 54 50 26 11 19 28 22 10 7 4 1 1 5"
    assert list(sequence("A397642").terms(to=33)) == list(map(int, expected.split()))


@pytest.mark.sampled(2)
@pytest.mark.parametrize("name", INDICES)
def test_values_on_special_trees(name):
    for kind in SPLITS:
        expected = [literal.value(INDICES[name], SPECIAL_TREES[kind](n)) for n in range(1, 14)]
        named = sequence(f"{kind}_{name}")
        assert list(named.terms(to=13)) == expected
        assert [named(n) for n in (13, 3, 12)] == [expected[n - 1] for n in (13, 3, 12)]


@pytest.mark.heavy
def test_runs_of_terms_equal_single_terms():
    for named in list(catalogue().values())[::5]:
        assert list(named.terms(to=7)) == [named(n) for n in range(named.offset, 8)]
    for name in ("d", "min_na", "max_sackin", "A000788"):
        for start in (2**32 - 40, 2**59 - 40, 2**62 - 40):
            named = sequence(name)
            assert list(named.terms(start - 4000, start + 80))[-81:] == [
                named(start + i) for i in range(81)
            ]


@pytest.mark.sampled(4)
@pytest.mark.parametrize("index", ["sackin", "colless", "na", "nb", "delta_cs", "delta_sc"])
def test_sympy_expressions(index):
    for kind in ("min", "max", "echelon", "gfb"):
        expression = closed_form(f"{kind}_{index}")
        for n in (1, 2, 3, 11, 16, 100, 2**20 + 5):
            assert expression.subs("n", n).doit() == sequence(f"{kind}_{index}")(n)


def test_spellings_and_misses():
    assert sequence("Max-N_b").name == "max_nb"
    assert sequence("a788").name == "A000788"
    assert list(sequence("A000045").terms(to=6)) == [0, 1, 1, 2, 3, 5, 8]
    assert list(sequence("a(n) = 2n + 1").terms(to=3)) == [3, 5, 7]
    for name, hint in (
        ("min_colles", "min_colless"),
        ("sackin", "min_sackin"),
        ("A000669", "does not compute"),
    ):
        with pytest.raises(InputError, match=hint):
            sequence(name)
    for name in ("a", "shapes", "min_stairs2"):
        with pytest.raises(InputError, match="no closed form"):
            closed_form(name)
    with pytest.raises(LimitError):
        sequence("a").terms(to=10**7)
