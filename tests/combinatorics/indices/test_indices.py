import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings, strategies

from combinatorics import (
    Index,
    InputError,
    Tree,
    as_tree,
    caterpillar,
    colijn_plazzotta,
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
from combinatorics.counting.questions import on_tree
from combinatorics.counting.states import on_rows
from combinatorics.counting.tallies.sweep import Sweep
from combinatorics.indices.fold import carried
from combinatorics.indices.index import built_in_index
from combinatorics.indices.lowering import SIZE, TREE
from combinatorics.reference import literal
from tests.support import INDICES, TOLLS, shared_table, trees

MEASURES = {name: built_in_index(name) for name in INDICES}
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
    "total_path": "totPathLen",
    "total_internal_path": "totIntPathLen",
    "average_vertex_depth": "avgVertDep",
    "width": "maxWidth",
    "width_difference": "maxDelW_modified",
    "width_over_height": "mWovermD",
    "area_per_pair": "areaPerPairI",
    "modified_cherries": "mCherryI",
    "weighted_l1": "weighL1dist",
    "mean_i": "IbasedI_mean_none",
    "total_i": "IbasedI_total_none",
    "mean_i_prime": "IbasedI_mean_prime",
    "total_i_prime": "IbasedI_total_prime",
}


def swept(sweep, fold, n, start=0, stop=None):
    state, size, _ = sweep.rows(n, start, stop)
    return on_rows(on_tree(fold))({TREE: state, SIZE.name: n}, size).tolist()


@pytest.mark.sampled(4)
@pytest.mark.parametrize("name", MEASURES)
def test_every_way_to_measure_gives_the_literal_definition(name):
    measure = MEASURES[name]
    for n in range(1, 10):
        every = literal.all_shapes(n)
        expected = [literal.value(INDICES[name], tree) for tree in every]
        assert [measure(tree) for tree in every] == expected
        assert [measure(tree.newick()) for tree in every] == expected
        assert swept(Sweep(carried([INDICES[name]])), INDICES[name], n) == expected


@settings(max_examples=20)
@given(trees)
def test_larger_trees_too(tree):
    for name in MEASURES.keys() - {"furnas", "quartet", "colijn_plazzotta"}:
        assert (
            MEASURES[name](tree)
            == MEASURES[name](tree.newick())
            == literal.value(INDICES[name], tree)
        )


def test_blocks_beyond_the_tables():
    names = ("sackin", "stairs2", "symmetry_nodes", "b1", "b2", "depth_variance", "furnas")
    sweep = Sweep(carried(INDICES[name] for name in names))
    for n in (21, 24, 28):
        family = shapes(n)
        for middle in (3, shapes(n - 1).count(), family.count() * 9 // 10, family.count() - 3):
            for name in names:
                expected = [MEASURES[name](family[i]) for i in range(middle - 3, middle + 3)]
                assert swept(sweep, INDICES[name], n, middle - 3, middle + 3) == expected


@pytest.mark.parametrize("table", ["small_shapes", "random_shapes", "multifurcating"])
def test_values_of_treebalance(table):
    rows = shared_table(f"indices/{table}.tsv")
    assert len(rows) >= 30
    for row in rows:
        (tree,) = parse_trees(row["newick"])
        for name, title in TREEBALANCE.items():
            if row.get(title, "NA") != "NA" and (table, name) != ("multifurcating", "quartet"):
                value = MEASURES[name](tree) * (3 if name == "quartet" else 1)
                assert float(value) == pytest.approx(float(row[title]), abs=1e-9), (name, row["n"])
        if table != "multifurcating":
            assert row["colPlaLab"] == "NA" or colijn_plazzotta(tree) == int(row["colPlaLab"])
            assert furnas(tree) == int(row["furnasI_exact"])
            assert shapes(tree.leaves).unrank(int(row["furnasI_exact"])) == tree.tree()


def test_trees_read_as_arrays():
    (tree,) = random_trees(900, model="yule", seed=2)
    for name in TOLLS:
        assert MEASURES[name](tree.newick()) == MEASURES[name](tree)


def test_a_deep_tree_has_the_values_of_the_rule():
    tree = Tree(caterpillar(80), random_trees(40, model="yule", seed=1)[0])
    for name in INDICES.keys() - {"furnas", "quartet", "colijn_plazzotta"}:
        assert MEASURES[name](tree) == literal.value(INDICES[name], tree)


nests = strategies.recursive(
    strategies.just(""),
    lambda below: strategies.lists(below, min_size=2, max_size=5),
    max_leaves=30,
)


@given(nests.filter(bool))
def test_j1_with_polytomies_against_its_definition(nest):
    def newick(vertex):
        return f"({','.join(map(newick, vertex))})" if vertex else ""

    def leaves(vertex):
        return sum(map(leaves, vertex)) or 1

    inner = [nest]
    for vertex in inner:
        inner += filter(None, vertex)
    scores = [-sum(leaves(x) * math.log(leaves(x) / leaves(v), len(v)) for x in v) for v in inner]
    expected = sum(scores) / sum(map(leaves, inner))
    assert float(MEASURES["j1"](newick(nest) + ";")) == pytest.approx(expected, rel=1e-12)


def test_j1_is_exactly_1_where_all_children_are_equal():
    for text in ("(,,,,);", "((,,),(,,));", "((,),(,),(,));"):
        assert MEASURES["j1"](text) == 1


def test_a_polytomy_is_never_resolved():
    assert sackin("((a,b,c),d);") == 7
    assert MEASURES["b2"]("((a,b,c),d);") == pytest.approx(0.5 + 0.5 * math.log2(6))
    assert [MEASURES[x]("((a,b,c),(d,e,f));") for x in ("pitchforks", "automorphisms")] == [2, 72]
    for ask in (
        MEASURES["modified_cherries"],
        MEASURES["symmetry_nodes"],
        colless,
        furnas,
        as_tree,
    ):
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


@pytest.mark.parametrize("name", MEASURES)
def test_normalized_values_fill_the_unit_interval(name):
    assert normalized(name, Tree()) is None
    for n in (6, 9):
        values = [normalized(name, tree) for tree in shapes(n)]
        assert (min(values), max(values)) == (0, 1)
