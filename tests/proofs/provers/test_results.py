"""Some of the field's results and their false variants. benchmarks/results.py runs them all."""

import os
import random
from itertools import islice

import pytest

from proofs import conjecture
from proofs.provers.portfolio import PROVERS
from proofs.smt.export import export
from tests.proofs.mutants import ROWS, definitions, give_up_early, mutants
from tests.proofs.outcomes import outcome
from tests.proofs.respelling import respelt

MUTANTS = int(os.environ.get("MUTANTS", 0))  # for each row; by default one, for a few rows
TRUE = [row for row in ROWS if not row["fails_at"]]
ON_TREES = [row for row in TRUE if row["kind"] in ("identity", "bound", "extreme trees")]


def named(row):
    return row["claim"][:60]


@pytest.mark.sampled(1 if MUTANTS else 3)
@pytest.mark.parametrize("row", TRUE if MUTANTS else random.Random(1).sample(TRUE, 6), ids=named)
def test_no_false_variant_is_proved(row, monkeypatch):
    if not MUTANTS:
        give_up_early(monkeypatch)
    found = list(islice(mutants(row), MUTANTS or 1))
    assert found or MUTANTS
    for claim, start in found:
        assert outcome(PROVERS, claim, start, definitions(row)) != "proved", claim


def verdicts(row, seeds):
    claims = [row["claim"], *(respelt(row["claim"], seed) for seed in seeds)]
    return {x: outcome(PROVERS, x, int(row["start"]), definitions(row)) for x in claims}


@pytest.mark.parametrize("row", random.Random(2).sample(TRUE, 6), ids=named)
def test_another_spelling_has_the_same_verdict(row):
    assert len(set((found := verdicts(row, [0])).values())) == 1, found


@pytest.mark.slow
@pytest.mark.parametrize("row", TRUE, ids=named)
def test_several_spellings_have_the_same_verdict(row):
    assert len(found := verdicts(row, range(5))) > 1
    assert len(set(found.values())) == 1, found


@pytest.mark.heavy
def test_cvc5_confirms_the_queries_of_a_sample(tmp_path):
    second_solver = pytest.importorskip("proofs.smt.second_solver")
    for row in ON_TREES[:17]:
        result = conjecture(row["claim"], start=int(row["start"]), define=definitions(row))
        assert result.verdict == "proved", row["claim"]
        export(result.proof.queries, tmp_path)
    answers = list(second_solver.confirm(tmp_path))
    assert {answer.needed for answer in answers} == {"sat", "unsat"} and len(answers) > 30
    assert {answer.outcome for answer in answers} == {"confirmed"}
