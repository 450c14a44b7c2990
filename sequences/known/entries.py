"""The OEIS entries that treeblocks computes: number, offset, formula and row.

The offsets, and what each entry says about trees, are from oeis.org.
"""

from typing import NamedTuple


class Entry(NamedTuple):
    """a(n) is `formula` from n = `offset`. A triangle has k in `row`, and is read by rows.

    `define` holds the definitions that the formula needs. A b-file runs to `last` (a row, for a
    triangle) unless more is asked for; without one, as far as any does.
    """

    offset: int
    formula: str
    row: str = ""
    define: str = ""
    last: int | None = None


def _count(of_set: str, condition: str = "") -> str:
    return f"count(T for T in {of_set}{condition and ' if '}{condition})"


_LEAST_SACKIN = "sackin(T) == min_sackin(n)"
_SEARCH_TREES = "2^n/factorial(n + 1)*"  # from ranked trees to the permutations of n keys
_STRAHLER = (
    "strahler(T) = 0 if n == 1 else max(strahler(L), strahler(R)) + (strahler(L) == strahler(R))"
)
_AVL = "avl(T) = n == 1 or (avl(L) and avl(R) and abs(height(L) - height(R)) <= 1)"
_CONFIGURATIONS = (
    "configurations(T) = 0 if n == 1 else (configurations(L) + 1)*(configurations(R) + 1)"
)

ENTRIES = {
    "A000096": Entry(0, "max_sackin(n + 1)"),
    "A000108": Entry(0, _count("ordered(n + 1)"), last=1000),
    "A000217": Entry(0, "max_na(n + 1)"),
    "A000788": Entry(0, "max_nb(n + 1)"),
    "A001147": Entry(0, _count("labelled(n + 1)"), last=400),
    "A001190": Entry(0, "0 if n == 0 else shapes(n)"),
    "A003071": Entry(1, "echelon_sackin(n) - n + 1"),
    "A003314": Entry(1, "min_sackin(n)"),
    "A006265": Entry(1, _count("ordered(n)", "avl(T)"), define=_AVL, last=300),
    "A006472": Entry(1, _count("ranked(n)"), last=200),
    "A006520": Entry(1, "echelon_na(n + 1)"),
    "A006893": Entry(
        1, "f(n)", define="f(n) = 1 if n == 1 else f(n - 1)*(f(n - 1) + 3)/2", last=13
    ),
    "A006894": Entry(1, "max_colijn_plazzotta(n + 1) - 1", last=14),
    "A011371": Entry(0, "0 if n == 0 else n - 1 - min_symmetry_nodes(n)"),
    "A060973": Entry(1, "mb_cherries(n)"),
    "A068551": Entry(0, "sum(sackin(T) for T in ordered(n + 1))", last=175),
    "A073121": Entry(1, "f(n)", define="f(n) = 1 if n == 1 else 2*f(n//2) + 2*f(n - n//2)"),
    "A076178": Entry(0, "2*(max_nb(n + 1) - n)"),
    "A076615": Entry(
        0, _SEARCH_TREES + _count("ranked(n + 1)", "height(T) == ceil_log2(n + 1)"), last=255
    ),
    "A091894": Entry(
        0,
        f"1 if n == 0 else {_count('ordered(n + 1)', 'cherries(T) == k + 1')}",
        "0..max(0, (n - 1)//2)",
        last=60,
    ),
    "A096351": Entry(1, "factorial(n)/automorphisms(mb(n))", last=400),
    "A097383": Entry(1, "min_search(n + 1)", define="search=n - 1 if n > 2 else 0"),
    "A108225": Entry(0, "0 if n == 0 else max_colijn_plazzotta(n + 1)", last=14),
    "A110316": Entry(0, "2^min_colless(n + 1)", last=2047),
    "A127151": Entry(
        1,
        _count("ordered(n + 1)", "strahler(T) == k"),
        "1..floor_log2(n + 1)",
        _STRAHLER,
        last=200,
    ),
    "A138156": Entry(0, "sum(total_internal_path(T) for T in ordered(n + 2))", last=200),
    "A138157": Entry(
        0, _count("ordered(n + 2)", "sackin(T) == k + 2*(n + 1)"), "0..n*(n + 1)//2", last=20
    ),
    "A174605": Entry(0, "min_cophenetic(n + 1)"),
    "A195581": Entry(0, _SEARCH_TREES + _count("ranked(n + 1)", "height(T) == k"), "0..n", last=40),
    "A212415": Entry(0, "(n - 1)*n*(n + 1)*(5*n + 2)/24"),
    "A268289": Entry(0, "n - symmetry_nodes(mb(n + 1))"),
    "A288964": Entry(0, "factorial(n)*mean_yule_total_internal_path(n + 1)", last=100),
    "A296062": Entry(0, "min_colless(n + 1)"),
    "A299037": Entry(1, "count_min_sackin(n)"),
    "A300445": Entry(1, "max_quartet(n)"),
    "A301344": Entry(1, _count("shapes(n + 1)", "cherries(T) == k"), "1..n", last=50),
    "A306364": Entry(2, _count("labelled(n)", "cherries(T) == k"), "1..n//2", last=60),
    "A307689": Entry(1, "count_min_colless(n)"),
    "A316944": Entry(0, "factorial(n)*mean_yule_height(n + 1)", last=150),
    "A335919": Entry(0, _count("ordered(n + 1)", "height(T) == k"), "ceil_log2(n + 1)..n", last=50),
    "A344613": Entry(1, "count_max_cherries(n)", last=1000),
    "A344852": Entry(1, "count_min_symmetry_nodes(n)", last=1023),
    "A344934": Entry(1, _count("labelled(n)", _LEAST_SACKIN), last=200),
    "A345135": Entry(0, f"1 if n == 0 else {_count('ordered(n)', _LEAST_SACKIN)}", last=1024),
    "A354970": Entry(1, "min_colijn_plazzotta(n)", last=1000),
    "A355108": Entry(1, "max_configurations(n)", define=_CONFIGURATIONS, last=500),
    "A363272": Entry(
        2,
        _count("shapes(n)", "smaller(T) == k"),
        "1..n//2",
        "smaller(T) = 0 if n == 1 else b",
        last=50,
    ),
    "A382732": Entry(0, "0 if n == 0 else partitions_min_delta_cs(n)"),
    "A386912": Entry(
        1, "min_clades(n)", define="clades(T) = 1 if n == 1 else n*clades(L)*clades(R)", last=500
    ),
    "A396769": Entry(1, "echelon_sackin(n)"),
    "A397642": Entry(1, "count_min_delta_cs(n)"),
    "A397672": Entry(1, "echelon_colless(n)"),
}
