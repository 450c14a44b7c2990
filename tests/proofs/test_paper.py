"""Every statement passes, and for every statement a wrong variant fails."""

import inspect
import textwrap
from dataclasses import replace

import pytest

from combinatorics.trees import special as special_trees
from proofs import verify
from proofs.engine.concrete import ConcreteWorld
from proofs.engine.prover import prove
from proofs.paper.numbered import NUMBERED
from proofs.paper.statements import STATEMENTS

NOT_PROVED = {
    "corollary-2",
    "proposition-6",
    "proposition-10",
    "gfb-decomposition",
    "sackin-minima",
    "stairs2-maximum",
    "echelon-binary-weight",
    "three-minima",
    "printed-terms",
    "discussion-echelon",
    "discussion-na-colless",
    "discussion-na-sackin",
    "discussion-resolution",
    "discussion-figure",
}
# For the first fact of each statement: a piece of its source, and a wrong piece to put there.
WRONG = {
    "theorem-1": (
        "return _only_caterpillar_is_least_balanced(w, I, T)",
        "return I.maximal(T) == (T == w.caterpillar(T.leaves))",
    ),
    "theorem-2": ("(k + 1)", "k"),
    "theorem-3": ("_root_in_m", "lambda w, V: w.colless.optimal(*(c.leaves for c in V.children))"),
    "theorem-4": (
        "_only_caterpillar_is_least_balanced(w, w.na, T)",
        "w.na.maximal(T) == (T == w.echelon(T.leaves))",
    ),
    "lemma-1": ("-2 *", "-3 *"),
    "lemma-2": ("leaves > 1", "leaves >= 1"),
    "lemma-3": ("gfb_split(n)[0] <", "gfb_split(n)[0] <="),
    "lemma-4": ("+ A.leaves", "+ B.leaves"),
    "corollary-1": ("w.delta_cs.minimal(child)", "w.colless.minimal(child)"),
    "corollary-2": (" + a[n // 2] if", " if"),
    "corollary-3": ("w.na.minimal(child)", "w.na.maximal(child)"),
    "proposition-1": ("2 * B.leaves", "2 * A.leaves"),
    "proposition-2": ("== n - 1", "== n"),
    "proposition-3": ("d(m) - 2 * m)", "d(m) - 2 * m - 2)"),
    "proposition-4": ("w.delta_cs.minimal", "w.colless.minimal"),
    "proposition-5": ("w.nb.maximal", "w.nb.minimal"),
    "proposition-6": ("lambda: I.index(T)", "lambda: [I.index(V) for _, V in T.subtrees()]"),
    "proposition-7": (
        "_is_local(w, I, place, T, U)",
        "I(place(T)) - I(place(U)) == 2 * (I(T) - I(U))",
    ),
    "proposition-8": ("x + y - abs(x - y))\n", "2 * y)\n"),
    "proposition-9": ("w.colless", "w.sackin"),
    "proposition-10": ("60 * T.leaves", "60 * T.leaves.bit_length()"),
    "proposition-11": ("w.na,", "lambda V: w.na(V) * w.na(V),"),
    "proposition-12": ("+ abs", "- abs"),
    "proposition-13": ("w.mb", "w.caterpillar"),
    "proposition-14": ("I(w.echelon", "I(w.gfb"),
    "remark-1": ("2 * w.nb", "2 * w.na"),
    "remark-2": ("left, right, depths", "right, left, depths"),
    "remark-3": ("n - 1", "n"),
    "building-blocks": ("w.na(T) - w.nb(T)", "w.nb(T) - w.na(T)"),
    "special-trees": ("w.special(kind, T.leaves)", "w.gfb(T.leaves)"),
    "special-subtrees": ("_is_of_kind, kind", '_is_of_kind, "mb"'),
    "gfb-decomposition": ("w.gfb", "w.mb"),
    "gfb-minimal": ("w.gfb", "w.echelon"),
    "least-values-halve": (" + n % 2", ""),
    "sackin-bounds": ("(k + 1)", "(k + 2)"),
    "sackin-minima": ("<= 1", "<= 2"),
    "sackin-partitions": ("<= gfb_a", "< gfb_a"),
    "colless-bounds": ("ceil_log2(n) - 1", "ceil_log2(n)"),
    "colless-minima": ("w.colless", "w.delta_cs"),
    "colless-below-sackin": ("T.leaves == 1", "T.leaves == 0"),
    "stairs2-maximum": ("w.echelon", "w.gfb"),
    "echelon-binary-weight": ("w.echelon", "w.mb"),
    "formula-qb": ("last_j_of_qb", "last_j_of_m"),
    "formula-m": ("last_j_of_m", "last_j_of_qb"),
    "distances-near-powers": ("2 * abs(r) > 1 << j", "abs(r) > 1 << j"),
    "d-identities": ("-2 *", "2 *"),
    "surgery-proposition-4": ("change, change", "change, change + 1"),
    "surgery-lemma-2": ("abs(a - half - b)", "(a - half - b)"),
    "surgery-lemma-3": ("2 * b", "b"),
    "three-minima": ("w.fb(2)", "w.caterpillar(4)"),
    "printed-terms": ("3, 6, 6", "3, 8, 6"),
    "discussion-extremal-sets": ("w.colless.minimal", "w.sackin.minimal"),
    "discussion-echelon": ("echelon(5)", "echelon(6)"),
    "discussion-na-colless": ("w.na, w.colless", "w.nb, w.delta_sc"),
    "discussion-na-sackin": ("w.na, w.sackin", "w.sackin, w.sackin"),
    "discussion-resolution": ("w.delta_cs", "w.sackin"),
    "discussion-sides": ("w.nb(T) >", "w.nb(T) <"),
    "discussion-sackin-minima": (" and not w.colless.minimal(T)", ""),
    "discussion-figure": ("n < 9", "n < 10"),
}


@pytest.fixture(scope="module")
def world():
    return ConcreteWorld(12)


def variant(fact, old, new):
    source = textwrap.dedent(inspect.getsource(fact.says))
    head, body = source[source.index("def ") :].split("-> Any:", 1)
    assert old in body
    names = dict(fact.says.__globals__)
    exec(f"{head}-> Any:{body.replace(old, new)}", names)
    return replace(fact, says=names[fact.name])


def test_the_whole_report():
    reports = verify()
    assert {r.id: r.verdict for r in reports} == {
        id: "holds" if id in NOT_PROVED else "proved" for id in STATEMENTS
    }
    assert len(NUMBERED) == 28
    assert all(part.cases > 0 for report in reports for part in report.parts)
    assert not {id for r in reports if r.verdict == "proved" for id in r.rests_on} & NOT_PROVED


@pytest.mark.parametrize("id", STATEMENTS)
def test_a_wrong_variant_is_refuted_and_not_proved(world, id):
    wrong = variant(STATEMENTS[id].facts[0], *WRONG[id])
    assert world.check(wrong).counterexample
    assert prove(wrong).failure


@pytest.mark.parametrize("id", ["lemma-1", "lemma-2", "proposition-14", "remark-3"])
def test_a_variant_without_a_change_is_still_proved(id):
    assert prove(variant(STATEMENTS[id].facts[0], "return", "return ")).failure is None


def test_proofs_read_the_librarys_own_tolls_and_rules(monkeypatch, world):
    def is_proved(id):
        return prove(replace(STATEMENTS[id].facts[0])).failure is None

    assert is_proved("lemma-1")
    assert is_proved("gfb-minimal")
    monkeypatch.setattr(world.nb.index, "toll", lambda a, b: a)
    monkeypatch.setitem(special_trees.SPLITS, "gfb", special_trees.echelon_split)
    assert not is_proved("lemma-1")
    assert not is_proved("gfb-minimal")
