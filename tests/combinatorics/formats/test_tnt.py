"""TNT's trees, against the same trees in Newick."""

import re

import pytest
from hypothesis import given

from combinatorics import InputError, as_tree, parse_trees
from combinatorics.formats.treefiles import outlines
from combinatorics.formats.window import AHEAD
from tests.support import trees

FIRST, SECOND = b"(,(,(,)))", b"((,),(,))"


def read(text):
    remarks = []
    return [tree.skeleton for tree in outlines([text], "t", remarks.append)], remarks


@pytest.mark.parametrize("ending", ["", "\nproc-;\n", "\nproc/;", " procedure / ;", "p/;"])
@pytest.mark.parametrize(
    "head",
    [
        "tread ",
        "TREAD\n'a title; with (a,b); and *\nin two lines'\n",
        "tread 'tree(s) from TNT, for data in C:\\O'Brien\\m.tnt'\n",
    ],
)
@pytest.mark.parametrize(
    "both",
    [
        "(0 (1 (2 3 )))*\n((0 1 )(2 3 ));",
        "(0(1(2\n3)))* ((0 1) (2 3))*\n;",
        "(Homo_sp._1 (Pan-b (É_@x 3a)))*((a b)(c d));",
        "(0,(1,(2,3)))*\n((0, 1)(2, 3,));",
        "(0 =/ (1 (2 3 )=[12]/3 )=100 )*((0 =1 1 =2 )=? (2 3 ))= ;",
        "(a:1,(b:0.5,(c:1e-3,d:1):2):3)*((a:1 b:1):1 (c d));",
    ],
)
def test_the_ways_to_write_two_trees(head, both, ending):
    assert read(head + both + ending) == ([FIRST, SECOND], [])


@given(trees, trees)
def test_any_tree_as_tnt_writes_it(left, right):
    newick, numbers = f"({left.newick()[:-1]},{right.newick()[:-1]});", iter(range(100))
    written = re.sub(r"(?<=[(,])(?=[,)])", lambda _: f"{next(numbers)} ", newick).replace(",", "")
    (tree,) = parse_trees(f"tread 'x'\n{written}\nproc-;\n")
    assert as_tree(tree) == as_tree(newick)


def test_other_commands_are_no_trees():
    matrix = "xread 'm' 2 4\na 0[01]\nb 11\nc 10\nd 00\n;\ntaxname=; "
    found, remarks = read(f"{matrix}tread (a (b (c d)));\nnelsen;\nttag;\ntread ((a b)(c d));p/;")
    assert found == [FIRST, SECOND]
    assert len(remarks) == 1 and "skipped text" in remarks[0]


def test_a_file_that_tnt_has_not_closed():
    found, (remark,) = read("tread 'x'\n(0 (1 (2 3 )))*\n((0 1 )(2 3 ))")
    assert found == [FIRST, SECOND] and "cut short" in remark


@pytest.mark.heavy
def test_a_tree_that_is_longer_than_the_window():
    n = AHEAD // 2
    text = "tread " + "*".join(["".join(f"({i} " for i in range(n)) + "x" + ")" * n] * 2) + ";"
    chunks = (text[i : i + 1000] for i in range(0, len(text), 1000))
    assert [x.skeleton for x in outlines(chunks, "t", print)] == [b"(," * n + b")" * n] * 2


def test_the_place_of_a_polytomy():
    _, tree = parse_trees("tread (0 1)*\n((0 1)\n  (2 3 4));")
    assert tree.polytomy == "a vertex over 3 leaves at line 3, column 3 has 3 children"


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        ("(0 (1 2)) (0 (2 1));", 11, "expected '*' or ';'"),
        ("(0 (1 2)); (0 (2 1));", 12, "in no 'tread'"),
        ("(0 (1 2)*(0 1);", 9, "1 '(' not closed"),
        ("(0 (1 2", 8, "cut short"),
        ("(0 1));", 6, "closes no"),
        ("(0 1)**(0 1);", 7, "expected a tree"),
        ("(0 ());", 5, "no taxon"),
        ("(0,,1);", 4, "taxon is missing"),
        ("(0 (1 0));", 7, "twice"),
        ("(0 (1.5));", 5, "one taxon"),
        ("(0 (1 . 5));", 7, "one taxon"),
        ("(a Homo..);", 4, "one taxon"),
        ("(a @apes);", 4, "one taxon"),
        ("(a b [c d]);", 6, "one taxon"),
        ("(a b,c);", 4, "may be a taxon"),
        ("((a,b)90,c);", 7, "may be a taxon"),
        ("((0 1)= 90 2);", 9, "may be a taxon"),
        ("((a b)=9/ 5 c);", 11, "may be a taxon"),
        ("(=9 a b);", 2, "belongs to no taxon"),
        ("'title (0 1);", 1, "never closed"),
    ],
)
def test_what_could_be_misread_is_refused(text, column, cause):
    with pytest.raises(InputError, match=f"line 2, column {column}: .*{re.escape(cause)}"):
        read(f"tread\n{text}")
