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
from combinatorics import Index, distribution, log2, maximizers, maximum, parse_trees
from combinatorics.errors import InputError
from combinatorics.indices.index import as_fold
from combinatorics.runtime import isolation
from proofs import conjecture, facts
from sequences import catalogue, family, sequence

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
    "library": ("import numpy\nw = 1\ntoll = lambda a, b: int(numpy.abs(w))*a", "w = 3"),
    "in a library's wrapper": (
        "import numpy\nw = 1\nf = numpy.vectorize(lambda: w)\ntoll = lambda a, b: int(f())*a",
        "w = 3",
    ),
    "cache": (
        "import functools\nw = 1\ntoll = functools.cache(lambda a, b: w*a)",
        "w = 3; toll.cache_clear()",
    ),
    "method": (
        "class B: w = 1\nclass C(B):\n def f(self, a, b): return self.w*a\ntoll = C().f",
        "B.w = 3",
    ),
    "unhashable": (
        "class C:\n w = 1\n __hash__ = None\n __call__ = lambda c, a, b: c.w*a\ntoll = C()",
        "toll.w = 3",
    ),
    "kind of list": ("class C(list): pass\nw = C([1])\ntoll = lambda a, b: w[0]*a", "w[0] = 3"),
    "partial": (
        "import functools\ntoll = functools.partial(lambda a, b, w: w*a, w=1)",
        "toll.keywords['w'] = 3",
    ),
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
    exec(source, space := {"__name__": "users"})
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


@pytest.mark.sampled(4)
@pytest.mark.parametrize(("source", "change"), CHANGES.values(), ids=CHANGES)
def test_what_is_kept_follows_the_toll(source, change):
    exec(source, space := {"__name__": "users"})
    index = Index(space["toll"], "x")
    named = sequence("max_x", index)
    kept = [named, named.numerators(), sequence("max_x(n) + 0", index), catalogue(index)["max_x"]]
    later, begun = sequence(named, start=3), named.terms(2, 12)
    caterpillars = family(5, f"x(T) == {ON_THE_CATERPILLAR}", index)
    assert ({s(6) for s in kept}, next(begun), caterpillars.count()) == ({15}, 1, 1)
    exec(change, space)
    expected = [3 * math.comb(n, 2) for n in range(1, 13)]
    for s in kept:
        assert [s(n) for n in range(1, 13)] == list(s.terms(to=12)) == expected
    assert list(later.terms(to=12)) == expected[2:]
    assert (caterpillars.count(), list(caterpillars)) == (0, [])
    with pytest.raises(InputError, match="make the listing again"):
        list(begun)


@pytest.mark.parametrize("as_states", [False, True])
def test_a_kept_family_follows_the_toll(as_states):
    w = [0]
    by_states = Index.fold(0, lambda x, y, a, b: x + y + w[0] * (a + b))
    kept = maximizers(by_states if as_states else lambda a, b: w[0] * (a + b), 7)
    begun, tall = iter(kept), combinatorics.caterpillar(7)
    assert (kept.count(), len(list(kept)), next(begun)) == (11, 11, tall)
    w[0] = -1
    with pytest.raises(InputError, match="make the listing again"):
        list(begun)
    flat = combinatorics.mb(7)  # the only one with all its leaves on two levels
    assert list(kept) == kept.sample() == [kept[0]] == [kept.unrank(1)] == [flat]
    assert (kept.count(), kept.rank(flat), kept.partitions()) == (1, 1, [(4, 3)])
    assert tall not in kept


def test_a_toll_that_fills_a_table_of_its_own():
    seen = {}
    index = Index(lambda a, b: seen.setdefault((int(a), int(b)), 0), "x")
    assert len(list(maximizers(index, 7))) == 11
    assert list(sequence("count_max_x", index).terms(to=7)) == [1, 1, 1, 2, 3, 6, 11]


def test_a_cache_that_is_cleared_late():
    w = [1]
    toll = functools.cache(lambda a, b: w[0] * a)
    maximum(toll, 4)
    w[0] = 3
    maximum(toll, 5)
    toll.cache_clear()
    assert [maximum(toll, 5), maximum(toll, 5)] == [3 * ON_THE_CATERPILLAR] * 2


@pytest.mark.parametrize(
    "source",
    [
        "import functools\ntoll = functools.cache(lambda a, b: a)",
        "import numpy\ntoll = lambda a, b: int(numpy.gcd(a, b))",
        "from numpy import gcd, prod\ntoll = lambda a, b: int(prod(gcd(a, b)))",
        "from sympy import binomial, isprime\ntoll = lambda a, b: int(binomial(a, b)) + isprime(a)",
        "class C:\n def __call__(self, a, b): return a\ntoll = C()",
        "def toll(a, b):\n from math import gcd\n return gcd(a, b)",
    ],
)
def test_caches_and_libraries_keep_the_tables(source):
    exec(source, space := {"__name__": "users"})
    fold = as_fold(space["toll"])
    maximum(space["toll"], 6)
    assert as_fold(space["toll"]) is fold


def test_families_share_their_tables():
    def calls(sizes):
        toll = functools.cache(lambda a, b: math.gcd(a, b))
        for n in sizes:
            maximizers(toll, n).count()
        return sum(toll.cache_info()[:2])

    assert calls(range(1, 41)) < 3 * calls([40])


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


@pytest.mark.heavy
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
