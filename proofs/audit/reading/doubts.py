"""Which lines the words that were not understood may speak of.

They always cast doubt on their own line. A remark that has no formula of its own reaches further:
to its block, to the lines beside it, or to those that it points to, as "the formula above" does.
"""

import re
from collections.abc import Iterator, Sequence

from proofs.audit.reading.contents import Content
from proofs.audit.reading.entry_lines import EntryLine
from proofs.audit.reading.harmless import has_reservation, is_hedged

_FORMULA = r"(?:formula|recurrence|recursion|g\.f|identit|equation|line|statement|conjecture)"
_POINTS_TO_ALL = re.compile(
    rf"(?i)\b(?:these|both|all|first|second|third|above|below|following) "
    rf"(?:\w+ ){{0,2}}{_FORMULA}\w*[se]\b"
    rf"|\b{_FORMULA}\w*[se] (?:\w+ )?(?:above|below)|offset.*\b(?:above|below|following)"
    rf"|\b(?:first|second|third) {_FORMULA}"
)
_POINTS_BACK = re.compile(
    rf"(?i)\b(?:above|previous|preceding|foregoing|last) (?:\w+ )?{_FORMULA}|{_FORMULA}\w*\.? above"
    r"|\bthe (?:above|latter)\b"
)
_POINTS_ON = re.compile(rf"(?i)\b(?:following|next) (?:\w+ )?{_FORMULA}|{_FORMULA}\w* below")
_ASSUMES = re.compile(r"(?:Let|Assume|Suppose|Put|Take|For|If|With)\b")
_GOES_ON = re.compile(r"(?:This|That|These|They|It|But|However|Note|Not|Except|Only|Here)\b|[(\[]")
# A statement on the sequence, in words that we cannot check. It says nothing of other formulas.
_STANDS_ALONE = re.compile(
    r"(?i)transform|convolution|\bsums?\b|\bcolumn|diagonal|differences|bisection|inverse|dirichlet"
    r"|asymptotic|\bradius\b|\blim|number of|multiplicative|\bg\.f\b|\bperiod|^linear recurrence"
    r"|^a\(n\) (?:is|counts) "
)


def _stands_alone(remark: str) -> bool:
    is_an_equation = re.match(r"\w+\([^()]*\) ?=|(?:Sum|Product)_", remark)
    return bool(is_an_equation or _STANDS_ALONE.search(remark)) and not (
        has_reservation(remark) or _GOES_ON.match(remark)
    )


def _up_to_a_signature(lines: Sequence[EntryLine], place: int) -> Iterator[int]:
    """The places of the later lines of one contribution."""
    while place + 1 < len(lines) and not (lines[place].is_signed or lines[place + 1].is_in_a_list):
        yield (place := place + 1)


def _reach(
    words: str, is_a_remark: bool, place: int, lines: Sequence[EntryLine], has_formula: bool
) -> Iterator[int]:
    """The places of the lines that these words may speak of. `place` is that of their own."""
    line = lines[place]
    yield place
    if not line.number:
        return
    block = [i for i, other in enumerate(lines) if other.block == line.block]
    before = [
        i for i in range(place) if lines[i].number and lines[i].block == lines[place - 1].block
    ]
    after = [i for i in range(place + 1, len(lines)) if lines[i].block == lines[place + 1].block]
    if has_reservation(words) or _ASSUMES.match(words):
        after = sorted({*after, *_up_to_a_signature(lines, place)})
    points_back, points_on = _POINTS_BACK.search(words), _POINTS_ON.search(words)
    objects = not has_formula and has_reservation(words) and re.search(f"(?i){_FORMULA}", words)
    if _POINTS_TO_ALL.search(words) or (objects and not (points_back or points_on)):
        yield from (i for i, other in enumerate(lines) if other.number)
    yield from before if points_back else ()
    yield from after if points_on else ()
    if not line.is_in_a_list:
        yield from block
    if not is_a_remark:
        return
    if _stands_alone(words):
        yield from (i for i in block if i > place and not has_formula and "=" in words)
        return
    is_sharp = has_reservation(words) or _GOES_ON.match(words) or words[0].islower()
    # A further conjecture says nothing of the lines before it, nor does a line's own last sentence.
    looks_back = is_sharp or words in line.unread or not (has_formula or is_hedged(words))
    yield from (i for i in block if i > place or looks_back)
    if not (has_formula or line.is_in_a_list):
        is_apart = lines[place - 1].is_signed or lines[place - 1].is_in_a_list
        yield from before if is_sharp or not is_apart else ()
        if not line.is_signed:
            yield from (i for i in after if not lines[i].is_in_a_list or has_reservation(words))


def doubts_on(lines: Sequence[EntryLine], contents: Sequence[Content]) -> list[list[str]]:
    """For each line the words that cast doubt on it, its own first."""
    doubts = [
        [*content.unread, *line.unread] for line, content in zip(lines, contents, strict=True)
    ]
    for place, (line, content) in enumerate(zip(lines, contents, strict=True)):
        for words in (*content.unread, *line.unread):
            is_a_remark = words in (*content.remarks, *line.unread)
            for i in _reach(words, is_a_remark, place, lines, bool(content.assertions)):
                doubts[i].append(words)
            if has_reservation(words):  # it may quote the formula that it objects to
                for doubted, other in zip(doubts, contents, strict=True):
                    relations = (x.relation.replace(" ", "") for x in other.assertions)
                    if any(x and x in line.text.replace(" ", "") for x in relations):
                        doubted.append(words)
        if content.last_range and place:
            for i in (place - 1, *_up_to_a_signature(lines, place)):
                doubts[i].append(content.last_range)
    return [list(dict.fromkeys(" ".join(words.split()) for words in x)) for x in doubts]
