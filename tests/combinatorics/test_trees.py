import copy
import pickle
from collections import Counter
from xml.etree import ElementTree

import pytest
from hypothesis import given

from combinatorics import (
    InputError,
    LimitError,
    Tree,
    caterpillar,
    draw_svg,
    draw_text,
    echelon,
    echelon_from_binary,
    fully_balanced,
    gfb,
    gfb_greedy,
    is_binary_weight_tree,
    mb,
    sackin,
)
from combinatorics.reference.literal import Anatomy, all_shapes
from tests.support import trees


@given(trees, trees)
def test_equality_is_isomorphism(x, y):
    assert (x == y) == (Anatomy(x).text[()] == Anatomy(y).text[()])
    assert Tree(x, y) == Tree(y, x)
    assert hash(Tree(x, y)) == hash(Tree(y, x))
    assert (x < y) + (x == y) + (y < x) == 1


@given(trees)
def test_a_tree_survives_text_and_pickling(tree):
    assert Tree.from_newick(tree.newick()) == tree == Tree.from_newick(tree.newick(labels=True))
    assert pickle.loads(pickle.dumps(tree)) == tree == copy.deepcopy(tree)


@given(trees)
def test_depths_and_splits_match_the_list_of_vertices(tree):
    anatomy = Anatomy(tree)
    assert tree.leaf_depths() == Counter(map(len, anatomy.leaves))
    assert tree.height == max(map(len, anatomy.leaves))
    assert tree.splits() == Counter(anatomy.sides)
    assert tree.cherries == anatomy.sides.count((1, 1))


@given(trees, trees)
def test_replacing_a_subtree(tree, other):
    for path, subtree in tree.subtrees():
        assert tree.replace(path, subtree) == tree
        changed = tree.replace(path, other)
        assert changed.leaves == tree.leaves - subtree.leaves + other.leaves
        assert other in dict(changed.subtrees()).values()


def test_a_tree_is_immutable_and_checks_its_input():
    with pytest.raises(AttributeError):
        mb(3).leaves = 4
    for bad in (
        lambda: Tree("(,);"),
        lambda: mb(3).replace("bb", Tree()),
        lambda: mb(0),
        lambda: mb(2.0),
        lambda: fully_balanced(6),
    ):
        with pytest.raises(InputError):
            bad()


@pytest.mark.slow
def test_a_caterpillar_with_a_million_leaves():
    n = 10**6
    tree = caterpillar(n)
    text = tree.newick()
    assert text == "(" * (n - 1) + ",)" * (n - 1) + ";"
    again = Tree.from_newick(text)
    assert again == tree
    assert hash(again) == hash(tree)
    assert sackin(tree) == n * (n + 1) // 2 - 1
    assert len(repr(tree)) < 60


def test_deep_and_huge_trees_pickle():
    for tree in (caterpillar(20000), echelon(10**30), mb(10**1000)):
        assert pickle.loads(pickle.dumps(tree)) == tree
    assert sum(echelon(10**30).leaf_depths().values()) == 10**30
    with pytest.raises(LimitError):
        echelon(10**30).newick()


def test_gfb_is_what_joining_one_pair_at_a_time_gives():
    for n in range(1, 130):
        forest = [Tree()] * n
        while len(forest) > 1:
            forest = sorted([Tree(*forest[:2]), *forest[2:]], key=lambda tree: tree.leaves)
        assert forest == [gfb(n)] == [gfb_greedy(n)]
    assert gfb_greedy(10**30) == gfb(10**30)


def test_the_two_echelon_constructions_agree():
    for n in (*range(1, 200), 10**30):
        assert echelon_from_binary(n) == echelon(n)


def test_binary_weight_trees_are_counted_by_labelled_trees_on_the_binary_digits():
    for n in range(1, 16):
        found = sum(map(is_binary_weight_tree, all_shapes(n)))
        assert found == {1: 1, 2: 1, 3: 3, 4: 15}[n.bit_count()]


@given(trees)
def test_drawings_show_every_leaf_and_split(tree):
    assert draw_text(tree).count("o") == tree.leaves
    assert draw_text(tree).count("|") == tree.leaves - 1
    svg = ElementTree.fromstring(draw_svg(tree))
    assert len(svg.findall(".//{*}circle")) == tree.leaves
    assert Counter(t.text for t in svg.findall(".//{*}text")) == {
        f"{a}|{b}": k for (a, b), k in tree.splits().items()
    }
    assert tree._repr_svg_() == draw_svg(tree)
