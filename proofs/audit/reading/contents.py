"""What one line of an entry says: its assertions, its definitions, and the words left unread.

A chain of equations is as many assertions as it has links:

>>> links_of("n^2 = a(n) = a(n-1) + 2n - 1", re.compile(r"a\\("))
['a(n) = n^2', 'a(n) = a(n-1) + 2n - 1']
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from combinatorics.errors import InputError
from combinatorics.language import Connective, Node, Not, Parser, Relation, TwoReadings, written
from proofs.audit.reading.phrases import cut, outside_brackets, words_in

_COMPARISON = r"<=|>=|!=|<>|==|:=|[=<>≤≥≠≡]"
_LOGIC = re.compile(r"\b(?:iff|only if|or|implies)\b|=>")


@dataclass
class LineAssertion:
    """A relation with its own range, which stands in its line from `start` to `end`.

    `EntryStatement` has the meanings of the other fields.
    """

    start: int
    end: int
    relation: str = ""
    conditions: list[str] = field(default_factory=list)
    is_first_value: bool = False
    is_otherwise: bool = False
    series: str | None = None
    series_name: str | None = None
    guess: str | None = None
    obstacle: str | None = None


class NamedSeries(NamedTuple):
    """`kind` is "ordinary" or "exponential". A heading announces equations for the series."""

    kind: str
    name: str
    is_heading: bool = False
    as_sum: str | None = None


@dataclass
class Content:
    """`abbreviations` are names without arguments, such as t = x^2.

    `open_conditions` found no formula in their line, as in the heading "For n > 1:". Words that
    are neither parsed nor harmless are `unread`. Among them, the `remarks` stand in no sentence
    with a formula, so they may speak of other lines. `series` is the generating function that the
    line names, and `series_as_sum` what it is said to be in the terms, if that is said. A line that
    is only a range, and leads to no other, is its `last_range`.
    """

    assertions: list[LineAssertion] = field(default_factory=list)
    definitions: list[str] = field(default_factory=list)
    abbreviations: list[tuple[str, str]] = field(default_factory=list)
    open_conditions: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    series: NamedSeries | None = None
    series_as_sum: str | None = None
    last_range: str | None = None


def is_asymptotic(text: str) -> bool:
    return bool(re.search(r"~|->|\blim|\bO\(|asymptotic|≈", text))


def why_not_a_formula(text: str) -> str | None:
    if is_asymptotic(text):
        return "it is a limit or an asymptotic formula"
    if re.search(r"\d\.\d{3}", text):
        return "it has a rounded number"
    if words := words_in(text):
        return f'it is in words: "{words[0][0][:30]}" is not understood'
    if re.search(r"[-+*(] ?\.\.\.|\.\.\. ?[-+*]|\([^()]*, ?\.\.\.", text):
        return 'it leaves terms out by "..."'
    return None


def _parts(condition: Node) -> list[Node]:
    match condition:
        case Connective("and", left, right):
            return _parts(left) + _parts(right)
    return [condition]


def conditions_in(text: str) -> list[str] | None:
    """What a range says, part by part and in plain notation; None if it is not understood."""
    text = re.sub(r"\bintegers? (?=[a-z]\b)|(?<=ive) integer$|(?<=\b[a-z]) in Z$", "", text)
    try:
        parser = Parser(text)
        found = parser.conditions()
        parser.expect("end")
    except TwoReadings:
        return [text]
    except InputError:
        return None
    is_a_letter = re.fullmatch(r"((all|any|every) )?[a-z]", text)
    if words_in(text) or not (found or is_a_letter):
        return None
    parts = [part for condition in found for part in _parts(condition)]
    are_truths = all(isinstance(part, Relation | Connective | Not) for part in parts)
    return list(map(written, parts)) if are_truths else None


def is_lower_bound(condition: str) -> bool:
    return bool(re.fullmatch(r"[a-z] >=? -?\d+|-?\d+ <=? [a-z]", condition))


def defined_name(definition: str) -> str:
    return re.split(r"[('=]", definition, maxsplit=1)[0].strip()


def sides_of(chain: str) -> list[str]:
    """What stands between the signs of comparison."""
    return cut(chain, _COMPARISON)[::2]


def links_of(chain: str, own_call: re.Pattern[str]) -> list[str]:
    """The relations of a chain. In a chain of equations, each side is compared with a(n)."""
    parts = cut(chain, _COMPARISON)
    sides, signs = parts[::2], [sign.replace(":=", "=") for sign in parts[1::2]]
    if " else " in outside_brackets(chain):
        return [f"{sides[0]} {signs[0]} ({' '.join(parts[2:])})"]
    if "==" in signs and len(parts := cut(chain, r" mod ")) == 3:  # a congruence
        return [f"{parts[0]} (mod {parts[2]})"]
    if re.search(r"\(mod\b", sides[-1]) or _LOGIC.search(outside_brackets(chain)):
        return [chain]
    if not set(signs) <= {"=", "=="}:
        return [" ".join(link) for link in zip(sides, signs, sides[1:], strict=False)]
    are_terms = all(re.fullmatch(r"[aT]\(#+\)", outside_brackets(side)) for side in sides[:-1])
    if are_terms and not own_call.search(sides[-1]):  # T(n,0) = T(n,n) = 1
        return [f"{side} = {sides[-1]}" for side in sides[:-1]]
    anchor = next((side for side in sides if own_call.search(side)), sides[0])
    sides.remove(anchor)
    return [f"{anchor} = {side}" for side in sides]
