"""What one line of an entry says: its assertions, its definitions, and the words left unread.

>>> content = content_of("G.f.: x*C^2, where C = 1/(1-x). a(n) = n if n is odd.", None)
>>> [(x.relation, x.series, x.conditions) for x in content.assertions], content.abbreviations
([('x*C^2', 'ordinary', []), ('a(n) = n', None, ['n is odd'])], [('C', '1/(1-x)')])
"""

import re
from dataclasses import dataclass, field

from combinatorics import limits
from proofs.audit import idioms
from proofs.audit.idioms import A_NUMBER, BARE_SERIES, without_lead_in
from proofs.audit.phrases import (
    Phrase,
    cut,
    is_reference,
    may_qualify,
    outside_brackets,
    phrases_in,
    sentences_in,
    without_remarks,
    words_in,
)

_COMPARISON = r"<=|>=|!=(?<!\w!=)(?<!\)!=)|<>|==|:=|[=<>≤≥≠≡]"
_EQUALS = ("=", "==", ":=")
_BEFORE_A_RANGE = re.compile(r"(?i)(?:^|(?<=\s))(?:for|if|when|whenever)\b")
_OTHERWISE = re.compile(r"(?i)^(?:otherwise|else)\b|\botherwise$")
_HEAD = re.compile(r"([A-Za-z]\w*) ?\(#+\) ?:?=(?!=)")
_ABBREVIATION = re.compile(r"([A-Za-z][0-9]?|phi|alpha|beta) ?:?= ?(?!=)(.+)")
_GLOSS = re.compile(r" (?:is|are|denotes) (?:the|an?) [^=]*$")
_EXPLANATION = re.compile(
    r"([A-Za-z]\w+|[A-Z]|[a-z](?=\())(?:\([a-z, .]*\))? (?:is|are|denotes|=) (?:the|an?) "
)
_INNER_ABBREVIATION = re.compile(
    r", ?(?:where )?([a-z]) ?= ?([xzq]\^(?:[\w^]|\([\w^+-]+\))+)(?=[)}])"
)
_CATALAN_SERIES = "(1 - sqrt(1 - 4*{0}))/(2*{0})"


@dataclass
class Assertion:
    """A relation with its own range. `Statement` has the meanings of the fields."""

    text: str
    relation: str = ""
    conditions: list[str] = field(default_factory=list)
    is_first_value: bool = False
    is_otherwise: bool = False
    series: str | None = None
    series_name: str | None = None
    doubt: str | None = None
    obstacle: str | None = None


@dataclass
class Content:
    """`open_conditions` found no formula in their line, as in the heading "For n > 1:"."""

    assertions: list[Assertion] = field(default_factory=list)
    definitions: list[str] = field(default_factory=list)
    abbreviations: list[tuple[str, str]] = field(default_factory=list)
    open_conditions: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    glosses: list[str] = field(default_factory=list)  # words that explain a function


def why_not_a_formula(text: str) -> str | None:
    if re.search(r"~|->|\blim|\bO\(|asymptotic|≈", text):
        return "it is a limit or an asymptotic formula"
    if re.search(r"\d\.\d{3}", text):
        return "it has a rounded number"
    if re.search(r"[-+*,] ?\.\.\.|\.\.\. ?[-+*]", text):
        return 'it leaves terms out by "..."'
    if words := words_in(text):
        return f'the word "{words[0][:30]}" is not understood'
    return None


def _has_comparison(text: str) -> bool:
    return len(cut(text, _COMPARISON)) > 1


def _is_condition(text: str) -> bool:
    return _has_comparison(text) or bool(re.search(r"\b(odd|even)\b", text))


class _Sentence:
    """Reads the phrases of one sentence into the `content` of its line."""

    def __init__(self, content: Content, a_number: str | None, is_name: bool) -> None:
        self.content, self.is_name = content, is_name
        own = f"|{a_number}" if a_number else ""
        self.own_call = re.compile(rf"(?<![A-Za-z_])(?:[a-z]?a|T{own}) ?\(|\b[At]\(\w[^(),]*,")
        self.leading: list[str] = []  # conditions that wait for their formula
        self.latest: list[Assertion] = []  # the links of the latest chain
        self.latest_definition: int | None = None
        self.is_in_if = False  # whether the latest phrase ended in a condition after "if"
        self.series: str | None = None
        self.series_name: str | None = None

    def read(self, sentence: str) -> None:
        for clause in cut(sentence, ";")[::2]:
            before = len(self.content.assertions), len(self.content.unread)
            self.latest, self.latest_definition, self.is_in_if = [], None, False
            self.read_clause(without_lead_in(clause))
            # Words between commas may be a condition on any formula beside them.
            if words := self.content.unread[before[1] :]:
                why = why_not_a_formula(" ".join(words)) or f'"{words[0][:40]}" is not understood'
                for assertion in self.content.assertions[before[0] :]:
                    assertion.obstacle = assertion.obstacle or why
        self.content.open_conditions += self.leading

    def read_clause(self, clause: str) -> None:
        if multiplicative := re.match(r"(?i)(completely )?multiplicative,? with:? ", clause):
            clause = clause[multiplicative.end() :]
            self.leading += ["isprime(p) = 1", *(f"{x} >= 1" for x in "ek" if f"p^{x}" in clause)]
        label, *rest = cut(clause, ":(?!=)")
        is_title = bool(rest and words_in(label) and not idioms.SERIES_LABEL.match(label))
        if is_title and self.is_name and not _BEFORE_A_RANGE.match(label):
            clause = without_lead_in(" ".join(rest[1:]))
        if series := idioms.SERIES_LABEL.match(clause):
            self.series = "exponential" if series["exponential"] else "ordinary"
            clause = idioms.SERIES_FILLER.sub("satisfies", clause[series.end() :])
            clause = re.sub(r" in powers of [a-z]$|^is ", "", clause)
            self.series_name = None
        for i, phrase in enumerate(phrases_in(clause)):
            if text := without_lead_in(phrase.text):
                self.read_phrase(phrase._replace(text=text), is_first=i == 0 and bool(series))

    def read_phrase(self, phrase: Phrase, is_first: bool) -> None:
        text = phrase.text
        if self.read_naming(text) or (self.series and self.read_of_series(phrase, is_first)):
            return
        if (gloss := _EXPLANATION.match(text)) and not self.own_call.match(text) and words_in(text):
            self.content.glosses += [] if re.fullmatch(A_NUMBER, gloss[1]) else [text]
            return
        is_otherwise = bool(_OTHERWISE.search(text))
        formula, *parts = cut(_OTHERWISE.sub("", text).strip(), _BEFORE_A_RANGE)
        words, conditions = parts[::2], parts[1::2]
        if len(conditions) == 1 and not formula:  # for n > 1 a(n) = ...
            conditions[0], formula = self.parted(conditions[0])
        elif " else " in outside_brackets(text):
            formula, words, conditions = text, [], []
        if not words and self.continues_a_range(phrase):
            formula, conditions = "", [formula]
        if any(why_not_a_formula(x) for x in conditions):
            self.not_understood(text)
        elif formula:
            self.read_formula(phrase, formula, conditions, is_otherwise)
        elif conditions:
            self.read_range(phrase, conditions, is_introduced=bool(words))
        if words:
            self.is_in_if = words[-1].lower() != "for"
        elif formula:
            self.is_in_if = False

    def parted(self, text: str) -> tuple[str, str]:
        """A range and the formula that follows it with no comma between."""
        for head in re.finditer(
            r"(?<=[\w)]) (?:we have )?(?=[aT]\(#+\) ?[=<>])", outside_brackets(text)
        ):
            if _is_condition(text[: head.start()]):
                return text[: head.start()], text[head.end() :]
        return text, ""

    def continues_a_range(self, phrase: Phrase) -> bool:
        text, links = phrase
        if not _is_condition(text) or "then" in links or _OTHERWISE.search(text):
            return False
        if self.own_call.search(text):
            return self.is_in_if and links == {"and"} and not self.is_first_value(text)
        if _HEAD.match(outside_brackets(text)):
            return text.startswith(("isprime(", "popcount(", "gcd(")) or self.is_in_if
        abbreviation = _ABBREVIATION.fullmatch(text)
        if not abbreviation or abbreviation[1] == "n" or ".." in text:
            return True
        return self.is_in_if and links == {"and"}

    def read_range(self, phrase: Phrase, conditions: list[str], is_introduced: bool) -> None:
        """A range belongs to the formula before it, unless that is a first value or has its own."""
        has_own = any(x.conditions for x in self.latest) and is_introduced
        if self.latest_definition is not None and not self.leading:
            self.content.definitions[self.latest_definition] += f", {', '.join(conditions)}"
        elif self.leading or has_own or not self.latest or self.latest[0].is_first_value:
            self.leading += conditions
        else:
            for assertion in self.latest:
                assertion.conditions += conditions
                assertion.text += f", {phrase.text}"

    def is_bare_term(self, text: str) -> bool:
        return bool(self.own_call.match(text) and re.fullmatch(r"\w+\([a-z, ]+\)", text))

    def is_first_value(self, text: str) -> bool:
        *heads, value = cut(text, _COMPARISON)[::2]
        return bool(heads and re.fullmatch(r"[-+]? ?\d+(/\d+)?", value)) and all(
            self.own_call.match(head) and re.fullmatch(r"\w+ ?\([-\d, ]+\)", head) for head in heads
        )

    def read_formula(
        self, phrase: Phrase, formula: str, conditions: list[str], is_otherwise: bool
    ) -> None:
        if not (
            _has_comparison(formula) or why_not_a_formula(formula) or self.is_bare_term(formula)
        ):
            if self.latest and (conditions or is_otherwise):  # a(n) = 1 if n is odd, 0 otherwise
                formula = f"{cut(self.latest[0].relation, _COMPARISON)[0]} = {formula}"
            elif re.search(r"(?<![a-z])n\b", formula) and not (phrase.links or self.latest):
                if self.own_call.search(formula):
                    self.not_understood(formula)
                    return
                self.add(formula, [f"a(n) = {formula}"], conditions)
                self.latest[0].doubt = "it does not say what is equal to this"
                return
        if self.read_definition(formula, conditions, is_otherwise):
            return
        if "->" in formula or not (self.own_call.search(formula) and _has_comparison(formula)):
            self.not_understood(phrase.text)
        elif self.is_first_value(formula):
            self.latest, self.latest_definition = [Assertion(formula, formula, [], True)], None
            self.content.assertions += self.latest
        else:
            self.add(phrase.text, self.links_of(formula), conditions)
            for assertion in self.latest:
                assertion.is_otherwise = is_otherwise

    def not_understood(self, text: str) -> None:
        self.content.unread.append(text)
        if self.own_call.search(text) and re.search(r"[=<>~]", text):
            obstacle = why_not_a_formula(text) or "it is no equation or inequality"
            self.content.assertions.append(Assertion(text, obstacle=obstacle))
        self.latest, self.latest_definition = [], None

    def links_of(self, chain: str) -> list[str]:
        """The relations of a chain. In a chain of equations, each side is compared with a(n)."""
        parts = cut(chain, _COMPARISON)
        sides, signs = parts[::2], [sign.replace(":=", "=") for sign in parts[1::2]]
        if re.search(r"\(mod\b", sides[-1]):
            return [chain]
        if not set(signs) <= set(_EQUALS):
            return [" ".join(link) for link in zip(sides, signs, sides[1:], strict=False)]
        are_terms = [bool(re.fullmatch(r"[aT]\(#+\)", outside_brackets(x))) for x in sides]
        if len(sides) > 2 and all(are_terms[:-1]) and not self.own_call.search(sides[-1]):
            return [f"{side} = {sides[-1]}" for side in sides[:-1]]  # T(n,0) = T(n,n) = 1
        anchor = next((side for side in sides if self.own_call.search(side)), sides[0])
        sides.remove(anchor)
        return [f"{anchor} = {side}" for side in sides]

    def add(self, text: str, relations: list[str], conditions: list[str]) -> None:
        own, self.leading = [*self.leading, *conditions], []
        self.latest, self.latest_definition = [], None
        for relation in relations:
            shown = text if len(relations) == 1 else relation
            if missing := [condition for condition in own if condition not in shown]:
                shown += f" for {', '.join(missing)}"
            assertion = Assertion(shown, relation, own.copy(), obstacle=why_not_a_formula(relation))
            if case := re.match(r"a\((n (?:odd|even)|n ?[<>]=? ?\d+)\)(.*)", relation):
                assertion.relation = f"a(n){case[2]}"
                assertion.conditions.append(case[1])
            if words_in(relation):
                self.content.unread.append(relation)
                assertion.doubt = assertion.obstacle
            self.latest.append(assertion)
        self.content.assertions += self.latest

    def read_naming(self, text: str) -> bool:
        """Such as "C(x) is the g.f. of A000108" or "F = A000045"."""
        if found := idioms.SERIES_OF_ENTRY.fullmatch(text):
            name, x = found["name"][0], found["name"][2:3] or "x"
            if found["catalan"] or found["entry"] == "A000108":
                term, series = "catalan(i)", _CATALAN_SERIES.format(x)
            else:
                term, series = f"{found['entry']}(i)", ""
            if found["exponential"] or not series:
                divisor = "/i!" if found["exponential"] else ""
                first = f"offset_of_{found['entry']}" if found["entry"] else "0"
                series = f"Sum_{{i>={first}}} {term}*{x}^i{divisor}"
            self.content.definitions.append(f"{name}({x}) = {series}")
            return True
        if self.own_call.match(text) or (definition := idioms.named_sequence(text)) is None:
            return False
        self.content.definitions += [definition] if definition else []
        return True

    def read_definition(self, formula: str, conditions: list[str], is_otherwise: bool) -> bool:
        """Such as "b(2n) = b(n) + 1" or "t = x^2"; what it is equal to besides is left out."""
        formula = _GLOSS.sub("", formula)
        head = _HEAD.match(outside_brackets(formula))
        if why_not_a_formula(formula):
            return False
        if head and not self.own_call.match(formula) and not re.fullmatch(A_NUMBER, head[1]):
            if self.own_call.search(formula) and (
                len(head[1]) > 2 or self.own_call.search(formula[: head.end()])
            ):
                return False
            sides = cut(formula, _COMPARISON)[::2]
            is_chain_of_first_values = all(side.startswith(head[1] + "(") for side in sides[:-1])
            text = " = ".join(sides if is_chain_of_first_values else sides[:2])
            ranges, self.leading = [*self.leading, *conditions], []
            text += f" for {', '.join(ranges)}" if ranges else ""
            self.content.definitions.append(f"{text} otherwise" if is_otherwise else text)
            self.latest = []
            has_variable = re.search(r"\([^)]*[a-z]", sides[0])
            self.latest_definition = len(self.content.definitions) - 1 if has_variable else None
            return True
        abbreviation = _ABBREVIATION.fullmatch(formula)
        if abbreviation and abbreviation[1] != "n" and not conditions:
            self.content.abbreviations.append((abbreviation[1], cut(abbreviation[2], "=")[0]))
            return True
        return False

    def mentions_the_series(self, text: str) -> bool:
        """Directly, or by a name that has been defined from it."""

        def has(letter: str, formula: str) -> bool:
            return bool(re.search(rf"(?<![A-Za-z_])[a-z]?{letter}(?!\w)", formula))

        name = (self.series_name or "")[:1]
        defined = [*((x[0], x) for x in self.content.definitions), *self.content.abbreviations]
        return any(has(x, text) for x in (name, *(x for x, its in defined if has(name, its))))

    def read_of_series(self, phrase: Phrase, is_first: bool) -> bool:
        """A phrase after "G.f.". The result is false if it is no assertion about that series."""
        text = re.sub(r",? ?(for )?(0 ?< ?)?(\|[a-z]\||abs\([a-z]\)) ?<.*", "", phrase.text)
        sides = cut(text, _COMPARISON)[::2]
        if not text or (
            self.series_name and re.fullmatch(rf"{self.series_name[0]}'*\(0\) ?=.*", text)
        ):
            return True
        if all(BARE_SERIES.fullmatch(side) for side in sides):
            if is_first:
                self.series_name = max(sides, key=len)
                others = [side for side in sides if side[0] != self.series_name[0]]
                self.content.abbreviations += [(side, self.series_name) for side in others]
            return is_first or len(sides) == 1
        if is_first and len(sides) > 1 and BARE_SERIES.fullmatch(sides[0]):
            self.series_name = sides[0]
        elif is_first and "satisfies" in phrase.links:
            letters = re.findall(r"(?<![A-Za-z_])[a-z]?([A-Zfg])(?!\w)", text)
            self.series_name = letters[0] if letters else "y"
        name = self.series_name[0] if self.series_name else ""
        mentioned = name and self.mentions_the_series(text)
        is_head_of_another = _HEAD.match(outside_brackets(text)) or _ABBREVIATION.match(text)
        if "satisfies" not in phrase.links and is_head_of_another and text[0] != name:
            mentioned = False
        if not (is_first or mentioned):
            return False
        relations = [f"{sides[0]} = {side}" for side in sides[1:]] if name else sides
        label = "E.g.f." if self.series == "exponential" else "G.f."
        self.add(text, relations, [])
        for assertion in self.latest:
            assertion.text = f"{label}: {assertion.text}"
            assertion.series, assertion.series_name = self.series, self.series_name
        return bool(relations)


def content_of(line: str, a_number: str | None, is_name: bool = False) -> Content:
    content = Content()
    if len(line) > limits.FORMULA_LENGTH.most:
        obstacle = f"it has over {limits.FORMULA_LENGTH.most:,} characters"
        return Content([Assertion(f"{line[:200]} ...", obstacle=obstacle)])
    text, remarks = without_remarks(idioms.in_our_notation(line))
    content.abbreviations += _INNER_ABBREVIATION.findall(text)
    for sentence in sentences_in(_INNER_ABBREVIATION.sub("", text)):
        if sums := re.fullmatch(rf"Partial sums of (?:[^=]* )?({A_NUMBER})", sentence):
            relation = f"a(n) = Sum_{{i=offset_of_{sums[1]}..n}} {sums[1]}(i)"
            doubt = "the two entries may be indexed differently"
            content.assertions.append(Assertion(sentence, relation, doubt=doubt))
        elif not is_reference(sentence):
            _Sentence(content, a_number, is_name).read(sentence)
    for remark in remarks:
        if may_qualify(remark) and not is_reference(remark):
            content.unread.append(remark)
    is_heading = text.endswith((":", ",")) or not words_in(without_lead_in(text))
    if not (content.assertions or content.unread or is_heading):
        content.unread.append(line)
    return content
