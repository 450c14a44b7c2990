"""`audit` and `bfile ENTRY`, on entries of our own writing, and on the shared ones."""

import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from combinatorics import InputError
from proofs import audit
from proofs.audit.one_entry import findings_on
from sequences.oeis.records import read_record, record_in
from tests.proofs.audit.entries import SQUARES, entry
from tests.support import shared, shared_table, treeblocks


@pytest.mark.heavy
def test_two_lines_may_mean_different_things_by_one_letter():
    lines = (
        f"a(n) = b(n) + {c}, where b(n) = n^2 - {c}{more}."
        for c, more in ((1, ""), (2, ""), (1, " + [n = 2^70]"))
    )
    first, second, third = audit(entry(SQUARES, *lines))
    assert (first.verdict, second.verdict) == ("holds", "proved") and third.verdict != "proved"


@pytest.mark.heavy
def test_a_line_does_not_change_what_a_built_in_name_means_in_another():
    own = "a(n) = n^2 + sign(n), where sign(n) = [n = 2^70]."
    for lines in ((own, "a(n) = n^2 + sign(n - 2^70)^2 - 1."), (own, "a(n) = n^2.")):
        assert "proved" not in {x.verdict for x in audit(entry(SQUARES, *lines), effort=0.5)}
    lines = "a(n) = n^2 + sign(n+1) - 1.", "a(n) = n^2 + sign(n+1), where sign(n) = [n = 2^70]."
    assert "proved" not in {x.verdict for x in audit(entry(SQUARES, *lines), effort=0.5)}


def test_the_forms_of_an_entry():
    data = ", ".join(map(str, SQUARES))
    fields = {"number": 900001, "data": data, "name": "Squares.", "offset": "0,3"}
    as_json = json.dumps([fields | {"formula": ["a(n) = n^2.", "a(n) = n."], "keyword": "nonn"}])
    page = (
        f"A900001\nSquares.\n{data}\n(list; graph; refs)\nOFFSET\n0,3\nCOMMENTS\na(n) = 5.\n"
        "FORMULA\na(n) = n^2.\na(n) = n.\nEXAMPLE\na(2) = 5.\nKEYWORD\nnonn\n"
    )
    expected = record_in(entry(SQUARES, "a(n) = n^2.", "a(n) = n.", name="Squares."), "-")
    assert record_in(as_json, "-") == record_in(page, "-") == expected
    with pytest.raises(InputError, match="is a b-file"):
        audit("0 0\n1 1\n2 4\n")


def test_the_b_file_is_compared_too(tmp_path):
    (tmp_path / "A900001.seq").write_text(entry(SQUARES, "a(n) = n^2.", "a(n) = n^2 + [n = 50]."))
    (tmp_path / "b900001.txt").write_text("".join(f"{n} {n * n}\n" for n in range(400)))
    right, wrong = audit(tmp_path, effort=0)
    assert (right.compared, wrong.verdict, wrong.n) == (400, "refuted", 50)


def test_a_folder_survives_its_bad_entries(tmp_path):
    (tmp_path / "A900001.seq").write_bytes(b"%S 1,2,\x00\xff")
    (tmp_path / "A900002.seq").write_text(entry(SQUARES, "a(n) = " + "(" * 9000, number="A900002"))
    (tmp_path / "A900003.seq").write_text(entry(SQUARES, "a(n) = n\x1b[2J.", number="A900003"))
    (tmp_path / "A900004.seq").write_text(entry(SQUARES, "a(n) = n^2.", number="A900004"))
    status, out, _ = treeblocks("audit --json --effort 0", tmp_path)
    found = json.loads(out)
    assert (status, [x["verdict"] for x in found]) == (0, ["skipped"] * 3 + ["holds"])
    assert {"entry", "line", "text", "verdict", "reason"} <= found[3].keys()
    assert "\x1b" not in treeblocks("audit --effort 0", tmp_path).out
    assert treeblocks("audit", tmp_path / "A900001.seq").status == 2
    assert treeblocks("audit", tmp_path / "A900009.seq").status == 2
    assert {x.verdict for x in audit(tmp_path, timeout=1e-9)} == {"skipped"}


@pytest.mark.slow
def test_workers_and_slow_formulas(tmp_path):
    slow = "a(n) = Sum_{i=1..900} Sum_{j=1..900} (i^j + j^i) mod (n + 7)."
    for i in range(1, 4):
        lines = "a(n) = n^2.", slow if i == 1 else "a(n) = n."
        (tmp_path / f"A90000{i}.seq").write_text(entry(SQUARES, *lines, number=f"A90000{i}"))
    status, out, _ = treeblocks("audit --json --jobs 2", tmp_path)
    expected = ["holds", "skipped", "holds", "refuted", "holds", "refuted"]
    assert (status, [x["verdict"] for x in json.loads(out)]) == (1, expected)
    with ThreadPoolExecutor(2) as executor:
        assert [x.verdict for x in audit(tmp_path, executor=executor)] == expected


@pytest.mark.slow
def test_the_shared_entries():
    """Most lines get a verdict, and none is refuted that the table does not know to fail."""
    found = audit(shared("oeis/entries"), effort=0)
    table = {(x["entry"], int(x["line"])): x for x in shared_table("oeis/entries/LINES.tsv")}
    kinds = ("recurrence", "closed", "gf", "inequality")
    counted = {key for key, x in table.items() if x["kind"] in kinds and not x["needs"]}
    judged = {(x.entry, x.line) for x in found if x.verdict != "skipped"}
    assert len(counted & judged) >= 0.8 * len(counted)
    refuted = {(x.entry, x.line) for x in found if x.verdict == "refuted" and x.line}
    assert all(table[key]["fails"] for key in refuted)
    for name in {x.entry for x in found if "taken as the definition" in x.reason}:
        record = read_record(shared(f"oeis/entries/{name}.seq"))
        *terms, last = record.terms
        changed = findings_on(replace(record, terms=(*terms, last + 1)), None, 0)
        was = sum(x.entry == name and x.verdict == "refuted" for x in found)
        noticed = [x for x in changed if x.verdict == "refuted" or "as it was read" in x.reason]
        assert len(noticed) > was, name
