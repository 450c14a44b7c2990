"""The examples in the docs are run, and their tables are compared with the code."""

import doctest
import re
import runpy
import shutil

import pytest
import sympy

import combinatorics
import proofs
import sequences
from combinatorics.language import formula as as_function
from combinatorics.runtime import limits
from proofs.core.warrants import Rule
from tests.support import ROOT, skip_without_its_extra, treeblocks

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
# The examples of each of these pages take several seconds.
HEAVY = [
    "README.md",
    "facts.md",
    "guessing.md",
    "open-problem.md",
    "paper.md",
    "recipes.md",
    "tutorial.md",
]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def blocks(text, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "path",
    [pytest.param(x, marks=pytest.mark.heavy) if x.name in HEAVY else x for x in PAGES],
    ids=lambda path: path.name,
)
def test_examples(path, tmp_path, monkeypatch):
    text = path.read_text(encoding="utf-8")
    shutil.copytree(ROOT / "docs/examples", tmp_path / "docs/examples")
    monkeypatch.chdir(tmp_path)
    for block in blocks(text, "console"):
        for example in block.split("$ treeblocks ")[1:]:
            line, _, expected = example.partition("\n")
            skip_without_its_extra(line)
            _, out, err = treeblocks(line)
            assert doctest.OutputChecker().check_output(expected, err + out, FLAGS), err + out
    session = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(text, "pycon")), {}, path.name, None, 0
    )
    assert doctest.DocTestRunner(optionflags=FLAGS).run(session).failed == 0


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links(path):
    text = path.read_text(encoding="utf-8")
    for target, _, section in (
        link.partition("#") for link in re.findall(r"\]\((?!http)([^)]+)\)", text)
    ):
        assert (path.parent / target).exists()
        if section:
            titles = re.findall(
                r"^#+ (.*)", (path.parent / target).read_text("utf-8"), re.MULTILINE
            )
            assert section in [title.lower().replace(":", "").replace(" ", "-") for title in titles]


def test_the_table_of_limits():
    known = [limit for limit in vars(limits).values() if isinstance(limit, limits.Limit)]
    rows = [
        f"| {limit.most:,} | {limit.unit.replace('|', chr(92) + '|')} | {limit.way_round} |"
        for limit in known
    ]
    assert [line for line in page("limits.md").splitlines() if re.match(r"\| \d", line)] == rows


def test_every_public_name_is_listed():
    for package in (combinatorics, sequences, proofs):
        assert set(package.__all__) <= set(re.findall(r"`(\w+)`", page("api.md")))


def test_the_quoted_lemma_is_the_code():
    (quoted,) = blocks(page("paper.md"), "python")
    assert quoted in (ROOT / "proofs/library/splits.py").read_text()


@pytest.mark.heavy
def test_the_polynomials_of_the_open_problem():
    rows = re.findall(
        r"^\| (-?\d) \| `(.*?)` \| k >= (\d) \|( A)?", page("open-problem.md"), re.MULTILINE
    )
    assert len(rows) == 9
    for r, text, start, sackin in rows:
        derived, formula = (
            proofs.derive("count_min_sackin" if sackin else "a", int(r)),
            as_function(text, "k"),
        )
        assert [formula(k) for k in range(9)] == [derived.polynomial.subs("k", k) for k in range(9)]
        assert derived.start == int(start)


@pytest.mark.heavy
@pytest.mark.parametrize("last", [12, pytest.param(100, marks=pytest.mark.slow)])
def test_the_degrees_of_the_open_problem(last):
    for r in range(1, last + 1):
        degrees = [
            sympy.degree(proofs.derive("a", s).polynomial, sympy.Symbol("k")) for s in (r, -r)
        ]
        assert degrees == [2 * r - 1, r - 1]


def test_the_rules_are_listed():
    script = runpy.run_path(str(ROOT / "docs/make_rules.py"))
    assert script["with_tables"](page("trust.md")) == page("trust.md")
    names = [x.name for x in set(filter(is_rule, script["constants"]()))]
    assert len(set(names)) == len(names)
    sources = "".join(path.read_text("utf-8") for path in (ROOT / "proofs").rglob("*.py"))
    assert len(re.findall(r"(?<!case )\bRule\(", sources)) == len(names)


def is_rule(thing):
    return isinstance(thing, Rule)


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_the_files_that_a_page_names_exist(path):
    folders = "combinatorics|sequences|proofs|treeblocks|tests|benchmarks|fuzz"
    named = re.findall(rf"`((?:{folders})/[\w/.]*)`", path.read_text(encoding="utf-8"))
    assert [name for name in named if not (ROOT / name).exists()] == []
