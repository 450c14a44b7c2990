"""The set phrases of OEIS entries, and what each says in our language.

>>> in_our_notation("a_n = 2 for n = 1, 2, 3, ...")
'a(n) = 2 for n >= 1'
>>> without_lead_in("Conjecture: D-finite with recurrence a(n) = 2*a(n-1)")
'a(n) = 2*a(n-1)'
"""

import re

from proofs.audit.phrases import cut, outside_brackets

A_NUMBER = r"A\d{6}"
_LEAD_IN = re.compile(
    r"""(?: conjectur\w* (?:\ \d\b)? (?:\ (?:that|to\ be))? | empirical(?:ly)? (?:\ observation)?
      | it\ (?:also\ )?(?:appears|seems|follows|is\ conjectured|is\ known)(?:\ that)?
      | (?:i|we)\ conjecture(?:\ that)? | apparently | probably | theorem | corollary
      | (?:is\ )?[dp]-(?:finite|recursive)(?:\ with)?(?:\ recurrence)?
      | (?:(?:linear|homogeneous|a|the)\ )*(?:recurrence|recursion)(?:\ (?:relation|equation))?
      | (?:explicit|closed[- ]form|recursive|binet)(?:\ formula)? | formula | closed\ form
      | (?:lower|upper)\ bound | (?:other\ )?identit(?:y|ies) | recursively
      | also | then | thus | hence | therefore | so | equivalently | alternatively | moreover
      | furthermore | further | in\ particular | in\ general | we\ (?:also\ )?have | there\ holds
      | note\ that | i\.e\. | that\ is | or | more\ generally | in\ other\ words
      | with(?=\ \w+\ ?=) | where | let | define | put | set | here
      | \((?:[ivx]{1,4}|\d\d?|[a-h])\)(?=\ [a-zA-Z]) | \d\d?\)
    )(?![\w(])[\s:,]*""",
    re.IGNORECASE | re.VERBOSE,
)
_ROWS = r"(?:,? ?\(?read by (?:rows|(?:\w+ )?antidiagonals)(?: \w+wards?)?\)?)"
_REWRITINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\ba_([a-z0-9])\b", r"a(\1)"),
        (r"\ba_[{(]([^{}()]+)[})]", r"a(\1)"),
        (r"\ba\[([^][]+)\]", r"a(\1)"),
        (r"\b([a-z]) ?= ?(-?\d+), ?(?:\d+, ?)+\.\.\.(?![,.]? ?\w)", r"\1 >= \2"),
        (r"\b([a-z]) ?= ?(\d+), ?(?:\d+, ?)*\.\.\., ?", r"\1 = \2.."),
        (
            r"(?:(?<=for )|(?<=all )|(?<=\()|(?<=, ))([a-z]), ?(?!\1)([a-z]) ?(>=?) ?(\d+)",
            r"\1 \3 \4, \2 \3 \4",
        ),
        (r"\b(?:an? |all |any )?odd primes? ([a-z])\b", r"isprime(\1) = 1, \1 > 2"),
        (r"\b(?:an? |all |any )?primes? ([a-z])\b(?= ?[<>])", r"isprime(\1) = 1, \1"),
        (r"\b(?:an? |all |any )?primes? ([a-z])\b", r"isprime(\1) = 1"),
        (r"\b([a-z]) (?:is )?(?:an? )?prime\b(?! ?[(<>])", r"isprime(\1) = 1"),
        (r"\b([a-z]) is (not )?a power of 2\b", r"\2popcount(\1) = 1"),
        (r"\b(\d+) divides ([a-z])\b", r"\2 mod \1 = 0"),
        (r"(?<![\w/^])log\(([^()]*)\) ?/ ?log\(2\)(?!\^)", r"log_2(\1)"),
        (r"\bStirlingS([12])\(", r"stirling\1("),
        (r"\bsigma_0\(", "tau("),
        (r"\bsigma_1\(", "sigma("),
        (r"\b[Mm](?:o|ö)bius\(", "mu("),
        (r"(?:(?<== )|(?<=\())(\w+) XOR (\w+)(?=[.,;)]|$)", r"bitxor(\1, \2)"),
        (r" (?:there holds|we have)\b:?", ","),
        (r"\bif and only if\b", "iff"),
        (r"= if ([^,;.]+),? then ([^,;.]+?),? else ([^,;.]+)", r"= (\2 if \1 else \3)"),
        (r"(?:\(d/d([xz])\)|\bd/d([xz]) ?)\*?([A-Za-z])(?=\([xz]\))", r"\3'"),
        (r"(?:is |= )(?:the )?(?:series )?reversion of ([^,;.]+)", r"= reversion(\1)"),
        (r"(?<=[Gg]\.f\.: )[Ss]eries reversion of ([^,;.]+)", r"reversion(\1)"),
        (r"^Series reversion of ([^,;.]+)", r"G.f.: reversion(\1)"),
        (r"\s+for all [a-z](?: in Z)?(?=$|[.,;])", ""),
        (r",? etc\b\.?", "."),
        (
            r"^Let (\w\([a-z]\)) (?:be|denote) the ((?:[eo]\.)?g\.f\.)[,;]? ?(?:[Tt]hen)?",
            r"\2 \1 satisfies",
        ),
        (r"satisfies the following(?: \w+)?[.:]", "satisfies:"),
        (_ROWS, ""),
        (r"^(?:Irregular |Regular |Number |Square )?(?:[Tt]riangle|[Aa]rray)\b,? (?=\w\()", ""),
    )
]
_SPECIAL_FUNCTION = re.compile(r"\b(?:[Hh]ypergeom\w*|\dF\d|Bessel[IJ])\(")
_SERIES_NAME = r"[A-Za-z](?:\([a-z](?:, ?[a-z])?\))?"
_GENERATING_FUNCTION = (
    r"(?:(?P<exponential>e\.? ?g\.? ?f\b\.?|exponential generating function)"
    r"|(?:o\.? ?)?g\.? ?f\b\.?|(?:ordinary )?generating function)"
)
SERIES_LABEL = re.compile(
    rf"(?:(?:expansion of|given|the) )*(?:{_GENERATING_FUNCTION}|expansion of)[\s:]*(?:= ?)?",
    re.IGNORECASE,
)
SERIES_FILLER = re.compile(
    r"\b(?:also )?(?:satisfies|is given by|is defined by|is the solution (?:of|to))"
    r"(?: the)?(?: (?:functional|algebraic|differential|quadratic|cubic))?(?: equation)?:?"
)
BARE_SERIES = re.compile(_SERIES_NAME)
_SERIES_OF_ENTRY = re.compile(
    rf"(?P<name>{_SERIES_NAME})(?: is| =| denotes)? (?:the |an? )?{_GENERATING_FUNCTION} "
    rf"(?:of|for) (?:the )?(?:(?:Catalan (?:numbers|sequence))(?: {A_NUMBER})?"
    rf"|(?:[A-Za-z ]+ )?(?P<entry>{A_NUMBER}))",
    re.IGNORECASE,
)
_OTHER_NAME = re.compile(
    rf"(?P<name>[A-Za-z]\w*)(?:\((?:[a-z]|\.)?\))? ?(?:=|is) ?(?P<entry>{A_NUMBER})(?:\(\))?"
)
_FAMOUS = {
    "fibonacci": "fibonacci",
    "lucas": "lucas",
    "catalan": "catalan",
    "harmonic": "harmonic",
    "bell": "bell",
    "motzkin": "A001006",
    "pell": "A000129",
}
_FAMOUS_NUMBERS = re.compile(
    r"(?P<name>[A-Za-z]\w*)(?:\([a-z]?\))?(?: ?= ?| is | are | denotes )(?:the )?(?:[a-z]-th )?"
    rf"(?P<whose>{'|'.join(_FAMOUS)})(?: numbers?| sequence)?(?: {A_NUMBER})?",
    re.IGNORECASE,
)
# Letters that entries often use without saying what they are, by their numbers of arguments.
CUSTOMARY = {
    ("F", 1): "fibonacci",
    ("Fib", 1): "fibonacci",
    ("L", 1): "lucas",
    ("C", 1): "catalan",
    ("Cat", 1): "catalan",
    ("H", 1): "harmonic",
    ("d", 1): "tau",
    ("pi", 1): "primepi",
    ("Pell", 1): "A000129",
    ("S2", 2): "stirling2",
    ("S1", 2): "stirling1",
}


def in_our_notation(text: str) -> str:
    for pattern, replacement in _REWRITINGS:
        text = pattern.sub(replacement, text)
    return text


def with_sums_for_special_functions(text: str) -> str:
    """Hypergeometric and Bessel functions, by their series."""
    for found in reversed(list(_SPECIAL_FUNCTION.finditer(text))[:20]):
        length = outside_brackets(text[found.end() - 1 :]).find(")")
        inner = text[found.end() : found.end() - 1 + length]
        if length > 0 and (term := _term_of_series(found[0], inner)):
            text = f"{text[: found.start()]}(Sum_{{J>=0}} {term}){text[found.end() + length :]}"
    return text


def _term_of_series(function: str, arguments: str) -> str | None:
    parts = cut(arguments, ";" if ";" in arguments else ",")[::2]
    if function.startswith("Bessel") and len(parts) == 2 and parts[0].isdigit():
        sign = "(-1)^J*" if function == "BesselJ(" else ""
        return f"{sign}(({parts[1]})/2)^(2*J + {parts[0]})/(J!*(J + {parts[0]})!)"
    if ";" not in arguments and "[" not in arguments and len(parts) == 4 and "2F1" in function:
        parts = [", ".join(parts[:2]), *parts[2:]]
    if function.startswith("Bessel") or len(parts) != 3:
        return None
    above, below = (
        "*".join(["1", *(f"({x} + I)" for x in cut(part.strip("[]{}"), ",")[::2] if x)])
        for part in parts[:2]
    )
    return (
        f"(Product_{{I=0..J-1}} (0 if {above} = 0 else {above}/({below}*(I + 1))))*({parts[2]})^J"
    )


def without_lead_in(text: str) -> str:
    """The text without such first words as "Also" or "Recurrence:", which say nothing."""
    while lead_in := _LEAD_IN.match(text):
        text = text[lead_in.end() :]
    return text


def _series_of_entry(found: re.Match[str]) -> str:
    name, x = found["name"][0], found["name"][2:3] or "x"
    entry = found["entry"] or "A000108"
    if entry == "A000108" and not found["exponential"]:
        return f"{name}({x}) = (1 - sqrt(1 - 4*{x}))/(2*{x})"
    divisor = "/i!" if found["exponential"] else ""
    return f"{name}({x}) = Sum_{{i>=offset_of_{entry}}} {entry}(i)*{x}^i{divisor}"


def definition_in_words(text: str) -> str | None:
    """The definition that "C = A000108" or "C(x) is the g.f. of A000108" stands for.

    It is empty if the words only give a function the name that it has here anyway.
    """
    if series := _SERIES_OF_ENTRY.fullmatch(text):
        return _series_of_entry(series)
    if famous := _FAMOUS_NUMBERS.fullmatch(text):
        name, meaning = famous["name"], _FAMOUS[famous["whose"].lower()]
    elif other := _OTHER_NAME.fullmatch(text):
        name, meaning = other["name"], other["entry"]
    else:
        return None
    return "" if name.lower() == meaning.lower() else f"{name}(n) = {meaning}(n)"
