"""Exported queries, and cvc5's answers to them."""

import pytest

from combinatorics import InputError
from proofs.core.argument import Query
from proofs.library import minima
from proofs.paper.write_up import queries
from proofs.python_facts.explaining import steps_for
from proofs.smt.export import export
from proofs.smt.solver import ask
from tests.support import treeblocks

POSITIVE = "(declare-const x Int)\n(assert (> x 0))"


@pytest.fixture
def confirm():
    return pytest.importorskip("proofs.smt.second_solver").confirm


def test_cvc5_confirms_a_sample(confirm, reports, tmp_path):
    answer, query = ask(
        "a square\n(assert false) ../é", "(declare-const x Real) (assert (< (* x x) 0.0))"
    )
    lemmas = steps_for([minima.gap_is_not_negative])
    files = export([*queries(reports), *lemmas[0].queries, query, query], tmp_path / "new" / "dir")
    assert answer == "unsat" and len(files) == 15
    assert [found.outcome for found in confirm(tmp_path)] == ["confirmed"] * 15


def test_cvc5_contradicts_a_wrong_answer(confirm, tmp_path):
    export([Query("wrong", POSITIVE, "unsat")], tmp_path)
    assert [(x.found, x.outcome) for x in confirm(tmp_path)] == [("sat", "contradicted")]
    status, out, _ = treeblocks(f"verify --confirm {tmp_path}")
    assert status == 1 and "must be unsat, cvc5 says sat" in out


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{POSITIVE}\n(check-sat)", "needs one line"),
        ("(set-info :status sat)\n(set-logic ALL)(assert (> y 0))(check-sat)", "not declared"),
        ("(set-info :status sat)\n(set-logic ALL)", "one .check-sat"),
        ('(set-info :status sat)\n(echo "sat")(check-sat)', "no command echo"),
    ],
)
def test_a_file_that_is_no_query(confirm, tmp_path, text, cause):
    (tmp_path / "q.smt2").write_text(text)
    with pytest.raises(InputError, match=cause):
        list(confirm(tmp_path))
    with pytest.raises(InputError, match="it is a file"):
        export([], tmp_path / "q.smt2")
