"""Drawings of a tree as text and as SVG, and the layout that plots share."""

from typing import NamedTuple, Protocol

from combinatorics.exact.numbers import brief
from combinatorics.runtime import limits

Point = tuple[float, float]


class Drawable(Protocol):
    """What a drawing needs of a `Tree`, which imports this module to show itself in notebooks."""

    @property
    def leaves(self) -> int: ...
    @property
    def children(self) -> tuple["Drawable", ...]: ...


class Fork(NamedTuple):
    """An inner vertex and its two children. Leaves are at (0, 0), (1, 0), ..., the root on top."""

    point: Point
    children: tuple[Point, ...]
    label: str


def _check(tree: Drawable) -> None:
    limits.DRAWN.enforce(tree.leaves, f"cannot draw {brief(tree.leaves)} leaves")


def _label(tree: Drawable) -> str:
    return "|".join(str(child.leaves) for child in tree.children)


def layout(tree: Drawable) -> list[Fork]:
    """A triangular layout: a vertex stands over the middle of its leaves, so no edges cross."""
    _check(tree)

    def place(first_leaf: int, subtree: Drawable) -> Point:
        return first_leaf + (subtree.leaves - 1) / 2, (subtree.leaves - 1) / 2

    forks, stack = [], [(0, tree)]
    while stack:
        first_leaf, subtree = stack.pop()
        if subtree.children:
            larger, smaller = subtree.children
            below = [(first_leaf, larger), (first_leaf + larger.leaves, smaller)]
            ends = tuple(place(*child) for child in below)
            forks.append(Fork(place(first_leaf, subtree), ends, _label(subtree)))
            stack += below
    return forks


def draw_text(tree: Drawable) -> str:
    """The tree in box-drawing characters, one line a leaf, each inner vertex with its split.

    >>> from combinatorics import Tree
    >>> print(draw_text(Tree.from_newick("((,),);")))
    2|1┬1|1┬o
       │   └o
       └o
    """
    _check(tree)
    lines, stack = [], [(tree, "", "")]
    while stack:
        subtree, line, indent = stack.pop()
        if not subtree.children:
            lines.append(line + "o")
            continue
        label = _label(subtree)
        indent += " " * len(label)
        stack.append((subtree.children[1], indent + "└", indent + " "))
        stack.append((subtree.children[0], line + label + "┬", indent + "│"))
    return "\n".join(lines)


def draw_svg(tree: Drawable) -> str:
    """The tree as an SVG document, each inner vertex with its split."""
    step = 28
    width, height = step * (tree.leaves + 1), step * (tree.leaves + 2) // 2

    def at(point: Point) -> tuple[float, float]:
        return step * (point[0] + 1), height - step * (point[1] + 0.5)

    edges, marks = [], []
    for fork in layout(tree):
        x, y = at(fork.point)
        edges += ["M{:g} {:g}L{:g} {:g}".format(x, y, *at(child)) for child in fork.children]
        room = 6 * len(fork.label)
        marks.append(
            f'<rect x="{x - room / 2:g}" y="{y - 6:g}" width="{room}" height="12" fill="white"/>'
            f'<text x="{x:g}" y="{y + 3.5:g}">{fork.label}</text>'
        )
    for leaf in range(tree.leaves):
        marks.append('<circle cx="{:g}" cy="{:g}" r="3"/>'.format(*at((leaf, 0))))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" '
        f'width="{min(width, 900)}"><rect width="100%" height="100%" fill="white"/>'
        f'<path d="{"".join(edges)}" stroke="black" fill="none"/>'
        f'<g font-family="sans-serif" font-size="10" text-anchor="middle" fill="#0072B2">'
        f"{''.join(marks)}</g></svg>"
    )
