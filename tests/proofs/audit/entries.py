"""Entries of our own writing, and what `audit` and `bfile` make of them."""

from math import comb

import sympy

from proofs import audit
from tests.support import treeblocks

SQUARES = [n * n for n in range(24)]
CATALAN = [comb(2 * n, n) // (n + 1) for n in range(14)]
FIBONACCI = [int(sympy.fibonacci(n)) for n in range(22)]
ONES = [n.bit_count() for n in range(40)]
PASCAL = [comb(n, k) for n in range(8) for k in range(n + 1)]


def entry(terms, *formulas, name="Some numbers.", offset=0, keywords="nonn", number="A900001"):
    fields = [("S", ",".join(map(str, terms))), ("N", name), *(("F", x) for x in formulas)]
    fields += ("K", keywords), ("O", offset)
    return "".join(f"%{letter} {number} {text}\n" for letter, text in fields)


def verdicts(*args, **kwargs):
    """Without proofs: h for holds, r for refuted and s for skipped, statement by statement."""
    return "".join(x.verdict[0] for x in audit(entry(*args, **kwargs), effort=0))


def bfile(tmp_path, text, options="--to 60"):
    (path := tmp_path / "A900001.seq").write_text(text)
    status, out, err = treeblocks(f"bfile {path} {options}")
    return status, [tuple(map(int, line.split())) for line in out.splitlines()], err
