"""The common entries and functions, against published terms and sympy; and a folder of others."""

import math
import operator

import pytest
import sympy
from sympy.functions.combinatorial import numbers

from combinatorics import InputError, LimitError
from proofs import conjecture
from sequences import sequence
from sequences.known.common import COMMON_ENTRIES
from sequences.oeis.folder import with_folder
from tests.support import ROOT, treeblocks

_, *LINES = (ROOT / "tests/data/common.tsv").read_text().splitlines()
PUBLISHED = {name: (int(offset), terms) for name, offset, terms in map(str.split, LINES)}
PASCAL = [math.comb(n, k) for n in range(10) for k in range(n + 1)]
BY_A_PEER = {
    "A000010": (1, sympy.totient),
    "A000012": (0, lambda n: 1),
    "A000027": (1, int),
    "A000032": (0, sympy.lucas),
    "A000035": (0, lambda n: n & 1),
    "A000040": (1, sympy.prime),
    "A000041": (0, numbers.partition),
    "A000051": (0, lambda n: (1 << n) + 1),
    "A000079": (0, lambda n: 1 << n),
    "A000110": (0, sympy.bell),
    "A000142": (0, sympy.factorial),
    "A000203": (1, sympy.divisor_sigma),
    "A000225": (0, lambda n: int("0" + "1" * n, 2)),
    "A000244": (0, lambda n: int("1" + "0" * n, 3)),
    "A000290": (0, lambda n: sum(range(1, 2 * n, 2))),
    "A000302": (0, lambda n: 1 << 2 * n),
    "A000578": (0, lambda n: n * n * n),
    "A000984": (0, lambda n: sum(math.comb(n, k) ** 2 for k in range(n + 1))),
    "A001221": (1, sympy.primenu),
    "A001477": (0, int),
    "A002378": (0, lambda n: sum(range(0, 2 * n + 1, 2))),
    "A004526": (0, lambda n: n >> 1),
    "A005408": (0, range(1, 99, 2).__getitem__),
    "A005843": (0, range(0, 99, 2).__getitem__),
    "A007318": (0, PASCAL.__getitem__),
    "A007953": (0, lambda n: sum(map(int, str(n)))),
}


@pytest.mark.parametrize("name", COMMON_ENTRIES)
def test_a_common_entry(name):
    if name in PUBLISHED:
        offset, terms = PUBLISHED[name][0], list(map(int, PUBLISHED[name][1].split(",")))
    else:
        offset, peer = BY_A_PEER[name]
        terms = [peer(n) for n in range(offset, offset + 40)]
    named = sequence(name)
    assert (named.offset, list(named.terms(to=offset + len(terms) - 1))) == (offset, terms)


@pytest.mark.parametrize(
    ("formula", "peer"),
    [
        ("Fibonacci(7 - n)", lambda n: sympy.fibonacci(7 - n)),
        ("sign(n - 9)", lambda n: sympy.sign(n - 9)),
        ("lcm(n, -12)", lambda n: math.lcm(n, 12)),
        *(
            (f"bit{x}(n, 45)", lambda n, x=x: getattr(operator, f"__{x}__")(n, 45))
            for x in ("xor", "and", "or")
        ),
        ("stirling1(n, 4)", lambda n: numbers.stirling(n, 4, kind=1, signed=True)),
        ("Stirling2(9, n)", lambda n: numbers.stirling(9, n)),
        ("isprime(n)", sympy.isprime),
        ("Omega(n) + 100*omega(n)", lambda n: sympy.primeomega(n) + 100 * sympy.primenu(n)),
        ("tau(n) + 100*mu(n)", lambda n: sympy.divisor_count(n) + 100 * sympy.mobius(n)),
        ("A007318(n, n//3)", lambda n: math.comb(n, n // 3)),
    ],
)
def test_a_common_function(formula, peer):
    assert list(sequence(formula).terms(to=80)) == [peer(n) for n in range(1, 81)]


def test_the_provers_see_through_them():
    assert conjecture("A005187(n) + A000120(n) = 2n").verdict == "proved"


ENTRY = "%I A900001\n%S A900001 4,9,16,25\n%N A900001 Squares.\n%O A900001 2,1\n"
BFILE = "".join(f"{n} {n * n}\n" for n in range(2, 31))


@pytest.mark.parametrize(
    ("files", "last"),
    [
        ({"A900001.seq": ENTRY}, 5),
        ({"b900001.txt": BFILE}, 30),
        ({"seq/A900/A900001.seq": ENTRY, "files/A900/b900001.txt": BFILE}, 30),
        ({"A900001.seq": ENTRY, "b900001.txt": "version https://git-lfs.github.com/spec/v1\n"}, 5),
    ],
)
def test_a_folder_of_other_entries(tmp_path, files, last):
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    named = sequence("A900001(n) + 1", with_folder((), tmp_path))
    assert (named.offset, named(last)) == (2, last**2 + 1)
    with pytest.raises(LimitError, match=f"listed up to n = {last}"):
        named(last + 1)


def test_listed_terms_prove_nothing(tmp_path, monkeypatch):
    (tmp_path / "b900001.txt").write_text(BFILE)
    verdict = conjecture("A900001(n) = A900001(n)", to=30, oeis=tmp_path)
    assert (verdict.verdict, verdict.checked_to) == ("holds", 30)
    monkeypatch.setenv("TREEBLOCKS_OEIS", str(tmp_path))
    assert treeblocks("terms A900001 --to 4").out == "4, 9, 16\n"
    monkeypatch.setenv("TREEBLOCKS_OEIS", str(tmp_path / "gone"))
    assert treeblocks("terms n --to 2").out == "1, 2\n"


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({}, "has neither A900001.seq"),
        ({"stripped": "A900001 ,4,9,16,25,\n"}, "no offsets"),
        ({"A900001.seq": ENTRY, "b900001.txt": BFILE.replace("4 16", "4 17")}, "differ at n = 4"),
        ({"A900001.seq": ENTRY.replace("%O", "%C")}, "no offset line"),
    ],
)
def test_a_folder_that_does_not_serve(tmp_path, files, message):
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=message):
        sequence("A900001(n)", with_folder((), tmp_path))
