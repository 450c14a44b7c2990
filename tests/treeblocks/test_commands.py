import csv
import io
import json
import re
import shutil
import signal
import subprocess
import sys
import time

import pytest

from combinatorics import Tree, delta_cs
from sequences.known.entries import ENTRIES
from tests.support import ROOT, skip_without_its_extra, treeblocks
from treeblocks.app import app

COMMANDS = list(app.commands)
PROVING = ("audit", "bfile", "conjecture", "entry", "facts", "guess", "verify")
PROGRAM = [sys.executable, "-m", "treeblocks"]


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "command",
    [pytest.param(x, marks=pytest.mark.heavy) if x in PROVING else x for x in ("", *COMMANDS)],
)
def test_each_help_has_examples_that_run(command):
    examples = re.findall(
        r"^ +treeblocks (\w.*)$", treeblocks(f"{command} --help").out, re.MULTILINE
    )
    assert examples
    for line in examples:
        skip_without_its_extra(line)
    shutil.copytree(ROOT / "docs/examples", "docs/examples")
    treeblocks("bfile a --to 9 -o b397642.txt" if command == "check" else "--version")
    status = 1 if command == "audit" else 0  # its example has a wrong formula
    assert [treeblocks(line).status for line in examples] == [status] * len(examples)


@pytest.mark.parametrize(
    ("line", "out"),
    [
        ("terms d --to 4", "0, 0, -2, -4, -8\n"),
        ("terms MAX-N_b --from 1e1 --to 1_1", "15, 17\n"),
        ("terms a --at 2^1000-3", "498502\n"),
        ("terms max_stairs2 --to 3", "0, 1, 3/4\n"),
        ("terms min_sq --at 9 --define sq=(a-b)^2", "3\n"),
        ("bfile A000788 --to 2", "0 0\n1 1\n2 2\n"),
        ("bfile a --to 1 --comment x", "# x\n1 1\n"),
        ("partitions 10", "5 5\n6 4\n"),
        ("partitions 10 --max nb", "5 5\n6 4\n8 2\n"),
        ("partitions 1", ""),
        ("trees 4", "(((,),),);\n((,),(,));\n"),
        ("trees 3 --shape echelon --labels", "((t1,t2),t3);\n"),
        ("trees 100 --min colless --count", "76838\n"),
        ("trees 4 --rank 2", "((,),(,));\n"),
        ("distribution colless 4 --format csv", "value,count\n0,1\n3,1\n"),
        ("distribution sackin 4 --model yule --format tsv", "value\tprobability\n8\t1/3\n9\t2/3\n"),
        ("distribution colless 4 --format bfile", "1 1\n2 1\n3 1\n4 1\n5 0\n6 0\n7 1\n"),
    ],
)
def test_output_that_scripts_rely_on(line, out):
    assert treeblocks(line)[:2] == (0, out)


def test_json_forms():
    (report,) = json.loads(treeblocks("verify 'Lemma 2' --json --max-n 9").out)
    assert (report["id"], report["verdict"]) == ("lemma-2", "proved")
    status, out, _ = treeblocks(
        "conjecture 'delta_cs(T) = d(n) implies colless(T) = min_colless(n)' --json"
    )
    result = json.loads(out)
    assert (status, result["verdict"], result["checked_to"], result["counterexample"]["n"]) == (
        1,
        "refuted",
        4,
        5,
    )
    assert delta_cs(Tree.from_newick(result["counterexample"]["trees"][0])) == -10
    assert json.loads(treeblocks("conjecture '-d(n) >= 0' --json").out)["counterexample"] is None


def test_measure(tmp_path):
    (tmp_path / "t.nex").write_text(
        "#NEXUS\nbegin trees;\ntree '=1+1' = ((a,b),(c));\n"
        "tree two = (a,b,(c,d));\ntree x = (a,b,c);\nend;"
    )
    status, out, err = treeblocks("measure t.nex --index sackin,colless,stairs2 --format json")
    assert json.loads(out)[:2] == [
        {"file": "t.nex", "tree": "=1+1", "leaves": 3, "sackin": 5, "colless": 1, "stairs2": 0.75},
        {
            "file": "t.nex",
            "tree": "two",
            "leaves": 4,
            "sackin": 6,
            "colless": None,
            "stairs2": None,
        },
    ]
    assert (status, err.count("warning"), "unrooted" in err, "unary" in err) == (0, 1, True, True)
    rows = list(csv.DictReader(io.StringIO(treeblocks("measure t.nex --exact --format csv").out)))
    assert (rows[0]["tree"], rows[0]["stairs2"], rows[0]["delta_cs"], rows[1]["na"]) == (
        "'=1+1",
        "3/4",
        "-4",
        "",
    )
    out = treeblocks(
        "measure '(((a,b),c),d);' --index sackin --normalize --p-value yule --exact --format tsv"
    ).out
    assert out.splitlines()[1] == "-\t1\t4\t1\t1\t2/3"
    status, out, err = treeblocks(
        "measure --index sackin --p-value yule --format csv", "(" * 300 + ",)" * 300 + ";"
    )
    assert (status, out.endswith("45450,,\n"), "no p-value" in err) == (0, True, True)


def test_check_has_three_exit_statuses(tmp_path):
    for text, status, said in (
        ("1 1\r\n2 1", 0, "right"),
        ("1 1\n2 5\n", 1, "n = 2: the file has 5, but it should be 1"),
        ("1 1\n2 x\n", 2, "line 2"),
    ):
        (tmp_path / "b397642.txt").write_bytes(text.encode())
        result = treeblocks("check b397642.txt")
        assert (result.status, said in result.out + result.err) == (status, True)
    (tmp_path / "terms.txt").write_text("1, 2, 3")
    assert "Only the format" in treeblocks("check terms.txt").out


def test_every_bfile_is_written_and_passes_check(tmp_path):
    assert treeblocks("bfile --all --to 300 -o tables").status == 0
    results = [treeblocks("check", path) for path in (tmp_path / "tables").iterdir()]
    assert [(r.status, r.err, "right" in r.out) for r in results] == [(0, "", True)] * len(ENTRIES)


@pytest.mark.sampled(2)
@pytest.mark.parametrize(
    "line",
    [
        "compare 7",
        "plot a shapes --to 900 --log",
        "distribution colless 9 --model yule",
        "trees 9 --min delta_cs",
    ],
)
def test_figures(tmp_path, line):
    pytest.importorskip("matplotlib")
    for name, start in (("f.png", b"\x89PNG"), ("f.svg", b"<?xml"), ("f.pdf", b"%PDF")):
        assert treeblocks(f"{line} -o {name}").status == 0
        assert (tmp_path / name).read_bytes().startswith(start)
    assert treeblocks(f"{line} -o f.svg").status == 0  # the same bytes again
    assert treeblocks("plot d -o f.svg").status == 2


@pytest.mark.parametrize(
    ("module", "line", "extra"),
    [
        ("treeblocks.figures", "plot a -o a.png", "plot"),
        ("distributed", "conjecture n>0 --scheduler 127.0.0.1:1", "cluster"),
    ],
)
def test_a_missing_extra(monkeypatch, module, line, extra):
    monkeypatch.setitem(sys.modules, module, None)
    status, _, err = treeblocks(line)
    assert (status, f'pip install ".[{extra}]"' in err) == (2, True)


NUMBERED = [
    "terms a --at {}",
    "terms shapes --to {}",
    "bfile a --to {}",
    "entry a --to {}",
    "partitions {} --min sackin",
    "trees {}",
    "trees {} --count",
    "trees 5 --rank {}",
    "trees {} --sample 1 --model yule",
    "verify lemma-1 --max-n {}",
    "conjecture 'width(T) != 7/97' --to {}",
    pytest.param("conjecture 'gcd(a(n), 1) == 1' --from {}", marks=pytest.mark.heavy),
    pytest.param("balance sackin --to {}", marks=pytest.mark.heavy),
    "distribution sackin {}",
    "distribution sackin {} --format bfile",
    "compare {}",
    "plot a --to {} -o a.png",
    pytest.param("guess a --from {}", marks=pytest.mark.heavy),
]


@pytest.mark.parametrize("line", NUMBERED)
def test_numbers_at_the_edges(line):
    skip_without_its_extra(line)
    assert treeblocks(line.format(1)).status == 0
    for number in ("0", "-1", "10^30", "1.5", "x", "''"):
        status, out, err = treeblocks(line.format(number))
        assert (status, out, err.count("error: ")) == (2, "", 1), number


@pytest.mark.parametrize(
    "line",
    [
        "terms nothing",
        "bfile",
        "bfile --all",
        "bfile a --all",
        "bfile a -o missing/b.txt",
        "bfile d -o .",
        "bfile a -o missing/",
        "bfile min_s_shape",
        "check missing",
        "check .",
        "check empty",
        "measure empty",
        "measure .",
        "measure '((a,b),c'",
        "guess empty",
        "guess 1,2",
        "measure '(a,b);' --index x",
        "measure '(a,b);' --format xml",
        "measure '(a,b);' --p-value beta",
        "trees 5 --min na --max nb",
        "trees 5 --model yule",
        "trees 6 --shape fully_balanced",
        "trees 200",
        "trees 5 -o t.jpg",
        "terms a --at 3 --to 4",
        "verify lemma-9",
        "conjecture 'n >'",
        "conjecture 9^9^9^9>0",
        "conjecture n>0 --jobs 0",
        "derive d 1",
        "derive a 1000",
        "distribution sackin 5 --model x",
        "plot d --log -o d.png",
        "plot shapes --to 999 -o s.png",
        "list --define x",
    ],
)
def test_bad_input_gets_one_message(tmp_path, line):
    skip_without_its_extra(line)
    (tmp_path / "empty").touch()
    status, out, err = treeblocks(line)
    assert (status, out, err.count("error: ")) == (2, "", 1)
    assert [path.name for path in tmp_path.iterdir()] == ["empty"]


def started(line, **options):
    return subprocess.Popen([*PROGRAM, *line.split()], cwd=ROOT, stderr=subprocess.PIPE, **options)


def test_a_pipe_in_and_a_closed_pipe_out():
    process = started(
        "measure - --index sackin --format csv", stdin=subprocess.PIPE, stdout=subprocess.PIPE
    )
    assert process.communicate("((a,b),c);".encode("utf-16"))[0].split() == [
        b"file,tree,leaves,sackin",
        b"-,1,3,5",
    ]
    for line in ("trees 22", "bfile d --to 1e7"):
        with started(line, stdout=subprocess.PIPE) as process:
            process.stdout.readline()
            process.stdout.close()
            assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_disk():
    with open("/dev/full", "w") as full, started("terms a", stdout=full) as process:
        assert (process.stderr.read(), process.wait()) == (
            b"error: cannot write the output: No space left on device\n",
            2,
        )


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_leaves_no_half_file(tmp_path):
    with started(
        f"bfile d --to 5e7 -o {tmp_path / 'b.txt'}",
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while not any(path.stat().st_size for path in tmp_path.iterdir()):
            assert process.poll() is None
            time.sleep(0.02)
        process.send_signal(signal.SIGINT)
        assert (process.stderr.read().strip(), process.wait()) == (b"", 130)
    assert not list(tmp_path.iterdir())


def test_simple_commands_import_nothing_heavy():
    code = (
        "import sys, treeblocks.__main__ as m; m.run(['terms', 'd']);"
        " m.run(['partitions', '1000']);"
        " print({'numpy', 'flint', 'sympy', 'z3', 'rich'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).endswith(
        "set()\n"
    )


@pytest.mark.parametrize(
    ("along", "status"), [("3 + 2^k", "proved"), ("2^k + 3 + (k > 60)", "guessed")]
)
def test_a_guess_is_proved_only_along_a_true_power_of_two(along, status):
    assert f"  {status} " in treeblocks("guess a --along", along).out


@pytest.mark.heavy
def test_an_entry_does_not_prove_the_formula_that_stands_for_it():
    out = treeblocks("guess", "echelon_sackin(n) - n + 1").out
    assert [line.split()[0] for line in out.splitlines() if "A003071" in line] == ["guessed"]
