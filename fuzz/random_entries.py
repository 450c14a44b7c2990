"""Random OEIS entries that are true of a known sequence, but easy to misread.

A sequence with known formulas gets a twist: its first terms, or some past the listed ones, are
changed. The entry says so, by a range, a second rule, or stray words in any place. So its formula
must not be refuted, and must not be taken for the whole truth.

>>> print(random_entry(Random(1)).text)
%S A999999 ...
"""

from collections.abc import Callable
from functools import cache
from math import comb, factorial
from random import Random
from typing import NamedTuple

_TERMS = 130  # of the b-file that is asked for


class RandomEntry(NamedTuple):
    """`terms` go on past those of the `text`. `never` has the lines and verdicts that are false."""

    text: str
    terms: list[int]
    never: set[tuple[int, str]]
    twist: str


@cache
def _fibonacci(n: int) -> int:
    return n if n < 2 else _fibonacci(n - 1) + _fibonacci(n - 2)


# Each with its right sides. Those that have "a(" need first values, and hold from n = 2.
_SEQUENCES: list[tuple[Callable[[int], int], list[str]]] = [
    (lambda n: n * n + 1, ["n^2 + 1", "a(n-1) + 2n - 1", "1 + Sum_{k=1..n} (2k - 1)"]),
    (lambda n: 2**n + 1, ["2^n + 1", "2*a(n-1) - 1", "3a(n-1) - 2a(n-2)"]),
    (lambda n: comb(n + 2, 2), ["(n+1)(n+2)/2", "C(n+2,2)", "a(n-1) + n + 1"]),
    (lambda n: _fibonacci(n + 1), ["A000045(n+1)", "a(n-1) + a(n-2)", "Sum_{k=0..n/2} C(n-k,k)"]),
    (lambda n: comb(2 * n, n), ["binomial(2n,n)", "(2n)!/n!^2", "(4n-2)*a(n-1)/n"]),
    (lambda n: 3 * n + n.bit_count() + 1, ["3n + wt(n) + 1", "3*n + 1 + A000120(n)"]),
    (lambda n: factorial(n) + n, ["n! + n", "n + Product_{k=1..n} k"]),
]
_TRIANGLES: list[tuple[Callable[[int, int], int], list[str]]] = [
    (lambda n, k: comb(n, k), ["binomial(n,k)", "n!/(k!*(n-k)!)"]),
    (lambda n, k: n * k + 2, ["n*k + 2", "2 + Sum_{j=1..k} n"]),
    (lambda n, k: 2**k * (n + 1), ["(n+1)*2^k", "(n+1)*Sum_{j=0..k} C(k,j)"]),
]
_SIGNATURES = (
    "",
    " - _A. Bee_, May 01 2020",
    " - Ann Bee (bee(AT)example.org), Jun 2 2001",
    " - _A. Bee_, May 01 2020; corrected by _C. Dee_, May 02 2020",
    " [Reformulated by _C. Dee_, May 02 2020]",
)
_HARMLESS = ("", "", " (see Bee, 1990, p. 3)", " [Knuth]", " (cf. A000027)")
# Where words may stand beside a formula f. A bar parts two lines.
_PLACES = (
    *("{f} ({w}).{s}", "{f} [{w}].{s}", "{f}, {w}.{s}", "{f}; {w}.{s}", "{f} {w}.{s}"),
    *("{f}. {W}.{s}", "{W}: {f}.{s}", "{W}. {f}.{s}", "{W}, {f}.{s}", "{f}. ({W}.){s}"),
    "{f}. - _A. Bee_, May 01 2020 [{W}. - _C. Dee_, May 02 2020]",
    "{f}. - _A. Bee_, May 01 2020; {w}",
    *("{f}|{w}.{s}", "{f},|{w}.{s}", "{f}.|{W}.{s}", "{W}:|{f}.{s}"),
    "From _A. Bee_, May 01 2020, {w}: (Start)|{f}. (End)",
    "From _A. Bee_, May 01 2020: (Start)|{f}.|{W}. (End)",
    "{f}. - _A. Bee_, May 01 2020|The formula above needs a remark: {w}.",
)


class _Twist(NamedTuple):
    """`term` changes a value. `words` say so in prose, and `rules` by formulas round an {f}."""

    name: str
    term: Callable[[int, int], int]
    words: list[str]
    rules: list[str]


def _twist(chance: Random, known: Callable[[int], int], listed: int) -> _Twist:
    far, step = chance.randrange(listed + 2, 110), chance.randrange(listed + 2, 60)
    modulus = known(listed + 3)
    twists = [
        _Twist(
            "one term",
            lambda n, x: 0 if n == far else x,
            [f"except at n = {far}", f"term {far} vanishes", "with one exception", "almost always"],
            [
                *(f"a({far}) = 0; {{f}}", f"{{f}}, but a({far}) = 0", f"{{f}}.|a({far}) = 0"),
                *(f"{{f}} for n != {far}", f"a(n) = 0 if n = {far}, otherwise {{f}}"),
                f"{{f}}; a(n) = 0 for n = {far}, {10 * far}",
            ],
        ),
        _Twist(
            "multiples",
            lambda n, x: 0 if n % step == step - 1 else x,
            [f"unless {step} divides n+1", "at regular places", f"every {step}th term is zero"],
            [
                f"{{f}}, and a(n) = 0 if {step} divides n+1",
                f"{{f}} if n+1 is not divisible by {step}",
                f"{{f}}.|a({step}n - 1) = 0 for n > 0",
                f"{{f}}; a(n) = 0 for n = {step - 1}, {2 * step - 1}, {3 * step - 1}, ...",
                f"a(n) = 0 if n == -1 (mod {step}); else {{f}}",
            ],
        ),
        _Twist(
            "an end",
            lambda n, x: x if n < far else 1,
            ["for small n", f"up to n = {far - 1}", "in the beginning", "this stops being so"],
            [
                *(f"{{f}} for n < {far}", f"{{f}} (n < {far})", f"{{f}}. For n < {far}"),
                *(f"For n = 2..{far - 1}, {{f}}", f"{{f}} for n = 2, 3, ..., {far - 1}"),
                *(f"{{f}}; a(n) = 1 for n >= {far}", f"{{f}}|for n < {far}"),
                *(f"For n < {far}:|{{f}}", f"{{f}}, a(n) > 0 for n < {far}"),
            ],
        ),
        _Twist(
            "a modulus",
            lambda n, x: x % modulus,
            [f"modulo {modulus}", f"reduced mod {modulus}", "taking remainders", "with overflow"],
            [f"{{f}} (mod {modulus})"],
        ),
        _Twist(
            "first terms",
            lambda n, x: x + 7 * (n < 3),
            ["from n = 5 on", "eventually", "after the first terms", "n large", "in the long run"],
            ["{f} for n > 4", "{f} (n >= 5)", "For n > 4, {f}", "{f} for n = 5, 6, 7, ..."],
        ),
    ]
    return chance.choice(twists)


def _worded(chance: Random, formula: str, twist: _Twist) -> list[str]:
    signature = chance.choice(_SIGNATURES)
    if chance.random() < 0.5:
        return f"{chance.choice(twist.rules).format(f=formula)}.{signature}".split("|")
    words = chance.choice(twist.words)
    capitalised = words[0].upper() + words[1:]
    return chance.choice(_PLACES).format(f=formula, w=words, W=capitalised, s=signature).split("|")


def _text(terms: list[int], name: str, lines: list[str], keywords: str) -> str:
    fields = [("S", ",".join(map(str, terms))), ("N", name), *(("F", x) for x in lines)]
    fields += ("K", keywords), ("O", "0")
    return "".join(f"%{letter} A999999 {text}\n" for letter, text in fields)


def _sequence(chance: Random) -> RandomEntry:
    known, sides = chance.choice(_SEQUENCES)
    listed, formula = chance.randrange(14, 30), f"a(n) = {chance.choice(sides)}"
    if chance.random() < 0.2:
        twist = _Twist("no twist", lambda n, x: x, [], [])
        lines = [f"{formula}{chance.choice(_HARMLESS)}.{chance.choice(_SIGNATURES)}"]
    else:
        twist = _twist(chance, known, listed)
        if "a(n-" in formula[4:] and twist.name != "an end":  # it would build on a changed term
            formula = f"a(n) = {sides[0]}"
        lines = _worded(chance, formula, twist)
    name = lines.pop() if len(lines) == 1 and chance.random() < 0.3 else "A made-up sequence."
    never = {(line, "refuted") for line in range(len(lines) + 1)}
    lines.append(f"Conjecture: a(n) = {sides[0]}. - _E. Eff_, Jun 01 2021")
    never.add((len(lines), "refuted" if twist.name == "no twist" else "proved"))
    terms = [twist.term(n, known(n)) for n in range(_TERMS)]
    return RandomEntry(_text(terms[:listed], name, lines, "nonn"), terms, never, twist.name)


def _triangle(chance: Random) -> RandomEntry:
    known, sides = chance.choice(_TRIANGLES)
    rows, far = chance.randrange(5, 9), chance.randrange(10, 14)
    edges: list[tuple[Callable[[int, int], bool], list[str]]] = [
        (lambda n, k: k == 0, ["T(n,0) = 9.|{f} for k > 0", "{f}, k >= 1; T(n,k) = 9, k = 0"]),
        (lambda n, k: k == n, ["{f} for 0 <= k < n, T(n,n) = 9", "{f} for k < n"]),
        (lambda n, k: (n, k) == (far, 2), [f"{{f}}, T({far},2) = 9", "{f} (but for one entry)"]),
        (lambda n, k: n >= far, [f"{{f}} for n < {far}", f"{{f}}.|T(n,k) = 9 for n >= {far}"]),
        (lambda n, k: k == far, [f"{{f}}; T(n,{far}) = 9", "{f} in the first columns"]),
    ]
    is_changed, wordings = chance.choice(edges)
    formula = chance.choice(wordings).format(f=f"T(n,k) = {chance.choice(sides)}")
    lines = f"{formula}.{chance.choice(_SIGNATURES)}".split("|")
    never = {(line, "refuted") for line in range(len(lines) + 1)} | {(len(lines) + 1, "proved")}
    lines.append(f"Conjecture: T(n,k) = {sides[0]}.")
    places = [(n, k) for n in range(16) for k in range(n + 1)]
    terms = [9 if is_changed(*place) else known(*place) for place in places]
    text = _text(terms[: comb(rows + 1, 2)], "Triangle read by rows.", lines, "nonn,tabl")
    return RandomEntry(text, terms, never, "a triangle")


def random_entry(chance: Random) -> RandomEntry:
    return _triangle(chance) if chance.random() < 0.2 else _sequence(chance)
