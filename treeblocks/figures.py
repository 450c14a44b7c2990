"""Pictures, by matplotlib. Colours are Okabe and Ito's, and lines differ in their dashes too."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from combinatorics import Comparison, Distribution, InputError, Tree, shapes
from combinatorics.formats.files import atomic_write
from combinatorics.trees.drawing import layout
from combinatorics.trees.special import SPECIAL_TREES, SPLITS

COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
DASHES = ("-", "--", "-.", ":")
SYMBOLS = {
    "sackin": "$S$",
    "colless": "$C$",
    "na": "$N_a$",
    "nb": "$N_b$",
    "delta_cs": r"$\Delta_{CS}$",
    "delta_sc": r"$\Delta_{SC}$",
}


def save(figure: Figure, path: str, force: bool) -> None:
    """Without dates or random ids, so that one command always writes the same bytes."""
    ending = path.rpartition(".")[2].lower()
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(ending)
    with (
        atomic_write(path, force) as stream,
        mpl.rc_context({"svg.hashsalt": "treeblocks", "pdf.fonttype": 42}),
    ):
        figure.savefig(stream, format=ending, dpi=160, metadata=undated)


def _axes(width: float = 7, height: float = 4.2) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(width, height), layout="constrained")
    axes = figure.add_subplot()
    axes.spines[["top", "right"]].set_visible(False)
    return figure, axes


def _whole_ticks() -> MaxNLocator:
    return MaxNLocator(integer=True, steps=[1, 2, 5, 10])


def _log10(value: Any) -> float:
    """For numbers of any size: a count may be far beyond the range of a float."""
    if isinstance(value, int | Fraction):
        return math.log10(value.numerator) - math.log10(value.denominator)
    return math.log10(value)


def _float(value: Any, advice: str) -> float:
    if abs(value) > 1e300:
        raise InputError(f"some numbers are too large to draw; {advice}")
    return float(value)


def _label_as_powers(axes: Axes) -> None:
    low, high = axes.get_ylim()
    axes.set_ylim(low, max(high, math.ceil(low) + 1))
    axes.yaxis.set_major_locator(_whole_ticks())
    axes.yaxis.set_major_formatter(FuncFormatter(lambda y, _: f"$10^{{{round(y)}}}$"))


def curves(
    sequences: dict[str, dict[int, Any]], x_label: str, log: bool, remark: Callable[[str], None]
) -> Figure:
    figure, axes = _axes()
    for i, (name, terms) in enumerate(sequences.items()):
        if max(terms) > 10**15:
            raise InputError("indices beyond 10^15 cannot be told apart on an axis")
        if log:
            ys = [_log10(term) if term > 0 else math.nan for term in terms.values()]
            if (dropped := sum(map(math.isnan, ys))) == len(ys):
                raise InputError(f"{name} has no positive term here; leave out --log")
            if dropped:
                remark(f"{name}: terms left out of the log scale, not being positive: {dropped}")
        else:
            ys = [_float(term, "use --log") for term in terms.values()]
        style = {"color": COLOURS[i % len(COLOURS)], "linestyle": DASHES[i % len(DASHES)]}
        marker = "os^D"[i % 4] if len(ys) <= 70 else ""
        axes.plot(list(terms), ys, label=name, linewidth=1.1, marker=marker, markersize=3, **style)  # type: ignore[arg-type]
    axes.set(
        xlabel=x_label, ylabel="value" if len(sequences) > 1 else f"{next(iter(sequences))}($n$)"
    )
    axes.xaxis.set_major_locator(_whole_ticks())
    if log:
        _label_as_powers(axes)
    if len(sequences) > 1:
        figure.legend(loc="outside upper center", ncols=min(len(sequences), 3), frameon=False)
    return figure


def histogram(name: str, found: Distribution, log: bool) -> Figure:
    figure, axes = _axes()
    counting = found.model == "shapes"
    heights = found.weights if counting else found.probabilities()
    xs = [_float(value, "scale the toll") for value in heights]
    ys = [(_log10 if log else float)(height) for height in heights.values()]
    floor = math.ceil(min(ys)) - 1 if log else 0
    axes.vlines(xs, floor, ys, color=COLOURS[0], linewidth=max(0.5, min(6, 250 / len(xs))))
    mean = float(found.mean())
    axes.axvline(mean, color=COLOURS[1], linestyle="--", label=f"mean {mean:.6g}")
    among = "all shapes" if counting else f"the {found.model.replace('yule', 'Yule')} model"
    axes.set(
        xlabel=f"{name} ({SYMBOLS[name]})" if name in SYMBOLS else name,
        ylabel="number of shapes" if counting else "probability",
        title=f"$n$ = {found.n}, {among}",
        ylim=(floor, None),
    )
    if log:
        _label_as_powers(axes)
    axes.legend(frameon=False)
    return figure


def rankings(found: Comparison, turned: set[str]) -> Figure:
    """One line a shape, across its Furnas rank and its rank under each index."""
    count = len(next(iter(found.ranks.values())))
    signs = dict.fromkeys(turned, "\N{MINUS SIGN}")
    columns = [("\N{MINUS SIGN}Furnas", range(count, 0, -1))] + [
        (signs.get(name, "") + SYMBOLS.get(name, name.replace("_", "\n")), ranks)
        for name, ranks in found.ranks.items()
    ]
    lines = [[(x, ranks[i]) for x, (_, ranks) in enumerate(columns)] for i in range(count)]
    figure, axes = _axes(max(6.5, 1.1 * len(columns)), 5)
    axes.add_collection(
        LineCollection(lines, colors="0.6", linewidths=0.7, alpha=min(1, 6 / count**0.5))
    )
    marked: dict[int, list[str]] = {}
    for kind in SPLITS:
        position = shapes(found.n).rank(SPECIAL_TREES[kind](found.n)) - 1
        marked.setdefault(position, []).append("maximally balanced" if kind == "mb" else kind)
    for i, (position, kinds) in enumerate(marked.items()):
        xs, ys = zip(*lines[position], strict=True)
        axes.plot(
            xs,
            ys,
            DASHES[i],
            color=COLOURS[i],
            linewidth=2,
            marker="os^D"[i],
            label=" = ".join(kinds),
        )
    axes.set_xticks(range(len(columns)), [title for title, _ in columns])
    axes.yaxis.set_major_locator(_whole_ticks())
    axes.set(xlabel="index", ylabel="rank (1 = most balanced)")
    axes.set_title(f"The {count} shapes with $n$ = {found.n} leaves")
    axes.grid(axis="x", color="0.85")
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    return figure


def sheet(trees: list[Tree]) -> Figure:
    """The trees side by side, each inner vertex marked with its split a|b."""
    if not trees:
        raise InputError("there are no trees to draw")
    n = trees[0].leaves
    width = min(max(0.3 * n + 0.4, 1.6), 30)
    across = max(1, min(len(trees), max(int(10 / width), math.isqrt(len(trees)))))
    down = math.ceil(len(trees) / across)
    figure = Figure(figsize=(width * across, (0.55 * width + 0.35) * down), layout="constrained")
    for i, tree in enumerate(trees):
        axes, forks = figure.add_subplot(down, across, i + 1), layout(tree)
        edges = [(fork.point, child) for fork in forks for child in fork.children]
        axes.add_collection(LineCollection(edges, colors="black", linewidths=1))
        axes.plot(range(n), [0] * n, "o", color="black", markersize=min(3.5, 500 / n))
        for fork in forks:
            if fork.point[1] >= n / 200:  # lower down, a large tree has no room for labels
                box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": "none"}
                axes.text(
                    *fork.point,
                    fork.label,
                    color=COLOURS[0],
                    size=7,
                    ha="center",
                    va="center",
                    bbox=box,
                )
        axes.set(xlim=(-0.7, n - 0.3), ylim=(-0.3, n / 2))
        axes.set_axis_off()
        if len(trees) > 1:
            axes.set_title(f"({i + 1})", size=9, loc="left", y=0.8)
    return figure
