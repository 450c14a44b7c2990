"""One tokeniser for what any program prints.

Comments, prompts and what was typed at them are dropped. What is left are words (numbers among
them), brackets, signs that part cells, keys such as `n =`, and signs that bind an index to a term.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sequences.oeis.terms import GROUPED, FaultReport, Lines

_PLAIN = str.maketrans(
    dict.fromkeys("\u2212\u2013\u2010\u2011\uff0d", "-")
    | dict.fromkeys(
        "\u00a0\u2009\u202f\u3000\u2502\u2503\u2506\u23a1\u23a2\u23a3\u23a4\u23a5\u23a6", " "
    )
    | dict.fromkeys("\u201c\u201d", '"')
    | {"\u200b": "", "\uff0c": ","}
)
_THIN_SPACE = re.compile("(?<=[0-9])[\u00a0\u2009\u202f](?=[0-9]{3}\\b)")
_COMMENT = re.compile(
    r"#(?!N/A|[A-Z/0]+[!?]).*"
    r"|(?:^|(?<=\s))//(?!\s*\d+(?:,|$)).*|\\\\.*|\(\*.{,500}?\*\)|/\*.{,500}?\*/|^\s*% .*"
)
_NOT_PLAIN = re.compile(r"[^-0-9,; \t]")
_PROMPT = re.compile(
    r"\s*(?:In ?\[\d*\]:=?|\(%i\d+\)|(?:\(\d\d:\d\d\) )?[A-Za-z]* ?>+|sage:|\.{3,4}:|[?$])(?:\s|$)"
)
# What programs put round their output: rules, fences, types, labels of rows and of equations.
_DECORATION = re.compile(
    r"^\s*```\w*|^[-=+|:*_\s\u2500-\u257f]+$|\[,\d+\]"
    r"|\\(?:hline|\w+rule|left|right|(?:begin|end)\{\w+\})|\\(?=[{}])"
    r"|^\s*(?:[*\u2022]\s|-\s(?=\s*[^\W\d]))|^Unnamed: 0|^\s*Columns? \d+( through \d+)?:?$"
    r"|\$|`|\*\*(?=[-\w(]+\*\*)|(?<=[\w)])\*\*(?!\w)"
    r"|(?:,|^\s)\s*[a-z]+=(?:[A-Za-z'][^,)]*|\([^)]*\))(?=[,)])|^\s*\[\d+,\]|^\[\[\d+\]\]$"
    r"|(?<=\s\s)\(\d+\)\s*$|^\s*\(%o\d+\)|(?<=[])}])[~']?[.;:]?\s*$(?<!:)"
)
_POSITION = re.compile(r"\s*\[(\d+)\]\s+(?=[-\"\w])")  # R counts the terms before each line
_HEADING = re.compile(r"\s*([^\W\d][^][{}]*):\s+(?=(?:-?\d+,\s*){3})|\s*(A\d{6})\s+(?=[-,\d])")
_NAME = r"(?:[^\W\d]|%)[\w.%]{0,60}"
_INT = r"\s*[-+]?\d+\s*"
_TOKEN = re.compile(
    rf"""(?P<blank>[^\S\t]+)
    |(?P<digits>\d++(?=[\s,;\])}}]|$))
    |(?P<dots>\.\.+|[\u2026\u22ee\u22ef]|<<\ ?\d+\ ?>>|\\[lc]?dots|etc\.)
    |(?P<more>\[\+\+\+\])
    |(?P<bind>:=|=>|->|[=:\u2192\u21a6])
    |(?P<open>[\[({{]|<\||<(?=-?\d+,))
    |(?P<close>[\])}}]|\|>|(?<=\d)>)
    |(?P<parting>[,;\t|&])
    |(?!Out)(?:{_NAME}[\[(]|{_NAME}_\{{?|[a-z](?=\d{{1,5}}\ ?=))(?P<index>{_INT})[\])}}]?
        (?:\s*(?::=|==?|:|->)|(?<=\))(?=\s+[-+]?\d+$))
        (?=\s*[-+]?\d[^\s,;]*+\s*+[,;]?\s*+(?![-\d]))
    |(?P<key>(?:{_NAME}\ ){{0,8}}{_NAME}(?:\([^()]*\)|\[[^][]*\])?(?://\w+)?|"[^\W\d][^"]*"|'[^\W\d][^']*')
        \s*(?::=|=>?|:|<-|->)
    |[\w.]{{0,20}}(?i:int|mpz|big|zz|float)\w{{0,9}}\(['"]?(?P<wrapped>{_INT}(?:\.0)?)['"]?\)
    |(?:Fraction|Rational|mpq)[\[(](?P<ratio>{_INT},{_INT})[\])]
    |"(?P<quoted>(?:[^"]|"")*)"|'(?P<single>[^']*)'
    |(?P<call>{_NAME}(?:\{{[^{{}}]*\}})?[\[(])(?=\s*(?:[\[({{]|$|[-+]?\d[^][()]*(?:,|\s\d)))
    |(?P<word>(?:{_NAME}(?:\([^()]*\)|\[[^][]*\])|(?!\.\.|->|\|>|(?<=\d)>)[^][(){{}}\s,;|&:=\u2026\u2192\u21a6])+)
    """,
    re.VERBOSE,
)
_INTEGERS = re.compile(r"\s*(-?[0-9]++(?:(, |[,;\t ])-?[0-9]++(?:\2-?[0-9]++)*+)?)\s*")
_ALL_IN_QUOTES = re.compile(r"""\s*(["'])([^"']*)\1[\s,;]*""")
_NUMBERED = re.compile(r"\s*(\d+)[.)]\s+(?=[-+]?\d+\s*$)")


class DataToken(NamedTuple):
    kind: str
    text: str
    line: int


def plain(line: str) -> str:
    if line.isascii():
        return line
    return (_THIN_SPACE.sub("'", line) if " " in line.strip() else line).translate(_PLAIN)


def _unwrapped(lines: Lines) -> Iterator[tuple[int, str]]:
    """The lines without comments, joined where a backslash says that a number goes on."""
    start, parts = 0, list[str]()
    for number, line in lines:
        line = re.sub(r"^#[#>] (?= *\[\d+\])", "", line) if line[:1] == "#" else line
        if "\\\\" in line and ("&" in line or "\\begin" in line):  # rows of a LaTeX table
            yield from ((number, plain(part)) for part in line.split("\\\\"))
            continue
        line = _COMMENT.sub("", plain(line)) if _NOT_PLAIN.search(line) else line
        if parts:
            if not (line := re.sub(r"^\s*>?\s*", "", line)):
                continue
        else:
            start = number
        if line.rstrip().endswith("\\"):
            parts.append(line.rstrip()[:-1])
        else:
            yield start, "".join([*parts, line])
            parts = []
    if parts:
        yield start, "".join(parts) + "\\"


def _tokens(line: str, number: int) -> Iterator[DataToken]:
    for found in _TOKEN.finditer(line):
        kind = found.lastgroup or ""
        text = found[kind]
        if kind == "index":
            yield DataToken("word", text.strip(), number)
            kind = "bind"
        elif kind == "ratio":
            kind, text = "word", re.sub(r"\s*,\s*", "/", text.strip())
        elif kind in ("digits", "wrapped", "quoted", "single", "dots", "more"):
            kind, text = "word", "..." if kind == "dots" else text.strip()
        elif kind == "key":
            text = text.strip("\"'")
        yield DataToken(kind, text, number)


def statements(lines: Lines, report: FaultReport, typed: bool) -> Iterator[list[DataToken]]:
    """The tokens of each line, or of the lines over which a list in brackets runs."""
    tokens: list[DataToken] = []
    depth, before, in_quotes, in_input = 0, "", False, 0
    for number, line in _unwrapped(lines):
        prompt = _PROMPT.match(line)
        if not (depth or typed) and (prompt or (in_input and line.strip())):
            # Input goes on while its brackets are open.
            in_input += sum(map(line.count, "([{")) - sum(map(line.count, ")]}"))
            in_input = max(in_input, 0)
            continue
        line, in_input = line[prompt.end() :] if prompt else line, 0
        if not depth and (simple := _INTEGERS.fullmatch(line)):  # most lines of a long file
            yield [
                DataToken("integers", simple[1], number),
                DataToken("parting", simple[2] or " ", number),
            ]
            continue
        if not (line := _DECORATION.sub("", line)).strip():
            continue
        if not depth:
            if place := _POSITION.match(line):
                tokens, line = [DataToken("position", place[1], number)], line[place.end() :]
            if whole := _ALL_IN_QUOTES.fullmatch(line):
                if in_quotes or not GROUPED.fullmatch(whole[2]):
                    line, in_quotes = whole[2], "," in whole[2]
            if heading := _HEADING.match(line):
                tokens.append(DataToken("key", heading[1] or heading[2], number))
                line = line[heading.end() :]
            line = _NUMBERED.sub(r"\1:", line, count=1) if _NUMBERED.match(line) else line
        elif not (len(before) >= 60 and "," in before and (before[-1] + line[0]).isdigit()):
            line = " " + line  # otherwise a terminal broke the line inside a number
        new, before = list(_tokens(line, number)), line
        for i, token in enumerate(new):
            if token.kind == "call" and depth and i + 1 < len(new) and new[i + 1].kind == "word":
                new[i + 1] = new[i + 1]._replace(text=token.text + new[i + 1].text)  # Mod(1, 3)
            depth = max(depth + (token.kind in ("open", "call")) - (token.kind == "close"), 0)
        is_prose = not tokens and any(t.kind == "word" and t.text[:1].isalpha() for t in new)
        tokens += new
        if not depth or is_prose:
            yield tokens
            tokens, depth = [], 0
    if tokens:
        if [t.text for t in tokens if t.kind != "blank"][-1] != "...":
            report.fault(tokens[-1].line, "a bracket is not closed, so the last term may be cut")
        yield tokens
