"""A verdict is about the trees that it names, and takes no tree or name for another."""

import json

import pytest

from combinatorics.errors import LimitError
from combinatorics.indices.fold import N
from combinatorics.indices.lowering import lowered
from combinatorics.indices.table import built_in
from proofs import conjecture, facts
from proofs.provers.shared.tree_formulas import COMBS, index_on, is_special_tree
from tests.support import treeblocks

SENTENCE = "This is about rooted binary trees."


def test_an_unknown_tree_is_not_lowered():
    for formula in (index_on(built_in("height"), COMBS[0]), is_special_tree(COMBS[0])):
        with pytest.raises(LimitError, match="comb_of_cherries"):
            lowered(formula, {"T": N})


@pytest.mark.heavy
@pytest.mark.parametrize(("n", "height"), [(4096, 13), (2**20, 21)])
def test_a_witness_is_not_taken_for_the_fully_balanced_tree(n, height):
    """At that n the greatest height that the condition allows is far below n - 2."""
    condition = f"height(T) < n-1 and (n != {n} or height(T) < {height})"
    claim = f"max(height(T) for T in shapes(n) if {condition}) == n-2 for n >= 4"
    assert conjecture(claim, to=8).verdict != "proved"


@pytest.mark.parametrize(
    ("name", "definition", "status"),
    [
        ("a", "a(n) = floor_log2(n) if n < 2^900 else 0", "guessed"),
        ("count_min_colless", "colless=a-b if n < 2^900 else 0", "guessed"),
        pytest.param("count_min_colless(n)", "x=a", "proved", marks=pytest.mark.heavy),
    ],
)
def test_a_users_sequence_is_not_taken_for_the_built_in_one(name, definition, status):
    out = treeblocks(f"guess '{name}' --along 2^k+1 --define '{definition}' --json").out
    assert [guess["status"] for guess in json.loads(out)] == [status]


@pytest.mark.parametrize(
    ("claim", "is_about_trees"),
    [
        ("T == U", True),
        ("min_sackin(n) >= 0", True),
        ("shapes(n) >= 1", True),
        ("count(T for T in ordered(n)) >= 1", True),
        ("mb(n) == gfb(n)", True),
        ("f(n) >= 0", True),
        ("A299037(n) >= 1", True),
        (lambda T: T.height < 3, True),
        ("A000788(n) >= 0", False),
        ("sum(k for k in range(n)) >= 0", False),
        (lambda n: n > 0, False),
    ],
)
def test_a_verdict_on_trees_says_that_they_are_binary(claim, is_about_trees):
    verdict = conjecture(claim, to=6, define="f(n) = max_height(n + 1)", effort=0)
    for text in (str(verdict), verdict.explain(), verdict.explain("markdown")):
        assert (SENTENCE in text.splitlines()) == is_about_trees


@pytest.mark.parametrize(
    "line",
    [
        "conjecture 'sackin(T) >= n - 1'",
        "conjecture 'sackin(T) >= n - 1' --explain --format latex",
        "conjecture 'height(T) < 3'",
        "balance cherries",
        "derive a 1",
        "verify lemma-1 --max-n 9",
        "verify lemma-1 --max-n 9 --explain",
    ],
)
def test_the_commands_say_so_on_a_line_of_its_own(line):
    lines = [x.removeprefix(r"\noindent").strip() for x in treeblocks(line).out.splitlines()]
    assert {SENTENCE, "about: rooted binary trees"} & set(lines)


@pytest.mark.heavy
def test_a_sheet_says_so():
    sheet = facts("x=1", effort=0)
    assert SENTENCE in sheet.render().splitlines()
    assert f"<p>{SENTENCE}</p>" in sheet._repr_html_()
