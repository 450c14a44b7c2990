"""Statements that are checked on many cases and have no machine proof for all n."""

import math
import sys
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

from combinatorics.exact.vectorise import span
from combinatorics.families.extremal import a as library_a
from combinatorics.families.extremal import d as library_d
from combinatorics.families.models import random_trees
from combinatorics.indices.literal import Anatomy
from combinatorics.trees.special import echelon_split, gfb_greedy, is_binary_weight_tree
from combinatorics.trees.tree import Tree
from proofs.engine.concrete import REACH, ConcreteWorld
from proofs.engine.facts import fact
from proofs.engine.world import Quantity
from proofs.paper.identities import NB_FAMILY


@lru_cache(maxsize=1)
def counted_minima(w: ConcreteWorld) -> list[int]:
    """a(n): by looking at every shape, and then over the optimal splits, by Burnside's lemma."""
    counts = [0] + [sum(map(w.delta_cs.minimal, w.shapes(n))) for n in range(1, w.max_n + 1)]
    for n in range(w.max_n + 1, REACH + 1):
        smaller = span(1, n // 2 + 1)
        optimal = smaller.array[w.delta_cs.optimal(n - smaller, smaller).array == 1].tolist()  # type: ignore[arg-type]
        ordered = sum(counts[b] * counts[n - b] for b in {*optimal, *(n - b for b in optimal)})
        counts.append((ordered + (counts[n // 2] if 2 * optimal[-1] == n else 0)) // 2)
    return counts


@fact()
def count_of_minima_obeys_its_recurrence(w: ConcreteWorld, n: int) -> Any:
    a = counted_minima(w)
    if n == 1:
        return a[n] == 1
    smaller: Any = span(1, n // 2 + 1)
    colless = smaller.array[w.colless.optimal(n - smaller, smaller).array == 1].tolist()
    unequal = sum(a[n - b] * a[b] for b in {*colless, echelon_split(n)[1]} if n - b > b)
    equal = math.comb(a[n // 2], 2) + a[n // 2] if n % 2 == 0 else 0
    return a[n] == unequal + equal == library_a(n)


def steps(run: Callable[[], object]) -> int:
    """How many lines of Python `run` executes."""
    count, before = 0, sys.gettrace()

    def trace(*event: Any) -> Any:
        nonlocal count
        count += 1
        return trace

    sys.settrace(trace)
    try:
        run()
    finally:
        sys.settrace(before)
    return count


def _small_and_large_trees(w: ConcreteWorld) -> Iterator[tuple[Tree]]:
    yield from ((T,) for T in w.every_shape() if T.leaves <= 12)
    for n in (32, 128, 512, REACH):
        drawn = (T for model in ("yule", "uniform") for T in random_trees(n, 2, model, seed=n))
        yield from ((T,) for T in (w.caterpillar(n), w.mb(n - 1), *drawn))


_STEPS = "steps counted to n = {reach}"


@fact(cases=_small_and_large_trees, scope=_STEPS, I=NB_FAMILY)
def nb_and_the_deltas_take_linear_time(w: ConcreteWorld, I: Quantity, T: Tree) -> Any:
    return steps(lambda: I.index(T)) <= 60 * T.leaves + 100 and I.index(T) == I(T)


@fact(cases=_small_and_large_trees, scope=_STEPS)
def na_takes_linear_time(w: ConcreteWorld, T: Tree) -> Any:
    return steps(lambda: w.na.index(T)) <= 60 * T.leaves + 100 and w.na.index(T) == w.na(T)


@fact()
def greedy_algorithm_follows_the_gfb_rule(w: ConcreteWorld, n: int) -> Any:
    return gfb_greedy(n) == w.gfb(n)


@fact()
def sackin_minima_have_leaves_on_two_levels(w: ConcreteWorld, T: Tree) -> Any:
    depths = [len(path) for path in Anatomy(T).leaves]
    return w.sackin.minimal(T) == (max(depths) - min(depths) <= 1)


@fact()
def only_echelon_maximises_stairs2(w: ConcreteWorld, T: Tree) -> Any:
    return w.stairs2.maximal(T) == (w.echelon(T.leaves) == T)


@fact()
def only_the_echelon_split_maximises_stairs2(w: ConcreteWorld, n: int) -> Any:
    w.assume(n >= 2)
    table = w.all_splits("stairs2", -1)
    return list(table.parts(n)) == [echelon_split(n)[1]] and w.stairs2.maximal(w.echelon(n))


@fact()
def echelon_is_a_binary_weight_tree(w: ConcreteWorld, n: int) -> Any:
    return is_binary_weight_tree(w.echelon(n))


@fact(scope="n = 9")
def nine_leaves_have_three_minima(w: ConcreteWorld) -> Any:
    mixed = w.join(w.echelon(5), w.fb(2))
    minima = {T for T in w.shapes(9) if w.delta_cs.minimal(T)}
    w.findings += [T.newick() for T in sorted(minima)]
    return (
        len(minima) == 3
        and minima == {w.gfb(9), w.echelon(9), mixed}
        and not w.colless.minimal(mixed)
    )


def _starts(I: Quantity, first: int, printed: str) -> bool:
    terms = list(map(int, printed.split(",")))
    return [I(I.world.echelon(n)) for n in range(first, first + len(terms))] == terms


@fact(scope="the terms printed")
def printed_values_of_echelon_are_right(w: ConcreteWorld) -> Any:
    return (
        _starts(w.sackin, 1, "0,2,5,8,13,16,20,24,33,36,40")
        and _starts(w.colless, 1, "0,0,1,0,3,2,2,0,7,6,6,4,6,4,3,0")
        and _starts(w.na, 1, "0,1,3,4,8,9,11,12,20,21,23,24")
        and _starts(w.nb, 2, "1,2,4,5,7,9,12,13,15,17,20,22,25,28,32,33,35,37,40,42,45")
        and _starts(w.delta_cs, 1, "0,-2,-4,-8,-10,-14,-18,-24,-26,-30")
        and _starts(w.delta_sc, 1, "0,2,4,8,10,14,18,24,26,30")
    )


@fact(scope="the terms printed")
def printed_counts_of_minima_are_right(w: ConcreteWorld) -> Any:
    printed = [1, 1, 1, 1, 2, 2, 1, 1, 3, 6, 6, 4, 4, 3, 1, 1, 4, 13, 25, 26]
    return counted_minima(w)[1:21] == printed and library_d(0) == 0
