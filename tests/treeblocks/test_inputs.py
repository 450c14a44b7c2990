"""Files in the forms that other programs write, through the commands that read them."""

import csv
import json

import pytest

from tests.support import ROOT, treeblocks

INPUTS = ROOT / "tests/data/inputs"
EXPECTED = list(csv.DictReader((INPUTS / "EXPECTED.tsv").read_text().splitlines(), delimiter="\t"))


@pytest.mark.parametrize(
    "row", [r for r in EXPECTED if r["command"] == "measure"], ids=lambda row: row["file"]
)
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
