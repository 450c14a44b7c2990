"""Run one random case, and say what is wrong with its result.

The judge is the plain evaluator, or for an entry its sequence in Python. Where the plain evaluator
runs out of reach, nothing is concluded.

>>> check_formula(RandomFormula("sum(1/i for i in range(1, n + 1))", ()))
'compared'
"""

from collections.abc import Callable, Iterator
from enum import Enum
from functools import partial
from itertools import product
from random import Random

from combinatorics.errors import InputError, LimitError
from combinatorics.exact.numbers import brief
from combinatorics.exact.vectorise import at_once, span
from combinatorics.language import parse, resolved
from combinatorics.reference.literal import all_shapes
from combinatorics.reference.plain import tidy
from combinatorics.runtime import budget
from combinatorics.trees.special import caterpillar, echelon, gfb, mb
from combinatorics.trees.tree import Tree
from fuzz.random_claims import RandomClaim, random_claim
from fuzz.random_entries import RandomEntry, random_entry
from fuzz.random_formulas import Grammar, RandomFormula
from proofs import audit, conjecture
from proofs.audit.formula_choice import chosen_formula
from proofs.conjectures.claim import Claim
from proofs.core.argument import Unproved
from proofs.core.goal import Refutation
from proofs.provers.portfolio import settle
from proofs.provers.shared.plain_values import PlainValues
from sequences import sequence
from sequences.known.vocabulary import vocabulary
from sequences.named import function_of
from sequences.oeis.records import record_in

Case = RandomFormula | RandomClaim | RandomEntry
_SIZES = (1, 2, 3, 4, 6, 8, 7)  # not in order, since tables are kept from one to the next
_LARGE = 20  # where tolls run on columns; the plain evaluator is slow there, so few cases get it
_SECONDS = 1.0  # of CPU time, for each side of a comparison
_SECONDS_TO_PROVE = 3.0
_EFFORT_ON_AN_ENTRY = 0.3
_EVERY_SHAPE, _EVERY_PAIR, _EVERY_NUMBER = 9, 7, 40
_SEARCHED = 8  # the last n for `conjecture`


class Fault(Exception):
    """treeblocks has given a wrong answer."""


class NoValue(Enum):
    UNDEFINED = "undefined"
    OUT_OF_REACH = "out of reach"


def _outcome(work: Callable[[], object]) -> tuple[object, str]:
    """A value, or the reason that there is none; and the message, if there was an error."""
    try:
        with budget.limited(_SECONDS):
            return tidy(work()), ""
    except LimitError as error:
        return NoValue.OUT_OF_REACH, str(error)
    except InputError as error:
        return NoValue.UNDEFINED, str(error)


def _is_about_an_index(message: str) -> bool:
    """An index must have a value on all trees up to the size in question, read or not."""
    return " fails at " in message or " fails on " in message


def check_formula(case: RandomFormula) -> str:
    """The fast evaluator must agree with the plain one, on single numbers and on a column."""
    try:
        function = function_of(sequence(case.text, case.define))
        node = resolved(parse(case.text), {"n": "number"}, vocabulary(case.define), "number")
    except InputError:
        return "refused"
    evaluator, found = PlainValues(), {}
    for n in (*_SIZES, _LARGE) if len(case.text) % 8 == 0 else _SIZES:
        plain, plain_message = _outcome(partial(evaluator.value, node, {"n": n}))
        if plain is NoValue.OUT_OF_REACH:
            break
        fast, message = _outcome(partial(function, n))
        if fast is NoValue.OUT_OF_REACH:
            break
        if isinstance(fast, float):
            return "shown in floats"  # only a variance of logarithms, asked for by name
        if fast != plain and not _is_about_an_index(message):
            raise Fault(
                f"at n = {n}: {message or brief(fast)}; plainly {plain_message or brief(plain)}"
            )
        found[n] = fast
    if all(n in found for n in range(1, 5)):
        column, _ = _outcome(lambda: at_once(function, span(1, 5)))
        if column is not None and not isinstance(column, NoValue):
            values = list(map(tidy, column.tolist()))  # type: ignore[attr-defined]
            if values != [found[n] for n in range(1, 5)]:
                raise Fault("its values on a column differ from those one by one")
    if not found:
        return "out of reach"
    return "no value" if set(found.values()) == {NoValue.UNDEFINED} else "compared"


def _trees(n: int, count: int) -> Iterator[tuple[Tree, ...]]:
    """All tuples of so many shapes; or if there are too many, those of the special trees."""
    if not count or n <= (_EVERY_SHAPE if count == 1 else _EVERY_PAIR):
        return product(all_shapes(n) if count else (), repeat=count)
    makers = [mb, gfb, echelon, caterpillar] if n <= 100 else []
    return product([make(n) for make in makers], repeat=count)


def first_plain_failure(claim: Claim, sizes: list[int]) -> str | None:
    """Where the claim is false or undefined, as far as the plain evaluator gets."""
    evaluator = PlainValues()
    with budget.limited(3 * _SECONDS):
        for n in sizes:
            for trees in _trees(n, len(claim.trees)):
                variables = claim.variables(n, trees)
                truth, message = _outcome(partial(evaluator.value, claim.searched, variables))
                if truth is NoValue.OUT_OF_REACH:
                    break
                if truth is NoValue.UNDEFINED or not truth:
                    return f"at {variables} it is {message or 'false'}"
    return None


def _check_proof(case: RandomClaim, claim: Claim) -> None:
    last = _EVERY_SHAPE + 6 if claim.trees else _EVERY_NUMBER
    first = range(case.start, case.start + last)
    if failure := first_plain_failure(claim, [*first[:8], *case.late, *first[8:]]):
        raise Fault(f"it is proved, but {failure}")
    if case.is_false:
        raise Fault(f"it is proved, but was made to fail at n = {case.late[0]}")


def _check_refutation(claim: Claim, failure: Refutation) -> None:
    variables = {**claim.variables(failure.n, failure.trees), "k": failure.k}
    truth, _ = _outcome(lambda: PlainValues().value(claim.node, variables))
    if not isinstance(truth, NoValue) and truth:
        raise Fault(f"it is refuted, but holds at {variables}")


def check_provers(case: RandomClaim) -> str:
    """The provers alone, without the plain check by which `conjecture` would catch them."""
    try:
        claim = Claim(case.text, case.define)
        with budget.limited(_SECONDS_TO_PROVE):
            outcome = settle(claim.node, case.start)
    except Unproved:
        return "not proved"
    except InputError:
        return "refused"
    if isinstance(outcome, Refutation):
        _check_refutation(claim, outcome)
        return "refuted"
    _check_proof(case, claim)
    return "proved"


def check_search(case: RandomClaim) -> str:
    """The search for a counterexample must not pass over a case that fails."""
    try:
        with budget.limited(_SECONDS_TO_PROVE):
            verdict = conjecture(
                case.text, max(_SEARCHED, case.start), case.start, case.define, effort=0
            )
    except InputError:
        return "refused"
    sizes = list(range(case.start, verdict.checked_to + 1))
    if failure := first_plain_failure(Claim(case.text, case.define), sizes):
        raise Fault(f"it is said to hold up to n = {verdict.checked_to}, but {failure}")
    return "searched"


def check_entry(case: RandomEntry) -> str:
    """No line may get a verdict that is false of the sequence, and no b-file a wrong term."""
    for finding in audit(case.text, effort=_EFFORT_ON_AN_ENTRY):
        if "fault in treeblocks" in finding.reason or (finding.line, finding.verdict) in case.never:
            raise Fault(f"line {finding.line} is {finding.verdict}: {finding.reason}")
    record = record_in(case.text, "the entry")
    indices = range(record.offset, record.offset + len(case.terms))
    try:
        terms = list(map(chosen_formula(record, indices[-1]).sequence, indices))
    except InputError:
        return f"{case.twist}: refused"
    for n, term, right in zip(indices, terms, case.terms, strict=True):
        if term != right:
            raise Fault(f"the b-file has {brief(term)} at n = {n}, and not {brief(right)}")
    return f"{case.twist}: b-file"


KINDS = ("formula", "formula", "formula", "formula", "provers", "provers", "search", "entry")


def case_of(seed: int, number: int) -> tuple[str, Case]:
    """The kind of check and the case. Both depend on these two numbers alone."""
    chance, kind = Random(f"{seed} {number}"), KINDS[number % len(KINDS)]
    if kind == "entry":
        return kind, random_entry(chance)
    return kind, Grammar(chance).formula() if kind == "formula" else random_claim(chance)


def check(kind: str, case: Case) -> str:
    """What came of a case, in a word or two. A wrong result raises `Fault`."""
    if isinstance(case, RandomFormula):
        return check_formula(case)
    if isinstance(case, RandomEntry):
        return check_entry(case)
    return check_provers(case) if kind == "provers" else check_search(case)
