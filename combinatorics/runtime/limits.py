"""Every limit on work, with the way round it. docs/limits.md shows this table."""

from typing import NamedTuple

from combinatorics.errors import LimitError


class Limit(NamedTuple):
    most: int
    unit: str
    way_round: str

    def error(self, subject: str) -> LimitError:
        return LimitError(f"{subject}: the limit is {self.most:,} {self.unit}. {self.way_round}")

    def enforce(self, size: float, subject: str) -> None:
        if size > self.most:
            raise self.error(subject)


FORMULA_LENGTH = Limit(5000, "characters in a formula", "Name its parts with --define.")
NESTING = Limit(100, "levels of nesting in a formula", "Name its parts with --define.")
FORMULA_PARTS = Limit(
    20000, "parts of a formula with its definitions written out", "Use fewer nested definitions."
)
NUMBER_DIGITS = Limit(10**5, "digits in a number that a formula builds", "Use smaller numbers.")
SUM_TERMS = Limit(10**6, "terms in the ranges of a formula", "Use a shorter range.")
RECURRENCE = Limit(
    1_100_000,
    "new values of a recurrence for one term",
    "Ask for the terms in turn, from the first.",
)
LEAVES_DIGITS = Limit(5000, "digits in a number of leaves", "Use a smaller n.")
LOG_DIGITS = Limit(36, "digits in the argument of an exact logarithm", "Use a smaller n.")
TERMS = Limit(
    10**8, "terms in one request", "Ask for a shorter range; `terms --at` gives one term."
)
ROWS = Limit(10**5, "rows of a triangle", "Ask for one entry: put n and k into the formula.")
OUTPUT_DIGITS = Limit(10**9, "digits in one list of terms", "Ask for a shorter range.")
COUNT_DIGITS = Limit(
    5 * 10**6,
    "digits in a count",
    "Use a smaller n; counts of minima are small near a power of two.",
)
COUNT_SPLITS = Limit(
    3 * 10**6,
    "steps to plan one count",
    "Use a smaller n; counts of minima are small near a power of two.",
)
SHAPES = Limit(
    10000,
    "leaves for counting or ranking all shapes, or other trees with as many splits",
    "Use a smaller n; for larger random trees use --model yule or uniform.",
)
SACKIN_COUNT = Limit(
    35000,
    "leaves from the nearest power of two for counting Sackin minima (fewer as n grows)",
    "Use an n closer to a power of two.",
)
ALL_SPLITS = Limit(10**5, "leaves for the optimum over all splits", "Use a smaller n.")
SLOW_SPLITS = Limit(
    10**4,
    "leaves for the optimum of a toll that has to be called split by split",
    "Write the toll with + - * / // % abs min max and comparisons.",
)
CATERPILLAR = Limit(
    2 * 10**6, "leaves in a caterpillar", "Closed forms such as caterpillar_sackin take any n."
)
WRITTEN_LEAVES = Limit(
    10**7, "leaves in a tree that is written out or drawn at random", "Ask for its index values."
)
LISTED = Limit(
    10**7,
    "trees in a list",
    "Use --count, --sample K or --rank R.",
)
PARTITIONS = Limit(
    10**7, "partitions in a list", "Sequences such as partitions_min_sackin count them."
)
LISTED_LEAVES = Limit(10**9, "leaves in a list of trees", "Use --count, --sample K or --rank R.")
SAMPLED = Limit(10**7, "leaves in one sample of trees", "Draw several samples, with other seeds.")
SPLIT_CHANCES = Limit(
    2000,
    "leaves in a tree drawn under the beta or alpha model",
    "Use a smaller n, or yule or uniform.",
)
DRAWN = Limit(
    2000, "leaves in one drawing or sheet", "Draw smaller trees, or fewer with --sample or --rank."
)
FILE_BYTES = Limit(2**30, "bytes in a file, unpacked", "Split the file.")
DISTRIBUTION = Limit(
    200, "leaves for a distribution", "Estimate it from `trees N --sample K --model MODEL`."
)
SECONDS = Limit(300, "seconds of estimated work for one table", "Use a smaller n.")
TABLE_BYTES = Limit(2**31, "bytes in one table, or a third of a cap on memory", "Use a smaller n.")
ROUGH_MOMENTS = Limit(10**5, "leaves for a z-score", "Estimate it from a sample of trees.")
DISTINCT_VALUES = Limit(10**6, "values in a distribution", "Use a smaller n, or sample trees.")
SELECTED = Limit(10**8, "trees that a sweep picks out", "Use --count, or a narrower condition.")
COMPARED = Limit(22, "leaves for comparing all shapes", "State a conjecture about T and U.")
COMPARED_DRAWN = Limit(14, "leaves in the comparison figure", "Leave out -o to get the tables.")
VERIFIED = Limit(20, "leaves for the exhaustive part of verify", "Use a smaller --max-n.")
SWEPT = Limit(36, "leaves for a sweep over every shape", "Use a smaller --to.")
SWEPT_ALONE = Limit(
    31, "leaves for an aggregate that sweeps on one core", "Add --jobs or --scheduler."
)
SWEPT_SLOWLY = Limit(
    26, "leaves for a sweep with Python code, logarithms or long numbers", "Use a smaller --to."
)
PAIRS = Limit(18, "leaves for a sweep over every pair of shapes", "Use a smaller --to.")
TUPLES = Limit(
    2 * 10**12, "estimated steps on tuples of index values", "Use a smaller --to, or fewer indices."
)
REGULAR = Limit(400, "dimensions of a 2-regular sequence", "Use smaller factors and shifts.")
OFFSET = Limit(100, "for |r| in a formula at 2^k + r", "Ask for single terms with --at.")
ALONG = Limit(
    10, "seconds for the terms of `guess --along`", "Use a formula that stays nearer to 2^k."
)
SERIES_TERMS = Limit(10**7, "terms of a power series", "Ask for an earlier coefficient.")
SERIES_BYTES = Limit(2**29, "bytes in a power series", "Ask for an earlier coefficient.")
FAR_COEFFICIENT = Limit(
    2 * 10**6,
    "steps for one coefficient of an algebraic series, times the order of its recurrence",
    "Ask for an earlier coefficient.",
)
SERIES_CHAIN = Limit(
    2000,
    "series that need one another in a chain",
    "Give the last one a formula, as in F(k, x) = 1 if k > 100 else ...",
)
DERIVED_STEPS = Limit(10**6, "steps of a derived recurrence or harmonic number", "Use a smaller n.")
FORMULA_LINES = Limit(2000, "formula lines in an entry", "Audit it in parts.")
PLOTTED = Limit(10**6, "points of one sequence in a plot", "Use a shorter range.")


def memory() -> Limit:
    """TABLE_BYTES, or less under a cap on memory. GMP aborts when it runs out, so we ask first."""
    try:
        import resource
    except ImportError:  # on Windows
        return TABLE_BYTES
    cap = resource.getrlimit(resource.RLIMIT_AS)[0]
    room = max(cap - 2**28, 2**26) // 3 if cap > 0 else TABLE_BYTES.most
    return TABLE_BYTES._replace(most=min(TABLE_BYTES.most, room))
