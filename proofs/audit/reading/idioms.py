"""The set phrases of OEIS entries, and what each says in our language.

Each pattern matches a whole name or a whole phrase. What takes formulas as its parts, such as
"3 divides n+1", is left to the grammar.

>>> with_round_brackets("a_n = a[n-1] + a_{n-2}")
'a(n) = a(n-1) + a(n-2)'
>>> without_lead_in("Conjecture: D-finite with recurrence a(n) = 2*a(n-1)")
'a(n) = 2*a(n-1)'
"""

import re

from proofs.audit.reading.phrases import cut, outside_brackets

A_NUMBER = r"A\d{6}"
_LEAD_IN = re.compile(
    r"""(?: conjectur\w* (?:\ \d\b)? (?:\ (?:that|to\ be))? | empirical(?:ly)? (?:\ observation)?
      | it\ (?:also\ )?(?:appears|seems|follows|is\ conjectured|is\ known)(?:\ that)?
      | (?:i|we)\ conjecture(?:\ that)? | apparently | probably | theorem | corollary
      | (?:is\ )?[dp]-(?:finite|recursive)(?:\ with)?(?:\ recurrence)?
      | (?:(?:linear|homogeneous|a|the)\ )*(?:recurrence|recursion)(?:\ (?:relation|equation))?
      | (?:explicit|closed[- ]form|recursive|binet)(?:\ formula)? | formula | closed\ form
      | (?:lower|upper)\ bound(?=[^=]*[<>]) | initial\ (?:values?|conditions?|terms?)
      | (?:other\ )?identit(?:y|ies) | recursively
      | also | then | thus | hence | therefore | so | equivalently | alternatively | moreover
      | furthermore | further | in\ particular | in\ general | we\ (?:also\ )?have | there\ holds
      | note\ that | i\.e\. | that\ is | or | more\ generally | in\ other\ words
      | e\.g\. | for\ (?:example|instance)
      | (?:(?:irregular|regular|number|square)\ )?(?:triangle|array)(?=,?\ \w\()
      | with(?=\ \w+\ ?=) | where | let | define | put | set | here
      | \((?:[ivx]{1,4}|\d\d?|[a-h])\)(?=\ [a-zA-Z]) | \d\d?\)
    )(?![\w(])[\s:,]*""",
    re.IGNORECASE | re.VERBOSE,
)
_SUBSCRIPT = re.compile(r"\ba(?:_([a-z]|\d+)\b|_\{([^{}]+)\}|_\(([^()]+)\)|\[([^][]+)\])")
_SPECIAL_FUNCTION = re.compile(r"\b(?:[Hh]ypergeom\w*|\dF\d|Bessel[IJ])\(")
_SERIES_NAME = r"[A-Za-z](?:\([a-z](?:, ?[a-z])?\))?"
_GENERATING_FUNCTION = (
    r"(?:(?P<exponential>e\.? ?g\.? ?f\b\.?|exponential generating function)"
    r"|(?:o\.? ?)?g\.? ?f\b\.?|(?:ordinary )?generating function)"
)
SERIES_LABEL = re.compile(
    rf"(?:(?:expansion of|given|the) )*(?:{_GENERATING_FUNCTION}|expansion of)[\s:]*(?:= ?|is )?"
    r"|(?=(?:series )?reversion of )",
    re.IGNORECASE,
)
NAMING_THE_SERIES = re.compile(rf"({_SERIES_NAME}) (?:be|denote) the {_GENERATING_FUNCTION}")
REVERSION = re.compile(
    rf"(?i)(?:({_SERIES_NAME}) (?:is|=) )?(?:the )?(?:series )?reversion of (.+)"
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
# Functions, by the words in which entries explain them.
_FAMOUS = {
    **{name: name for name in ("fibonacci", "lucas", "catalan", "harmonic", "bell")},
    "partition": "numbpart",
    "motzkin": "A001006",
    "pell": "A000129",
    "(?:euler(?:'s)? )?(?:totient|phi)": "phi",
    "m(?:o|ö|oe)bius": "mu",
    "(?:binary|hamming) weight(?: of [a-z])?": "wt",
    "sum of (?:the )?divisors(?: of [a-z])?": "sigma",
    "binomial coefficients?": "binomial",
    "number of divisors(?: of [a-z])?": "tau",
}
_EXPLAINED = re.compile(
    r"(?P<name>[A-Za-z]\w*)(?:\([a-z., ]*\))?(?: ?= ?| is | are | denotes )(?:the )?(?:[a-z]-th )?"
    rf"(?P<words>.+?)(?: numbers?| sequence| function)?(?: {A_NUMBER})?"
)
# Other programs' names for our functions.
OTHER_SPELLINGS = {
    "StirlingS1": "stirling1",
    "StirlingS2": "stirling2",
    "sigma_0": "tau",
    "sigma_1": "sigma",
    "mobius": "mu",
    "Mobius": "mu",
    "MoebiusMu": "mu",
    "HarmonicNumber": "harmonic",
    "CatalanNumber": "catalan",
    "LucasL": "lucas",
}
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


def is_an_array(text: str) -> bool:
    return bool(re.search(r"(?i)antidiagonal|square array", text))


def with_round_brackets(text: str) -> str:
    """With a(n) for a_n, a_{n} and a[n]."""
    return _SUBSCRIPT.sub(lambda found: f"a({found[found.lastindex or 0]})", text)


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
    if other := _OTHER_NAME.fullmatch(text):
        return f"{other['name']}(n) = {other['entry']}(n)"
    explained = None if re.match(r"[a-z] ", text) else _EXPLAINED.fullmatch(text)  # as "n is Pell"
    for pattern, meaning in _FAMOUS.items():
        if explained and re.fullmatch(pattern, explained["words"].lower()):
            name = explained["name"]
            arguments = "(n, k)" if meaning == "binomial" else "(n)"
            is_its_name = name.lower() == meaning.lower() or (name, meaning) == ("C", "binomial")
            return "" if is_its_name else f"{name}{arguments} = {meaning}{arguments}"
    return None
