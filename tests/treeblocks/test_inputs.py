"""Files in the forms that other programs write, through the commands that read them."""

import csv
import json

import pytest

from tests.support import ROOT, treeblocks

INPUTS = ROOT / "tests/data/inputs"
EXPECTED = list(csv.DictReader((INPUTS / "EXPECTED.tsv").read_text().splitlines(), delimiter="\t"))


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_each_file_is_read_rightly_or_refused(row):
    right, refuse, word = row["expected"].partition("refuse")
    options = "--as min_sackin" if row["command"] == "check" else "--index sackin --format json"
    status, out, err = treeblocks(f"{row['command']} {options}", INPUTS / row["file"])
    if status:
        assert (status, out, refuse, word.lstrip(": ") in err) == (2, "", "refuse", True)
    elif row["command"] == "check":
        assert (right.startswith("right"), out.startswith("min_sackin: right")) == (True, True)
    else:
        found = " ".join(f"{tree['leaves']}:{tree['sackin']}" for tree in json.loads(out))
        assert found == right.removesuffix(" or ")


@pytest.mark.parametrize("form", ["table", "csv", "tsv", "json"])
def test_many_rows_come_all_or_not_at_all(tmp_path, form):
    (path := tmp_path / "t").write_text("(a,b);\n" * 1100 + "a_long_name\t((a,b),c);\n")
    status, out, _ = treeblocks(f"measure --index sackin --format {form}", path)
    lines = out.splitlines()
    assert (status, len(json.loads(out) if form == "json" else lines[1:])) == (0, 1101)
    assert "a_long_name" in lines[1101]
    assert form != "table" or len(set(map(len, lines))) == 1
    path.write_text(path.read_text() + "((a,b);")
    assert treeblocks(f"measure --index sackin --format {form}", path)[:2] == (2, "")


def test_a_tree_marked_as_unrooted():
    for tree in ("((a,b),c);", "(a,b,c);"):
        assert treeblocks("measure", f"[&U] {tree}").err.count("unrooted") == 1


@pytest.mark.parametrize(
    "text",
    [
        "Out[1]= {0, 2, 5, 8, 12, 16, 20, 24, 29, 34}",
        "0 2 5 8 12 16 20 24 29 34",
        ", ".join(f"a({n}) = {a}" for n, a in enumerate([0, 2, 5, 8, 12, 16, 20, 24, 29, 34], 1)),
        (INPUTS / "pandas.csv").read_text(),
    ],
)
def test_guess_takes_pasted_terms(text):
    assert "f(n) == min_sackin(n)" in treeblocks("guess", text).out


def test_a_choice_of_column_and_a_check_that_compares_nothing(tmp_path):
    (path := tmp_path / "t.csv").write_text("n,min,max\n3,5,5\n4,8,9\n5,12,14\n")
    choices = ("", "--column min", "--column 3")
    assert [treeblocks(f"check --as min_sackin {c}", path).status for c in choices] == [2, 0, 1]
    assert "No terms were compared" in treeblocks("check --column 2", path).out.splitlines()[-1]


@pytest.mark.parametrize("options", ["", "--normalize", "--exact --z-score yule --p-value yule"])
def test_an_oversized_value_leaves_only_its_cells_empty(options):
    caterpillar = "(" * 39 + "a" + ",b)" * 39 + ";"
    line = f"measure '{caterpillar} (((a,b),c),d);' --index colijn_plazzotta,sackin {options}"
    status, out, err = treeblocks(f"{line} --format json")
    large, small = json.loads(out)
    assert (status, err.count("\n"), "tree 1: no value for colijn_plazzotta" in err) == (0, 1, True)
    assert all((value is None) == key.startswith("colijn") for key, value in large.items())
    expected = (1, 1, 1) if options == "--normalize" else (sum(range(2, 41)), 9, 5)
    assert (large["sackin"], small["sackin"], small["colijn_plazzotta"]) == expected
    for form, parting in ("csv", ","), ("tsv", "\t"):
        assert treeblocks(f"{line} --format {form}").out.splitlines()[1].split(parting)[3] == ""
    assert len(treeblocks(line).out.splitlines()) == 3


def test_extremes_that_are_out_of_reach_leave_the_normalized_value_empty():
    tree = "a"
    for _ in range(9):
        tree = f"({tree},{tree})"
    line = f"measure '{tree};' --index colijn_plazzotta,sackin --normalize --format csv"
    status, out, err = treeblocks(line)
    assert (status, out.splitlines()[1], "no normalized value" in err) == (0, "-,1,512,,0", True)


def test_a_logarithm_that_no_float_can_hold_is_left_empty():
    line = "measure '((a,b),c);' --define x=10^400*log2(n) --index x --format json"
    status, out, err = treeblocks(line)
    assert (status, json.loads(out)[0]["x"], "no value for x" in err) == (0, None, True)
