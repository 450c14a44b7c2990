"""The Python programs that the benchmarks run: `python programs.py NAME ARGUMENT...`."""

import random
import sys
import time
from collections.abc import Iterable
from pathlib import Path
from typing import SupportsInt


def write_trees(path: str, leaves: str, trees: str, form: str) -> None:
    """Seeded Newick with labels and branch lengths: random joins, or a caterpillar."""
    chance = random.Random(1)
    with open(path, "w") as file:
        for _ in range(int(trees)):
            forest = [f"t{i}:{chance.random():.6f}" for i in range(int(leaves))]
            if form == "caterpillar":
                joins = "".join(f",{leaf}):{chance.random():.6f}" for leaf in forest[1:])
                forest = ["(" * (len(forest) - 1) + forest[0] + joins]
            while len(forest) > 1:
                for place in (-1, -2):
                    other = chance.randrange(len(forest) + place + 1)
                    forest[place], forest[other] = forest[other], forest[place]
                forest.append(f"({forest.pop()},{forest.pop()}):{chance.random():.6f}")
            file.write(forest[0] + ";\n")


def least_splits(last: str) -> None:
    from combinatorics import Index, minimizers, minimum

    index = Index(lambda a, b: (a - b) ** 2)
    minimum(index, int(last))
    for n in range(2, int(last) + 1):
        print(n, minimum(index, n), *sorted(b for _, b in minimizers(index, n).partitions()))


def halving_loop(last: str) -> None:
    """The b-file of the least Colless index."""
    least = [0, 0]
    for n in range(2, int(last) + 1):
        least.append(least[(n + 1) // 2] + least[n // 2] + n % 2)
    sys.stdout.write("".join(f"{n} {least[n]}\n" for n in range(1, int(last) + 1)))


def _verdict(holds: bool, last: str) -> None:
    print(f"holds for n = 1..{last}" if holds else "refuted")


def tuples_by_scatter(last: str) -> None:
    """The pairs (N_a, N_b), by marking every sum of two pairs in a numpy array."""
    import numpy as np

    base, holds = int(last) * 8, True
    keys = [np.zeros(0, int), np.zeros(1, int)]
    for n in range(2, int(last) + 1):
        seen = np.zeros(base * n * n, bool)
        for b in range(1, n // 2 + 1):
            for key in keys[b]:
                seen[keys[n - b] + (key + (n - b) * base + b)] = True
        keys.append(np.flatnonzero(seen))
        na, nb = np.divmod(keys[n], base)
        holds &= bool(((na - nb) * nb <= (na + nb) * na + n.bit_count()).all())
    _verdict(holds, last)


def sweep_by_lists(last: str) -> None:
    """Every shape as a Python tuple (height, Sackin, b2 times 2^n)."""
    rows: list[list[tuple[int, int, int]]] = [[], [(0, 0, 0)]]
    holds = True
    for n in range(2, int(last) + 1):
        rows.append(
            [
                (max(h, i) + 1, s + t + n, (p << b - 1) + (q << n - b - 1) + (1 << n))
                for b in range(1, n // 2 + 1)
                for first, (i, t, q) in enumerate(rows[b])
                for h, s, p in rows[n - b][first if 2 * b == n else 0 :]
            ]
        )
        holds &= all(h * p <= s << n for h, s, p in rows[n])
    _verdict(holds, last)


def _rows(values: Iterable[tuple[SupportsInt, SupportsInt]]) -> None:
    print("sackin,colless", *(f"{int(s)},{int(c)}" for s, c in values), sep="\n")


def treeswift(path: str) -> None:
    from treeswift import read_tree_newick

    trees = map(read_tree_newick, Path(path).read_text().split())
    _rows((tree.sackin(normalize=None), tree.colless(normalize=None)) for tree in trees)


def dendropy(path: str) -> None:
    from dendropy import Tree
    from dendropy.calculate.treemeasure import colless_tree_imbalance, sackin_index

    trees = Tree.yield_from_files([path], "newick", rooting="force-rooted")
    _rows(
        (sackin_index(tree, normalize=False), colless_tree_imbalance(tree, None)) for tree in trees
    )


def phyloframe(path: str) -> None:
    """By polars, its faster way on large trees. It also reports its time after compiling."""
    from phyloframe import legacy

    def measure(text: str) -> tuple[SupportsInt, SupportsInt]:
        frame = legacy.alifestd_from_newick_polars(text)
        frame = legacy.alifestd_mark_sackin_index_polars(frame)
        frame = legacy.alifestd_mark_colless_index_polars(frame)
        return tuple(frame.lazy().select("sackin_index", "colless_index").max().collect().row(0))

    measure("((a:1,b:1):1,c:1):1;")
    start = time.perf_counter()
    _rows(map(measure, Path(path).read_text().split()))
    print("after warm-up:", time.perf_counter() - start, file=sys.stderr)


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
