"""Read an OEIS entry: in the internal format, as JSON, or as the text of its page."""

import json
import re
from fractions import Fraction

from sequences.oeis.rows import rows_in
from sequences.oeis.scanning import plain
from sequences.oeis.submissions import second_offset
from sequences.oeis.tables import listed
from sequences.oeis.terms import Cell, FaultReport, Lines, Terms

Fields = dict[str, Lines]  # by their letters in the internal format; "A#" is the A-number
INTERNAL_LINE = re.compile(r"[ \t]*%([A-Za-z])(?:\s+(A[0-9]{6}))?(?:\s+(.*))?")
_LABELS = {"DATA": "S", "OFFSET": "O", "KEYWORD": "K", "LINK": "H"}
_LABELLED = re.compile(rf"({'|'.join(_LABELS)})S?\b:?\s*(.*)")
_MENU = re.compile(r"\(\s*list;.*")  # on a page, it follows the terms
_IS_ENTRY = re.compile(
    r"^[ \t]*+(%[SIO]\s|DATA\b|OFFSET\s*(-?\d+,\s?\d+\s*)?$)|\(\s*list;", re.MULTILINE
)
_JSON = re.compile(r'(?:\s*(?:```|#|//).*)*+\s*((?:\[\s*)?\{\s*")')
_TERMS = re.compile(r"-?[0-9]+(,\s*-?[0-9]+)*,?")


def entry_in(text: str, choice: str | None, report: FaultReport) -> Terms | None:
    """The terms of the entry that the text is, or None if it is none."""
    if (entry := json_entry(text, choice, report)) is not None:
        fields = _from_json(text, entry)
    elif _IS_ENTRY.search(text):
        fields = _from_lines(
            [(i, plain(x).strip()) for i, x in enumerate(text.split("\n"), 1)], report
        )
    else:
        return None
    signed = "VWX" if "V" in fields else "STU"  # old entries keep their signs apart
    data = sorted(line for letter in signed for line in fields.get(letter, []))
    for i, line in data[:-1]:
        if not line.endswith(","):
            raise report.error(i, "a line of terms that is continued must end in a comma")
    if not (rows := rows_in(data, report)):
        return Terms("entry")
    terms = Terms("entry", None, listed(rows, report).values)
    links = re.search(r'href="/(A[0-9]{6})/b[0-9]{6}\.txt"', str(fields.get("H")))
    terms.a_number = fields["A#"][0][1] if "A#" in fields else links[1] if links else None
    _judge(terms, fields, data, report)
    return terms


def _a_number(number: object) -> str:
    digits = re.fullmatch(r"A?([0-9]{1,6})(?:\.0)?", str(number))
    return f"A{digits[1]:0>6}" if digits else ""


def json_entry(text: str, choice: str | None, report: FaultReport) -> dict[str, object] | None:
    """The entry in an answer of the OEIS's server, its A-number under "A#"; None for other text."""
    start = _JSON.match(text)
    if not (start and re.search(r'"data"\s*:\s*"|"greeting"', text)):
        return None
    try:
        found = json.JSONDecoder(parse_int=str).raw_decode(text, start.start(1))[0]
    except (json.JSONDecodeError, RecursionError) as error:
        raise report.error(
            getattr(error, "lineno", 1), "this JSON is damaged or cut short"
        ) from None
    found = found.get("results", [found]) if isinstance(found, dict) else found
    entries = [x for x in found if isinstance(x, dict)] if isinstance(found, list) else []
    numbers = [_a_number(entry.get("number")) for entry in entries]
    if not entries:
        return {}
    if len(entries) > 1 and choice not in numbers:
        cause = f"there are {len(entries)} entries; choose one, as with --column {numbers[0]}"
        raise report.error(1, cause)
    place = numbers.index(choice) if choice in numbers else 0
    entry: dict[str, object] = entries[place]
    return entry | {"A#": numbers[place]} if numbers[place] else entry


def _from_json(text: str, entry: dict[str, object]) -> Fields:
    return {
        letter: [(text.count("\n", 0, max(text.find(f'"{key}"'), 0)) + 1, str(entry[key]))]
        for letter, key in {"S": "data", "O": "offset", "K": "keyword", "A#": "A#"}.items()
        if key in entry
    }


def _from_lines(lines: Lines, report: FaultReport) -> Fields:
    fields: Fields = {}
    last, run = "", Lines()  # run: the latest lines that look like the terms on a page
    for i, line in lines:
        if internal := INTERNAL_LINE.fullmatch(line):
            last, number, line = internal[1], internal[2], internal[3] or ""
            if number and fields.setdefault("A#", [(i, number)])[0][1] != number:
                raise report.error(i, f"a second entry, {number}, starts; give one at a time")
        elif labelled := _LABELLED.fullmatch(line):
            last, line = _LABELS[labelled[1]], labelled[2]
            if last == "O" and "O" in fields:
                raise report.error(i, "a second entry has its offset here; give one at a time")
        elif not (last or fields.keys() - {"page"}):
            if named := re.match(r"A[0-9]{6}\b", line):
                fields.setdefault("page", [(i, named[0])])
            if _TERMS.fullmatch(data := _MENU.sub("", line).strip()):
                if run and run[-1][1].endswith(","):
                    run.append((i, data))
                elif "," in data:
                    run = [(i, data)]
            if _MENU.search(line):
                fields["S"] = run
            continue
        elif not re.match(r"[-,0-9]|(nonn|sign)\b", line):
            last = last if not line else ""
        if line:
            fields.setdefault(last, []).append((i, line))
    page = {"S": run} | ({"A#": fields["page"]} if "page" in fields else {})
    return page | fields


def _judge(terms: Terms, fields: Fields, data: Lines, report: FaultReport) -> None:
    """Take the offset, and note what the OEIS would reject."""
    if data[-1][1].endswith(","):
        report.fault(data[-1][0], "the terms end in a comma; the entry may be cut short")
    if len(terms.values) < 4:
        report.fault(data[0][0], "fewer than 4 terms")
    if Fraction in map(type, terms.values):
        report.fault(data[0][0], "fractions; numerators and denominators take an entry each")
    if "O" not in fields:
        terms.faults.append("there is no offset line")
    for i, line in fields.get("O", [])[:1]:
        first, comma, second = line.replace(" ", "").partition(",")
        terms.first, right = report.integer(Cell(first, i)), second_offset(terms.values)
        if comma and report.integer(Cell(second, i)) != right and set(terms.values) - {-1, 0, 1}:
            report.fault(i, f"the second number of the offset should be {right}")
    for i, line in fields.get("K", []):
        if "nonn" in line and min(terms.values) < 0:
            report.fault(i, "the keyword nonn with negative terms")
