"""Any formula is a sequence: the OEIS's entries typed as formulas, triangles, and their files."""

import csv
import io
from itertools import islice

import pytest

from combinatorics import InputError
from sequences import check, entry, parse_terms, sequence, write_bfile
from tests.support import ROOT, treeblocks

with open(ROOT / "tests/data/entries.tsv", encoding="utf-8") as table:
    ENTRIES = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))
CHERRIES = "count(T for T in shapes(n) if cherries(T) == k)"


@pytest.mark.parametrize("row", ENTRIES, ids=lambda row: row["entry"])
def test_published_terms_by_formula_and_by_number(row):
    published, first = list(map(int, row["terms"].split(","))), int(row["offset"])
    typed = sequence(
        row["formula"], [row["defines"]] * bool(row["defines"]), first, row["row"] or None
    )
    for named in (typed, sequence(row["entry"])):
        assert named.offset == first
        assert [named(first + i) for i in range(len(published))] == published


@pytest.mark.parametrize(
    ("line", "out"),
    [
        ("terms 'min_sackin(n)+1' --to 4", "1, 3, 6, 9\n"),
        ("terms n-1 --from -1 --to 1", "-2, -1, 0\n"),
        ("terms '1/(n-1)' --to 3", "1, 1/2\n"),
        ("terms 'n > 1' --to 2", "0, 1\n"),
        ("terms 'binomial(n, k)' --row 0..n --from 0 --to 2", "1, 1, 1, 1, 2, 1\n"),
        (f"terms '{CHERRIES}' --row 1..n//2 --at 6", "1, 4, 1\n"),
        ("bfile '2^min_colless(n+1)' --from 0 --to 2", "0 1\n1 1\n2 2\n"),
        ("bfile min_sackin --from 3 --to 4", "3 5\n4 8\n"),
        (f"bfile '{CHERRIES}' --row 1..n//2 --from 3 --to 5", "3 1\n4 1\n5 1\n6 1\n7 2\n"),
        ("bfile 'numerator(mean_yule_sackin(n))' --to 4", "1 0\n2 2\n3 5\n4 26\n"),
        ("trees 6 --where 'cherries(T) == 2' --count", "4\n"),
        ("trees 6 --where 'cherries(T) == 2' --min sackin", "(((,),),((,),));\n"),
        ("trees 6 --where 'cherries(T) == 9'", ""),
        ("trees 5 --min height --rank 2", "(((,),),(,));\n"),
        ("partitions 8 --where 'height(T) == 4'", "4 4\n5 3\n6 2\n7 1\n"),
    ],
)
def test_commands(line, out):
    assert treeblocks(line)[:2] == (0, out)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("bfile mean_yule_sackin", "numerator(...) and denominator(...)"),
        ("terms 'n + k'", "--row"),
        ("terms 'n + k' --row n", "LO..HI"),
        ("terms a --row 0..n", "formula in n and k"),
        ("bfile min_sackin --from 0", "starts at n = 1"),
        ("terms '1/(n - 3)'", "at n = 3: division by zero"),
        ("terms 'count(T for T in shape(n))'", "Did you mean shapes?"),
        ("terms 'count(height(T) > 3 for T in shapes(n))'", "condition last"),
        ("terms 'mean(height(T) for T in ranked(n))' --to 1e5", "leaves are in reach"),
        ("trees 5 --where 'height(T) > 9' --sample 1", "none meets"),
    ],
)
def test_messages(line, message):
    status, out, err = treeblocks(line)
    assert (status, out, message in err) == (2, "", True), err


def test_a_triangle_is_shown_by_rows_on_a_terminal():
    assert (
        treeblocks("terms 'binomial(n, k)' --row 0..n --to 2", terminal=True).out
        == "1, 1\n1, 2, 1\n"
    )


def test_the_lines_of_an_entry():
    assert "nonn,tabl" in entry(sequence("binomial(n, k)", start=0, row="0..n"), to=9)
    assert "n = 0..54 (rows 0..9, flattened)" in entry(
        sequence("binomial(n, k)", start=0, row="0..n"), to=9
    )
    assert "nonn,tabf" in entry(sequence(CHERRIES, row="0..n//2"), to=9)
    assert "nonn,frac" in entry("denominator(mean_yule_sackin(n))", to=9)
    for to in (50, 200):
        assert "OFFSET   1,102" in entry(sequence("max_x", ["x=(a>=100)"]), to)


def test_a_formula_is_checked_from_the_files_own_offset():
    result = check(parse_terms("0 1\n1 1\n2 2\n3 6\n4 25\n"), "n!")
    assert (result.faults, result.wrong, result.first_wrong.expected) == ((), 1, 24)


def test_a_bfile_of_no_given_length_ends_at_a_limit():
    written = write_bfile("floor_log2(2^(10000*n))", stream := io.BytesIO())
    assert (written.last, "stops at n = 33" in written.remarks[0]) == (33, True)
    assert stream.getvalue().endswith(b"\n33 330000\n")


def test_a_long_range_on_arrays_equals_single_terms():
    named = sequence("min_colless(n + 1)^2 % 7 + popcount(n)//2 + gcd(n, 6)")
    assert list(islice(named.terms(to=5000), 0, None, 37)) == list(map(named, range(1, 5001, 37)))
    with pytest.raises(InputError, match="at n = 4500"):
        list(sequence("1 // (n - 4500)").terms(to=5000))
