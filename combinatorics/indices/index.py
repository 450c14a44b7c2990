"""`Index`, the public face of a fold.

All that is found about an index is remembered under its fold. Python code may change its meaning,
so an index with such code gets a new fold for each question, unless the code is plainly unchanged.
"""

from collections.abc import Callable, Hashable, Iterable
from functools import cache, lru_cache, partial
from typing import TypeVar

from combinatorics.errors import InputError, look_up
from combinatorics.exact.numbers import Number, brief
from combinatorics.indices.definitions import Scope, is_definition
from combinatorics.indices.fold import VARIABLES, Fold, Toll
from combinatorics.indices.lowering import fold_in_python, scaled_in_python, sum_in_python, sum_of
from combinatorics.indices.table import ROWS, BuiltIn, built_in
from combinatorics.language import parse, resolved
from combinatorics.trees.convert import as_shape

H = TypeVar("H", bound=Hashable)
_KINDS = {kind: kind for kind in ("imbalance", "balance")}


class Index:
    """A number that every tree has, given by a toll, by a recursion, or by `Index.fold`.

    A toll is added up over the splits (a, b), a >= b: the numbers of leaves below a vertex's
    children. It is a Python function or a formula in a, b and n = a + b. A recursion is written
    as with `--define`; helpers may stand before it, parted by ";". Values are exact: integers,
    fractions or `log2` of them. They are divided by scale(n), and are 0 where that is 0.

    >>> Index("(a - b)^2", "sq")("(((a,b),c),d);")
    5
    >>> Index("h(T) = 0 if n == 1 else 1 + max(h(L), h(R))")("(((a,b),c),d);")
    3
    """

    _recipe: "partial[Fold] | None" = None  # makes its fold anew, if it has Python code

    def __init__(
        self,
        toll: Toll | str,
        name: str = "index",
        kind: str | None = None,
        scale: Callable[[int], int] | None = None,
    ) -> None:
        self._make(partial(_by_toll, toll, name, kind, scale))

    @staticmethod
    def fold(
        leaf: H,
        join: Callable[[H, H, int, int], H],
        finish: Callable[[H, int], Number] | None = None,
        name: str = "index",
        kind: str | None = None,
    ) -> "Index":
        """The index that carries a hashable state: `leaf`, then join(of L, of R, a, b).

        Its value is finish(state, n), or the state itself.

        >>> depths = Index.fold((0,), lambda x, y, a, b: tuple(sorted(d + 1 for d in x + y)),
        ...                     lambda depths, n: len(set(depths)))
        >>> depths("(((a,b),c),d);")
        3
        """
        if not isinstance(leaf, Hashable):
            raise InputError("the state of a fold must be hashable: use a tuple, not a list")
        return _made(partial(_by_states, leaf, join, finish, name, kind))

    def _make(self, recipe: "partial[Fold]") -> None:
        self._take(recipe())
        self._recipe = None if self._fold.is_formula else recipe

    def _take(self, fold: Fold) -> None:
        self._fold = fold
        self.name, self.about, self.scale, self.toll = fold.name, fold.about, fold.scale, fold.toll

    @property
    def kind(self) -> str:
        """Whether it grows with "imbalance" or "balance". Unless given, four leaves decide."""
        return self._fold.kind

    def __call__(self, tree: object) -> Number:
        """The value on a `Tree`, or on anything that `as_tree` takes."""
        value: Number = self._fold(as_shape(tree))
        return value

    def __reduce__(self) -> tuple[object, ...]:
        if self.name in ROWS and self._fold is built_in(self.name):
            return built_in_index, (self.name,)
        return (_made, (self._recipe,)) if self._recipe else (_holding, (self._fold,))

    def __repr__(self) -> str:
        return f"<Index {self.name}: {self.about}>"


IndexLike = Index | Fold | str | Toll
Definitions = Iterable[Index | str]


def _by_toll(
    toll: Toll | str,
    name: str = "index",
    kind: str | None = None,
    scale: Callable[[int], int] | None = None,
) -> Fold:
    if isinstance(toll, str) and is_definition(toll):
        *_, last = (scope := Scope([toll])).own
        fold = scope.index(last)
        fold.name = last if name == "index" else name
    elif isinstance(toll, str):
        fold = sum_of(Fold(name, toll), resolved(parse(toll), VARIABLES, BuiltIn(), "number"))
    elif callable(toll):
        fold = sum_in_python(Fold(name, "a toll given in Python"), toll)
    else:
        raise InputError(f"a toll is a formula or a function of (a, b), not {brief(toll)}")
    if scale is not None:
        fold = scaled_in_python(Fold(fold.name, fold.about), fold, scale)
    return _of_kind(fold, kind)


def _by_states(
    leaf: Hashable,
    join: Callable[..., Hashable],
    finish: Callable[..., Number] | None,
    name: str,
    kind: str | None,
) -> Fold:
    return _of_kind(fold_in_python(Fold(name, "a fold given in Python"), leaf, join, finish), kind)


def _of_kind(fold: Fold, kind: str | None) -> Fold:
    fold.given_kind, fold.a_condition = kind and look_up(kind, _KINDS, "kind"), True
    return fold


def _made(recipe: "partial[Fold]") -> Index:
    index = object.__new__(Index)
    index._make(recipe)
    return index


def _holding(fold: Fold) -> Index:
    index = object.__new__(Index)
    index._take(fold)
    return index


@cache
def built_in_index(name: str) -> Index:
    return _holding(built_in(name))


def __getattr__(name: str) -> Index:
    """Each built-in index goes by its name."""
    if name not in ROWS:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return built_in_index(name)


@lru_cache(maxsize=64)
def _shared(make: Callable[..., Fold], args: tuple[Hashable, ...], state: Hashable = None) -> Fold:
    return make(*args)


def as_fold(index: IndexLike) -> Fold:
    """The fold of an index, of its name, of its definition, or of a toll as a Python function.

    It may be shared, so it must not be used after its `python_code` has changed: see `Renewed`.
    """
    if isinstance(index, Fold):
        return index
    if isinstance(index, str) and is_definition(index):
        return _shared(_by_toll, (index,))
    if isinstance(index, str):
        return built_in(look_up(index, {name: name for name in ROWS}, "index"))
    if not isinstance(index, Index):
        recipe = partial(_by_toll, index)
    elif index._recipe:
        recipe = index._recipe
    else:
        return index._fold
    from combinatorics.runtime.user_code import fingerprint

    if not (state := fingerprint(recipe.args)).is_complete:
        return recipe()
    return _shared(recipe.func, recipe.args, state)


def python_code(indices: Iterable[IndexLike]) -> list[object]:
    """All by which these indices can change their meaning. It is empty if they are formulas."""
    given = [x for x in indices if not isinstance(x, str | Fold)]
    recipes = [x._recipe if isinstance(x, Index) else partial(_by_toll, x) for x in given]
    return [recipe.args for recipe in recipes if recipe]


def as_list(define: Definitions) -> list[Index | str]:
    given: list[Index | str] = [define] if isinstance(define, Index | str) else list(define)
    if not all(isinstance(item, Index | str) for item in given):
        raise InputError('define takes Index(toll, name) or text such as "NAME=TOLL"')
    return given


def pinned(define: Definitions) -> list[Index | str]:
    """The definitions for one piece of work, in which each index keeps one fold."""
    given = as_list(define)
    renewed = {x: _holding(x._recipe()) for x in given if isinstance(x, Index) and x._recipe}
    return [renewed.get(item, item) if isinstance(item, Index) else item for item in given]


def listed(define: Definitions) -> tuple[str | tuple[str, Fold], ...]:
    """Definitions as a `Scope` takes them."""
    return tuple(x if isinstance(x, str) else (x.name, x._fold) for x in pinned(define))
