"""The Newick text of a whole family, joined from the texts of its subtrees.

No `Tree` is built. The texts of small subtrees are kept, and long runs of lines that differ in one
subtree alone are joined in one step.

>>> from combinatorics.counting.optima.allowed_splits import ALL_SHAPES
>>> b"".join(newick_lines(ALL_SHAPES, 4))
b'(((,),),);\\n((,),(,));\\n'
"""

from collections.abc import Iterator
from functools import cache

from combinatorics.counting.optima.allowed_splits import AllowedSplits

MOST_LEAVES = 400  # which bounds the depth of recursion
_KEPT = 2**23  # characters, for the subtrees of one size
_BATCH = 2**19


def newick_lines(rule: AllowedSplits, n: int) -> Iterator[bytes]:
    """Many lines at a time, in Furnas order."""
    parts = cache(rule.parts)

    @cache
    def kept(m: int) -> list[bytes] | None:
        """The texts of all subtrees with m leaves, unless there are too many."""
        if m == 1:
            return [b""]
        if any(kept(m - b) is None or kept(b) is None for b in parts(m)):
            return None
        if sum(len(kept(m - b) or ()) * len(kept(b) or ()) for b in parts(m)) * 3 * m > _KEPT:
            return None
        return [before + text + after for before, texts, after in runs(m, 0) for text in texts]

    def subtrees(m: int, skipped: int) -> Iterator[tuple[bytes, list[bytes], bytes]]:
        texts = kept(m)
        return runs(m, skipped) if texts is None else iter([(b"", texts[skipped:], b"")])

    def runs(m: int, skipped: int) -> Iterator[tuple[bytes, list[bytes], bytes]]:
        """Trees that differ in one place: the text before it, the texts there, the text after."""
        for b in parts(m):
            smaller = (x + text + y for x, texts, y in subtrees(b, 0) for text in texts)
            for i, right in enumerate(smaller):
                for before, texts, after in subtrees(m - b, i if 2 * b == m else 0):
                    if skipped < len(texts):
                        rest = texts[skipped:] if skipped else texts
                        yield b"(" + before, rest, b"%b,%b)" % (after, right)
                    skipped = max(skipped - len(texts), 0)

    step = _BATCH // (3 * n) + 1
    for before, texts, after in runs(n, 0) if n > 1 else subtrees(1, 0):
        for low in range(0, len(texts), step):
            yield b"".join(
                (before, (after + b";\n" + before).join(texts[low : low + step]), after, b";\n")
            )
