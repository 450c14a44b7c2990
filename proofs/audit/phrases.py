"""Cut a line into sentences, and a sentence into phrases, at the signs and words between formulas.

Nothing inside brackets is cut. Remarks in brackets, such as a citation, are taken out first.

>>> [phrase.text for phrase in phrases_in("a(1) = 1, and a(n) = 2*b(n, 1) where b(n, k) = n")]
['a(1) = 1', 'a(n) = 2*b(n, 1)', 'b(n, k) = n']
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

_OPENING, _CLOSING = "([{", ")]}"
_WORDS_OF_FORMULAS = {
    *("for", "all", "any", "every", "and", "not", "else", "when", "otherwise", "iff", "implies"),
    *("odd", "even", "mod", "divides", "inf", "infinity", "oo", "if", "or", "is"),
    *("sum", "product", "prod", "min", "max", "floor", "ceiling", "binomial", "sqrt", "exp", "log"),
    *("phi", "alpha", "beta"),
}
_SHORT_WORDS = {"of", "to", "in", "by", "be", "as", "at", "we", "it", "on", "so", "no", "an", "up"}
_WORD = re.compile(r"(?<![\w'])[^\W\d_]{2,}(?![\w({])")
_ABBREVIATION = re.compile(
    r"(?:\b(?:[eoldEOLD]\.? ?)?[gG]\. ?[fF]|\b[ie]\.[eg]|\b(?:[Cc]f|[Ee]qn?s?|pp|Th|Thm|Prop|Sect?"
    r"|Vol|al|resp|Ex|Cor|[Nn]o)|[, ]p(?=\. \d)|\.)$"
)
_BETWEEN_PHRASES = re.compile(
    r"[,;]|:(?!=)|(?<![\w-])(?:and|with|where|then|thereafter|satisfies|satisfying|while|but)\b"
)
# A remark with one of these may change what the formula says.
_QUALIFIER = re.compile(
    r"offset|except|assum|\bif\b|\bwhen|\bonly\b|provided|unless|\bwhere\b|interpolat|shift|\bstart"
    r"|apart|ignor|omit|\bsign|unsigned|\bfor (?!a |the )?(?:[a-z]\b|large|odd|even|prime)|zeros"
    r"|\bindex|prepend|\bwithout|absolute|\bfirst\b|\binitial|\bup to\b|\bfalse|\bwrong|\bfail"
    r"|incorrect|\btak(?:e|ing)\b|convention|\bround|\bleading|\bhere\b|[<>=]",
    re.IGNORECASE,
)
_ASIDE = re.compile(
    r"(?:see|cf|from|proof|proved|proven|corrected|edited|simplified|due to|after|e\.g\.,|example"
    r"|this (?:formula )?(?:is|was) (?:prove|due)|this (?:confirms|proves|follows)"
    r"|for (?:a |the )?(?:proof|asymptotics|details|more|example))(?!\w)",
    re.IGNORECASE,
)


class Phrase(NamedTuple):
    """`links` are the signs and words that stand between it and the phrase before."""

    text: str
    links: frozenset[str]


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


def cut(text: str, pattern: str | re.Pattern[str]) -> list[str]:
    """As `re.split` with the separators kept, but only outside brackets."""
    parts, end = list[str](), 0
    for found in re.finditer(pattern, outside_brackets(text)):
        parts += text[end : found.start()].strip(), found[0]
        end = found.end()
    return [*parts, text[end:].strip()]


def words_in(text: str) -> list[str]:
    """The words that no formula has. Variables side by side, such as xy or tzG, are no word."""
    words = [word for word in _WORD.findall(text) if word.lower() not in _WORDS_OF_FORMULAS]
    words = [word for word in words if not re.fullmatch(r"t[xz][A-Zg]", word)]
    return [word for word in words if len(word) > 2 or word.lower() in _SHORT_WORDS]


def may_qualify(remark: str) -> bool:
    """Whether these words could change the meaning of a formula near them."""
    return bool(_QUALIFIER.search(remark))


def is_aside(sentence: str) -> bool:
    """Whether it only gives a source, a proof or an example."""
    return bool(_ASIDE.match(sentence)) and "offset" not in sentence


def without_remarks(text: str) -> tuple[str, list[str]]:
    """The text without its remarks in brackets, and those remarks. A range loses its brackets."""
    kept, remarks, end = "", [], 0
    for found in re.finditer(r"(?:^|(?<=[\s.]))[(\[]#*[)\]]", outside_brackets(text)):
        inner = text[found.start() + 1 : found.end() - 1].strip()
        before, after = text[: found.start()].rstrip(), text[found.end() :].lstrip()
        stands_free = not re.search(r"[-+*/^=<>]$", before) and not re.match(r"[*/^!=]", after)
        is_last = not after or after[0] in ".,;:[" or after.startswith(("- ", "and ", "where "))
        if not stands_free:
            continue
        if re.fullmatch(r"A\d{6}(, ?A\d{6})*|= ?A\d{6}(\(\w\))?", inner) or words_in(inner):
            replacement = ""
            remarks.append(inner)
        elif is_last and re.match(r"(for |if |when )|[-\w^ ]+[<>]=?", inner):
            replacement = f", {inner}"
        else:
            continue
        kept += text[end : found.start()].rstrip() + replacement
        end = found.end()
    return (kept + text[end:]).strip(), remarks


def sentences_in(text: str) -> Iterator[str]:
    """The sentences, without their full stops."""
    start = 0
    for stop in re.finditer(r"\.(?=\s|$)", outside_brackets(text)):
        if not _ABBREVIATION.search(text, max(stop.start() - 8, start), stop.start()):
            if sentence := text[start : stop.start()].strip(" ."):
                yield sentence
            start = stop.end()
    if rest := text[start:].strip():
        yield rest


def phrases_in(sentence: str) -> list[Phrase]:
    phrases, links = [], set[str]()
    for i, part in enumerate(cut(sentence, _BETWEEN_PHRASES)):
        if i % 2:
            links.add(part)
        elif part:
            phrases.append(Phrase(part, frozenset(links)))
            links = set()
    return phrases
