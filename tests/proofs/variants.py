"""Variants of a fact, each with one small change in its syntax tree."""

import ast
import inspect
import random
from dataclasses import replace

_OPERATORS = {
    ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Add, ast.And: ast.Or, ast.Or: ast.And,
    ast.BitAnd: ast.BitOr, ast.BitOr: ast.BitAnd, ast.Lt: ast.LtE, ast.LtE: ast.Lt,
    ast.Gt: ast.GtE, ast.GtE: ast.Gt, ast.Eq: ast.Lt, ast.NotEq: ast.GtE,
}  # fmt: skip
_WORDS = {
    "minimal": ["maximal"], "maximal": ["minimal"], "least": ["greatest"], "greatest": ["least"],
    "sackin": ["colless", "na"], "colless": ["na", "nb"], "na": ["nb", "sackin"],
    "nb": ["na"], "delta_cs": ["colless"], "delta_sc": ["delta_cs"],
    "echelon": ["gfb"], "gfb": ["echelon"], "mb": ["caterpillar"], "caterpillar": ["mb"],
}  # fmt: skip


def _changes(node):
    """Pairs of a field of the node and another value for it."""
    if isinstance(node, ast.Constant) and type(node.value) is int:
        yield from (("value", node.value + step) for step in (1, -1))
    if isinstance(node, ast.Attribute):
        yield from (("attr", word) for word in _WORDS.get(node.attr, ()))
    if type(getattr(node, "op", None)) in _OPERATORS:
        yield "op", _OPERATORS[type(node.op)]()
    for i, sign in enumerate(getattr(node, "ops", ())):
        if type(sign) in _OPERATORS:
            yield "ops", [*node.ops[:i], _OPERATORS[type(sign)](), *node.ops[i + 1 :]]


def _syntax(function):
    (definition,) = ast.parse(inspect.getsource(function)).body
    definition.decorator_list = []
    return definition


def rebuilt(fact, *definitions):
    """The fact with these functions in place of their namesakes. Its proof stays the same."""
    names = dict(fact.says.__globals__)
    module = ast.Module(list(definitions or [_syntax(fact.says)]), [])
    exec(compile(module, "<variant>", "exec"), names)
    return replace(fact, says=names[fact.name])


def variants(fact):
    """In a seeded order: changes to the fact itself, then to the helpers that it calls."""
    own = _syntax(fact.says)
    called = (fact.says.__globals__.get(name) for name in fact.says.__code__.co_names)
    helpers = [f for f in called if inspect.isfunction(f) and f.__module__ == fact.says.__module__]
    for definition in (own, *map(_syntax, helpers)):
        nodes = [node for line in definition.body for node in ast.walk(line)]
        changes = [(node, *change) for node in nodes for change in _changes(node)]
        random.Random(fact.name).shuffle(changes)
        for node, field, value in changes:
            before = getattr(node, field)
            setattr(node, field, value)
            yield rebuilt(fact, definition, own), ast.unparse(definition)
            setattr(node, field, before)


def refuted_variants(fact, world):
    for variant, source in variants(fact):
        try:
            check = world.check(variant)
        except (ArithmeticError, LookupError, NameError, TypeError, ValueError):
            continue  # it speaks of something that does not exist
        if check.counterexample:
            yield variant, source
