import bz2
import gzip
import io
import lzma
import os
import subprocess
import sys
import tarfile
import zipfile
from fractions import Fraction

import pytest
from hypothesis import given, strategies

from combinatorics import (
    InputError,
    Phylogeny,
    Tree,
    as_tree,
    colless,
    parse_trees,
    read_trees,
    sackin,
    stairs2,
)
from combinatorics.formats.files import atomic_write
from combinatorics.formats.treefiles import outlines
from combinatorics.trees.phylogeny import inner_sizes
from tests.support import ROOT, shared, shared_table, trees

SHAPE = as_tree((((1, 2), 3), (4, 5)))
NEXUS = (
    "#NEXUS\n[a;(note]\nbegin trees;\n translate 1 'x,(y', 2 b;\n"
    " tree 'it''s' [&p=1] = [&R] (((1,2),3),(4,5));\nend;\n"
)


def zipped(data, names=("t",)):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name in names:
            archive.writestr(name, data)
    return stream.getvalue()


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
        "(((a<x=1,y=(2,3)>,b<1>),c<2),(d,e>3));",
        "((('it\\'s, so',b),'c\\'),('d',e));",
        "(((a #1,b #1) #1,c)$2,(run_3#12,run_4#12));",
        "((('#H1','#H1'),c#R1),(d#R1,e));",
        "(((1,2):1,3),(4,5))<x=1,y=2>;",
        '// (a,b);\nt = Tree("(((a,b),c),(d,e));")',
        "gene (x,y)\t(((a,b),c),(d,e));\t(u,v)",
        '"(((a,b),c),(d,e))";',
        "'(((a,b),c),(d,e));'",
        '[1] "(((a,b),c),(d,e));"',
        '["(((\\"a,b\\",b),c),(d,e));"]',
        "// don't [worry (really\n1) one (Smith, 2020); f(x,y)\n[25](((a,b),c),(d,e));\nend (of it",
        "(Note: see Yang, 2007,\nfor more.)\nTREE #  1:  (((1, 2), 3), (4, 5));   MP score: 9\n",
        "Rates:  (0.25,0.1) (0.75,1.3)\n+--a\n|  +--b (95)\nTree:\n\n(((a,b),c),(d,e));\n\nTime: 1",
        "Results;\nname;tree\ng;(((a,b),c),(d,e));",
        "#NEXUS\ntree t = (((a,b),c),(d,e));",
        NEXUS + "begin notes;\n tree colour = blue;\nend;\nFinished (at last).",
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
@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress, zipped])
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
        (NEXUS[:-12], "line 5, column 41: the text is cut short"),
        ("(a,b);\nb,c),d);", "line 2, column 4: this ')' closes no"),
        ("(a,b);\nx,(b,c),d);", "line 2, column 10: this ')' closes no"),
        ("(a,b);\nx((b,c),d);", "line 2, column 2: a ',' or ';' is missing"),
        ("g1\t((a,b),c\ng2\t((a,b),c);", "line 2, column 4: a ',' or ';' is missing"),
        ('g1,"((a,b),c"\ng2,"((a,b),c);"', "column 13: the quotes end"),
        ("((a,(b)#H1),(#H1,c));", "column 8: #H1 marks a hybrid vertex: this is a network"),
        ("((a,x#LGT2:1::0.3),(x#LGT2:1,c));", "network"),
        ("((a,(b)h#1),(h#1,c));", "network"),
        ("((a,#1),((b)#1,c));", "network"),
        ("#NEXUS\nbegin networks;\nnetwork n = ((a,(b)#H1),(#H1,c));\nend;", "network"),
        ("#NEXUS\nbegin notes;\ntree t = ((a,b),c);\nend;", "outside it in line 3"),
        ("#NEXUS\nbegin trees;\ntree t = '((a,b),c)';\nend;", "without quotes"),
        ("#NEXUS\nbegin trees;\ntree t = [[1,2],3];\nend;", "nested list"),
        ("(a,b);\n[1,[2,3]];", "line 2, column 1: this is a nested list"),
        ('[["a", "b"], "c"]', "nested list"),
        ("{{1,2},3};", "nested list"),
        ("[(1,2),3];", "nested list"),
        ("a,(b,c);", "column 2: this ',' is outside"),
        ("g1\t(a,b),c;", "column 9: this ',' is outside"),
        ("g1\t(a,b);\ng2\t(a,b", "line 2, column 8: the text is cut short"),
        ("([1,2],3);", "column 2: [...] with a ',' stands for a whole subtree"),
        ("'a,b';", "column 3: this ',' is outside"),
        ("((p<1,2>,q),r);", "column 4: a ',' in angle brackets"),
        ("((a b) c);", "column 4: the children of a vertex are parted by ','"),
        ("((a,b),...);", "column 8: a part of the tree is left out"),
        ("((a\uff0cb),c);", "column 4"),
        ("(1:0,5,2:1,25);", "decimal comma"),
        ("<?xml version='1.0'?>\n<nex:nexml>", "NeXML"),
        ('<beast version="2"><init newick="((a,b),c);"/></beast>', "is XML"),
        ('{"tree": {"children": [{"name": "a"}, {"name": "b"}]}}', "JSON"),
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
    dendropy, Phylo = pytest.importorskip("dendropy"), pytest.importorskip("Bio.Phylo")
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
    dendropy = pytest.importorskip("dendropy")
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
    ("data", "message"),
    [
        (gzip.compress(b"(a,b);", mtime=0)[:-6], "gzip file that is damaged"),
        (bz2.compress(b"(a,b);")[:-6], "bzip2 file that is damaged"),
        (b"PK\x03\x04", "zip file that is damaged"),
        (zipped(b"(a,b);", "tu"), "zip archive of 2 files"),
        (zipped(b"", ["[Content_Types].xml"]), "office document"),
        (gzip.compress(tarfile.TarInfo("t").tobuf() + b"(a,b);"), "tar archive"),
        (b"\x28\xb5\x2f\xfd(a,b);", "zstd"),
        ("(a,b);".encode("utf-16")[:-1], "byte 12 is not valid UTF-16"),
        (b"(a,b);\n\0\0", "line 2: a zero byte"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_damaged_and_foreign_files(tmp_path, data, message):
    (tmp_path / "t").write_bytes(data)
    with pytest.raises(InputError, match=message):
        list(read_trees(tmp_path / "t"))


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("g1\t((a,b),c);\ng 2\t(a,b);\n", ["g1", "g 2"]),
        ("g1 ((a,b),c)\ng2 (a,b)\n", ["g1", "g2"]),
        ("g1: ((a,b),c);\ntree g2 = [&R] (a,b);", ["g1", "g2"]),
        ("((a,b),c);\t0.5\tg1\n(a,b);\t0.5\n", ["g1", None]),
        ("Iteration\tPrior\tpsi\n0\t-inf\t((a,b),c);\n10\t-1e-3\t(a,b);\n", ["0", "10"]),
        ('"","id","t"\n"1","x, ""y"" z","((""a,b"",b),c);"\n"2","g","(a,b)"', ['x, "y" z', "g"]),
        (',id,t,ci\n0,g1,"((a,b),c);","(0.1,0.5)"\n1,g2,"(a,b);","(0,1)"\n', ["g1", "g2"]),
        ('id;t;u\ng1;"((a,b),c);";"(a,b);"\n', ["g1", "g1"]),
        ("| id | t |\n|---|---|\n| g1 | ((a,b),c); |\n| g2 | (a,b); |", ["g1", "g2"]),
    ],
)
def test_trees_in_tables(text, names):
    assert [(tree.name, tree.leaves) for tree in parse_trees(text)] == [
        *zip(names, (3, 2), strict=True)
    ]


def test_a_running_chain_cut_anywhere():
    first = "#NEXUS\nBegin trees;\ntree STATE_0 = ((1,2),3);\n"
    second = "tree 'STATE 1' [&p=1] = [&R] (('1':[&r=1]1,2),(3,4)):0;\nEnd"
    for cut in range(len(second)):
        remarks = []
        sizes = [tree.leaves for tree in parse_trees(first + second[:cut], "f", remarks.append)]
        assert sizes == [3, 4][: 1 + ("4))" in second[:cut])]
        assert "still being written" in remarks[0]


def test_single_leaves_and_the_mark_of_an_unrooted_tree():
    found = parse_trees("a;\n[&U] (a,b);\n[&R] (a,b);\n'b c':1;\nend;")
    assert [(t.leaves, t.unrooted) for t in found] == [
        (1, False),
        (2, True),
        (2, False),
        (1, False),
    ]


def test_fractions_of_a_large_tree_are_summed_in_blocks():
    part, copies = "((,),)", 2**15  # its splits give 1/1 + 1/2, and each join above gives 1
    for _ in range(15):
        part = f"({part},{part})"
    assert stairs2(part + ";") == Fraction(3 * copies // 2 + copies - 1, 3 * copies - 1)


def test_reading_loads_nothing_heavy_before_it_must():
    code = (
        "import sys, types; package = types.ModuleType('combinatorics');"  # without its __init__
        "package.__path__ = ['combinatorics']; sys.modules['combinatorics'] = package;"
        "import combinatorics.trees.convert as c, combinatorics.trees.special;"
        "c.as_tree('((a,b),c);'); print({'numpy', 'flint', 'gzip', 'lzma'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).strip() == b"set()"


def test_a_tree_longer_than_the_window():
    leaves = [f"'t;{i}'[a,\n(note]:0.5" if i % 7 else f"t{i}" for i in range(30000)]
    leaves[9] = f"[{'long, ' * 10**5}]x{'y' * 300000}"
    text = "(" * 29999 + leaves[0] + "".join(f",{leaf})" for leaf in leaves[1:]) + ";\n"
    wide = text.replace("t29995", "\n (x,y,z)")
    chunks = [(text + wide)[i : i + 9999] for i in range(0, 2 * len(wide), 9999)]
    first, second = map(Phylogeny, outlines(chunks, "f", print))
    assert sackin(first) == 30000 * 30001 // 2 - 1
    line = (text + wide).partition("(x,y,z)")[0].count("\n") + 1
    assert second.polytomy == f"a vertex over 3 leaves at line {line}, column 2 has 3 children"


nested = strategies.recursive(
    strategies.just(()), lambda x: strategies.lists(x, min_size=1, max_size=3)
)


@given(nested)
def test_sizes_and_the_first_polytomy_by_their_definitions(shape):
    sizes, wide, text = [], [], []

    def leaves(vertex):
        if not vertex:
            return 1
        wide.extend([len(text) + 1] * (len(vertex) > 2))
        size = 0
        for i, child in enumerate(vertex):
            text.append("," if i else "(")
            size += leaves(child)
        text.append(")")
        sizes.extend([size] * (len(vertex) > 1))
        return size

    leaves([shape, ()])
    (tree,) = parse_trees("".join(text) + ";")
    assert sorted(inner_sizes(tree)) == sorted(sizes)
    assert f"column {wide[0]} has" in tree.polytomy if wide else tree.polytomy is None


@pytest.mark.parametrize("name", ["/dev/fd/{}", "link"])
@pytest.mark.skipif(sys.platform == "win32", reason="needs /dev/fd")
def test_an_open_descriptor_is_not_replaced(tmp_path, name):
    (path := tmp_path / "f").write_bytes(b"old ")
    with open(path, "ab") as file:
        (tmp_path / "link").symlink_to(f"/dev/fd/{file.fileno()}")
        with atomic_write(tmp_path / name.format(file.fileno()), overwrite=True) as stream:
            stream.write(b"new")
    assert path.read_bytes() == b"old new"


def test_a_read_only_file_under_the_rules_of_windows(tmp_path, monkeypatch):
    def unless_read_only(action):
        def guarded(*paths):
            if not os.stat(paths[-1]).st_mode & 0o200:
                raise PermissionError(13, "Access is denied")
            action(*paths)

        return guarded

    (path := tmp_path / "b.txt").write_bytes(b"old")
    path.chmod(0o444)
    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", unless_read_only(os.replace))
        patch.setattr(os, "unlink", unless_read_only(os.unlink))
        with pytest.raises(InputError, match="denied"), atomic_write(path, True) as stream:
            stream.write(b"new")
    assert (os.listdir(tmp_path), path.read_bytes()) == (["b.txt"], b"old")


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
