"""The list of what is known to be harmless beside a formula: credits, citations and descriptions.

All other words that are not parsed cast doubt on the formulas near them.

>>> is_harmless("- Reformulated by _A. Bee_, Apr 06 2020"), is_harmless("see Bee, 1990, p. 12")
(True, True)
>>> is_harmless("modulo 10^6"), is_harmless("see Bee for a counterexample")
(False, False)
"""

import re
from itertools import dropwhile

_MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}"
_DATE = rf"(?:{_MONTH}\.? \d\d?,? \d{{4}}|\d\d? {_MONTH} \d{{4}})"
_CAPITALISED = r"[^\W\d_a-z](?:[^\W\d_]|[-'\u2019])*+"
_INITIAL = r"-?[^\W\d_a-z][a-z]?\."
_PARTICLES = "van|von|de|der|den|del|della|di|da|dos|du|la|le|ten|ter"
_ADDRESS = r"\([^() ]{1,80}\(AT\)[^() ]{1,80}\)"
_MARKED_NAME = r"(?<!\w)_[^\W\d_a-z][^_=]{1,60}_(?!\w)"
_PLAIN_NAME = rf"(?:(?:{_INITIAL}|{_CAPITALISED},?|{_PARTICLES}|and) ?){{1,9}}?(?:{_ADDRESS})?"
SIGNED = rf"(?:{_MARKED_NAME}(?:,? {_DATE})?|{_PLAIN_NAME},? ?{_DATE})"

CREDITS = (
    *("added", "adapted", "amended", "clarified", "confirmed", "contributed", "contribution"),
    *("corrected", "correction", "derived", "discovered", "edited", "edits", "found", "given"),
    *("modified", "proved", "proven", "reformatted", "reformulated", "revised", "rewritten"),
    *("simplified", "suggested", "communicated", "submitted", "typo", "minor", "formula"),
    *("by", "from", "after", "due", "to", "and"),
)
_WORDS = {
    *CREDITS,
    *("see", "cf", "also", "according", "proof", "proves", "confirms", "follows", "relation"),
    *("link", "links", "reference", "references", "ref", "paper", "book", "article", "thesis"),
    *("comment", "comments", "discussion", "program", "code", "personal", "communication"),
    *("recurrence", "identity", "result", "theorem", "equation", "numbers", "sequence", "function"),
    *("conjecture", "conjectures", "conjectured", "conjectural", "conjecturally", "empirical"),
    *("empirically", "observation", "apparently", "probably", "unproved", "unproven", "guessed"),
    *("a", "an", "the", "of", "in", "as", "this", "it", "is", "was", "has", "been", "s", "jr"),
    *("his", "her", "their", "dissertation", "definition"),
    *_PARTICLES.split("|"),
}
_SOURCES = re.compile(  # what shows that the word before it is a name
    rf"{_DATE}|{_ADDRESS}|\bet\.? al\b|(?<=[a-z.]),? \(?(?:1[6-9]|20)\d\d[a-z]?\b(?<!from \d{{4}})"
    r"(?<!after \d{4})(?<!to \d{4})"
    r"|(?i:\b(?:pp?|pages?|eqn?s?|equation|formula|th|thm|theorem|prop|proposition|lemma|cor"
    r"|corollary|sect?|section|ch|chap|chapter|vol|ex|exercise|problem|table|fig|conjecture|ref)"
    r"\.? ?[(\[]?\d(?:[-.]?\d)*+[a-z]?\b)"
)
_SET_PHRASES = re.compile(
    rf"{_MARKED_NAME}|\bA\d{{6}}\b|\b[A-Z]\.|"
    r"""(?ix: \bfor\ (?:a\ |the\ |more\ )?(?:proofs?|details|asymptotics|derivation|formulas)\b
      | \b(?:checked|verified|tested)\ (?:up\ to|to|through|for)
        \ (?:n\ ?(?:<=?|=|up\ to)\ ?)?[\d^*.]+
      | \bnot\ (?:yet\ )?prove[dn] | \boffset\ corrected | \badapted\ to\ (?:the\ )?(?:new\ )?offset
      | \bcontinued\ fraction | \b\d-step | \b\d(?:st|nd|rd|th)\ kind | \bof\ order\ \d+
      | \bread\ by\ (?:rows|(?:\w+\ )?antidiagonals)(?:\ \w+wards?)?
      | ^(?:irregular\ |regular\ |number\ |square\ )?(?:triangle|triangular\ array|array)\b
    )"""
)
# Words that limit or dispute a formula. They are no names, and they reach past a signature.
_RESERVATION = re.compile(
    r"wrong|false|\bfail|incorrect|valid|erro[rn]|mistake|counterex|\bbreak|\bholds\b|not hold"
    r"|\btrue\b|except|unless|\bonly\b|provided|assum|offset|\bmod(?:ulo)?\b|reduc|\blarge"
    r"|\bsmall|eventual|approxim|\bround|\bup to\b|\buntil|ignor|omit|shift"
    r"|\bsign(?:s|ed)?\b|unsigned|absolute",
    re.IGNORECASE,
)
_HEDGE = re.compile(
    r"conjec|empiric|\bappears?\b|\bseem|apparent|probabl|possibl|perhaps|\blikely|\bguess|believe"
    r"|hypothe|open (?:problem|question)"
    r"|unprove|not (?:yet )?(?:been )?prove|presumabl|suspect|heuristic|experiment|\bobserv"
    r"|\b(?:checked|verified|tested)\b|\bmay(?:be)? (?!\d)|\bmight\b|\?",
    re.IGNORECASE,
)
_NO_NAME = re.compile(
    r"(?i).{3,}(?:ly|ful|able|ible|ous|tions?|ment|ness|ive|ed|tors?|ues|rms|xes|tic|ical)|[a-z]|not?|if"
    r"|when|for|odd|even|primes?|zeros?|first|last|next|some|most|often|else|but|almost|here|bad"
    r"|sometimes|half|twice|double|negated?|minus|plus|bogus|dubious|suspect|about|at|all|sic"
)
_PLAIN_WORD = r"(?!(?:at|on|in|as|for|not?|but|of|with\w*|\w+ing) )[-a-z'\d]+"
_DESCRIPTION = re.compile(
    r"(?i)(?:(?:is|are|denotes) )?(?:(?:the|an?) )?(?:(?:\w+ )?number of [-a-z' ]+"
    rf"|(?:powers|multiples) of \d+|(?:{_PLAIN_WORD} ){{0,3}}"
    r"(?:numbers|sequence|function|triangle|array|squares|cubes|constant))"
)


def has_reservation(words: str) -> bool:
    return bool(_RESERVATION.search(words))


def is_hedged(text: str) -> bool:
    """Whether it is marked as a conjecture."""
    return bool(_HEDGE.search(text))


def _is_a_name(word: str) -> bool:
    is_capitalised = re.fullmatch(_CAPITALISED, word) and not word.isupper()
    return bool(is_capitalised) and not (has_reservation(word) or _NO_NAME.fullmatch(word))


def is_harmless(text: str, is_in_brackets: bool = False) -> bool:
    """Whether it only credits a person, cites a source, or marks a conjecture.

    A capital letter shows a name, but not at the start of a sentence. There a source or a noun
    must follow, unless the word has brackets to itself, as [Knuth] does.
    """
    if is_in_brackets and _is_a_name(text):
        return True
    if re.search(r"A\d{6}", text) and not re.search(r"(?i)\b(?:see|cf|from|relation|by)\b", text):
        return False
    text = re.sub(SIGNED, lambda x: x[0] if has_reservation(x[0]) else " · ", text)
    rest = _SET_PHRASES.sub(" · ", _SOURCES.sub(" § ", text))
    for sentence in re.split(r"[.;:(\[]", rest):
        words = re.findall(r"[^-\u2013\u2014\s,)\]&?'\u2019\"]+", sentence)
        for i, word in enumerate(words):
            if word.lower() in _WORDS or word in "§·":
                continue
            is_cited = next(dropwhile(_is_a_name, words[i:]), "") in ("§", "s", "and", "numbers")
            if not (_is_a_name(word) and (i or is_cited)):
                return False
    return True


def is_description(text: str) -> bool:
    """Whether it only says what something is called or counts, as "the Catalan function" does."""
    return bool(_DESCRIPTION.fullmatch(text)) and not has_reservation(text)
