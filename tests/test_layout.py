"""The tests of a folder are found by its name, and no test file needs an extra to be read."""

import re

from tests.support import PACKAGES, ROOT

TESTS = ROOT / "tests"
# These folders have no tests of their own. Each is reached through the file beside it.
TESTED_ELSEWHERE = {
    "combinatorics/algebra/closed_forms": "proofs/provers/test_closed_forms.py",
    "combinatorics/algebra/series": "combinatorics/language/test_series.py",
    "proofs/core": "proofs/conjectures/test_verdicts.py",
    "proofs/provers/reductions/counts": "proofs/provers/reductions/test_tree_methods.py",
    "proofs/provers/reductions/extremes": "proofs/provers/reductions/test_tree_methods.py",
    "proofs/provers/reductions/means": "proofs/provers/reductions/test_tree_methods.py",
}


def has_tests(folder):
    file = TESTS / folder.with_name(f"test_{folder.name}.py")
    return file.exists() or any((TESTS / folder).rglob("test_*.py"))


def test_each_folder_has_tests_of_its_name():
    marks = (path for package in PACKAGES for path in (ROOT / package).rglob("__init__.py"))
    folders = [path.parent.relative_to(ROOT) for path in marks]
    assert {x.as_posix() for x in folders if not has_tests(x)} == set(TESTED_ELSEWHERE)
    assert all((TESTS / file).exists() for file in TESTED_ELSEWHERE.values())


def test_no_extra_is_imported_at_the_top_of_a_test_file():
    extra = re.compile(r"(?m)^(from|import) (Bio|cvc5|dask|dendropy|distributed|matplotlib)\b")
    assert [path for path in TESTS.rglob("*.py") if extra.search(path.read_text("utf-8"))] == []
