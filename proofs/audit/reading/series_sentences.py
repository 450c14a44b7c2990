"""Read a sentence that may be about the generating function, and so a whole line.

After "G.f." the first phrase is the series, its name, or an equation for it. A later phrase that
mentions the series is another equation; any other is read as in a sentence about a(n).

>>> content = content_of("G.f.: x*C^2, where C = 1/(1-x). a(n) = n.", own_calls_in(None, False))
>>> [(x.relation, x.series) for x in content.assertions], content.abbreviations
([('x*C^2', 'ordinary'), ('a(n) = n', None)], [('C', '1/(1-x)')])
"""

import re

from combinatorics.runtime import limits
from proofs.audit.reading import idioms
from proofs.audit.reading.contents import (
    Content,
    LineAssertion,
    NamedSeries,
    is_lower_bound,
    sides_of,
    why_not_a_formula,
)
from proofs.audit.reading.harmless import is_description
from proofs.audit.reading.idioms import A_NUMBER, BARE_SERIES
from proofs.audit.reading.phrases import (
    Phrase,
    blanked,
    outside_brackets,
    sentences_in,
    without_remarks,
)
from proofs.audit.reading.sentences import (
    ABBREVIATION,
    HEAD,
    Sentence,
    in_our_notation,
    own_calls_in,
)

__all__ = ["content_of", "own_calls_in"]

# Where a series converges says nothing of its coefficients.
_CONVERGENCE = re.compile(
    r"(?:for )?(?:0 ?< ?)?(?:\|[xzq]\||abs\([xzq]\)) ?< ?(?:[-+*/^\d()]|sqrt|Pi)+(?=$|[.,;])"
    r"| in powers of [a-z](?=\.?$)"
)
_INNER_ABBREVIATION = re.compile(  # as in sum(k>=0, t^2, t=x^2^k)
    r", ?(?:where )?([a-z]) ?= ?([xzq]\^(?:[\w^]|\([\w^+-]+\))+)(?=[)}])"
)


def _has_letter(letter: str, formula: str) -> bool:
    return bool(re.search(rf"(?<![A-Za-z_])[a-z]{{0,2}}{letter}(?!\w)", formula))


class _SeriesSentence(Sentence):
    """`kind` is "ordinary" or "exponential" once a label is read. The series may get a `name`."""

    kind: str | None = None
    name: str | None = None

    def read_clause(self, clause: Phrase) -> None:
        naming = idioms.NAMING_THE_SERIES.match(clause.text)
        if not (label := naming or idioms.SERIES_LABEL.match(clause.text)):
            super().read_clause(clause)
            return
        self.kind = "exponential" if label["exponential"] else "ordinary"
        self.name, self.is_first_phrase = naming[1] if naming else None, not naming
        rest, self.start = clause.ending(clause.text[label.end() :]), clause.start
        if naming and (stop := re.match(r"\s*Then\b", rest.text)):
            rest = rest.ending(rest.text[stop.end() :])
        super().read_clause(rest)
        if self.name or self.is_first_phrase:
            is_heading = self.is_first_phrase or not any(x.series for x in self.content.assertions)
            self.content.series = NamedSeries(self.kind, self.name or "A(x)", is_heading)

    def read_first_phrase(self, phrase: Phrase, text: str) -> None:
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
        self.add_of_series(phrase, text)

    def read_phrase(self, phrase: Phrase) -> None:
        text, is_first, self.is_first_phrase = in_our_notation(phrase), self.is_first_phrase, False
        if reversion := idioms.REVERSION.fullmatch(text):
            text = f"{f'{reversion[1]} = ' if reversion[1] else ''}reversion({reversion[2]})"
        if is_first:
            self.read_first_phrase(phrase, text)
        elif self.kind and self.name and self.is_name_or_value_at_zero(text, self.name):
            pass
        elif self.kind and self.is_equation_for_it(text, phrase.links):
            self.add_of_series(phrase, text)
        elif not ("satisfies" in phrase.links and self.read_helper_equation(text)):
            super().read_phrase(phrase)

    def read_helper_equation(self, text: str) -> bool:
        """In "G.f.: G - 1, where G = G(t,z) satisfies ...", the equation defines G."""
        letter, call = self.content.abbreviations[-1] if self.content.abbreviations else ("", "")
        left, *right = sides_of(text)
        if not (call.startswith(f"{letter}(") and len(right) == 1) or why_not_a_formula(text):
            return False
        body = right[0] if left in (letter, call) else f"{letter} + ({left}) - ({right[0]})"
        self.content.definitions.append(f"{call} = {body}")
        for assertion in self.shown:
            assertion.guess = f"its equation for {letter} may have other solutions"
        return True

    def is_name_or_value_at_zero(self, text: str, name: str) -> bool:
        """The listed terms choose among the solutions, so these say nothing new."""
        is_its_name = BARE_SERIES.fullmatch(text) and text[0] == name[0]
        return bool(is_its_name or re.fullmatch(rf"({name[0]}'*\(0\) ?= ?)+-?[\d/]+", text))

    def is_equation_for_it(self, text: str, links: frozenset[str]) -> bool:
        """Whether a phrase mentions the series, or a name defined from it, and defines no other."""
        if not self.name or len(sides_of(text)) < 2:
            return False
        letter = self.name[0]
        has_a_head = HEAD.match(outside_brackets(text)) or ABBREVIATION.match(text)
        if has_a_head and text[0] != letter and "satisfies" not in links:
            return False
        defined = [*((x[0], x) for x in self.content.definitions), *self.content.abbreviations]
        derived = (name for name, formula in defined if _has_letter(letter, formula))
        return any(_has_letter(name, text) for name in (letter, *derived))

    def add_of_series(self, phrase: Phrase, text: str) -> None:
        """A series without a name is equal to each side of its chain.

        A sum over the terms, as in A(x) = Sum a(n)*x^(n+1), says what the name means.
        """
        first, *others = sides = sides_of(self.without_last_words(f"_ = {text}", True)[4:])
        sums = [x for x in others if "Sum" in x and self.own_call.search(x)]
        if sums and self.name == first and not _has_letter(first[0], sums[0]):
            others.remove(sums[0])
            self.content.series_as_sum = sums[0]
            if not others:
                return
        relations = [f"{first} = {side}" for side in others] if self.name else sides
        if not relations:
            self.not_understood(phrase)
        self.add(phrase, relations, [])
        for assertion in self.latest:
            assertion.series, assertion.series_name = self.kind, self.name


def _partial_sums(sentence: Phrase) -> LineAssertion | None:
    found = re.fullmatch(rf"Partial sums of (?:(.*) )?({A_NUMBER})", sentence.text)
    if not found or (found[1] and not is_description(found[1])):
        return None
    relation = f"a(n) = Sum_{{i=offset_of_{found[2]}..n}} {found[2]}(i)"
    guess = "the two entries may be indexed differently"
    return LineAssertion(sentence.start, sentence.end, relation, guess=guess)


def _read(sentence: Phrase, reader: _SeriesSentence, earlier: NamedSeries) -> None:
    """An equation in A(x) is about the generating function that an earlier line has named so."""
    has_label = idioms.SERIES_LABEL.search(sentence.text)
    if has_label or not re.search(rf"(?<![A-Za-z_]){earlier.name[0]}'*\(-?[xzq]", sentence.text):
        reader.read(sentence)
        return
    before = len(reader.content.assertions)
    reader.kind, reader.name = earlier.kind, earlier.name
    reader.read(sentence)
    reader.content.series_as_sum = reader.content.series_as_sum or earlier.as_sum
    for assertion in reader.content.assertions[before:] if not earlier.is_heading else ():
        assertion.guess = f"it does not say that {earlier.name} is the generating function"


def _with_last_ranges(content: Content) -> None:
    """A range that no formula follows limits the rules before it. A lower bound need not."""
    ranges = [x for x in content.open_conditions if not is_lower_bound(x)]
    for assertion in content.assertions:
        if not assertion.is_first_value:
            assertion.conditions += ranges


def content_of(
    line: str, own_call: re.Pattern[str], is_name: bool = False, earlier: NamedSeries | None = None
) -> Content:
    """`earlier` is the generating function that was named last before this line."""
    if len(line) > limits.FORMULA_LENGTH.most:
        obstacle = f"it has over {limits.FORMULA_LENGTH.most:,} characters"
        return Content([LineAssertion(0, 200, obstacle=obstacle)])
    text, in_brackets = without_remarks(line)
    content = Content(abbreviations=_INNER_ABBREVIATION.findall(text))
    for sentence in sentences_in(_CONVERGENCE.sub(blanked, _INNER_ABBREVIATION.sub(blanked, text))):
        if sums := _partial_sums(sentence):
            content.assertions.append(sums)
        else:
            series = content.series or earlier or NamedSeries("ordinary", "A(x)")
            _read(sentence, _SeriesSentence(content, own_call, is_name), series)
    content.unread += in_brackets
    content.remarks += [] if content.assertions else in_brackets
    if content.series:
        content.series = content.series._replace(as_sum=content.series_as_sum)
    if not text.rstrip().endswith((":", ",", "there holds", "we have")):
        _with_last_ranges(content)
        if content.open_conditions and not (content.assertions or content.unread):
            content.last_range = line.strip(" .")
    letters = {text[0] for text in content.definitions if re.match(r"\w\([^,]*?\) =", text)}
    if is_name and len(letters) == 1 and not content.assertions:
        guess = f"it does not say that a(n) is {(letter := letters.pop())}(n)"
        end = len(line.rstrip("."))
        content.assertions.append(LineAssertion(0, end, f"a(n) = {letter}(n)", guess=guess))
    return content
