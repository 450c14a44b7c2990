import gzip
import json
import math
from fractions import Fraction
from itertools import accumulate
from random import Random

import pytest
from hypothesis import given, settings, strategies

from combinatorics import InputError, LimitError
from combinatorics.counting.questions import question
from combinatorics.language import formula
from sequences import guess, parse_terms, sequence
from sequences.guessing.candidates import on_small_trees
from sequences.guessing.closed_forms import closed_forms
from sequences.guessing.guesser import recurrence_and_series
from sequences.guessing.guesses import Source, called
from sequences.guessing.stripped import hits
from sequences.known.vocabulary import TOPICS, vocabulary
from tests.support import treeblocks


def claims(*args, **options):
    return [g.claim for g in guess(*args, **options)]


def test_guessing_matches_in_disguise():
    assert "f(n) == -3*min_sackin(n + 2)" in claims([-15, -24, -36, -48, -60, -72, -87, -102])
    assert "f(n) == A000788(n + 1) - A000788(n)" in claims(
        [(n + 1).bit_count() for n in range(1, 30)]
    )
    assert "f(n) == A296062(n)" in claims(
        parse_terms("0 0\n1 0\n2 1\n3 0\n4 2\n5 2\n6 2\n7 0\n8 3\n")
    )


def test_guessing_recurrences_and_polynomials():
    assert {
        "min_colless(2*n) == 2*min_colless(n)",
        "min_colless(2*n + 1) == min_colless(n) + min_colless(n + 1) + 1",
    } <= set(claims("min_colless"))
    assert "max_sackin(n) == n^2/2 + n/2 - 1" in claims("max_sackin")
    (found,) = guess("a", along="2^k-3")
    assert (found.claim, found.start) == ("a(2^k-3) == k^2/2 - 3*k/2 + 2", 2)


@pytest.mark.heavy
def test_a_fit_that_later_terms_deny_is_not_reported():
    assert (
        claims([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71]) == []
    )
    squares = [n * n + 7 for n in range(1, 41)]
    assert "f(n) == n^2 + 7" in claims(squares)
    squares[20] += 1
    assert "f(n) == n^2 + 7" not in claims(squares)
    assert claims("shapes", along="2^k") == []


def harmonic(n, order=1):
    return sum(Fraction(1, i**order) for i in range(1, n + 1))


def closed_form(term, count=40):
    source = Source(called("f"), {n: term(n) for n in range(1, count + 1)})
    return next((formula(g.claim.partition("==")[2], "n") for g in closed_forms(source)), None)


@pytest.mark.parametrize(
    "term",
    [
        lambda n: n**3 // 3,
        lambda n: Fraction(n * (n - 1), 4 * n - 6),
        lambda n: 7 * n * n - 4 * n * n * harmonic(n, 2) - 2 * n * harmonic(n) - n,
        lambda n: n * Fraction(4 ** (n - 1), math.comb(2 * n - 2, n - 1)) - n,
        lambda n: harmonic(n) / (n + 1),
        lambda n: n * n.bit_length() - 2 ** n.bit_length() + n.bit_count(),
    ],
)
def test_a_closed_form_goes_on_past_its_terms(term):
    found = closed_form(term)
    assert [found(n) for n in (64, 101, 300)] == [term(n) for n in (64, 101, 300)]


@settings(max_examples=6)
@given(strategies.integers(), strategies.integers(6, 24))
def test_noise_has_no_closed_form(seed, count):
    random = Random(seed)
    assert closed_form(lambda n: Fraction(random.randrange(10**6), 7), count) is None


def test_aliases_share_a_line_that_names_the_entry():
    (match,) = (g for g in guess("max_nb") if g.kind == "match")
    assert match.claim == "max_nb(n) == A000788(n - 1)"
    (match,) = guess([0, 0, 1, 0, 2, 2, 2, 0])
    assert (match.claim, match.oeis) == ("f(n) == min_colless(n)", "f(n) == A296062(n - 1)")


def test_linear_relations():
    colless, cophenetic = sequence("min_colless"), sequence("min_cophenetic")
    assert "f(n) == 3*min_colless(n) + n^2" in claims(
        [3 * colless(n) + n * n for n in range(1, 21)]
    )
    (found,) = guess([5 * colless(n) - 7 * cophenetic(n) for n in range(1, 19)])[:1]
    right = sequence(found.claim.partition("==")[2])
    assert (found.kind, right(77)) == ("relation", 5 * colless(77) - 7 * cophenetic(77))


@pytest.mark.parametrize("index", ["corrected_colless", "b1", "width_over_height"])
def test_the_first_terms_of_a_candidate_are_those_of_its_sequence(index):
    for kind, model, _ in TOPICS.values():
        asked = question(kind, vocabulary().index(index), model)
        assert [on_small_trees(asked, n) for n in (1, 2, 8)] == [asked(n) for n in (1, 2, 8)]


@pytest.mark.parametrize(
    ("source", "row"), [("n if n % 2 == 1 else -n // 2", None), ("n*(n + 1)/2 + k", "0..n")]
)
def test_the_claims_about_a_formula_can_be_pasted(source, row):
    found = guess(source, row=row, start=0)
    assert {"recurrence", "closed form"} <= {g.kind for g in found}
    for g in found:
        holds = sequence(f"1 if {g.claim} else 0", g.define)
        assert set(holds.terms(g.start, 200)) == {1}


def test_a_slow_sequence_is_guessed_from_the_terms_in_reach():
    assert "n*min_width(n) == 2*n" in claims("n*min_width(n)")


@pytest.mark.parametrize("along", ["2^k+101", "-101 + 2**(k + 1)", "10^10^(k + 1)"])
def test_terms_out_of_reach_are_refused(along):
    with pytest.raises(LimitError):
        guess("a", along=along)


def test_the_json_of_a_guess():
    (found,) = json.loads(treeblocks("guess", "min_sackin", "--along", "2^k+101", "--json").out)
    assert found["claim"] == "min_sackin(2^k+101) == k*2^k + 101*k + 202"
    assert (found["status"], found["kind"], found["start"]) == ("guessed", "closed form", 7)


def found_in(terms, first=0):
    source = Source(called("f"), dict(enumerate(terms, first)))
    return {g.kind: g for g in recurrence_and_series(source, vocabulary())}


def motzkin(n):
    return sum(math.comb(n, 2 * k) * math.comb(2 * k, k) // (k + 1) for k in range(n + 1))


def bell(n):
    return sum(
        sum((-1) ** (k - j) * math.comb(k, j) * j**n for j in range(k + 1)) // math.factorial(k)
        for k in range(n + 1)
    )


def apery(n):
    return sum((math.comb(n, k) * math.comb(n + k, k)) ** 2 for k in range(n + 1))


RECURRENCE, SERIES = "linear recurrence", "generating function"


@pytest.mark.sampled(3)
@pytest.mark.parametrize(
    ("term", "first", "count", "kinds"),
    [
        (lambda n: 2**n + n * (n % 3), 0, 24, {RECURRENCE, SERIES}),
        (lambda n: 7 if n < 3 else 3**n, 1, 14, {RECURRENCE, SERIES}),
        (lambda n: n * n + 7, -5, 12, {RECURRENCE, SERIES}),
        (lambda n: math.comb(n, 9), 1, 40, {RECURRENCE, SERIES}),
        (motzkin, 0, 14, {RECURRENCE, SERIES}),
        (motzkin, 1, 16, {RECURRENCE, SERIES}),
        (lambda n: Fraction(math.comb(2 * n, n), 4**n), 0, 12, {RECURRENCE, SERIES}),
        (lambda n: math.comb(3 * n, n), 0, 24, {RECURRENCE, SERIES}),
        (lambda n: math.prod(range(1, 2 * n - 2, 2)), 1, 12, {RECURRENCE, SERIES}),
        (apery, 0, 24, {RECURRENCE}),
        (harmonic, 1, 14, {RECURRENCE}),
        (int.bit_count, 0, 30, {SERIES}),
        (lambda n: sum(k.bit_length() for k in range(n)), 1, 40, {SERIES}),
        (sequence("shapes"), 1, 14, {SERIES}),
        (sequence("min_colless"), 1, 40, {SERIES}),
        (lambda n: n ** (n - 1), 1, 20, {SERIES}),
        (bell, 0, 24, {SERIES}),
    ],
)
def test_recurrences_and_series_go_on_past_their_terms(term, first, count, kinds):
    found = found_in([term(n) for n in range(first, first + count)], first)
    assert found.keys() == kinds
    last = first + 2 * count
    for g in found.values():
        assert 4 <= g.confirmed < count
        table = " else ".join(f"{term(n)} if n == {n}" for n in range(last - 12, last + 1))
        holds = sequence(f"1 if {g.claim} else 0", [f"f(n) = {table} else 0", *g.define])
        assert holds(last) == 1


def _bell_numbers(count):
    found, row = [], [1]
    for _ in range(count):
        found.append(row[0])
        row = list(accumulate(row, initial=row[-1]))
    return found


@pytest.mark.sampled(4)
@pytest.mark.parametrize(
    ("terms", "wrong", "along"),
    [
        pytest.param(_bell_numbers(320), 300, None, marks=pytest.mark.heavy),
        ([math.comb(2 * n, n) // (n + 1) for n in range(320)], 319, None),
        ([n * n for n in range(1500)], 1400, None),
        ([n.bit_count() for n in range(1500)], 1400, None),
        ([n * n for n in range(400)], 300, "3*k"),
    ],
)
def test_a_guess_agrees_with_all_the_terms(terms, wrong, along):
    assert any(x.compared_to is None for x in guess(terms, along, start=0))
    spoilt = [x + (n == wrong) for n, x in enumerate(terms)]
    for found in guess(spoilt, along, start=0):
        is_of_odd_terms = found.claim.startswith("f(2*n + 1)")
        assert is_of_odd_terms or (found.compared_to is not None and found.compared_to < wrong)


def test_the_forms_of_the_claims():
    assert [g.claim for g in found_in(map(motzkin, range(14))).values()] == [
        "(n + 2)*f(n) == (2*n + 1)*f(n - 1) + 3*(n - 1)*f(n - 2)",
        "f(n) == [x^n] (1 - x - sqrt(1 - 2*x - 3*x^2))/(2*x^2)",
    ]
    series = found_in(math.comb(3 * n, n) // (2 * n + 1) for n in range(16))[SERIES]
    assert series.define == ("A(0) = 1; A(x) = 1 + x*A(x)^3",)


PRIMES = [p for p in range(2, 800) if all(p % d for d in range(2, p))]


@pytest.mark.sampled(4)
@pytest.mark.parametrize(
    "terms",
    [
        *(PRIMES[:count] for count in (9, 12, 25, 139)),
        [int(n in PRIMES) for n in range(126)],
        [sum(p <= n for p in PRIMES) for n in range(126)],
        [math.isqrt(n) for n in range(120)],
        [*map(motzkin, range(30)), motzkin(30) + 1],
    ],
)
def test_noise_has_no_recurrence_and_no_series(terms):
    assert found_in(terms) == {}


@settings(max_examples=25)
@given(strategies.integers(), strategies.integers(14, 40), strategies.sampled_from([2, 3, 10**6]))
def test_random_terms_have_no_recurrence_and_no_series(seed, count, size):
    random = Random(seed)
    assert found_in([1, *(random.randrange(size) for _ in range(count))]) == {}


@pytest.mark.heavy
def test_a_piecewise_linear_sequence_has_no_linear_recurrence():
    """Polynomials with roots at its few corners would give one, up to the next corner."""
    assert RECURRENCE not in found_in(sequence("min_sackin").terms(1, 256), 1)


@pytest.mark.heavy
def test_the_series_and_recurrence_of_a_count_are_proved():
    out = treeblocks("guess --json", "count(T for T in ordered(n) if pitchforks(T) == 0)").out
    found = {line["kind"]: line for line in json.loads(out)}
    assert found[SERIES]["claim"].endswith("== [x^n] (1 - sqrt(1 - 4*x + 8*x^3))/2")
    assert found[SERIES]["status"] == found[RECURRENCE]["status"] == "proved"


def test_when_the_time_is_up_nothing_is_called_not_found():
    status, out, err = treeblocks("guess shapes --timeout 0.001")
    assert (status, "none found" in out) == (0, False)
    assert "time was up" in err
    assert guess([1, 2, 4, 8, 16, 32, 64], timeout=600) == guess([1, 2, 4, 8, 16, 32, 64])


ENTRY = [4, 0, -17, 3100, 29, 1, 100, 4711, 86, 5, 99, 12345678901234567890, 3, 8, 15, 61]


@pytest.fixture
def folder(tmp_path):
    lines = ["# A title, with commas, 1,2,3,", "A900001 ,1,2,3,4,5,6,7,8,9,10,", "A900002 ,1,x,"]
    lines += [
        f"A90000{i} ,{','.join(map(str, x))}," for i, x in ((3, ENTRY), (4, [*ENTRY[:-3], 9]))
    ]
    (tmp_path / "stripped.gz").write_bytes(gzip.compress("\r\n".join(lines).encode()))
    return tmp_path


@pytest.mark.parametrize("factor", [1, -3, 700, Fraction(5, 6)])
@pytest.mark.parametrize("shift", [0, 3, -2])
def test_the_search_of_all_entries(folder, factor, shift):
    terms = [factor * x for x in [11, 13, *ENTRY][2 + shift :]]
    found = hits(str(folder / "stripped.gz"), terms)
    assert [hit[:3] for hit in found] == [("A900003", factor, shift)]


def test_a_match_with_an_entry_has_its_offset_or_says_that_it_has_not(folder):
    terms = [2 * x for x in ENTRY[3:]]
    (found,) = guess(terms, oeis=folder)
    assert (found.claim, found.confirmed) == ("f(n) == 2*A900003(n)", 12)
    assert found.note.endswith("that at n = -2")
    (folder / "b900003.txt").write_text("".join(f"{n} {x}\n" for n, x in enumerate(ENTRY)))
    (found,) = guess(terms, oeis=folder)
    assert (found.claim, found.note) == ("f(n) == 2*A900003(n + 2)", "")


def test_a_file_that_is_not_the_stripped_one(tmp_path):
    (tmp_path / "stripped").write_text("1 1\n2 4\n")
    with pytest.raises(InputError, match="has no line such as"):
        guess(ENTRY, oeis=tmp_path)
