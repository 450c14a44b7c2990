"""Write out the names that a line gives to parts of its formula, as in "where t = x^2^k".

A name for a whole series, such as C, becomes a function, so that C and C(x^2) are both understood.

>>> written_out("2t^2 + zC", {"t": "(x^2^k)", "C": "C(z)"})
'2(x^2^k)^2 + z C(z)'
"""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from proofs.audit.reading.contents import defined_name
from proofs.audit.reading.entry_statements import EntryStatement

_SERIES_LETTERS = "xzqtywu"
_NAME = re.compile(r"(?<![A-Za-z_])[A-Za-z][A-Za-z_0-9]*")
_BOUND = re.compile(r"(?:[{(]|, ?)(?:[^{}(),]*<=? ?)?([A-Za-z]) ?(?:=[^,]*\.\.|>|<|\|)")
_SERIES_CALL = re.compile(r"\w\([a-z, ]+\)")


class WrittenOut(NamedTuple):
    """A statement without abbreviations. `series` is the call of its generating function."""

    relation: str
    conditions: tuple[str, ...]
    definitions: tuple[str, ...]
    series: str | None


def written_out(text: str, meanings: Mapping[str, str]) -> str:
    """The text with formulas in the place of names. Letters side by side may be several names."""
    letters = {*meanings, *_SERIES_LETTERS, "n", "k"}

    def meaning(name: str, rest: str) -> str:
        new = meanings.get(name, name)
        if not _SERIES_CALL.fullmatch(new):
            return new
        return new[0] if rest.lstrip("'").startswith("(") or rest.startswith("'") else new

    def replacement(found: re.Match[str]) -> str:
        name, rest = found[0], found.string[found.end() :]
        is_glued = 1 < len(name) == len(letters.intersection(name)) <= 3 and name not in meanings
        if is_glued and (len(name) > 2 or set(name) & set(meanings)):
            return " ".join([*(meaning(x, "") for x in name[:-1]), meaning(name[-1], rest)])
        return meaning(name, rest)

    for _ in range(3):  # one abbreviation may use another
        text = _NAME.sub(replacement, text)
    for call in filter(_SERIES_CALL.fullmatch, meanings.values()):
        text = re.sub(rf"\b({call[0]}'+)(?![('])", rf"\1{call[1:]}", text)
    return text


def needed(text: str, definitions: Sequence[str]) -> tuple[str, ...]:
    """The definitions of the names that a text uses, directly or not."""
    users, found = [text], set[str]()
    for user in users:
        names = set(_NAME.findall(user))
        names |= {name[1] for name in names if len(name) == 2}  # nb(n) is n*b(n)
        new = [x for x in definitions if x not in found and defined_name(x) in names]
        found.update(new)
        users += new
    return tuple(definition for definition in definitions if definition in found)


def series_variables(text: str) -> list[str]:
    """The letters of a text that can be the variable of a series, and that no sum binds."""
    names = (name for name in _NAME.findall(text) if len(name) <= 2 or name[:2] in ("tz", "tx"))
    letters = {letter for name in names for letter in name}.difference(_BOUND.findall(text))
    return [letter for letter in _SERIES_LETTERS if letter in letters]


def _is_a_series(name: str, text: str) -> bool:
    """Whether an abbreviation names a whole series, such as C = ... or g = 1 + z*g^3."""
    if _SERIES_CALL.fullmatch(text) or len(series_variables(text)) != 1:
        return False
    return name.isupper() or name in "cfgh"


def without_abbreviations(statement: EntryStatement) -> WrittenOut:
    meanings, definitions = dict[str, str](), list(statement.definitions)
    for name, text in statement.abbreviations:
        if statement.series and _is_a_series(name, text):
            definitions.append(f"{name}({series_variables(text)[0]}) = {text}")
        else:
            meanings[name] = text if _SERIES_CALL.fullmatch(text) else f"({text})"
    series, inner = statement.series_name, dict(meanings)
    if statement.series:
        letters = series_variables(written_out(statement.relation, meanings)) or ["x"]
        for head in (text.partition("=")[0].strip() for text in definitions):
            if re.fullmatch(r"[A-Za-z]\([xzqt]\)", head):
                inner[head[0]] = head
                meanings[head[0]] = head if head[2] in letters else f"{head[0]}({letters[0]})"
        if series and "(" not in series:
            series = f"{series}({', '.join(letter for letter in letters if letter != series)})"
        if series:
            meanings[series[0]] = inner[series[0]] = series
    bodies = (definition.partition("=") for definition in definitions)
    return WrittenOut(
        written_out(statement.relation, meanings),
        tuple(written_out(condition, meanings) for condition in statement.conditions),
        tuple(f"{head}={written_out(body, inner)}" for head, _, body in bodies),
        series,
    )
