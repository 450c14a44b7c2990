"""Read a sentence about a(n), phrase by phrase.

A phrase is a formula, a first value, a range, a definition, or harmless. A range belongs to the
formula before it; if there is none, to the next. All other words are kept as unread.

>>> content = Content()
>>> sentence = Phrase("a(n) = n if n is odd, 0 otherwise, more or less", 0)
>>> Sentence(content, own_calls_in(None, False), False).read(sentence)
>>> [(x.relation, x.conditions, x.is_otherwise) for x in content.assertions], content.unread
([('a(n) = n', ['n % 2 == 1'], False), ('a(n) = 0', [], True)], ['more or less'])
"""

import re
from itertools import pairwise

from combinatorics.language import FUNCTIONS
from proofs.audit.reading import idioms
from proofs.audit.reading.contents import (
    Content,
    LineAssertion,
    conditions_in,
    is_asymptotic,
    links_of,
    sides_of,
    why_not_a_formula,
)
from proofs.audit.reading.dots import with_sums_for_dots
from proofs.audit.reading.harmless import is_description, is_harmless
from proofs.audit.reading.idioms import A_NUMBER, without_lead_in
from proofs.audit.reading.phrases import (
    PROPERTY,
    Phrase,
    cut,
    outside_brackets,
    phrases_in,
    words_in,
)
from sequences.known import common

HEAD = re.compile(r"([A-Za-z]\w*) ?\(#+\) ?:?=(?!=)")  # in text whose brackets are blanked out
ABBREVIATION = re.compile(r"([A-Za-z][0-9]?|phi|alpha|beta) ?:?= ?(?!=)(.+)")
_BEFORE_A_RANGE = re.compile(r"(?i)(?:^|(?<=\s))(?:for|if|when|whenever)\b")
_OTHERWISE = re.compile(r"(?i)^(?:otherwise|else)\b|\botherwise$")
_BARE_CALL = re.compile(r"\w\([a-z, ]+\)")
_CASE_IN_BRACKETS = re.compile(r"a\((n (?:odd|even)|n ?[<>]=? ?\d+)\)(.*)")


def own_calls_in(a_number: str | None, is_triangle: bool, line: str = "") -> re.Pattern[str]:
    """The pattern of a term of the entry itself: a(...), its A-number, or T(...) in a triangle.

    A triangle may be t or A too, in a `line` that has no T.
    """
    letters = "T" if "T(" in line else "TtA"
    names = ["[nk]?a", *filter(None, [a_number]), *(letters if is_triangle else "")]
    return re.compile(rf"(?<![A-Za-z_])(?:{'|'.join(names)})(?:\^\d)? ?\(|\ba\^\(\w\)\(")


def _is_comparison(text: str) -> bool:
    return len(sides_of(text)) > 1


def _is_condition(text: str) -> bool:
    return _is_comparison(text) or bool(PROPERTY.search(text) or re.match(r"\w+ ?\| ?\w", text))


def _range_and_formula(text: str) -> tuple[str, str]:
    """The two parts of "n > 1 a(n) = ...", which no comma parts."""
    for gap in re.finditer(r"(?<=[\w)]) (?=[aT]\(#+\) ?[=<>])", outside_brackets(text)):
        if _is_condition(text[: gap.start()]):
            return text[: gap.start()], text[gap.end() :]
    return text, ""


def in_our_notation(phrase: Phrase) -> str:
    return with_sums_for_dots(idioms.with_round_brackets(" ".join(phrase.text.split())))


class Sentence:
    """Reads one sentence into the `content` of its line, which may be the entry's name."""

    def __init__(self, content: Content, own_call: re.Pattern[str], is_name: bool) -> None:
        self.content, self.own_call, self.is_name = content, own_call, is_name
        self.waiting: list[str] = []  # conditions that came before their formula
        self.start: int | None = None  # of the text that leads to the next formula
        self.latest: list[LineAssertion] = []  # the links of the latest chain
        self.shown: list[LineAssertion] = []  # the same, also past a definition
        self.latest_definition: int | None = None
        self.is_after_if = False  # whether the latest phrase ended in a condition after "if"
        self.is_otherwise = False  # whether that word waits for its formula
        self.is_first_phrase = False  # after the label of a generating function

    def read(self, sentence: Phrase) -> None:
        content = self.content
        assertions, unread = len(content.assertions), len(content.unread)
        for clause in phrases_in(sentence, re.compile(";")):
            self.latest, self.latest_definition, self.is_after_if = [], None, False
            self.shown = []
            if not self.is_harmless(clause.text):
                self.read_clause(self.without_title(clause.ending(without_lead_in(clause.text))))
        content.open_conditions += self.waiting
        content.unread += ["otherwise"] * self.is_otherwise
        if content.unread[unread:] and not content.assertions[assertions:]:
            content.unread[unread:] = [sentence.text]
            content.remarks.append(sentence.text)

    def is_harmless(self, words: str) -> bool:
        words = " ".join(words.split())
        is_a_title = self.is_name and (not self.content.assertions or words.startswith("the "))
        return is_harmless(words) or (is_a_title and is_description(words))

    def without_title(self, clause: Phrase) -> Phrase:
        """The clause without words before a colon."""
        if multiplicative := re.match(r"(?i)(completely )?multiplicative,? with:? ", clause.text):
            exponents = (f"{letter} >= 1" for letter in "ek" if f"p^{letter}" in clause.text)
            self.waiting += ["isprime(p) == 1", *exponents]
            self.start = clause.start
            return clause.ending(clause.text[multiplicative.end() :])
        title, *rest = cut(clause.text, ":(?!=)")
        if not (any(rest[1:]) and words_in(title)) or idioms.SERIES_LABEL.search(title):
            return clause
        if _BEFORE_A_RANGE.match(title) or _is_comparison(title):
            return clause
        if not self.is_harmless(title):
            self.content.unread.append(title)
            self.content.remarks.append(title)
        return clause.ending(without_lead_in(clause.text[len(title) :].lstrip()[1:].lstrip()))

    def read_clause(self, clause: Phrase) -> None:
        for phrase, following in pairwise([*phrases_in(clause), Phrase("", 0)]):
            is_a_subject = "satisfies" in following.links and _BARE_CALL.fullmatch(phrase.text)
            if self.is_first_phrase or not is_a_subject:
                self.take(phrase)

    def take(self, phrase: Phrase) -> None:
        """Read a phrase. The text of the formula before it grows, unless it leads to another."""
        before, assertions = self.latest, len(self.content.assertions)
        text = without_lead_in(phrase.text)
        if not text or (self.is_harmless(text) and not self.is_first_phrase):
            return
        self.read_phrase(phrase.ending(text))
        if re.match(r"or (?!equiv)", phrase.text):
            for assertion in (*before, *self.latest):
                assertion.guess = 'its "or" may join two cases'
        if self.waiting and self.start is None:
            self.start = phrase.start
        elif not self.waiting and len(self.content.assertions) == assertions:
            for assertion in self.shown:
                assertion.end = phrase.end
        self.shown = self.latest or self.shown

    def read_phrase(self, phrase: Phrase) -> None:
        text = in_our_notation(phrase)
        if not self.own_call.match(text) and self.read_explanation(text):
            return
        if re.fullmatch(r"etc\.?", text) and self.latest and not self.latest[0].is_first_value:
            return
        if re.match(r"If [b-z]\(n\) = ", text) and self.own_call.search(text):
            text = text.removeprefix("If ")  # it names a sequence, and is no condition
        formula, *parts = cut(_OTHERWISE.sub("", text).strip(), _BEFORE_A_RANGE)
        words, ranges = parts[::2], parts[1::2]
        if len(ranges) == 1 and not formula:
            ranges[0], formula = _range_and_formula(ranges[0])
        elif " else " in outside_brackets(text) and "if" in words:
            formula, words, ranges = text, [], []
        if not words and self.continues_a_range(text, phrase.links):
            formula, ranges = "", [formula]
        conditions = []
        for word, range_ in zip(words or [""], ranges, strict=False):
            if (found := conditions_in(range_)) is None:
                self.content.unread.append(f"{word} {range_}".strip())
            conditions += found or []
        if formula:
            self.read_formula(phrase, self.without_last_words(formula), conditions)
        elif conditions:
            self.read_range(conditions, is_introduced=bool(words))
        elif not ranges:  # "otherwise" alone
            self.read_otherwise()
        if words or formula:
            self.is_after_if = bool(words) and words[-1].lower() != "for"

    def read_otherwise(self) -> None:
        """Between commas it goes with the formula before it, if that has no range."""
        if self.latest and not (self.latest[0].conditions or self.latest[0].is_first_value):
            for assertion in self.latest:
                assertion.is_otherwise = True
        else:
            self.is_otherwise = True

    def without_last_words(self, formula: str, is_a_series: bool = False) -> str:
        """A relation without the words that follow it, as in "C = 1/(1-x) is a series"."""
        if not (words := words_in(outside_brackets(formula))):
            return formula
        relation = re.sub(r"(?: (?:is|not|all|an?))* $", "", formula[: words[0].start()])
        if not (_is_comparison(relation) and re.search(r"[\w)\]}!]$", relation)):
            return formula
        rest = formula[len(relation) :]
        if not rest.startswith(" ") or why_not_a_formula(relation) or _is_comparison(rest):
            return formula
        if not (is_harmless(rest) or (rest.startswith(" is ") and is_description(rest.strip()))):
            if not (self.own_call.search(relation) or is_a_series):
                return formula
            self.content.unread.append(rest.strip())
        return relation

    def read_explanation(self, text: str) -> bool:
        """Such as "F = A000045", "C(x) is the g.f. of A000108" or "phi is the totient"."""
        if (definition := idioms.definition_in_words(text)) is not None:
            self.content.definitions += filter(None, [definition])
            return True
        of_an_entry = re.fullmatch(rf"{A_NUMBER}(?:\([a-z]\))? (is .*)", text)
        return bool(of_an_entry and is_description(of_an_entry[1]))

    def continues_a_range(self, text: str, links: frozenset[str]) -> bool:
        """Whether a phrase without "for" or "if" is a condition all the same."""
        if not _is_condition(text) or "then" in links or _OTHERWISE.search(text):
            return False
        is_second_condition = self.is_after_if and links <= {"and", "but"}
        if self.own_call.search(text):
            return is_second_condition and not self.is_first_value(text)
        if head := HEAD.match(outside_brackets(text)):
            # A function that has a meaning is seldom given another, and never a constant one.
            has_meaning = head[1] in (*FUNCTIONS, *common.FUNCTIONS, "wt", "ceiling")
            is_in_a_range = self.waiting or any(x.conditions for x in self.latest)
            says_when = re.search(r"= ?\d+$", text) or (is_in_a_range and "where" not in links)
            return is_second_condition or (has_meaning and bool(says_when))
        abbreviation = ABBREVIATION.fullmatch(text)
        left_side = sides_of(self.latest[0].relation)[0] if self.latest else ""
        arguments = (
            re.findall(r"\b[a-z]\b(?!\()", left_side) if self.own_call.match(left_side) else []
        )
        if is_second_condition or not abbreviation or abbreviation[1] in ("n", *arguments):
            return True
        return bool(re.search(r"\.\.|,", outside_brackets(text)))

    def read_range(self, conditions: list[str], is_introduced: bool) -> None:
        """A range belongs to the formula before it, unless that is a first value or has its own."""
        has_own = is_introduced and any(assertion.conditions for assertion in self.latest)
        if self.latest_definition is not None and not self.waiting:
            self.content.definitions[self.latest_definition] += f", {', '.join(conditions)}"
        elif self.waiting or has_own or not self.latest or self.latest[0].is_first_value:
            self.waiting += conditions
        else:
            for assertion in self.latest:
                assertion.conditions += conditions

    def is_first_value(self, text: str) -> bool:
        *heads, value = sides_of(text)
        are_terms = (
            self.own_call.match(head) and re.fullmatch(r"\w+ ?\([-\d, ]+\)", head) for head in heads
        )
        is_equation = not re.search("[<>!]", text)
        return bool(heads and is_equation and re.fullmatch(r"[-+]? ?\d+", value) and all(are_terms))

    def read_formula(self, phrase: Phrase, formula: str, conditions: list[str]) -> None:
        is_otherwise = self.is_otherwise or bool(_OTHERWISE.search(phrase.text))
        self.is_otherwise = False
        if not _is_comparison(formula):
            if self.latest and (conditions or is_otherwise):  # a(n) = 1 if n is odd, 0 otherwise
                formula = f"{sides_of(self.latest[0].relation)[0]} = {formula}"
                self.start = self.latest[0].start
            else:
                self.read_bare_formula(phrase, formula, conditions)
                return
        is_derived = self.is_about_a_derived_sequence(formula)
        if not is_derived and self.read_definition(phrase, formula, conditions, is_otherwise):
            return
        if "->" in formula or not (is_derived or self.own_call.search(formula)):
            self.not_understood(phrase)
        elif self.is_first_value(formula):
            self.latest = [LineAssertion(phrase.start, phrase.end, formula, is_first_value=True)]
            self.latest_definition = None
            self.content.assertions += self.latest
            self.waiting += conditions
        else:
            self.add(phrase, links_of(formula, self.own_call), conditions)
            for assertion in self.latest:
                assertion.is_otherwise = is_otherwise

    def is_about_a_derived_sequence(self, formula: str) -> bool:
        """Whether it begins with a b(...) for which b(n) has been given by the terms of a."""
        derived = (x for x in self.content.definitions if x[1:4] == "(n)" and " for " not in x)
        return any(formula[:2] == x[:2] and self.own_call.search(x) for x in derived)

    def read_bare_formula(self, phrase: Phrase, formula: str, conditions: list[str]) -> None:
        """A formula in n that stands alone is most likely one for a(n)."""
        if part := re.fullmatch(r"(?i)(numerator|denominator)s? of (.+)", formula):
            formula = f"{part[1].lower()}({part[2]})"
        stands_alone = not (phrase.links or self.latest or self.own_call.search(formula))
        if stands_alone and re.search(r"(?<![a-z])n\b", formula) and not why_not_a_formula(formula):
            self.add(phrase, [f"a(n) = {formula}"], conditions)
            self.latest[0].guess = "it does not say what is equal to this"
        else:
            self.not_understood(phrase)

    def read_definition(
        self, phrase: Phrase, formula: str, conditions: list[str], is_otherwise: bool
    ) -> bool:
        """Such as "b(2n) = b(n) + 1" or "t = x^2". What it is equal to besides is a remark."""
        if why_not_a_formula(formula) or self.own_call.match(formula):
            return False
        sides = sides_of(formula)
        if set(cut(formula, r"[<>!:=]=?")[1::2]) - {"=", ":="} and " else " not in formula:
            return False
        if abbreviation := ABBREVIATION.fullmatch(formula):
            if abbreviation[1] == "n" or conditions:
                return False
            meaning = abbreviation[2] if " else " in formula else sides[1]
            self.content.abbreviations.append((abbreviation[1], meaning))
            return True
        head = HEAD.match(outside_brackets(formula))
        if not head or self.own_call.search(sides[0]):
            return False
        # floor(n/2) = a(n) and A000120(n) = a(2n) are statements, but b(n) = a(2n) defines b.
        if len(head[1]) > 2 and self.own_call.search(formula):
            return False
        if re.fullmatch(A_NUMBER, head[1]) and "where" not in phrase.links:
            return False
        are_first_values = all(side.startswith(f"{head[1]}(") for side in sides[:-1])
        text = formula if are_first_values or " else " in formula else " = ".join(sides[:2])
        if ranges := [*self.waiting, *conditions]:
            text += f" for {', '.join(ranges)}"
        self.content.definitions.append(f"{text} otherwise" if is_otherwise else text)
        has_variable = re.search(r"\([^)]*[a-z]", sides[0])
        self.latest_definition = len(self.content.definitions) - 1 if has_variable else None
        self.latest, self.waiting, self.start = [], [], None
        return True

    def not_understood(self, phrase: Phrase) -> None:
        text = " ".join(phrase.text.split())
        is_a_statement = self.own_call.search(text) and re.search(r"[=<>~]", text)
        if is_a_statement:
            obstacle = why_not_a_formula(text) or "it is no equation or inequality"
            self.content.assertions.append(
                LineAssertion(phrase.start, phrase.end, obstacle=obstacle)
            )
        if not (is_a_statement and is_asymptotic(text) and not words_in(text.replace("lim", ""))):
            self.content.unread.append(text)
        if is_a_statement or _is_comparison(text):
            self.latest, self.latest_definition = [], None

    def add(self, phrase: Phrase, relations: list[str], conditions: list[str]) -> None:
        """The links of one chain."""
        conditions = [*self.waiting, *conditions]
        start = phrase.start if self.start is None else self.start
        self.latest, self.latest_definition, self.waiting, self.start = [], None, [], None
        for relation in relations:
            assertion = LineAssertion(start, phrase.end, relation, conditions.copy())
            assertion.obstacle = why_not_a_formula(relation)
            if re.search(r"[\w)]!=", phrase.text):
                assertion.guess = 'its "!=" may be a factorial and an equals sign'
            if re.search(r"\ba_\w[-+]|\.\.\. ?\+|\+-|-\+|\b(?:AND|OR|XOR)\b", phrase.text):
                assertion.guess = "its notation can be read in several ways"
            if case := _CASE_IN_BRACKETS.match(relation):
                assertion.relation = f"a(n){case[2]}"
                assertion.conditions += conditions_in(case[1]) or []
            # Words in one link may be about the whole chain.
            sides = filter(words_in, sides_of(relation))
            self.content.unread += [side for side in sides if not is_description(side)]
            self.latest.append(assertion)
        self.content.assertions += self.latest
