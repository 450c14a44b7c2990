"""A closed form in k for the terms at n = 2^k + 3, or along any other formula in k."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from itertools import pairwise

from combinatorics.errors import InputError, LimitError, UndefinedError
from combinatorics.exact.numbers import brief, whole
from combinatorics.language import (
    Node,
    Variable,
    affine,
    compared,
    compiled,
    formula,
    parsed,
    written,
)
from combinatorics.runtime import limits, progress
from sequences.guessing.combinations import PRIME, BasisFunction, Multiples, fit, residue
from sequences.guessing.guesses import SPARE, Guess, Values
from sequences.guessing.reach import within_reach

K = Variable("k")
_STAGES = (12, 24, 48, 96, 220)  # the last k of each attempt


def offset_from_power(along: str) -> int | None:
    """The r, if the formula looks like c 2^k + r at small k."""
    place = formula(along, "k")
    try:
        found = {2 * place(k) - place(k + 1) for k in (3, 4, 5, 6)}
        grows = place(6) > place(5)
    except InputError:
        return None
    return r if grows and len(found) == 1 and type(r := found.pop()) is int else None


def exact_offset(along: str) -> int | None:
    """The r, if the formula is 2^k + r for all k, and not just for small ones."""
    form = affine(parsed(along, "k"), [parsed("2^k", "k")])
    if not form or not form.factors or form.factors[0].names or form.rest.names:
        return None
    r = compiled(form.rest)({})
    return r if compiled(form.factors[0])({}) == 1 and type(r) is int else None


def refuse_far_from_powers(along: str) -> None:
    """The degree of a count at 2^k + r grows with r, and so does the work for each term."""
    r = offset_from_power(along) or 0
    limits.OFFSET.enforce(abs(r), f"cannot find a formula for a count at r = {brief(r)}")


def _degrees(values: Values) -> list[int]:
    """The least degree of a polynomial that the last terms could lie on, as a list."""
    row = [residue(x) for x in values.values()]
    for degree in range(len(row) - SPARE):
        row = [(y - x) % PRIME for x, y in pairwise(row)]
        if not any(row[-SPARE:]):
            return [degree]
    return []


def _fitted(left: Node, values: Values) -> Guess | None:
    powers = Multiples(variable=K)
    twos, fours = (Multiples(BasisFunction(b.__pow__, b**K), K) for b in (2, 4))
    bases = [powers.up_to(degree) for degree in _degrees(values)]
    bases += [
        fours.up_to(j) + twos.up_to(i) + powers.up_to(degree)
        for j in (-1, 0)
        for i in range(3)
        for degree in range(-1, 6)
    ]
    target, places = BasisFunction(values.get), range(min(values), max(values) + 1)
    for basis in bases:
        if found := fit(target, basis, places, late=True):
            equation = compared(left, "==", found.of(basis))
            return Guess("closed form", equation, K.name, found.start, found.confirmed)
    return None


def along_formula(left: Node, term: Callable[[int], object], along: str) -> list[Guess]:
    """`term` raises `UndefinedError` where it has no value. `left` is its formula."""
    place, name = formula(along, "k"), written(left)

    @cache
    def at(k: int) -> object:
        progress.report(f"terms along {along}", k, _STAGES[-1])
        return term(whole(place(k), along))

    def exists(k: int) -> bool:
        try:
            at(k)
        except LimitError:
            raise
        except InputError:
            return False
        return True

    def while_defined(k: int) -> object:
        try:
            return at(k)
        except UndefinedError as error:
            raise LimitError(str(error)) from None

    first = next(filter(exists, range(64)), None)
    if first is None:
        raise InputError(f"{name} is not defined for any k below 64")
    deadline, found = time.thread_time() + limits.ALONG.most, None
    for last in _STAGES:
        places, left_over = range(first, max(last, first + 8) + 1), deadline - time.thread_time()
        values = within_reach(name, while_defined, places, max(left_over, 0.1), 1)
        if len(values) <= SPARE:
            raise LimitError(
                f"only {len(values)} terms {name} are in reach, and a guess needs {SPARE + 1}. "
                "Use a formula that grows more slowly."
            )
        found = _fitted(left, values)
        if len(values) < len(places) or (found and found.confirmed >= 2 * SPARE):
            break
    if not found and time.thread_time() > deadline - limits.ALONG.most / 2:
        raise limits.ALONG.error(f"no formula fits {name} as far as k = {max(values)}")
    return [replace(found, compared_to=max(map(place, values)))] if found else []
