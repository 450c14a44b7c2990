import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given

from combinatorics import (
    Index,
    InputError,
    Tree,
    as_tree,
    caterpillar,
    colless,
    cophenetic,
    echelon,
    furnas,
    maximum,
    minimum,
    normalized,
    parse_trees,
    random_trees,
    sackin,
    shapes,
)
from combinatorics.indices import blocks, literal
from combinatorics.indices.names import indices_with, takes_polytomies
from combinatorics.indices.statistics import STATISTICS
from combinatorics.indices.tolls import INDICES
from tests.support import shared_table, trees

MEASURES = INDICES | STATISTICS
TREEBALANCE = {
    "sackin": "sackinI",
    "colless": "collessI_original",
    "stairs2": "stairs2",
    "stairs1": "stairs1",
    "quadratic_colless": "collessI_quadratic",
    "corrected_colless": "collessI_corrected",
    "equal_weights_colless": "ewCollessI",
    "cophenetic": "totCophI",
    "s_shape": "sShapeI_log2",
    "rogers": "rogersI",
    "cherries": "cherryI",
    "quartet": "rQuartetI",
    "average_depth": "avgLeafDepI",
    "height": "maxDepth",
    "symmetry_nodes": "symNodesI",
    "b1": "B1I",
    "b2": "B2I_log2",
    "depth_variance": "varLeafDepI",
}


@pytest.mark.parametrize("name", MEASURES)
def test_every_way_to_measure_gives_the_literal_definition(name):
    measure = MEASURES[name]
    for n in range(1, 10):
        every = literal.all_shapes(n)
        expected = [literal.value(measure, tree) for tree in every]
        assert [measure(tree) for tree in every] == expected
        assert [measure(tree.newick()) for tree in every] == expected
        assert blocks.Blocks([measure]).columns(n, 0, len(every))[0].tolist() == expected


@given(trees)
def test_larger_trees_too(tree):
    for name in MEASURES.keys() - {"furnas", "quartet"}:
        assert (
            MEASURES[name](tree)
            == MEASURES[name](tree.newick())
            == literal.value(MEASURES[name], tree)
        )


@pytest.mark.parametrize("n", [21, 24, 28])
def test_blocks_beyond_the_tables(n):
    measures = [m for m in MEASURES.values() if m.name != "s_shape"]
    family, source = shapes(n), blocks.Blocks(measures)
    for middle in (3, shapes(n - 1).count(), family.count() * 9 // 10, family.count() - 3):
        columns = source.columns(n, middle - 3, middle + 3)
        for measure, values in zip(measures, columns, strict=True):
            assert values.tolist() == [measure(family[i]) for i in range(middle - 3, middle + 3)]


@pytest.mark.parametrize("table", ["small_shapes", "random_shapes", "multifurcating"])
def test_values_of_treebalance(table):
    rows = shared_table(f"indices/{table}.tsv")
    assert len(rows) >= 30
    for row in rows:
        (tree,) = parse_trees(row["newick"])
        for name, title in TREEBALANCE.items():
            if table != "multifurcating" or takes_polytomies(MEASURES[name]):
                value = MEASURES[name](tree) * (3 if name == "quartet" else 1)
                assert float(value) == pytest.approx(float(row[title]), abs=1e-9), (name, row["n"])
        if table != "multifurcating":
            assert furnas(tree) == int(row["furnasI_exact"])
            assert shapes(tree.leaves).unrank(int(row["furnasI_exact"])) == tree.tree()


def test_trees_read_as_arrays():
    (tree,) = random_trees(900, model="yule", seed=2)
    for index in INDICES.values():
        assert index(tree.newick()) == index(tree)


def test_a_polytomy_is_never_resolved():
    assert sackin("((a,b,c),d);") == 7
    assert STATISTICS["b2"]("((a,b,c),d);") == pytest.approx(0.5 + 0.5 * math.log2(6))
    for ask in (colless, furnas, as_tree):
        with pytest.raises(InputError, match="3 children"):
            ask("((a,b,c),d);")


def test_nothing_overflows_on_a_large_tree():
    n = 10**5
    text = caterpillar(n).newick()
    assert cophenetic(text) == math.comb(n, 3)
    assert Index("a^5")(text) == sum(a**5 for a in range(n))
    assert colless(echelon(2**300 + 1)) == 2**300 - 1


@pytest.mark.parametrize(
    "toll",
    [
        lambda a, b: b / a,
        lambda a, b: Fraction(b, a),
        lambda a, b: (a - b) ** 17 - 2**70 * b,
        lambda a, b: 1 if a % 3 == b % 2 else -b,
        lambda a, b: math.gcd(a, b),
        lambda a, b: np.minimum(a, 3 * b),
        lambda a, b: b if isinstance(a, int) else a,
        lambda a, b: 10**400 + Fraction(1, a),
        lambda a, b: 1 + Fraction(b, 10**30),
    ],
)
def test_any_python_toll_is_optimised_exactly(toll):
    def exact(a, b):
        value = toll(a, b)
        return toll(Fraction(a), Fraction(b)) if isinstance(value, float) else Fraction(value)

    for best, optimum in ((min, minimum), (max, maximum)):
        table = [0, 0]
        for n in range(2, 61):
            table.append(
                best(table[n - b] + table[b] + exact(n - b, b) for b in range(1, n // 2 + 1))
            )
        assert [optimum(toll, n) for n in range(1, 61)] == table[1:]


def test_a_toll_that_is_not_exact_or_not_defined_is_refused():
    with pytest.raises(InputError, match="not exact"):
        minimum(lambda a, b: math.sqrt(a), 5)
    with pytest.raises(InputError, match="a = 1, b = 1"):
        minimum(Index("1/(a-b)"), 5)


@pytest.mark.parametrize(
    "text", ["sackin=a", "N_a=a", "min_x=a", "a=b", "x", "1x=a", "x=c", "A000788=a", "x==a"]
)
def test_bad_definitions(text):
    with pytest.raises(InputError):
        indices_with([text])


@pytest.mark.parametrize("name", sorted(MEASURES.keys() - {"b1", "depth_variance"}))
def test_normalized_values_fill_the_unit_interval(name):
    assert normalized(name, Tree()) is None
    for n in range(4, 11):
        values = [normalized(name, tree) for tree in shapes(n)]
        assert (min(values), max(values)) == (0, 1)
