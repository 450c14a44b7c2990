import io
import math
import re
import sys

import pytest
from hypothesis import given, strategies

from combinatorics import InputError, M
from sequences import check, parse_terms, read_terms, sequence, write_bfile
from tests.support import ROOT, shared

TERMS = [1, 1, 1, 1, 2, 2, 1, 1, 3, 6, 6, 4]
CLEAN = "".join(f"{n} {term}\n" for n, term in enumerate(TERMS, 1))


def written(name, **options):
    result = write_bfile(name, stream := io.BytesIO(), **options)
    return stream.getvalue().decode("ascii"), result


@pytest.mark.parametrize("number", ["000788", "174605", "296062", "299037"])
def test_official_bfiles_byte_for_byte(number):
    official = shared(f"oeis/bfiles/b{number}.txt").read_text().splitlines(keepends=True)
    lines = [line for line in official if line.strip() and not line.startswith("#")]
    assert written(f"A{number}", to=int(lines[-1].split()[0]))[0] == "".join(lines)


def test_long_lines():
    text, result = written("shapes")
    assert max(map(len, text.splitlines())) == 1000
    assert f"stops at n = {result.last}" in result.remarks[0]
    text, more = written("shapes", to=result.last + 1)
    assert len(text.splitlines()[-1]) > 1000
    assert f"warning: from n = {result.last + 1}" in more.remarks[0]
    assert "from n = 18004" in written("a", to=18010)[1].remarks[0]
    assert "from n = 11222" in written("count_min_sackin", to=11230)[1].remarks[0]


def test_terms_past_the_interpreters_limit(tmp_path):
    before = sys.get_int_max_str_digits()
    named = sequence("min_x", ["x=-(10^5000)"])
    write_bfile(named, tmp_path / "b.txt", to=3)
    assert (tmp_path / "b.txt").read_text() == f"1 0\n2 -1{'0' * 5000}\n3 -2{'0' * 5000}\n"
    assert check(tmp_path / "b.txt", named).wrong == 0
    assert sys.get_int_max_str_digits() == before


def test_an_existing_file_is_kept(tmp_path):
    path = tmp_path / "b.txt"
    write_bfile("a", path, to=12)
    write_bfile("a", path, to=12)
    with pytest.raises(InputError, match="--force"):
        write_bfile("a", path, to=5)
    assert path.read_text() == CLEAN
    write_bfile("a", path, to=1, force=True)
    assert [p.read_text() for p in tmp_path.iterdir()] == ["1 1\n"]


def test_fractions():
    with pytest.raises(InputError, match="--numerators"):
        written("max_stairs2")
    assert written(sequence("max_stairs2").numerators(), to=3)[0] == "1 0\n2 1\n3 3\n"
    assert written(sequence("max_stairs2").denominators(), to=3)[0] == "1 1\n2 1\n3 4\n"


@given(strategies.text())
def test_a_comment_stays_a_comment(comment):
    text = written("a", to=12, comments=[comment])[0]
    assert re.fullmatch(r"(#[ -~]*\n)*", text.removesuffix(CLEAN))


def test_shifted_terms():
    by_leaves = parse_terms(written("min_colless", to=40)[0])
    assert check(by_leaves, "A296062").shift == -1
    assert check(parse_terms(written("A296062", to=40)[0]), "min_colless").shift == 1
    assert check(parse_terms("1, 1, 3, 6, 6, 4, 4"), "a").shift == 6


def test_the_published_entry_for_a_is_wrong():
    result = check(ROOT / "docs/examples/A397642-revision-47.txt")
    assert (result.wrong, len(result.terms.values), result.shift) == (40, 62, None)
    assert (result.first_wrong.n, result.first_wrong.found, result.first_wrong.expected) == (
        10,
        8,
        6,
    )


def test_one_slip_explains_all_the_published_terms():
    slipped = [0, 1]
    for n in range(2, 63):
        products = sum(slipped[x] * slipped[y] for x, y in M(n))
        slipped.append(products + (0 if n % 2 else math.comb(slipped[n // 2], 2)))
    assert read_terms(ROOT / "docs/examples/A397642-revision-47.txt").values == slipped[1:]


@pytest.mark.heavy
def test_long_terms_reach_a_file_whole_and_in_order(tmp_path):
    """Past 10 MB a second process writes them."""
    result = write_bfile(sequence("(-7)^4000*n"), path := tmp_path / "b.txt", to=4000)
    assert (result.first, result.last) == (1, 4000)
    assert path.read_text() == "".join(f"{n} {7**4000 * n}\n" for n in range(1, 4001))


@pytest.mark.parametrize("formula", ["(n - 9000)^3", "n % 7 - 3", "2^62//n"])
def test_lines_from_arrays(formula):
    named = sequence(formula)
    assert written(named, to=12000)[0] == "".join(f"{n} {named(n)}\n" for n in range(1, 12001))
