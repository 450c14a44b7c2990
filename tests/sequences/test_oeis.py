import io
import math
import re
import sys

import pytest
from hypothesis import given, strategies

from combinatorics import InputError, M
from sequences import check, entry, parse_terms, read_terms, sequence, write_bfile
from tests.support import ROOT, shared, shared_table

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


@pytest.mark.parametrize(
    ("data", "fault"),
    [
        (CLEAN.encode(), None),
        (f"# note\n{CLEAN}\n\n".encode(), None),
        ("".join(CLEAN.splitlines(True)[::-1]).encode(), None),
        (CLEAN.encode("utf-8-sig"), "byte-order mark"),
        (CLEAN.replace("\n", "\r\n").encode("utf-16"), "UTF-16"),
        (CLEAN.replace("\n", "\r").encode(), "CR"),
        (CLEAN.replace(" ", "\t").encode(), "tab"),
        (CLEAN.strip().encode(), "line feed"),
        (CLEAN.replace(" ", "  ").encode(), "extra blanks"),
        (CLEAN.replace("\n", " # x\n").encode(), "comment after"),
        (CLEAN.replace(" ", ",").encode(), "commas"),
        (("n;a(n)\n" + CLEAN.replace(" ", ";")).encode(), "title"),
        (f"Table of n, a(n) for n = 1..12\n{CLEAN}".encode(), "title"),
        (CLEAN.replace(" ", " +0").encode(), "leading zero"),
    ],
)
def test_forms_of_a_bfile(tmp_path, data, fault):
    (path := tmp_path / "b397642.txt").write_bytes(data)
    result = check(path)
    assert (result.sequence, result.first, result.terms.values, result.wrong) == (
        "A397642",
        1,
        TERMS,
        0,
    )
    assert fault in " ".join(result.faults) if fault else not result.faults


@pytest.mark.parametrize(
    "text",
    [
        "1, 1, 1, 1, 2, 2,\n1, 1, 3, 6, 6, 4",
        "{1,1,1,1,2,2,1,1,3,6,6,4,...}",
        "1 1 1 1 2 2 1 1 3 6 6 4.",
        "\n".join(map(str, TERMS)),
        "A397642 ,1,1,1,1,2,2,1,1,3,6,6,4,",
        "%I A397642\n%S A397642 1,1,1,1,2,\n%T A397642 2,1,1,3,\n"
        "%U A397642 6,6,4\n%N A397642 1, 2\n%O A397642 1,5",
        entry("a", to=12),
    ],
)
def test_lists_and_entries(text):
    result = check(parse_terms(text), "a")
    assert (result.terms.values, result.wrong, result.faults) == (TERMS, 0, ())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 1\n2 1\n4 1\n", "line 3: index 4 follows 2"),
        ("1 1\n2\n", "line 2: expected an index"),
        ("1 1\n2 2.7e+11\n", "line 2: .* rounded"),
        ("1 1\n2 1,234\n", "line 2"),
        ("1 1 1\n2 1\n3 1\n4 1\n", "line 1: expected an index"),
        ("1, 22, 1,234", "thousands"),
        ("%S A000217 0,1,3\n,6,11\n%O A000217 0,3", "line 1: .* comma"),
        ("1,,2", "missing"),
        ("1, 2 3", "blanks"),
        ("a(n) = 1, 2, 3,\n4, 5", "line 1"),
        ("", "no terms"),
        ("# only\n", "no terms"),
        ("%S A000001 1,2\n%T A000001 3", "line 1: .* comma"),
        ("%S A000001 1\n%S A000002 3", "line 2: a second entry"),
    ],
)
def test_unreadable_terms(text, message):
    with pytest.raises(InputError, match=message):
        parse_terms(text)


def test_faults_of_an_entry():
    faults = parse_terms("%S A000001 0,-1,5\n%K A000001 nonn\n%O A000001 0,2").faults
    assert [re.search("fewer than 4|should be 3|nonn", fault)[0] for fault in faults] == [
        "fewer than 4",
        "should be 3",
        "nonn",
    ]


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


def test_bfiles_as_people_wrote_them():
    rows = shared_table("oeis/bfiles/SOURCES.tsv")
    assert len(rows) == 23
    for row in rows:
        path = shared(f"oeis/bfiles/{row['file']}")
        if line := {"b076623.txt": 29, "b390848.txt": 357}.get(row["file"]):
            with pytest.raises(InputError, match=f"line {line}:"):
                read_terms(path)
        else:
            terms = read_terms(path)
            assert (terms.first, len(terms.values)) == (int(row["first_index"]), int(row["count"]))
