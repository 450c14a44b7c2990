"""Our sequences as 2-regular sequences, each with the proved facts that make it one."""

import operator
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any, NamedTuple, cast

from combinatorics.algebra.regular.automata import N
from combinatorics.algebra.regular.sequence import NotRegular, Regular
from combinatorics.exact.overloading import forwarded
from combinatorics.indices.fold import Fold, toll_of
from combinatorics.indices.table import built_in
from combinatorics.trees.special import mb_split
from proofs.core.argument import Step, Unproved
from proofs.core.warrants import Checked
from proofs.library import echelon, identities, minima, special_trees
from proofs.python_facts.proposition import Choice, Proposition, Prover, Reasoning
from proofs.python_facts.world import Meaning
from sequences.known.own_definitions import OWN_DEFINITIONS

BY_LINEAR_ALGEBRA = Checked("exact linear algebra")


def _bare(value: object) -> Any:
    return value.sequence if isinstance(value, _Pointwise) else value


_pair = partial(forwarded, _bare)


class _Pointwise:
    """A sequence standing for its value at one n. So it must not answer `==`, as Regular does."""

    def __init__(self, sequence: Regular) -> None:
        self.sequence = sequence

    __add__, __radd__ = _pair(operator.add)
    __sub__, __rsub__ = _pair(operator.sub)
    __mul__, __rmul__ = _pair(operator.mul)
    __truediv__, __floordiv__, __mod__, __pow__ = (
        _pair(apply)[0]
        for apply in (operator.truediv, operator.floordiv, operator.mod, operator.pow)
    )

    def __neg__(self) -> object:
        return self * -1

    def __eq__(self, other: object) -> bool:
        raise NotRegular("a comparison may go either way, depending on n")

    def __lt__(self, other: object) -> bool:
        return _Pointwise.__eq__(self, other)

    __le__ = __gt__ = __ge__ = __lt__

    def __bool__(self) -> bool:
        return self != 0


class _Equated(_Pointwise):
    """Answers `==` only if it is true for all n."""

    def __eq__(self, other: object) -> bool:
        if self.sequence != _bare(other):
            raise Unproved("the two sides differ as 2-regular sequences")
        return True


def _toll(index: Fold, a: Regular, b: Regular) -> Regular:
    toll: Regular | int = _bare(toll_of(index)(_Pointwise(a), _Pointwise(b)))
    return Regular(0) + toll


@lru_cache(maxsize=64)
def _on_mb(index: Fold) -> Regular:
    def step(f: Callable[[Regular], Regular], m: Regular) -> Regular:
        a, b = cast(tuple[Regular, Regular], mb_split(cast(int, m)))
        return f(a) + f(b) + _toll(index, a, b)

    return Regular.from_recurrence(step, [0, 0])


@lru_cache(maxsize=64)
def _on_caterpillar(index: Fold) -> Regular:
    return _toll(index, N + 1, Regular(1)).partial_sums()(N - 1)


class RegularForms:
    """Gives sequences of the number of leaves, and keeps in `used` the facts that it relied on."""

    def __init__(self) -> None:
        self.used: list[tuple[Proposition, Choice]] = []

    def _use(self, fact: Proposition, index: Fold | None = None) -> None:
        self.used.append((fact, (("I", index.name),) if index else ()))

    def of(self, index: Fold, kind: str) -> Regular:
        """`kind` is a special tree, "min" or "max"."""
        if index.scale:
            raise NotRegular("an index with a scale is not 2-regular")
        if kind in ("mb", "caterpillar"):
            return _on_mb(index) if kind == "mb" else _on_caterpillar(index)
        if index not in map(built_in, minima.ALL_SIX):
            raise NotRegular(f"no halving recurrence is proved for {kind}_{index.name}")
        if kind == "echelon":
            return self._on_echelon(index)
        if kind == "gfb":
            self._use(special_trees.gfb_has_the_values_of_mb, index)
        elif kind not in ("min", "max"):
            raise NotRegular(f"no halving recurrence is proved for {kind}_{index.name}")
        elif (kind == "min") == (index.name in minima.IMBALANCE):
            self._use(minima.mb_is_optimal_and_has_its_closed_form, index)
        else:
            self._use(special_trees.least_balanced_value_is_the_caterpillars, index)
            return _on_caterpillar(index)
        return _on_mb(index)

    def _on_echelon(self, index: Fold) -> Regular:
        """Each of the six is toll(N_a, N_b), by the three identities used here."""
        self._use(identities.sackin_and_colless_are_sum_and_difference)
        self._use(identities.delta_cs_is_minus_twice_nb)
        self._use(identities.delta_sc_is_twice_nb)
        self._use(special_trees.echelon_is_optimal_for_nb_and_the_deltas)
        self._use(echelon.na_of_echelon_halves)
        larger = Regular.from_recurrence(echelon.echelon_na_step, [0, 0])
        return _toll(index, larger, self.of(built_in("nb"), "max"))


class Special(NamedTuple):
    kind: str
    leaves: object


class _RegularWorld(Meaning[Special, _Equated, _Equated]):
    def __init__(self) -> None:
        super().__init__()
        self.forms = RegularForms()

    def special(self, kind: str, n: _Equated) -> Special:
        return Special(kind, n)

    def value(self, index: Fold, T: Special) -> _Equated:
        return _Equated(self.forms.of(index, T.kind)(_bare(T.leaves)))

    def extreme(self, index: Fold, sign: int, n: _Equated) -> _Equated:
        return _Equated(self.forms.of(index, "min" if sign > 0 else "max")(_bare(n)))

    def oeis(self, a_number: str, n: _Equated) -> _Equated:
        return _Equated(OWN_DEFINITIONS[a_number]()(_bare(n)))


def _argue(fact: Proposition, choice: Choice) -> Reasoning:
    """Prove a conjunction of equations for all n >= 1."""
    world = _RegularWorld()
    try:
        outcome = fact.says(world, *world.arguments(fact, choice, (_Equated(N + 1),)))
    except NotRegular as reason:
        raise Unproved(str(reason)) from None
    if outcome is not True:
        raise Unproved("the fact is not a conjunction of equations")
    lemmas = "; ".join(dict.fromkeys(f"({lemma.title})" for lemma, _ in world.forms.used))
    steps = (
        Step(
            f"Both sides are 2-regular in `n`, by {lemmas or 'their definitions'}.",
            BY_LINEAR_ALGEBRA,
        ),
        Step(
            "So their difference is a product of rational matrices along the binary digits of `n`. "
            "It is 0 on a basis of the vectors that these reach, and hence for all `n`.",
            BY_LINEAR_ALGEBRA,
        ),
    )
    return Reasoning(world.forms.used, steps)


REGULAR = Prover("2-regular sequences", _argue)
