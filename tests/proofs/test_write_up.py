"""The paper's facts as the steps of a proof, and what `verify` says of them."""

import pytest

from proofs.core.argument import Unproved
from proofs.library import minima
from proofs.paper.write_up import queries, write_up
from proofs.python_facts.explaining import steps_for
from proofs.python_facts.proposition import Proposition
from tests.support import skip_without_its_extra, treeblocks


def test_what_only_holds_gets_no_proof(reports):
    text = write_up(reports[-1:])
    assert "holds, not proved" in text and "Proof" not in text
    assert queries(reports[-1:]) == []


def test_facts_become_steps_after_those_that_they_use():
    steps = steps_for([(minima.mb_is_minimal, (("I", "na"),))])
    assert [step.text.split(").")[0] for step in steps] == [
        "Fact (value on mb halves",
        "Fact (mb beats every join of two mb trees",
        "Fact (no tree beats mb",
        "Fact (mb is minimal",
    ]
    assert all("Let `I` be `na`." in step.text for step in steps)
    assert [[query.answer for query in step.queries] for step in steps] == [["unsat", "sat"]] * 4
    with pytest.raises(Unproved):
        steps_for([Proposition(lambda w, n: n > 0, "z3")])


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("--format latex", "goes with --explain"),
        ("--explain --format pdf", "unknown format"),
        ("--explain --json", "cannot be used together"),
        ("--confirm nowhere", "not a folder"),
        ("--confirm .", "no .smt2 file"),
    ],
)
def test_mistakes_on_the_command_line(tmp_path, monkeypatch, line, cause):
    skip_without_its_extra(line)
    monkeypatch.chdir(tmp_path)
    status, out, err = treeblocks(f"verify {line}")
    assert (status, out) == (2, "") and cause in err


def test_a_fact_that_meets_no_case_says_so():
    status, out, _ = treeblocks("verify discussion-sackin-minima --max-n 10")
    assert status == 0 and "proved for all n" in out and "cases met: none" in out
