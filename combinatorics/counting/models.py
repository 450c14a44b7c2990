"""The ways to weigh a shape: by how many trees of a set have it, or by its chance in a model.

Each weight is a product over the splits, of one factor for each join.

>>> [SETS[name].total(5) * copies(name, 5) for name in ("shapes", "ordered", "labelled", "ranked")]
[3, 14, Fraction(105, 1), Fraction(180, 1)]
"""

import math
import re
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from combinatorics.errors import InputError, look_up
from combinatorics.exact.numbers import brief, decimal, long, to_flint
from combinatorics.language import formula
from combinatorics.trees.enumeration import count_shapes

if TYPE_CHECKING:
    from flint import fmpq, fmpz

Weight: TypeAlias = "fmpz | fmpq"


class Model(NamedTuple):
    """`kind` is one of these:

    - "shapes": each shape once.
    - "uniform": plane trees. Labelled trees are n!/2^(n-1) times as many, on every shape.
    - "yule": plane trees with an order of branching. Ranked trees are that multiple of them.
    - "beta" and "alpha": the probabilities of Aldous's and Ford's models with this `parameter`.
    """

    kind: str
    parameter: int | Fraction | None = None

    @property
    def name(self) -> str:
        return self.kind + ("" if self.parameter is None else f":{decimal(self.parameter)}")

    @property
    def is_plane(self) -> bool:
        """Whether twins weigh half of what two different subtrees do."""
        return self.kind != "shapes"

    def joins(self, n: int) -> list[Weight]:
        """For b = 0..n/2, the factor for joining two different subtrees on the split (n - b, b)."""
        half = n // 2
        if self.parameter is not None:
            return _chances(self, n)
        if self.kind != "yule":
            return [long(1 + self.is_plane)] * (half + 1)
        row: list[Weight] = [long(0), long(2)]
        for b in range(1, half):
            row.append(row[-1] * (n - 1 - b) / b)
        return row

    def total(self, n: int) -> int:
        """The weight of all shapes with n leaves."""
        if self.kind == "uniform":
            return int(long(0).bin_uiui(2 * n - 2, n - 1) / n)
        if self.kind == "yule":
            return int(long(1).rising(n - 1))
        return count_shapes(n) if self.kind == "shapes" else 1


SHAPES, UNIFORM, YULE = Model("shapes"), Model("uniform"), Model("yule")
MODELS = {model.kind: model for model in (SHAPES, YULE, UNIFORM)}
SETS = {"shapes": SHAPES, "ordered": UNIFORM, "labelled": UNIFORM, "ranked": YULE}


def copies(of_set: str, n: int) -> int | Fraction:
    """How many trees of a set there are to each unit of its model's weight."""
    has_labels = {"shapes": False, "ordered": False, "labelled": True, "ranked": True}[of_set]
    return Fraction(math.factorial(n), 1 << n - 1) if has_labels else 1


@lru_cache(maxsize=8)
def _rising(model: Model) -> list["fmpq"]:
    return [to_flint(1), to_flint(1)]


def _chances(model: Model, n: int) -> list[Weight]:
    """Twice the chance that the left subtree has b leaves.

    Aldous: in proportion to w(b) w(n - b), with w(i) = (beta + 2)...(beta + i) / i!.
    Ford: w(b) w(n - b) (alpha/2 + (1 - 2 alpha) b (n - b) / (n (n - 1))), with
    w(i) = (1 - alpha)...(i - 1 - alpha) / i!. One factor 1 - alpha is cancelled, so 1 is allowed.
    """
    x, w = to_flint(model.parameter or 0), _rising(model)
    for i in range(len(w), n):
        w.append(w[-1] * (x + i if model.kind == "beta" else i - 1 - x if i > 2 else 1) / i)
    row = [w[b] * w[n - b] for b in range(1, n // 2 + 1)]
    if model.kind == "alpha" and n > 2:
        row = [
            chance * (1 - x if b > 1 else 1) * (x / 2 + (1 - 2 * x) * b * (n - b) / (n * (n - 1)))
            for b, chance in enumerate(row, 1)
        ]
    whole = sum(row, to_flint(0)) - (row[-1] / 2 if n % 2 == 0 else 0)
    return [long(0), *(chance / whole for chance in row)]


def model_named(name: str) -> Model:
    """ "shapes", "yule", "uniform", "beta:B" for B > -2, or "alpha:A" for 0 <= A <= 1."""
    if not (given := re.fullmatch(r"\s*(beta|alpha)\s*(?:[:=](.*))?", name.lower())):
        return look_up(name, MODELS, "model", "Choose from shapes, yule, uniform, beta:B, alpha:A.")
    kind = given[1]
    if not (given[2] or "").strip():
        raise InputError(f"the {kind} model needs its parameter, as in {kind}:1/2")
    value = formula(given[2])()
    within = isinstance(value, int | Fraction) and (
        value > -2 if kind == "beta" else 0 <= value <= 1
    )
    if not within:
        allowed = "above -2" if kind == "beta" else "from 0 to 1"
        raise InputError(f"{kind} is a rational number {allowed}, not {brief(value)}")
    return Model(kind, value)
