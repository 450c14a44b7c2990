import gzip
import io
import os

import dendropy
import pytest
from Bio import Phylo
from hypothesis import given, strategies

from combinatorics import InputError, Tree, as_tree, colless, parse_trees, read_trees, sackin
from combinatorics.formats.files import atomic_write
from tests.support import shared, shared_table, trees

SHAPE = as_tree((((1, 2), 3), (4, 5)))
NEXUS = (
    "#NEXUS\n[a;(note]\nbegin trees;\n translate 1 'x,(y', 2 b;\n"
    " tree 'it''s' [&p=1] = [&R] (((1,2),3),(4,5));\nend;\n"
)


@pytest.mark.parametrize(
    "text",
    [
        "(((a,b),c),(d,e));",
        "((d,e),(c,(a,b)))root:0.0;",
        "(((,),),(,));",
        "(((a,b),c),(d,e))",
        "((('a;,()',b),'it''s'),(\"d,(\",e));",
        "(((O'Brien,b),c),(d'Arc,e));",
        "(((a b,c d),c),(d,e));",
        "[&R] (((a[&x={1,2}]:1e-3,b[(]):[it's]2,c)[a[nested]note]95/100:1,(d[&&NHX:S=x],e));",
        " (\n(\t(a,\r\nb),c),\r(d,e)\n)\n;\n\n",
        "5 1\n(((a,b),c),(d,e));",
        "# a; note (x,y)\nMy tree (2024)\n(((a,b),c),(d,e));",
        "((((a),b),((c))),((d,e)));",
        "(((1,2),3),(4,5));",
        "(((a:{0,0.1},b){x=1,y=2},c),(d,e):{0,1:1,2});",
        "(((\u00e4,\u2018b,c\u2019),c),\u00a0(d,e));",
        NEXUS,
        NEXUS.removeprefix("#NEXUS"),
        NEXUS.replace("tree '", "UTREE * '"),
    ],
)
def test_forms_of_one_tree(text):
    assert [tree.tree() for tree in parse_trees(text)] == [SHAPE]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "latin-1"]
)
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_encodings(tmp_path, encoding, pack):
    (tmp_path / "t").write_bytes(
        pack(NEXUS.replace("it''s", "b\u00e4r").replace("\n", "\r\n").encode(encoding))
    )
    assert [(tree.name, tree.tree()) for tree in read_trees(tmp_path / "t")] == [
        ("b\u00e4r", SHAPE)
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("((a,b),\nc;", "line 2, column 2: the tree ends with 1 '(' not closed"),
        ("((a,b),c", "column 9: the text is cut short"),
        ("(a,b));", "column 6: this ')' closes no"),
        ("(a,b),c;", "column 6: this ',' is outside"),
        ("a,b;", "column 2: this ',' is outside"),
        ("(a,\n'b,c);", "line 2, column 1: this quote is never closed"),
        ("('a,b,'c d',e);", "column 2: this quote seems unclosed"),
        ("(a[note,b);", "column 3: this comment is never closed"),
        ("(a],b);", "column 3: this ']'"),
        ("(a,b)\n(c,d);", "line 2, column 1: a ',' or ';' is missing"),
        ("(a(b,c),d);", "column 3: a ',' or ';' is missing"),
        ("(a:1 b:2,c:1);", "column 6: a ',' is missing"),
        ("(a:0,5,b:1,25);", "column 5: this looks like a decimal comma"),
        ("('a' 'b',c);", "column 6: a ',' is missing"),
        (NEXUS.replace(" tree ", " tre "), "line 5, column 2: a tree in a TREES block"),
        ("(a,b);\nsome words", "line 2, column 1: expected a tree"),
        (NEXUS.removesuffix("end;\n"), "line 5, column 47: the file ends inside a block"),
        (NEXUS.replace("2 b;", "2 b"), "line 5, column 2: a ';' is missing"),
        ("", "holds no tree"),
        ("#NEXUS\nbegin data;\nend;", "holds no tree"),
    ],
)
def test_broken_text(text, message):
    with pytest.raises(InputError) as caught:
        list(parse_trees(text))
    assert message in str(caught.value)


labels = strategies.text("ab;,()[]: '", max_size=5).map(
    lambda s: "'" + s.replace("'", "''") + "'"
) | strategies.sampled_from(["", "x", "Homo_sapiens", "12"])
extras = strategies.sampled_from(["", ":0.5", ":1e-05", "[&a={1,2}]", " [;'(] :2.0", "\n"])


@given(trees, strategies.data())
def test_decoration_and_order_do_not_matter(tree, data):
    def written(vertex):
        children = data.draw(strategies.permutations(vertex.children))
        inside = f"({','.join(map(written, children))})" if children else ""
        return inside + data.draw(labels) + data.draw(extras)

    assert as_tree(f"({written(tree)},y);") == Tree(tree, Tree())


@given(trees, strategies.data())
def test_a_lost_bracket_or_a_cut_is_noticed(tree, data):
    text = Tree(tree, tree).newick(labels=True)
    i = data.draw(strategies.sampled_from([i for i, sign in enumerate(text) if sign in "()"]))
    for damaged in (text[:i] + text[i + 1 :], text[:i]):
        with pytest.raises(InputError):
            as_tree(damaged)


@given(trees)
def test_other_libraries_as_sources_and_as_a_second_opinion(tree):
    text = Tree(tree, Tree()).newick(labels=True)
    theirs = dendropy.Tree.get(data=text, schema="newick", rooting="force-rooted")
    assert as_tree(theirs) == as_tree(Phylo.read(io.StringIO(text), "newick")) == as_tree(text)
    assert sackin(text) == dendropy.calculate.treemeasure.sackin_index(theirs, normalize=False)
    assert colless(text) == dendropy.calculate.treemeasure.colless_tree_imbalance(
        theirs, normalize=None
    )


def test_an_ete_node_is_read_by_its_children():
    class Node:
        def __init__(self, *children):
            self.children, self.root = list(children), None

    assert as_tree(Node(Node(Node(), Node()), Node())) == as_tree("((a,b),c);")
    with pytest.raises(InputError):
        as_tree(5)


def test_a_list_of_trees_is_not_one_tree():
    for several in ([Tree(), Tree()], ["(a,b);", "(c,d);"], list(parse_trees("(a,b);"))):
        with pytest.raises(InputError, match="list of trees"):
            sackin(several)


def test_files_of_other_programs():
    rows = shared_table("trees/EXPECTED.tsv")
    files = {
        name: list(read_trees(shared(f"trees/{name}"))) for name in {row["file"] for row in rows}
    }
    assert len(files) == 29
    for row in rows:
        assert len(files[row["file"]]) == int(row["total_trees"])
        tree = files[row["file"]][int(row["tree_number"]) - 1]
        assert tree.leaves == int(row["leaves"])
        assert (tree.polytomy is None, tree.unary > 0) == (
            row["is_binary"] == "1",
            row["has_unary"] == "1",
        )
        if tree.unary:  # the table counts unary vertices, and we suppress them
            theirs = dendropy.Tree.get(path=shared(f"trees/{row['file']}"), schema="newick")
            theirs.suppress_unifurcations()
            row["sackin"] = sum(leaf.level() for leaf in theirs.leaf_node_iter())
        assert sackin(tree) == int(row["sackin"])
        assert tree.polytomy or colless(tree) == int(row["colless"])


@pytest.mark.parametrize(
    "data",
    [
        gzip.compress(b"(a,b);", mtime=0)[:-6],
        b"PK\x03\x04",
        "(a,b);".encode("utf-16")[:-1],
        b"(a,b);\n\0\0",
    ],
)
def test_damaged_files(tmp_path, data):
    (tmp_path / "t").write_bytes(data)
    with pytest.raises(InputError):
        list(read_trees(tmp_path / "t"))


@pytest.mark.parametrize("failure", [KeyboardInterrupt(), OSError(28, "No space left on device")])
def test_a_failed_write_loses_nothing(tmp_path, failure):
    (path := tmp_path / "b.txt").write_bytes(b"old")
    with (
        pytest.raises((KeyboardInterrupt, InputError)),
        atomic_write(path, overwrite=True) as stream,
    ):
        stream.write(b"half")
        raise failure
    assert (os.listdir(tmp_path), path.read_bytes()) == (["b.txt"], b"old")
