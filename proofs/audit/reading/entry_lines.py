"""The formula lines of an entry without their signatures, and the blocks that they form.

A block runs from "(Start)" to "(End)", or from a line that ends in a colon or a comma. What one of
its lines says may hold for the next, such as a range or the word "Conjectures".

>>> lines = formula_lines("", ["Conjectures from _A. Bee_, May 01 2020: (Start)", "a(n) = n."])
>>> [(line.number, line.text.strip(), line.is_conjecture) for line in lines]
[(1, 'Conjectures', True), (2, 'a(n) = n.', True)]
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from combinatorics.runtime import limits
from proofs.audit.reading.harmless import CREDITS, SIGNED, is_harmless, is_hedged
from proofs.audit.reading.phrases import blanked, outside_brackets

_CREDIT = rf"(?i:(?:{'|'.join(CREDITS)}) ){{0,5}}"
_SIGNATURE = re.compile(
    rf"(?:(?:^|(?<=[\s.]))[-\u2013\u2014]{{1,2}} ?|(?<=\. )(?=_)){_CREDIT}{SIGNED}"
)
_HEADING = re.compile(rf"(?:\b[Ff]rom|Contribution from|\bby) {SIGNED}(?: and {SIGNED})*:?")
_START = re.compile(r"[(\[]\s*start\s*[)\]]:?", re.IGNORECASE)
_END = re.compile(r"[(\[]\s*end\s*[)\]]\.?", re.IGNORECASE)
_HEDGES_OTHERS = re.compile(
    r"(?i)\b(?:above|below|following|preceding|previous|these|all)\b.{0,80}\b(?:are|is|were) "
    r"(?:\w+ )?(?:conjectur|empirical|unprove|not (?:yet )?prove|guess)"
)
_FOLLOWS_ON = re.compile(
    r"(?i)(?:equivalently|hence|thus|therefore|so|then|or|in other words|that is|i\.e)\b"
)
_GOES_ON = re.compile(r"(?:[-+*/=(^<>]|\b(?:for|if|where|with|mod))$")
_TAKES_UP = re.compile(r"[=*/^]|\+ ")
_QUALIFIES = re.compile(r"\(?(?:for|if|when|where|with|except|unless|provided|mod)(?!.*\b[aT]\()")


class EntryLine(NamedTuple):
    """`number` is 0 for the name, and counts formula lines from 1. `block` numbers its block.

    `text` is the line as `written`, with blanks in the place of its heading and its signature.
    `unread` has the words among or after those that are not harmless. A line `is_in_a_list` if it
    stands between "(Start)" and "(End)".
    """

    number: int
    written: str
    text: str
    unread: tuple[str, ...] = ()
    is_signed: bool = False
    is_conjecture: bool = False
    block: int = 0
    is_in_a_list: bool = False


def _unsigned(number: int, written: str) -> EntryLine:
    if len(written) > limits.FORMULA_LENGTH.most:
        return EntryLine(number, written, written)
    text = written
    if _START.search(text) or re.match(r"(Conjectures? f|Contribution f|F)rom ", text):
        text = _HEADING.sub(blanked, text, count=1)
    text = _END.sub(blanked, _START.sub(blanked, text))
    shown = outside_brackets(text)
    signatures = [found.start() for found in _SIGNATURE.finditer(text)]
    is_balanced = not shown.endswith("#")
    end = next((i for i in signatures if shown[i] != "#" or not is_balanced), len(text))
    after = _SIGNATURE.sub("", text[end:], count=1).strip(" .,;")
    unread = () if is_harmless(text[end:]) else (after or text[end:],)
    is_signed = bool(signatures or re.search(rf"{SIGNED}[])]\.?$", text))
    return EntryLine(number, written, text[:end].rstrip(), unread, is_signed)


def _has_relation(text: str) -> bool:
    return bool(re.search(r"(?i)[=<>~:]|g\.f", outside_brackets(text)))


def _goes_on(line: EntryLine, following: EntryLine) -> bool:
    """Whether a formula is broken between two lines."""
    if line.is_signed or not line.text.strip() or _END.search(line.written):
        return False
    if _GOES_ON.search(line.text) or _TAKES_UP.match(following.text):
        return True
    if following.is_signed and not following.text:
        return True
    if line.text.endswith((".", ":")):
        return False
    if following.text.startswith(("-", "+")) and not line.text.endswith((",", ";")):
        return not (_has_relation(line.text) and _has_relation(following.text))
    return outside_brackets(line.text).endswith("#") or bool(_QUALIFIES.match(following.text))


def _whole_lines(formulas: Sequence[str]) -> list[EntryLine]:
    """A formula that is broken is one line again. Where that is not certain, it is in doubt."""
    lines: list[EntryLine] = []
    for number, as_given in enumerate(formulas, 1):
        line, last = _unsigned(number, " ".join(as_given.split())), lines[-1] if lines else None
        if last and _goes_on(last, line):
            lines[-1] = _unsigned(last.number, f"{last.written} {line.written}")
            continue
        if last and not last.is_signed and line.text.strip():
            is_open, has_sign = last.text[-1:] not in ".,;:", line.text.startswith(("-", "+"))
            if is_open + has_sign + (not _has_relation(line.text)) > 1:
                lines[-1] = last._replace(unread=(*last.unread, line.text))
                line = line._replace(unread=(*line.unread, last.text)) if has_sign else line
        lines.append(line)
    return lines


def _in_blocks(lines: Sequence[EntryLine]) -> Iterator[EntryLine]:
    """A heading, or the word "Conjectures", speaks of all lines up to the next signature."""
    block, is_open, is_conjecture, was_conjecture = 0, False, False, False
    leads_on = has_heading = has_ended = are_all_conjectures = False
    for line in lines:
        starts, ends = (bool(mark.search(line.written)) for mark in (_START, _END))
        text, is_in_a_list = line.text.strip(), is_open or starts
        follows_on = not starts and block > 0 and bool(_FOLLOWS_ON.match(text))
        # Under a heading, a conjecture after a full stop is most likely a new contribution.
        leads_on = leads_on and not (is_hedged(text[:12]) and has_ended and not is_conjecture)
        has_ended = text.endswith(".")
        if starts or not (is_open or leads_on or follows_on):
            block, is_conjecture, has_heading = line.number, False, False
        is_open, is_marked = is_in_a_list and not ends, is_hedged(line.written)
        has_equation = bool(re.search(r"(?<![<>])=", text))
        marks_others = not has_equation or starts or text.endswith((":", ",", ";"))
        if is_plural := text.startswith("Conjectures"):
            are_all_conjectures |= text == "Conjectures:" and not is_in_a_list
        marks_others = marks_others or is_plural or (is_in_a_list and is_hedged(text[:12]))
        is_conjecture |= (is_marked and marks_others) or (follows_on and was_conjecture)
        has_heading |= text.endswith(":") or (is_marked and (is_plural or is_harmless(text)))
        leads_on = not (line.is_signed or ends) and (has_heading or text.endswith((",", ";")))
        was_conjecture = is_conjecture or is_marked or are_all_conjectures
        yield line._replace(is_conjecture=was_conjecture, block=block, is_in_a_list=is_in_a_list)


def _hedges_the_line_before(line: EntryLine) -> bool:
    """Such as "This is a conjecture", or the end of a sentence that began there."""
    is_a_remark = not (_has_relation(line.text) or _START.search(line.written))
    return is_a_remark and is_hedged(line.written)


def formula_lines(name: str, formulas: Sequence[str]) -> list[EntryLine]:
    """The name and the formula lines that have any text of their own."""
    lines = list(_in_blocks(_whole_lines(formulas)))
    for i in reversed(range(1, len(lines))):
        before, line = lines[i - 1 : i + 1]
        is_one_sentence = before.text.endswith(",") and line.is_conjecture
        if is_one_sentence or (_hedges_the_line_before(line) and is_harmless(line.text)):
            lines[i - 1] = before._replace(is_conjecture=True)
    # "The formulas above are conjectures" does not say which, so it is taken to mean all.
    if any("=" not in x.text and _HEDGES_OTHERS.search(x.text) for x in lines):
        lines = [line._replace(is_conjecture=True) for line in lines]
    title = _unsigned(0, " ".join(name.split()))._replace(is_conjecture=is_hedged(name))
    return [line for line in (title, *lines) if line.text.strip(" .:") or line.unread]
