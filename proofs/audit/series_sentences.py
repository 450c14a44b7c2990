"""Read a sentence that may be about the generating function, and so a whole line.

After "G.f." the first phrase is the series, its name, or an equation for it. A later phrase that
mentions the series is another equation; any other is read as in a sentence about a(n).

>>> content = content_of("G.f.: x*C^2, where C = 1/(1-x). a(n) = n.", own_calls_in(None, False))
>>> [(x.relation, x.series) for x in content.assertions], content.abbreviations
([('x*C^2', 'ordinary'), ('a(n) = n', None)], [('C', '1/(1-x)')])
"""

import re

from combinatorics import limits
from proofs.audit import idioms
from proofs.audit.contents import Content, LineAssertion, NamedSeries, sides_of
from proofs.audit.dots import with_sums_for_dots
from proofs.audit.idioms import A_NUMBER, BARE_SERIES, without_lead_in
from proofs.audit.phrases import (
    Phrase,
    is_aside,
    may_qualify,
    outside_brackets,
    phrases_in,
    sentences_in,
    without_remarks,
    words_in,
)
from proofs.audit.sentences import ABBREVIATION, HEAD, Sentence, own_calls_in

__all__ = ["content_of", "own_calls_in"]

_CONVERGENCE = re.compile(r",? ?(for )?(0 ?< ?)?(\|[a-z]\||abs\([a-z]\)) ?<.*")
_INNER_ABBREVIATION = re.compile(  # as in sum(k>=0, t^2, t=x^2^k)
    r", ?(?:where )?([a-z]) ?= ?([xzq]\^(?:[\w^]|\([\w^+-]+\))+)(?=[)}])"
)


def _has_letter(letter: str, formula: str) -> bool:
    return bool(re.search(rf"(?<![A-Za-z_])[a-z]{{0,2}}{letter}(?!\w)", formula))


class _SeriesSentence(Sentence):
    """`kind` is "ordinary" or "exponential" once a label is read. The series may get a `name`."""

    kind: str | None = None
    name: str | None = None

    def read_clause(self, clause: str) -> None:
        label = idioms.SERIES_LABEL.match(clause)
        if not label:
            super().read_clause(clause)
            return
        self.kind, self.name = "exponential" if label["exponential"] else "ordinary", None
        clause = idioms.SERIES_FILLER.sub("satisfies", clause[label.end() :])
        phrases = phrases_in(re.sub(r" in powers of [a-z]$|^is ", "", clause))
        for i, phrase in enumerate(phrases):
            if text := without_lead_in(phrase.text):
                read = self.read_phrase if i else self.read_first_phrase
                read(phrase._replace(text=text))
        if self.name or not phrases:
            is_heading = clause.endswith(("satisfies", ":")) or not phrases
            self.content.series = NamedSeries(self.kind, self.name or "A(x)", is_heading)

    def read_first_phrase(self, phrase: Phrase) -> None:
        text = _CONVERGENCE.sub("", phrase.text)
        sides = sides_of(text)
        if all(map(BARE_SERIES.fullmatch, sides)):  # A(x), or G = G(t,z), or A(x) = y
            self.name = max(sides, key=len)
            others = [side for side in sides if side[0] != self.name[0]]
            self.content.abbreviations += [(side, self.name) for side in others]
            return
        if len(sides) > 1 and BARE_SERIES.fullmatch(sides[0]):
            self.name = sides[0]
        elif "satisfies" in phrase.links:
            letters = re.findall(r"(?<![A-Za-z_])[a-z]{0,2}([A-Zfg])(?!\w)", text)
            self.name = letters[0] if letters else "y"
        self.add_of_series(text)

    def read_phrase(self, phrase: Phrase) -> None:
        text = _CONVERGENCE.sub("", phrase.text)
        if not self.kind:
            super().read_phrase(phrase)
        elif not text or BARE_SERIES.fullmatch(text) or self.is_value_at_zero(text):
            pass
        elif self.is_equation_for_it(phrase):
            self.add_of_series(text)
        else:
            super().read_phrase(phrase)

    def is_value_at_zero(self, text: str) -> bool:
        return bool(self.name and re.match(rf"{self.name[0]}'*\(0\) ?=", text))

    def is_equation_for_it(self, phrase: Phrase) -> bool:
        """Whether a phrase mentions the series, or a name defined from it, and defines no other."""
        text = phrase.text
        if not self.name or len(sides_of(text)) < 2:
            return False
        letter = self.name[0]
        has_a_head = HEAD.match(outside_brackets(text)) or ABBREVIATION.match(text)
        if has_a_head and text[0] != letter and "satisfies" not in phrase.links:
            return False
        defined = [*((x[0], x) for x in self.content.definitions), *self.content.abbreviations]
        derived = (name for name, formula in defined if _has_letter(letter, formula))
        return any(_has_letter(name, text) for name in (letter, *derived))

    def add_of_series(self, text: str) -> None:
        """A series without a name is equal to each side of its chain."""
        first, *others = sides = sides_of(text)
        relations = [f"{first} = {side}" for side in others] if self.name else sides
        if not relations:
            self.not_understood(text)
        self.add(text, relations, [])
        for assertion in self.latest:
            label = "E.g.f." if self.kind == "exponential" else "G.f."
            assertion.text = f"{label}: {assertion.text}"
            assertion.series, assertion.series_name = self.kind, self.name


def _partial_sums(sentence: str) -> LineAssertion | None:
    if not (found := re.fullmatch(rf"Partial sums of (?:[^=]* )?({A_NUMBER})", sentence)):
        return None
    relation = f"a(n) = Sum_{{i=offset_of_{found[1]}..n}} {found[1]}(i)"
    return LineAssertion(sentence, relation, doubt="the two entries may be indexed differently")


def _read(sentence: str, reader: _SeriesSentence, earlier: NamedSeries) -> None:
    """An equation in A(x) is about the generating function that an earlier line has named so."""
    has_label = idioms.SERIES_LABEL.search(sentence)
    if has_label or not re.search(rf"(?<![A-Za-z_]){earlier.name[0]}'*\(-?[xzq]", sentence):
        reader.read(sentence)
        return
    before = len(reader.content.assertions)
    reader.kind, reader.name = earlier.kind, earlier.name
    reader.read(sentence)
    for assertion in reader.content.assertions[before:] if not earlier.is_heading else ():
        assertion.doubt = f"it does not say that {earlier.name} is the generating function"


def content_of(
    line: str, own_call: re.Pattern[str], is_name: bool = False, earlier: NamedSeries | None = None
) -> Content:
    """`earlier` is the generating function that was named last before this line."""
    if len(line) > limits.FORMULA_LENGTH.most:
        obstacle = f"it has over {limits.FORMULA_LENGTH.most:,} characters"
        return Content([LineAssertion(f"{line[:200]} ...", obstacle=obstacle)])
    text, remarks = without_remarks(idioms.in_our_notation(with_sums_for_dots(line)))
    content = Content(abbreviations=_INNER_ABBREVIATION.findall(text))
    for sentence in sentences_in(_INNER_ABBREVIATION.sub("", text)):
        if sums := _partial_sums(sentence):
            content.assertions.append(sums)
        elif not is_aside(sentence):
            series = content.series or earlier or NamedSeries("ordinary", "A(x)")
            _read(sentence, _SeriesSentence(content, own_call, is_name), series)
    content.unread += [x for x in remarks if may_qualify(x) and not is_aside(x)]
    letters = {text[0] for text in content.definitions if re.match(r"\w\([^,]*?\) =", text)}
    if is_name and len(letters) == 1 and not (content.assertions or content.unread):
        doubt = f"it does not say that a(n) is {(letter := letters.pop())}(n)"
        content.assertions.append(LineAssertion(line, f"a(n) = {letter}(n)", doubt=doubt))
    is_heading = content.series or text.endswith((":", ",")) or not words_in(without_lead_in(text))
    if not (content.assertions or content.definitions or content.unread or is_heading):
        content.unread.append(line)
    return content
