"""Lines about the extremal trees of an index, and whether they make it a balance index."""

from collections.abc import Iterator
from dataclasses import replace

from combinatorics.counting.questions import EXTREMES, Topic, question
from combinatorics.indices.fold import Fold
from combinatorics.trees.special import SPLITS, caterpillar, mb
from proofs.sheets.fact import Fact
from proofs.sheets.studied_index import StudiedIndex
from sequences.guessing.candidates import SMALL, on_small_shapes

_LATEST_START = 7  # for a special tree to be alone from
_ALL, _FOR_BALANCE = 256, 64  # terms; the second for an index that is no sum of tolls
_TREES = 16  # leaves, up to which a claim on trees is checked, if the terms go so far


def _failures(
    subject: StudiedIndex, end: str, tree: str, alone: bool = False, most: int = _ALL
) -> list[int]:
    """The n up to `most` at which a special tree is not extremal, or not the only one."""
    own = subject.terms(tree, most)
    counts = subject.terms(f"count_{end}", most) if alone else {}
    pairs = subject.terms(end, most).items()
    return [n for n, best in pairs if own.get(n) != best or counts.get(n, 1) != 1]


def attaining(subject: StudiedIndex, end: str) -> list[str]:
    """The special trees that are extremal as far as the terms go."""
    return [tree for tree in SPLITS if not _failures(subject, end, tree)]


def _is_at(name: str, end: str) -> str:
    return f"{name}(T) == {end}_{name}(n)"


def _last(subject: StudiedIndex, *ends: str) -> int:
    return min(_TREES, *(len(subject.terms(end, _TREES)) for end in ends))


def _extremal_places(fold: Fold, end: str) -> list[bool]:
    """Which of the small shapes are extremal."""
    places: list[bool] = []
    for n in range(1, SMALL + 1):
        values = on_small_shapes(fold, n)
        best = min(values) if end == "min" else max(values)
        places += (value == best for value in values)
    return places


def _description(subject: StudiedIndex, end: str) -> tuple[str, int] | None:
    """A claim that says which trees are extremal, and its start."""
    is_best, counts = _is_at(subject.name, end), subject.terms(f"count_{end}")
    for tree in SPLITS:
        if (start := max(_failures(subject, end, tree, True), default=0) + 1) <= _LATEST_START:
            return f"iff({is_best}, T == {tree}(n))", start
    places = _extremal_places(subject.fold, end)
    if all(places):
        return is_best, 1
    for other in (x for x in subject.elders if x.toll):
        for its_end in EXTREMES:
            if _extremal_places(other, its_end) == places:
                its_count = question(Topic("count", its_end), other, None, False)
                if all(its_count(n) == count for n, count in counts.items()):
                    return f"iff({is_best}, {_is_at(other.name, its_end)})", 1
    return None


def extremal_trees(subject: StudiedIndex, end: str) -> Iterator[Fact]:
    """Which they are; or else which special trees are among them, and where the others fail."""
    topic, name, last = f"{end}_trees", subject.name, len(subject.terms(end))
    if described := _description(subject, end):
        yield (fact := subject.judged(topic, *described, _last(subject, end)))
        if fact.verdict != "refuted":
            return
    found = (
        subject.judged(topic, f"{name}({tree}(n)) == {end}_{name}(n)", 1, last) for tree in SPLITS
    )
    yield from sorted(found, key=lambda fact: fact.verdict == "refuted")


def caterpillar_end(subject: StudiedIndex) -> str:
    """The two shapes with four leaves decide whether it should be the "min" or the "max"."""
    tall, flat = subject.fold(caterpillar(4)), subject.fold(mb(4))
    is_highest = subject.fold.kind == "imbalance" if tall == flat else tall > flat
    return "max" if is_highest else "min"


def balance_property(subject: StudiedIndex) -> Fact:
    """The caterpillar alone is at one extreme, and for n = 2^k the fully balanced tree alone at
    the other."""
    name, is_imbalance = subject.name, caterpillar_end(subject) == "max"
    ends = ("max", "min") if is_imbalance else ("min", "max")
    first, second = (_is_at(name, end) for end in ends)
    claim = (
        f"iff({first}, T == caterpillar(n)) and "
        f"implies(popcount(n) == 1, iff({second}, T == mb(n)))"
    )
    most = _ALL if subject.fold.toll else _FOR_BALANCE
    failures = _failures(subject, ends[0], "caterpillar", True, most)
    failures += [n for n in _failures(subject, ends[1], "mb", True, most) if n.bit_count() == 1]
    if (last := min(failures, default=0)) > SMALL:  # counts get there sooner than trees
        first, second = (
            f"{end}_{name}(n) == {tree}_{name}(n) and count_{end}_{name}(n) == 1"
            for end, tree in zip(ends, ("caterpillar", "mb"), strict=True)
        )
        claim = f"{first} and implies(popcount(n) == 1, {second})"
    note = f"That is, `{name}` is {'an imbalance' if is_imbalance else 'a balance'} index."
    fact = subject.judged("balance", claim, 1, last or _last(subject, *ends), note)
    if fact.verdict == "refuted":
        return replace(fact, note="So it is neither a balance nor an imbalance index.")
    return fact
