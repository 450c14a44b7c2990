"""Other ways to write a claim, each of which says the same as the first."""

import random
import re

from combinatorics.language import (
    Arithmetic,
    Call,
    Connective,
    Constant,
    Relation,
    parse,
    rewritten,
    written,
)

SWAPPED = {"<": ">", "<=": ">=", "==": "==", "!=": "!=", ">=": "<=", ">": "<"}
OPPOSITE = {"<": ">=", "<=": ">", "==": "!=", "!=": "==", ">=": "<", ">": "<="}
SETS = {"yule": "ranked", "uniform": "labelled"}


def is_tree(node):
    return bool(re.fullmatch(r"[TU]|(mb|gfb|echelon|caterpillar)\(.*\)", written(node)))


def of_comparison(sign, x, y, of_trees):
    yield f"{y} {SWAPPED[sign]} {x}"
    yield f"not ({x} {OPPOSITE[sign]} {y})"
    if not of_trees:
        yield f"{x} - {y} {sign} 0"
        yield f"0 {sign} {y} - {x}"
        yield f"{x} + 1 {sign} 1 + {y}"
        yield f"2*{x} {sign} 2*{y}"
        yield f"-{x} {SWAPPED[sign]} -{y}"


def of_call(name, x, *others):
    if name in ("floor_log2", "ceil_log2"):
        yield f"{name.removesuffix('_log2')}(log2({x}))"
        yield f"{name.removesuffix('_log2')}(log2(4*{x})) - 2"
    elif name == "binomial" and others == ("(2)",):
        yield f"{x}*({x} - 1)/2"
    elif found := re.fullmatch("(min|max)_(.+)", name):
        yield f"{found[1]}({found[2]}(V) for V in shapes({x}))"
    elif found := re.fullmatch("count_((?:min|max)_(.+))", name):
        yield f"count(V for V in shapes({x}) if {found[1]}({x}) == {found[2]}(V))"
        yield f"sum({found[2]}(V) == {found[1]}({x}) for V in shapes({x}))"
    elif found := re.fullmatch("(mean|variance)_(yule|uniform)_(.+)", name):
        yield f"{found[1]}({found[3]}(V) for V in {SETS[found[2]]}({x}))"
    elif found := re.fullmatch("(mb|echelon)_(.+)", name):
        yield f"{found[2]}({found[1]}({x}))"


def other_spellings(node):
    """The texts that say what the operation at the top of a formula does."""
    parts = [f"({written(arg)})" for arg in node.args]
    x, y = (parts[0], parts[-1]) if parts else ("", "")
    match node:
        case Relation((sign,), (left, _)):
            yield from of_comparison(sign, x, y, is_tree(left))
        case Connective("iff"):
            yield from (f"{y} iff {x}", f"{x} == {y}", f"({x} implies {y}) and ({y} implies {x})")
        case Connective("implies"):
            yield from (f"not {x} or {y}", f"not ({x} and not {y})")
        case Arithmetic("+" | "*" as sign):
            yield f"{y} {sign} {x}"
        case Arithmetic("//"):
            yield f"floor({x}/{y})"
        case Arithmetic("^", _, Constant(2)):
            yield f"{x}*{x}"
        case Call(name):
            yield from of_call(name, *parts)


def respelt(claim, seed):
    """The claim with about half of its parts written in another way."""
    draw = random.Random(f"{seed} {claim}")

    def rule(node):
        others = list(other_spellings(node))
        return parse(draw.choice(others)) if others and draw.random() < 0.6 else node

    return written(rewritten(parse(claim), rule))
