"""An OEIS entry with its words: the name, the formula lines and the keywords, beside its terms.

It may come in the internal format, as JSON, or as the text of its page. `pages` reads the terms.

>>> entry = record_in("%S 0,1,4,9\\n%N The squares.\\n%F a(n) = n^2.\\n%O 0,3", "squares")
>>> entry.name, entry.formulas, entry.terms
('The squares.', ('a(n) = n^2.',), (0, 1, 4, 9))
"""

import os
import re
from dataclasses import dataclass

from combinatorics.errors import InputError
from combinatorics.formats.files import PathLike, brief_path, decode, read_bytes, tidy
from sequences.oeis.pages import INTERNAL_LINE, json_entry
from sequences.oeis.reading import parse_terms
from sequences.oeis.terms import FaultReport

_SECTIONS = (
    "NAME|DATA|OFFSET|COMMENTS?|REFERENCES?|LINKS?|FORMULAS?|EXAMPLES?|MAPLE|MATHEMATICA|PROG"
    "|CROSSREFS|KEYWORDS?|AUTHOR|EXTENSIONS?|STATUS"
)
_SECTION = re.compile(rf"\s*({_SECTIONS})\b:?\s*(.*)")
_LETTERS = {"NAME": "N", "FORMULA": "F", "KEYWORD": "K"}
_TITLE = re.compile(r"\s*A[0-9]{6}\b(?!\s*-\s*OEIS)\s*(.*)")
_MARKED_NAME = re.compile(r"\s*\(Formerly [MN0-9 ]+\)")
Texts = dict[str, list[str]]  # by the letters of the internal format


@dataclass(frozen=True)
class Record:
    """`terms[0]` has the index `offset`. `source` says where the entry was read."""

    source: str
    a_number: str | None
    name: str
    formulas: tuple[str, ...]
    keywords: frozenset[str]
    offset: int
    terms: tuple[int, ...]

    @property
    def is_triangle(self) -> bool:
        """Whether the terms are those of a triangle by rows, or of an array."""
        return bool(self.keywords & {"tabl", "tabf"})

    @property
    def label(self) -> str:
        return self.a_number or os.path.basename(self.source)


def _internal_texts(lines: list[str]) -> Texts:
    texts: Texts = {}
    letter = ""
    for line in lines:
        if field := INTERNAL_LINE.fullmatch(line.rstrip()):
            letter = field[1]
            texts.setdefault(letter, []).append(field[3] or "")
        elif not line.strip() or line.lstrip().startswith(("#", "```")):
            letter = ""
        elif letter:  # a mail program has wrapped the line
            texts[letter][-1] += f" {line.strip()}"
    return texts


def _page_texts(lines: list[str]) -> Texts:
    texts: Texts = {}
    letter, title = "", None
    for line in lines:
        if section := _SECTION.fullmatch(line):
            letter, line = _LETTERS.get(section[1].removesuffix("S"), "other"), section[2]
        elif not letter and title is None and (named := _TITLE.fullmatch(line)):
            title = named[1]
        elif not letter and title == "":
            title = line.strip()
        if letter and line.strip():
            texts.setdefault(letter, []).append(line.strip())
    is_a_name = title and not re.fullmatch(r"[-0-9, ]+", title)
    return {"N": [_MARKED_NAME.sub("", title)] if title and is_a_name else []} | texts


def _json_texts(entry: dict[str, object]) -> Texts:
    texts: Texts = {}
    for letter, key in {"N": "name", "F": "formula", "K": "keyword"}.items():
        value = entry.get(key, [])
        texts[letter] = [str(line) for line in (value if isinstance(value, list) else [value])]
    return texts


def record_in(text: str, source: str, choice: str | None = None) -> Record:
    """The entry in a text. Among several in JSON, `choice` names one by its A-number."""
    terms, text = parse_terms(text, source, choice), tidy(text)
    if terms.form != "entry":
        raise InputError(f"{source} is a {terms.form}, not an OEIS entry with a name and formulas")
    if terms.first is None:
        raise InputError(f"{source} has no offset line, so its terms have no indices")
    if fractions := [term for term in terms.values if not isinstance(term, int)]:
        raise InputError(f"{source} has the term {fractions[0]}, but an entry holds integers")
    lines = text.split("\n")
    if (entry := json_entry(text, choice, FaultReport(source))) is not None:
        texts = _json_texts(entry)
    else:
        texts = _internal_texts(lines)
        texts = texts if texts.keys() & {"S", "O"} else _page_texts(lines)
    in_name = re.match(r"A[0-9]{6}\b", os.path.basename(source))
    return Record(
        source,
        terms.a_number or (in_name[0] if in_name else None),
        " ".join(texts.get("N", [])).strip(),
        tuple(line.strip() for line in texts.get("F", [])),
        frozenset(re.findall(r"[a-z]+", " ".join(texts.get("K", [])))),
        terms.first,
        tuple(map(int, terms.values)),
    )


def read_record(path: PathLike) -> Record:
    """The entry in a file."""
    name = brief_path(path)
    return record_in(decode(read_bytes(path), name)[0], name)
