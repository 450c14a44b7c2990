"""Terms as people and programs write them."""

import json
import re
from fractions import Fraction

import pytest
from hypothesis import given, strategies

from combinatorics import InputError
from sequences import check, entry, parse_terms, read_terms
from tests.support import shared, shared_table

TERMS = [1, 1, 1, 1, 2, 2, 1, 1, 3, 6, 6, 4]
CLEAN = "".join(f"{n} {term}\n" for n, term in enumerate(TERMS, 1))

# Each is: the text before, the pattern of one term a at index n (i counts from 0), the text
# between two terms, and the text after.
LISTS = {
    "mathematica": (
        "In[1]:= Table[a[n], {n, 1, 12}]\n\nOut[1]//InputForm= {",
        "<a>",
        ", \n>    ",
        "}",
    ),
    "maple": ("> seq(a(n), n = 1 .. 12);\n       ", "<a>", ", ", "        (1)\n"),
    "maple assignment": ("L := [", "<a>", ", ", "];"),
    "pari": ("(10:02) gp > vector(12, n, a(n))\ntime = 1 ms.\n%1 = [", "<a>", ", ", "]~\n? "),
    "pari list": ("? a(n) = n\n%1 = (n)->n\n? L\n%2 = List([", "<a>", ", ", "])"),
    "pari print1": ("", "<a>", ", ", ", \ntime = 4 ms.\n"),
    "sage": ("sage: [a(n) for n in (1..12)]\n[", "<a>", ",\n ", "]\nsage: "),
    "typed at a prompt": (">>> terms = [", "<a>", ", ", "]"),
    "typed over lines": ("> L := [", "<a>", ",\n  ", "];"),
    "input over lines": ("In[1]:= Table[a[n],\n {n, 1, 12}]\nOut[1]= {", "<a>", ", ", "}"),
    "gap": ("gap> List([1..12], a);\n[ ", "<a>", ", \n  ", " ]"),
    "maxima": ("(%i1) makelist(a(n), n, 1, 12);\n(%o1) [", "<a>", ",", "]"),
    "julia": ("julia> a.(1:12)\n12-element Vector{BigInt}:\n", " <a>", "\n", ""),
    "julia typed": ("Rational{Int64}[", "<a>//1", ", ", "]"),
    "matlab": (">> a\n\nans =\n\n", "     <a>", "", "\n"),
    "r": ("x <- c(", "<a>L", ", ", ")"),
    "r strings": ("> x\nBig Integer ('bigz') object of length 12:\n [1] ", '"<a>"', " ", ""),
    "r loop": ("", "[1] <a>", "\n", ""),
    "r write.csv": ('"","x"\n', '"<j>",<a>', "\n", "\n"),
    "r data frame": ("   x\n", "<j> <a>", "\n", "\n"),
    "numpy": ("In [3]: a\nOut[3]: \narray([", "<a>", ",\n       ", "], dtype=object)"),
    "numpy floats": ("[", "<a>.", "\n ", "]"),
    "numpy scalars": ("[", "np.int64(<a>)", ", ", "]"),
    "fractions": ("(", "Fraction(<a>, 1)", ", ", ")"),
    "pandas series": ("", "<i>    <a>", "\n", "\nName: a, dtype: int64"),
    "pandas csv": (",0\n", "<i>,<a>", "\n", "\n"),
    "json with more keys": ('{"name": "x", "to": 12, "terms": [', "<a>", ", ", "]}"),
    "pari banner": (
        "GP/PARI 2.15\nparisize = 8000000, primelimit = 500000, threads = 2\n%1 = [",
        "<a>",
        ", ",
        "]",
    ),
    "json": ('{"terms": [', '"<a>"', ", ", "]}"),
    "prose": ("The terms for n = 1..12 are: ", "<a>", ", ", ", \u2026"),
    "quoted": ('"', "<a>", ", ", '"'),
    "latex": ("$", "<a>", ", ", ", \\ldots$"),
    "semicolons": ("a(n);", "<a>", ";", ";;"),
    "one column": ("a(n)\n", "<a>", "\n", "\n"),
}
TABLES = {
    "pairs": ("Out[2]= {", "{<n>, <a>}", ",\n ", "}"),
    "magma": ("[ ", "<<n>, <a>>", ", ", " ]"),
    "julia vectors": ("", "[<n>; <a>]", "\n", ""),
    "row numbers last": ("a,n,\n", "<a>,<n>,<i>", "\n", ""),
    "bullets": ("", "- a(<n>): <a>", "\n", ""),
    "pandas, twice": ("Unnamed: 0,leaves,a\n", "<i>,<n>,<a>", "\n", ""),
    "reset index": ("index,leaves,a\n", "<i>,<n>,<a>", "\n", ""),
    "data.table": ("   n  a\n", "<j>: <n> <a>", "\n", ""),
    "tuples": ("[", "(<n>, <a>)", ", ", "]"),
    "swapped pairs": ("", "[<a>, <n>]", "\n", ""),
    "dict": ("{", "<n>: <a>", ", ", "}"),
    "json object": ("{", '"<n>": <a>', ", ", "}"),
    "json records": ("[", '{"a": <a>, "n": <n>}', ",\n", "]"),
    "association": ("<|", "<n> -> <a>", ", ", "|>"),
    "pari matrix": ("[", "<n>, <a>", "; ", "]"),
    "numpy matrix": ("[", "[<n> <a>]", "\n ", "]"),
    "equations": ("", "a(<n>) = <a>", ", ", "."),
    "assignments": ("", "a[<n>] := <a>;", "\n", ""),
    "subscripts": ("", "a_{<n>} = <a>", "\n", ""),
    "keys": ("", "n = <n>, a(n) = <a>", "\n", ""),
    "keys and colon": ("", "n=<n>: <a>", "\n", ""),
    "numbered": ("", "<n>. <a>", "\n", ""),
    "markdown": ("| **n** | $a(n)$ |\n|--:|:-:|\n", "| <n> | <a> |", "\n", "\n"),
    "latex": (
        "\\begin{tabular}{rr}\nn & a \\\\ \\hline\n",
        "<n> & $<a>$ \\\\",
        "\n",
        "\n\\end{tabular}",
    ),
    "r write.csv": ('"","n","a"\n', '"<j>",<n>,<a>', "\n", "\n"),
    "r write.table": ('"n" "a"\n', '"<j>" <n> <a>', "\n", "\n"),
    "r matrix": ("     [,1] [,2]\n", "[<j>,]  <n>  <a>", "\n", "\n"),
    "r loop": ("", "[1] <n> <a>", "\n", "\n"),
    "tibble": ("# A tibble: 12 x 2\n   n  a\n  <int> <dbl>\n", "<j> <n> <a>", "\n", "\n"),
    "pandas": ("    n  a\n", "<i>  <n>  <a>", "\n", "\n\n[12 rows x 2 columns]"),
    "pandas floats": (",value,n\n", "<i>,<a>.0,<n>", "\n", "\n"),
    "julia": (
        "12\u00d72 DataFrame\n Row \u2502 n  a\n     \u2502 Int64  Int64\n\u2500\u253c\n",
        " <j> \u2502 <n> <a>",
        "\n",
        "",
    ),
    "excel": ("sep=;\nMy table 2024;;;\n;;;\n;n;a(n);note\n", ";<n>;<a>;", "\n", "seen twice\n;;;"),
    "text and times": ("name\tn\tvalue\tseconds\n", "min sackin\t<n>\t<a>\t0.25", "\n", "\n"),
    "whole rows quoted": ("", '"<n>,<a>"', "\n", "\n"),
    "aligned by tabs": ("", "<n>\t\t<a>", "\n", "\n"),
}
values = strategies.lists(strategies.integers(-(10**15), 10**15), min_size=4, max_size=12).map(
    lambda terms: [7, 70, 700, *terms[:2], 7000, *terms[2:]]  # surely no index
)


def printed(form, terms, first):
    before, pattern, between, after = form
    items = [
        re.sub(
            "<([aijn])>",
            lambda x, v={"a": a, "i": i, "j": i + 1, "n": first + i}: str(v[x[1]]),
            pattern,
        )
        for i, a in enumerate(terms)
    ]
    return before + between.join(items) + after


@pytest.mark.parametrize(("forms", "name"), [(x, name) for x in (LISTS, TABLES) for name in x])
def test_what_programs_print(forms, name):
    for terms, first in ((TERMS, 1), ([0, -2, 5, -80, 123456789012, 16, 200], 0), (TERMS, 98)):
        for minus in "-\u2212":
            text = re.sub(r"-(?=\d)", minus, printed(forms[name], terms, first))
            found = parse_terms(text)
            assert (found.first, found.values) == (first if forms is TABLES else None, terms), text


@given(values, strategies.sampled_from(list(TABLES.values())), strategies.data())
def test_a_lost_row_is_noticed(terms, form, data):
    before, _, between, after = form
    lost = data.draw(strategies.integers(1, len(terms) - 2))
    head = printed((before, form[1], between, between), terms[:lost], 1)
    with pytest.raises(InputError):
        parse_terms(head + printed(("", form[1], between, after), terms[lost + 1 :], lost + 2))


@given(values, strategies.integers(1, 70), strategies.sampled_from(["\\\n", "\\\n \n>    "]))
def test_a_backslash_may_wrap_a_line_anywhere(terms, width, wrap):
    text = str(terms).replace(" ", "")
    lines = [text[i : i + width] for i in range(0, len(text), width)]
    assert parse_terms(wrap.join(lines)).values == terms


@pytest.mark.parametrize(
    ("text", "first", "terms"),
    [
        ("3 4 5 6\n5 8 12 16", 3, [5, 8, 12, 16]),
        ("3.0e+00 4.0e+00 5.0e+00\n1.0e+00 8.0e+00 1.2e+01", 3, [1, 8, 12]),
        ("n: 3 4 5\na: 5 8 12", 3, [5, 8, 12]),
        ("[[3, 4, 5], [5, 8, 12]]", 3, [5, 8, 12]),
        (",0,1,2\nn,3,4,5\na,5,8,12", 3, [5, 8, 12]),
        ("| n | 3 | 4 | 5 |\n|-|-|-|-|\n| a | 5 | 8 | 12 |", 3, [5, 8, 12]),
        ('{"a": [5, 8, 12], "n": [3, 4, 5]}', 3, [5, 8, 12]),
        ("a,n\n2,1\n3,2\n4,3", 1, [2, 3, 4]),
        ("n: 3 4 5 ...\na: 5 8 12 ...", 3, [5, 8, 12]),
        ("1 2\n2 3\n3 4\n", 1, [2, 3, 4]),
        ("size,n\n1,5\n2,8\n3,12", 1, [5, 8, 12]),
        ("1 1/2\n2 3/4\n", 1, [Fraction(1, 2), Fraction(3, 4)]),
        ("3.000000000000000000e+00 5.000000000000000000e+00\n4.0e+00 1.2e+01", 3, [5, 12]),
        ("[[1], [2, 1], [3, 4, 1]]", None, [1, 2, 1, 3, 4, 1]),
        ("0 2 5 8\n12 16 20 24\n29 34 39 44", None, [0, 2, 5, 8, 12, 16, 20, 24, 29, 34, 39, 44]),
        ("1, 2, 3,\n4, 6, 8", None, [1, 2, 3, 4, 6, 8]),
        ("0, 2, 5\n, 8, 12", None, [0, 2, 5, 8, 12]),
        (f"[{'1, ' * 25}12\n34]", None, [1] * 25 + [1234]),
    ],
)
def test_layouts(text, first, terms):
    found = parse_terms(text)
    assert (found.first, found.values) == (first, terms)


@pytest.mark.parametrize(
    ("text", "column", "first", "terms"),
    [
        ("n,min,max\n3,5,5\n4,8,9\n5,12,14", "max", 3, [5, 9, 14]),
        ("# n min max\n3 5 5\n4 8 9\n5 12 14", "min", 3, [5, 8, 12]),
        ("0,3,5\n1,4,8\n2,5,12", 3, 3, [5, 8, 12]),
        ("min,max\n5,5\n8,9\n12,14", "MAX", None, [5, 9, 14]),
        ("n 3 4 5\nmin 5 8 12\nmax 5 9 14", "min", 3, [5, 8, 12]),
        ("%1 = [5, 8, 12]\n%2 = [5, 9, 14, 20]", 2, None, [5, 9, 14, 20]),
        ("1 2 3\n5 8 13", 2, 1, [5, 8, 13]),
        ("1 2 3\n5 8 13", "all", None, [1, 2, 3, 5, 8, 13]),
        ("A000001 ,1,2,4,\nA000002 ,5,8,12,", "A000002", None, [5, 8, 12]),
        ('[{"number": 1, "data": "1"}, {"number": 2, "data": "5,8"}]', "A000002", None, [5, 8]),
    ],
)
def test_two_readings_need_a_choice(text, column, first, terms):
    with pytest.raises(InputError, match="--column"):
        parse_terms(text)
    with pytest.raises(InputError):
        parse_terms(text, column="nothing")
    found = parse_terms(text, column=column)
    assert (found.first, found.values) == (first, terms)


PAGE = """login
0 1 3 6 2 7
Search: id:A003314
A003314\t\tA name, with 1, 2, 3 in it.
(Formerly M1345)\t\t15
0, 2, 5, 8,
12, 16 (list; graph; refs; listen; history; text; internal format)
OFFSET\t
1,2
COMMENTS\t
1, 2, 3
LINKS\tTable of n, a(n) for n = 1..1000
CROSSREFS\t
A000788 is close.
KEYWORD\tnonn,easy
"""
RECORD = {"number": 3314, "data": "0,2,5,8,12,16", "offset": "1,2", "comment": ["1, 2, 3"]}


@pytest.mark.parametrize(
    "text",
    [
        PAGE,
        PAGE.replace(" (list", "\n(list").replace("OFFSET\t\n", "OFFSET "),
        re.sub(r"\(list.*", "", PAGE),
        f"```json\n{json.dumps(RECORD)}\n```",
        json.dumps({"greeting": "Hello", "count": 1, "results": [RECORD]}, indent=1),
    ],
)
def test_an_entry_from_the_web(text):
    found = parse_terms(text)
    assert (found.form, found.a_number, found.first, found.faults) == ("entry", "A003314", 1, [])
    assert found.values == [0, 2, 5, 8, 12, 16]


@pytest.mark.parametrize(
    ("head", "number"),
    [
        ("# b-file for A000788", "A000788"),
        ("# By me\n# b000788.txt, made today", "A000788"),
        ("# Sums of A000120\n# A000788", "A000788"),
        ("n,A000788", "A000788"),
        ("# Cf. A000788", None),
    ],
)
def test_the_a_number_in_the_first_lines(head, number):
    assert parse_terms(f"{head}\n0 0\n1 1\n").a_number == number


@pytest.mark.parametrize(
    ("data", "fault"),
    [
        (CLEAN.encode(), None),
        (f"# note\n{CLEAN}\n\n".encode(), None),
        ("".join(CLEAN.splitlines(True)[::-1]).encode(), None),
        (CLEAN.encode("utf-8-sig"), "byte-order mark"),
        (CLEAN.replace("\n", "\r\n").encode("utf-16"), "UTF-16"),
        (CLEAN.replace("\n", "\r").encode(), "CR"),
        (CLEAN.replace(" ", "\t").encode(), "tab"),
        (CLEAN.strip().encode(), "line feed"),
        (CLEAN.replace(" ", "  ").encode(), "extra blanks"),
        (CLEAN.replace("\n", " # x\n").encode(), "comment after"),
        (CLEAN.replace(" ", ",").encode(), "commas"),
        (("n;a(n)\n" + CLEAN.replace(" ", ";")).encode(), "title"),
        (f"Table of n, a(n) for n = 1..12\n{CLEAN}".encode(), "title"),
        (f"{CLEAN},\n".encode(), "signs without numbers"),
        (CLEAN.replace("\n", "\n;;\n", 1).encode(), "signs without numbers"),
        (f"A397642\n{CLEAN}".encode(), "title"),
        (f"{CLEAN}A397642\n".encode(), "after the terms"),
        (f"{CLEAN}\x1a".encode(), "Ctrl-Z"),
        (CLEAN.replace("12 4", "1\\\n2 4").encode(), "wrapped"),
        (CLEAN.replace(" ", ": ").encode(), "name of a b-file"),
        (CLEAN.replace(" ", " +0").encode(), "leading zero"),
    ],
)
def test_forms_of_a_bfile(tmp_path, data, fault):
    (path := tmp_path / "b397642.txt").write_bytes(data)
    result = check(path)
    assert (result.sequence, result.first, result.terms.values, result.wrong) == (
        "A397642",
        1,
        TERMS,
        0,
    )
    assert fault in " ".join(result.faults) if fault else not result.faults


@pytest.mark.parametrize(
    "text",
    [
        "1, 1, 1, 1, 2, 2,\n1, 1, 3, 6, 6, 4",
        "{1,1,1,1,2,2,1,1,3,6,6,4,...}",
        "1 1 1 1 2 2 1 1 3 6 6 4.",
        "\n".join(map(str, TERMS)),
        "A397642 ,1,1,1,1,2,2,1,1,3,6,6,4,",
        "%I A397642\n%S A397642 1,1,1,1,2,\n%T A397642 2,1,1,3,\n"
        "%U A397642 6,6,4\n%N A397642 1, 2\n%O A397642 1,5",
        entry("a", to=12),
    ],
)
def test_lists_and_entries(text):
    result = check(parse_terms(text), "a")
    assert (result.terms.values, result.wrong, result.faults) == (TERMS, 0, ())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 1\n2 1\n4 1\n", "line 3: index 4 follows 2"),
        ("1 1\n2\n", "line 2: expected an index"),
        ("1 1\n2 2.7e+11\n", "line 2: .* rounded"),
        ("1 1\n2 1,234\n", "line 2"),
        ("1 1 1\n2 1\n3 1\n4 1\n", "line 1: expected an index"),
        ("1, 22, 1,234", "thousands"),
        ("%S A000217 0,1,3\n,6,11\n%O A000217 0,3", "line 1: .* comma"),
        ("1,,2", "missing"),
        ("1, 2 3", "blanks"),
        ("Terms 1, 2, 3,\n4, 5", "line 1"),
        ("Terms 1, 2, 3, 4, 5, 6", "line 1"),
        ("0, 2, 5,\n8, 1\n2, 16, 20", "line 2: .* comma"),
        ("[0, 2, 5,\n 8 12]", "line 2: .* blanks"),
        ("[0, 2, ..., 44]", "left out"),
        ("{0, 2, <<8>>, 44}", "left out"),
        ("0, 2, ...,\n44", "line 1: terms are left out"),
        ("a,n\nabout 0,1\n2,2\n5,3", "line 2: 'about 0'"),
        ("NaN\n2\n5\n8", "line 1"),
        ("n,a\n1,\n2,\n3,\n", "no column has terms"),
        ("[ 1 .. 12 ]", "left out"),
        ("0\n2\n \u22ee\n44", "line 2: terms are left out"),
        ("[0, 2, 5, 8, 1[+++]", "line 1"),
        ("[1] 0 2 5\n[9] 29 34", r"line 2: \[9\] is not"),
        ("[0, 2, sqrt(5), 8]", "sqrt"),
        ("[Mod(1, 3), Mod(2, 3), Mod(0, 3)]", "Mod"),
        ("[0, 2, 2^3, 12]", "2\\^3"),
        ("[0, 2, [5, 8], 12]", "line 1"),
        ("[0, 2, 5, None]", "None"),
        ("[0., 2.5, 5.]", "2.5"),
        ("[0., 9007199254740993.]", "rounded"),
        ("0\n2\n#N/A\n8", "line 3"),
        ("986\n995\n1,113\n", "line 3: .* thousands"),
        ('n,a\n1,986\n2,995\n3,"1,113"\n', "line 4: .* thousands"),
        ("n;a\n1;986\n2;995\n3;1.000\n", "line 4: .* thousands"),
        ("986 995 1\u202f113", "thousands"),
        ("a(1) = 0\na(2) = 2\na(3) = x\na(4) = 8", "line 3"),
        ("a(1) = 0\na(2) = 1 + 1\na(3) = 5", "line 2"),
        ("1: 0\n2: 1, 1\n3: 1, 2, 1", "line 2"),
        ("[[2, 2], [4, 8], [8, 24]]", "index 4 follows 2"),
        ("n,a\n1,0\n2,2\n2,2\n3,5\n4,8", "line 4: index 2 follows 2"),
        ("n,1,2,3,4\na,0,2,5", "line 2: 3 terms stand under 4"),
        ("<!DOCTYPE html>\n<p>0, 2, 5</p>", "HTML"),
        ('[{"number": 1, "data": "1,2,3', "cut short"),
        ("", "no terms"),
        ("# only\n", "no terms"),
        ("%S A000001 1,2\n%T A000001 3", "line 1: .* comma"),
        ("%S A000001 1\n%S A000002 3", "line 2: a second entry"),
    ],
)
def test_unreadable_terms(text, message):
    with pytest.raises(InputError, match=message):
        parse_terms(text)


def test_faults_of_an_entry():
    faults = parse_terms("%S A000001 0,-1,5\n%K A000001 nonn\n%O A000001 0,2").faults
    assert [re.search("fewer than 4|should be 3|nonn", fault)[0] for fault in faults] == [
        "fewer than 4",
        "should be 3",
        "nonn",
    ]


def test_bfiles_as_people_wrote_them():
    rows = shared_table("oeis/bfiles/SOURCES.tsv")
    assert len(rows) == 23
    for row in rows:
        path = shared(f"oeis/bfiles/{row['file']}")
        if line := {"b076623.txt": 29, "b390848.txt": 357}.get(row["file"]):
            with pytest.raises(InputError, match=f"line {line}:"):
                read_terms(path)
        else:
            terms = read_terms(path)
            assert (terms.first, len(terms.values)) == (int(row["first_index"]), int(row["count"]))
