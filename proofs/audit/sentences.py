"""Read a sentence about a(n), phrase by phrase.

A phrase is a formula, a first value, a range, a definition or a gloss. A range belongs to the
formula before it; if there is none, to the next. Words that are none of these stop the formulas
beside them from being judged, since they may be a condition on them.

>>> content = Content()
>>> Sentence(content, own_calls_in(None, False), False).read("a(n) = n if n is odd, 0 otherwise")
>>> [(x.relation, x.conditions, x.is_otherwise) for x in content.assertions]
[('a(n) = n', ['n is odd'], False), ('a(n) = 0', [], True)]
"""

import re

from proofs.audit import idioms
from proofs.audit.contents import Content, LineAssertion, links_of, sides_of, why_not_a_formula
from proofs.audit.idioms import A_NUMBER, without_lead_in
from proofs.audit.phrases import Phrase, cut, may_qualify, outside_brackets, phrases_in, words_in

HEAD = re.compile(r"([A-Za-z]\w*) ?\(#+\) ?:?=(?!=)")  # in text whose brackets are blanked out
ABBREVIATION = re.compile(r"([A-Za-z][0-9]?|phi|alpha|beta) ?:?= ?(?!=)(.+)")
_BEFORE_A_RANGE = re.compile(r"(?i)(?:^|(?<=\s))(?:for|if|when|whenever)\b")
_OTHERWISE = re.compile(r"(?i)^(?:otherwise|else)\b|\botherwise$")
_CLOSING_GLOSS = re.compile(r" (?:is|are|denotes) (?:the|an?) [^=]*$")
_GLOSS = re.compile(
    r"([A-Za-z]\w+|[A-Z]|[a-z](?=\())(?:\([a-z, .]*\))? (?:is|are|denotes|=) (?:the|an?) "
)
_CASE_IN_BRACKETS = re.compile(r"a\((n (?:odd|even)|n ?[<>]=? ?\d+)\)(.*)")


def own_calls_in(a_number: str | None, is_triangle: bool) -> re.Pattern[str]:
    """The pattern of a term of the entry itself: a(...), its A-number, or T(...) in a triangle."""
    names = ["[nk]?a", *filter(None, [a_number]), *("TtA" if is_triangle else "")]
    return re.compile(rf"(?<![A-Za-z_])(?:{'|'.join(names)})(?:\^\d)? ?\(|\ba\^\(\w\)\(")


def _is_comparison(text: str) -> bool:
    return len(sides_of(text)) > 1


def _is_condition(text: str) -> bool:
    return _is_comparison(text) or bool(re.search(r"\b(odd|even)\b", text))


def _range_and_formula(text: str) -> tuple[str, str]:
    """The two parts of "n > 1 a(n) = ...", which no comma parts."""
    for gap in re.finditer(r"(?<=[\w)]) (?=[aT]\(#+\) ?[=<>])", outside_brackets(text)):
        if _is_condition(text[: gap.start()]):
            return text[: gap.start()], text[gap.end() :]
    return text, ""


class Sentence:
    """Reads one sentence into the `content` of its line, which may be the entry's name."""

    def __init__(self, content: Content, own_call: re.Pattern[str], is_name: bool) -> None:
        self.content, self.own_call, self.is_name = content, own_call, is_name
        self.waiting: list[str] = []  # conditions that came before their formula
        self.latest: list[LineAssertion] = []  # the links of the latest chain
        self.latest_definition: int | None = None
        self.is_after_if = False  # whether the latest phrase ended in a condition after "if"

    def read(self, sentence: str) -> None:
        assertions, unread = self.content.assertions, self.content.unread
        for clause in cut(sentence, ";")[::2]:
            first_assertion, first_unread = len(assertions), len(unread)
            self.latest, self.latest_definition, self.is_after_if = [], None, False
            self.read_clause(self.without_title(without_lead_in(clause)))
            if words := unread[first_unread:]:
                why = why_not_a_formula(" ".join(words)) or f'"{words[0][:40]}" is not understood'
                for assertion in assertions[first_assertion:]:
                    assertion.obstacle = assertion.obstacle or why
        self.content.open_conditions += self.waiting

    def without_title(self, clause: str) -> str:
        """The clause without words before a colon, unless they may change what follows."""
        if multiplicative := re.match(r"(?i)(completely )?multiplicative,? with:? ", clause):
            exponents = (f"{letter} >= 1" for letter in "ek" if f"p^{letter}" in clause)
            self.waiting += ["isprime(p) = 1", *exponents]
            return clause[multiplicative.end() :]
        title, *rest = cut(clause, ":(?!=)")
        if not (any(rest[1:]) and words_in(title)) or idioms.SERIES_LABEL.search(title):
            return clause
        if _BEFORE_A_RANGE.match(title) or (may_qualify(title) and not self.is_name):
            return clause
        self.content.glosses.append(title)
        return without_lead_in(" ".join(rest[1:]))

    def read_clause(self, clause: str) -> None:
        for phrase in phrases_in(clause):
            if text := without_lead_in(phrase.text):
                self.read_phrase(phrase._replace(text=text))

    def read_phrase(self, phrase: Phrase) -> None:
        text = phrase.text
        if not self.own_call.match(text) and self.read_explanation(text):
            return
        if re.match(r"If [b-z]\(n\) = ", text) and self.own_call.search(text):
            text = text.removeprefix("If ")  # it names a sequence, and is no condition
        formula, *parts = cut(_OTHERWISE.sub("", text).strip(), _BEFORE_A_RANGE)
        words, conditions = parts[::2], parts[1::2]
        if len(conditions) == 1 and not formula:
            conditions[0], formula = _range_and_formula(conditions[0])
        elif " else " in outside_brackets(text):
            formula, words, conditions = text, [], []
        if not words and self.continues_a_range(phrase):
            formula, conditions = "", [formula]
        if any(map(why_not_a_formula, conditions)):
            self.not_understood(text)
        elif formula:
            self.read_formula(phrase, formula, conditions)
        elif conditions:
            self.read_range(phrase, conditions, is_introduced=bool(words))
        if words or formula:
            self.is_after_if = bool(words) and words[-1].lower() != "for"

    def read_explanation(self, text: str) -> bool:
        """Such as "F = A000045", "C(x) is the g.f. of A000108" or "phi is the totient"."""
        if (definition := idioms.definition_in_words(text)) is not None:
            self.content.definitions += filter(None, [definition])
            return True
        gloss = _GLOSS.match(text) if words_in(text) else None
        if gloss and not re.fullmatch(A_NUMBER, gloss[1]):
            self.content.glosses.append(text)
        return bool(gloss)

    def continues_a_range(self, phrase: Phrase) -> bool:
        """Whether a phrase without "for" or "if" is a condition all the same."""
        text, links = phrase
        if not _is_condition(text) or "then" in links or _OTHERWISE.search(text):
            return False
        is_second_condition = self.is_after_if and links <= {"and", "but"}
        if self.own_call.search(text):
            return is_second_condition and not self.is_first_value(text)
        if HEAD.match(outside_brackets(text)):
            return is_second_condition or text.startswith(("isprime(", "popcount(", "gcd("))
        abbreviation = ABBREVIATION.fullmatch(text)
        return is_second_condition or not abbreviation or abbreviation[1] == "n" or ".." in text

    def read_range(self, phrase: Phrase, conditions: list[str], is_introduced: bool) -> None:
        """A range belongs to the formula before it, unless that is a first value or has its own."""
        has_own = is_introduced and any(assertion.conditions for assertion in self.latest)
        if self.latest_definition is not None and not self.waiting:
            self.content.definitions[self.latest_definition] += f", {', '.join(conditions)}"
        elif self.waiting or has_own or not self.latest or self.latest[0].is_first_value:
            self.waiting += conditions
        else:
            for assertion in self.latest:
                assertion.conditions += conditions
                assertion.text += f", {phrase.text}"

    def is_first_value(self, text: str) -> bool:
        *heads, value = sides_of(text)
        are_terms = (
            self.own_call.match(head) and re.fullmatch(r"\w+ ?\([-\d, ]+\)", head) for head in heads
        )
        is_equation = not re.search("[<>!]", text)
        return bool(heads and is_equation and re.fullmatch(r"[-+]? ?\d+", value) and all(are_terms))

    def read_formula(self, phrase: Phrase, formula: str, conditions: list[str]) -> None:
        is_otherwise = bool(_OTHERWISE.search(phrase.text))
        if not _is_comparison(formula):
            if self.latest and (conditions or is_otherwise):  # a(n) = 1 if n is odd, 0 otherwise
                formula = f"{sides_of(self.latest[0].relation)[0]} = {formula}"
            else:
                self.read_bare_formula(phrase, formula, conditions)
                return
        is_derived = self.is_about_a_derived_sequence(formula)
        if not is_derived and self.read_definition(phrase, formula, conditions):
            return
        if "->" in formula or not (is_derived or self.own_call.search(formula)):
            self.not_understood(phrase.text)
        elif self.is_first_value(formula):
            self.latest = [LineAssertion(formula, formula, is_first_value=True)]
            self.latest_definition = None
            self.content.assertions += self.latest
        else:
            self.add(phrase.text, links_of(formula, self.own_call), conditions)
            for assertion in self.latest:
                assertion.is_otherwise = is_otherwise

    def is_about_a_derived_sequence(self, formula: str) -> bool:
        """Whether it begins with a b(...) for which b(n) has been given by the terms of a."""
        derived = (x for x in self.content.definitions if x[1:4] == "(n)" and " for " not in x)
        return any(formula[:2] == x[:2] and self.own_call.search(x) for x in derived)

    def read_bare_formula(self, phrase: Phrase, formula: str, conditions: list[str]) -> None:
        """A formula in n that stands alone is most likely one for a(n)."""
        stands_alone = not (phrase.links or self.latest or self.own_call.search(formula))
        if stands_alone and re.search(r"(?<![a-z])n\b", formula) and not why_not_a_formula(formula):
            self.add(formula, [f"a(n) = {formula}"], conditions)
            self.latest[0].doubt = "it does not say what is equal to this"
        else:
            self.not_understood(phrase.text)

    def read_definition(self, phrase: Phrase, formula: str, conditions: list[str]) -> bool:
        """Such as "b(2n) = b(n) + 1" or "t = x^2". What it is equal to besides is left out."""
        formula = _CLOSING_GLOSS.sub("", formula)
        if why_not_a_formula(formula) or self.own_call.match(formula):
            return False
        sides = sides_of(formula)
        if abbreviation := ABBREVIATION.fullmatch(formula):
            if abbreviation[1] == "n" or conditions:
                return False
            self.content.abbreviations.append((abbreviation[1], sides[1]))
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
        text = " = ".join(sides if are_first_values else sides[:2])
        if ranges := [*self.waiting, *conditions]:
            text += f" for {', '.join(ranges)}"
        if _OTHERWISE.search(phrase.text):
            text += " otherwise"
        self.content.definitions.append(text)
        has_variable = re.search(r"\([^)]*[a-z]", sides[0])
        self.latest_definition = len(self.content.definitions) - 1 if has_variable else None
        self.latest, self.waiting = [], []
        return True

    def not_understood(self, text: str) -> None:
        self.content.unread.append(text)
        if self.own_call.search(text) and re.search(r"[=<>~]", text):
            obstacle = why_not_a_formula(text) or "it is no equation or inequality"
            self.content.assertions.append(LineAssertion(text, obstacle=obstacle))
        self.latest, self.latest_definition = [], None

    def add(self, text: str, relations: list[str], conditions: list[str]) -> None:
        """The links of one chain, which was written as `text`."""
        conditions = [*self.waiting, *conditions]
        self.latest, self.latest_definition, self.waiting = [], None, []
        for relation in relations:
            shown = text if len(relations) == 1 else relation
            if missing := [condition for condition in conditions if condition not in shown]:
                shown += f" for {', '.join(missing)}"
            assertion = LineAssertion(shown, relation, conditions.copy())
            assertion.obstacle = why_not_a_formula(relation)
            if re.search(r"[\w)]!=", text):
                assertion.doubt = 'its "!=" may be a factorial and an equals sign'
            if case := _CASE_IN_BRACKETS.match(relation):
                assertion.relation = f"a(n){case[2]}"
                assertion.conditions.append(case[1])
            if words_in(relation):  # they may be about the whole chain
                self.content.glosses.append(relation)
            self.latest.append(assertion)
        self.content.assertions += self.latest
