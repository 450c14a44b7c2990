"""Each call answers for a user's function as it is at that time."""

import functools
import importlib
import math
import pickle
import sys
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from multiprocessing import get_context

import pytest

import combinatorics
from combinatorics import Index, distribution, isolation, log2, maximizers, maximum, parse_trees
from combinatorics.indices.index import as_fold
from proofs import conjecture, facts
from sequences import sequence

# Each toll is w*a, where the statement beside it takes w from 1 to 3.
CHANGES = {
    "global": ("w = 1\ndef toll(a, b): return w*a", "w = 3"),
    "helper": ("f = lambda: 1\ndef toll(a, b): return f()*a", "f = lambda: 3"),
    "inner code": ("w = 1\ndef toll(a, b): return sum(w*a for _ in [0])", "w = 3"),
    "list": ("w = {0: [1]}\ndef toll(a, b): return w[0][0]*a", "w[0][0] = 3"),
    "default": ("def toll(a, b, w=[1]): return w[0]*a", "toll.__defaults__[0][0] = 3"),
    "attribute": ("def toll(a, b): return toll.w*a\ntoll.w = 1", "toll.w = 3"),
    "code": ("def toll(a, b): return a", "toll.__code__ = (lambda a, b: 3*a).__code__"),
    "built-in": ("def toll(a, b): return abs(a)", "abs = lambda a: 3*a"),
    "class": ("class C: w = 1\ndef toll(a, b): return C.w*a", "C.w = 3"),
    "globals()": ("w = 1\ndef toll(a, b): return globals()['w']*a", "w = 3"),
    "array": ("import numpy\nw = numpy.array([1])\ntoll = lambda a, b: int(w[0])*a", "w[0] = 3"),
    "closure": (
        "toll = (lambda w: lambda a, b: w*a)(1)",
        "toll.__closure__[0].cell_contents = 3",
    ),
    "object": (
        "class C:\n w = 1\n def __call__(self, a, b): return self.w*a\ntoll = C()",
        "toll.w = 3",
    ),
}
ON_THE_CATERPILLAR = 4 + 3 + 2 + 1  # the sum of a, with 5 leaves


@pytest.mark.parametrize(("source", "change"), CHANGES.values(), ids=CHANGES)
def test_a_toll_that_has_changed(source, change):
    exec(source, space := {})
    toll, index = space["toll"], Index(space["toll"], "x")
    (phylogeny,) = parse_trees("((((a,b),c),d),e);")

    def answers():
        return {
            maximum(toll, 5),
            maximum(index, 5),
            index(phylogeny),
            max(distribution(index, 5).weights),
            sequence("max_x", index)(5),
            sequence("y(n)", [index, "y(n) = max(x(T) for T in shapes(n))", index])(5),
        }

    assert answers() == {ON_THE_CATERPILLAR}
    exec(change, space)
    assert answers() == {3 * ON_THE_CATERPILLAR}


def test_a_fold_a_scale_and_a_claim_that_have_changed():
    w = [1]
    height = Index.fold(0, lambda x, y, a, b: max(x, y) + w[0], name="h")
    scaled = Index("a", scale=lambda n: w[0])
    for w[0], verdict in ((1, "holds"), (2, "refuted")):
        assert (maximum(height, 5), maximum(scaled, 5)) == (4 * w[0], ON_THE_CATERPILLAR // w[0])
        assert conjecture("h(T) < n", to=6, define=height, effort=0).verdict == verdict


def test_a_family_that_is_used_after_a_change_spoils_no_later_answer():
    w = [1]
    index = Index(lambda a, b: w[0] * a)
    family = maximizers(index, 9)
    w[0] = -1
    family.count()
    w[0] = 1
    assert maximum(index, 9) == sum(range(9))


def test_an_unchanged_toll_keeps_its_tables():
    def toll(a, b):
        return math.gcd(a, b) + abs(a - b) * Fraction(1, 2) + log2(a)

    assert as_fold(toll) is as_fold(toll)


@pytest.fixture
def module(tmp_path, monkeypatch):
    text = "w = 1\ndef toll(a, b): return w*a\ndef low(T): return w*T.height < 20\n"
    (tmp_path / "users_tolls.py").write_text(text)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    yield importlib.import_module("users_tolls")
    del sys.modules["users_tolls"]


def test_only_our_own_code_travels(module):
    assert isolation.can_travel(combinatorics.sackin, Index("a*b"), Fraction(1, 2), "__main__")
    for theirs in (module.toll, Index(module.toll), functools.partial(module.toll, 1), lambda: 0):
        assert not isolation.can_travel([theirs])


def test_a_copy_of_an_index_follows_its_function(module):
    index = pickle.loads(pickle.dumps(Index(module.toll)))
    for module.w in (1, 3):
        assert maximum(index, 5) == module.w * ON_THE_CATERPILLAR


def test_the_sheet_of_a_toll_that_has_changed(module):
    isolation.within(5, pow, 2, 3)  # a process is kept, with the module as it is now
    module.w = 0
    claims = [fact.claim for fact in facts(module.toll, effort=0) if fact.topic == "max"]
    assert claims[0] == "max_index(n) == 0"


def test_workers_with_an_older_module(module):
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert conjecture(module.low, to=8, executor=pool).verdict == "holds"
        module.w = 4
        assert conjecture(module.low, to=8, executor=pool).counterexample.n == 6
