"""Cut a line into sentences, and a sentence into phrases, at the signs and words between formulas.

Nothing inside brackets is cut, nor a set phrase of the grammar. Each piece knows its place in the
line, so that a statement can be shown as its author wrote it.

>>> line = Phrase("a(1) = 1, and a(n) = b(n, 1) for n = 2, 4, 6, ... where b(n, k) = n", 0)
>>> [phrase.text for phrase in phrases_in(line)]
['a(1) = 1', 'a(n) = b(n, 1) for n = 2, 4, 6, ...', 'b(n, k) = n']
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from combinatorics.language import MEANINGS
from proofs.audit.reading.harmless import SIGNED, is_harmless

_OPENING, _CLOSING = "([{", ")]}"
PROPERTY = re.compile(rf"\b(?:{'|'.join(MEANINGS)}|does not divide|primes)\b(?!\()")
_WORDS_OF_FORMULAS = {
    *("for", "all", "any", "every", "and", "not", "else", "when", "otherwise", "iff", "implies"),
    *("mod", "xor", "inf", "infinity", "oo", "if", "or", "is", "an"),
    *("sum", "product", "prod", "min", "max", "floor", "ceiling", "binomial", "sqrt", "exp", "log"),
    *("phi", "alpha", "beta"),
}
_SHORT_WORDS = {"of", "to", "in", "by", "be", "as", "at", "we", "it", "on", "so", "no", "up", "cf"}
_WORD = re.compile(r"(?<![\w'])[^\W\d_]{2,}(?![\w({])")
_ABBREVIATION = re.compile(
    r"(?:\b(?:[eoldEOLD]\.? ?)?[gG]\. ?[fF]|\b[ie]\.[eg]|\b(?:[Cc]f|[Ee]qn?s?|pp|Th|Thm|Prop|Sect?"
    r"|Vol|al|resp|Ex|Cor|[Nn]o)|\.)$"
)
_ITEM = r"(?:, ?|,? (?:and|or) )\d+(?= *(?:$|[,.;:])| (?:and|or) \d| then\b)"
_LAST_ITEM = r"(?:[-+*/^\d ()#]|(?<![a-z])(?:[a-z]|floor|ceiling)(?![a-z]))+(?=$|[,.;:])"
_ONE_PIECE = re.compile(
    "|".join(
        [
            SIGNED,
            r"if and only if",
            r"(?<== )if [^;]+? then [^;]+ else\b",
            rf"(?<![\w)])[a-z] ?(?:mod \d+ ?)?= ?\d+(?:{_ITEM})*(?:,? ?\.\.\.(?:,?{_LAST_ITEM})?)?",
            r"(?:(?<=[Ff]or )|(?<=all )|(?<=, )|(?<=,))(?:[a-z], ?)+[a-z] ?>",  # n, k >= 0
        ]
    )
)
_SATISFIES = (
    r"(?:also )?(?:satisfies|satisfying|is given by|is defined by|is the solution (?:of|to))"
    r"(?: the)?(?: following)?(?: (?:functional|algebraic|differential|quadratic|cubic))?"
    r"(?: (?:equation|recurrence|relation)s?)?"
)
_BETWEEN_PHRASES = re.compile(
    rf"[,;]|:(?!=)|(?<![\w-])(?:and|with|where|then|thereafter|while|but|there holds|we have"
    rf"|(?P<satisfies>{_SATISFIES}))\b"
)
_BEGINS_A_CLAUSE = re.compile(r"(?:[Ff]or|[Ii]f|[Ww]hen|where|with) ")
_OTHER_ENTRY = re.compile(r"A\d{6}(, ?A\d{6})*|= ?A\d{6}(\(\w\))?")


class Phrase(NamedTuple):
    """A piece of a line, from `start`. `links` are the signs and words that stand before it."""

    text: str
    start: int
    links: frozenset[str] = frozenset()

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    def ending(self, text: str) -> "Phrase":
        """The piece that is left of it, if `text` is its end."""
        return self._replace(text=text, start=self.end - len(text))

    def part(self, start: int, end: int) -> "Phrase":
        text = self.text[start:end].lstrip()
        return Phrase(text.rstrip(), self.start + end - len(text))


def blanked(found: re.Match[str]) -> str:
    return " " * len(found[0])


def outside_brackets(text: str) -> str:
    """The text with all that stands in brackets blanked out by #, so that places stay the same."""
    depth, shown = 0, []
    for sign in text:
        if sign in _CLOSING:
            depth = max(depth - 1, 0)
        shown.append("#" if depth else sign)
        if sign in _OPENING:
            depth += 1
    return "".join(shown)


def _joints(text: str) -> str:
    """As `outside_brackets`; and the commas, dots and words inside a set phrase are hidden too."""

    def hidden(found: re.Match[str]) -> str:
        return re.sub(r"[,.]|\b(?:and|if|then)\b", lambda x: "#" * len(x[0]), found[0])

    return _ONE_PIECE.sub(hidden, outside_brackets(text))


def cut(text: str, pattern: str | re.Pattern[str]) -> list[str]:
    """As `re.split` with the separators kept, but not inside brackets or a set phrase."""
    parts, end = list[str](), 0
    for found in re.finditer(pattern, _joints(text)):
        parts += text[end : found.start()].strip(), found[0]
        end = found.end()
    return [*parts, text[end:].strip()]


def words_in(text: str) -> list[re.Match[str]]:
    """The words that no formula has. Variables side by side, such as xy or tzG, are no word."""
    text = re.sub(rf"and only if|\bthen(?=.* else )|{PROPERTY.pattern}", blanked, text)
    return [
        found
        for found in _WORD.finditer(text)
        if found[0].lower() not in _WORDS_OF_FORMULAS and not re.fullmatch(r"t[xz][A-Zg]", found[0])
        if len(found[0]) > 2 or found[0].lower() in _SHORT_WORDS
    ]


def without_remarks(text: str) -> tuple[str, list[str]]:
    """The text with blanks for its remarks in brackets, and those that are not harmless.

    A range or a clause in brackets stays, with a comma before it and no brackets.
    """
    kept, unread = text, []
    for found in re.finditer(r"(?:^|(?<=[\s.]))[(\[]#*[)\]]", outside_brackets(text)):
        start, end = found.span()
        inner, before, after = text[start + 1 : end - 1], text[:start].rstrip(), text[end:].lstrip()
        if re.search(r"[-+*/^=<>]$", before) or re.match(r"[*/^!=]", after):
            continue
        is_last = not after or after[0] in ".,;:[" or after.startswith(("- ", "and ", "where "))
        if re.fullmatch(r"[ivx]{3,4}", inner) or re.search(r"[a-z]{3} \(\d{4}\)$", text[:end]):
            continue  # the number of an item, or the year of a citation
        has_words = bool(words_in(inner))
        is_a_range = re.match(r"[-\w^ ]+[<>]", inner) or (
            text[start] == "(" and (PROPERTY.search(inner) or re.match(r"[a-z] ?=(?!=)", inner))
        )
        replacement = " " * (end - start)
        if _OTHER_ENTRY.fullmatch(inner) or (has_words and is_harmless(inner, is_in_brackets=True)):
            pass
        elif (
            is_last and before and (_BEGINS_A_CLAUSE.match(inner) or (is_a_range and not has_words))
        ):
            replacement = f",{inner} "
        elif has_words or (is_last and before and inner.isdecimal()):
            unread.append(text[start:end])
        else:
            continue
        kept = kept[:start] + replacement + kept[end:]
    return kept, unread


def sentences_in(text: str) -> Iterator[Phrase]:
    """The sentences, without their full stops."""
    line, start = Phrase(text, 0), 0
    for stop in re.finditer(r"\.(?=\s|$)", joints := _joints(text)):
        before = joints[max(stop.start() - 8, start) : stop.start()]
        is_an_initial = re.search(r"(?:by|to|after|of|[A-Z]\.) [A-Z]$", before)
        is_a_page = re.match(r"[, ]p\. \d", joints[max(stop.start() - 2, 0) :])
        if not (is_an_initial or is_a_page or _ABBREVIATION.search(before)):
            if (sentence := line.part(start, stop.start())).text:
                yield sentence
            start = stop.end()
    if (rest := line.part(start, len(text))).text.strip("."):
        yield rest


def phrases_in(whole: Phrase, between: re.Pattern[str] = _BETWEEN_PHRASES) -> Iterator[Phrase]:
    links, start = set[str](), 0
    for found in (*between.finditer(_joints(whole.text)), None):
        if (phrase := whole.part(start, found.start() if found else len(whole.text))).text:
            yield phrase._replace(links=frozenset(links))
            links = set()
        if found:
            links.add(found.lastgroup or found[0])
            start = found.end()
