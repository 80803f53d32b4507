"""The tree that a formula is parsed to, and ways to search and rewrite it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from grader.quantities.rounding import format_short
from grader.quantities.written import Written


@dataclass(frozen=True, slots=True)
class Number:
    """A constant in SI. `text` is as written; `written` is set when it had a unit."""

    value: float
    text: str
    written: Written | None = None


@dataclass(frozen=True, slots=True)
class Symbol:
    name: str


@dataclass(frozen=True, slots=True)
class Apply:
    """An operator (`+ - * / ^ neg`, a comparison, `and or not`) or a function, by name.

    `=` is an equation, and evaluates to its residual. `integral` takes the integrand, its
    variable and the two limits.
    """

    op: str
    args: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Switch:
    """A formula that differs between rows of a batch. The parser never makes one.

    A row takes the case whose number is that row's value of `CASE`, and otherwise `default`.
    """

    default: Node
    cases: tuple[tuple[int, Node], ...]


Node = Number | Symbol | Apply | Switch
Position = tuple[int, ...]

# Not a legal name, so no author's symbol can clash with it. Its values ascend through a batch.
CASE = "#case"
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
PI = Number(math.pi, "pi")
TRUE, FALSE = Apply("true", ()), Apply("false", ())


def number(value: float) -> Number:
    return Number(float(value), format_short(value))


def apply(op: str, *args: Node | float) -> Apply:
    return Apply(op, tuple(number(a) if isinstance(a, int | float) else a for a in args))


def symbols(node: Node) -> tuple[str, ...]:
    """The free symbols, in order of first use."""
    return tuple(dict.fromkeys(_free(node)))


def _free(node: Node) -> Iterator[str]:
    match node:
        case Symbol(name):
            yield name
        case Apply("integral", (body, Symbol(variable), low, high)):
            yield from (name for name in _free(body) if name != variable)
            yield from (*_free(low), *_free(high))
        case Apply(_, args):
            for arg in args:
                yield from _free(arg)
        case Switch(default, cases):
            yield CASE
            for formula in (default, *(case for _, case in cases)):
                yield from _free(formula)


def walk(node: Node, position: Position = ()) -> Iterator[tuple[Position, Node]]:
    """Every subtree with its position, parents first."""
    yield position, node
    if isinstance(node, Apply):
        for index, arg in enumerate(node.args):
            if (node.op, index) != ("integral", 1):
                yield from walk(arg, (*position, index))


def replace_at(node: Node, position: Position, new: Node) -> Node:
    if not position:
        return new
    assert isinstance(node, Apply)
    args = list(node.args)
    args[position[0]] = replace_at(args[position[0]], position[1:], new)
    return Apply(node.op, tuple(args))


def substitute(node: Node, formulas: Mapping[str, Node]) -> Node:
    """The formula with each named symbol replaced, all at once."""
    if isinstance(node, Symbol):
        return formulas.get(node.name, node)
    if isinstance(node, Apply):
        return Apply(node.op, tuple(substitute(arg, formulas) for arg in node.args))
    if isinstance(node, Switch):
        cases = tuple((case, substitute(formula, formulas)) for case, formula in node.cases)
        return Switch(substitute(node.default, formulas), cases)
    return node


def terms(node: Node, position: Position = ()) -> list[tuple[Position, Node]]:
    """The terms of a sum or the two sides' terms of an equation, without their signs."""
    if isinstance(node, Apply) and node.op in ("+", "-", "="):
        return [t for i, arg in enumerate(node.args) for t in terms(arg, (*position, i))]
    return [(position, node)]


def factors(node: Node, position: Position = ()) -> list[tuple[Position, Node]]:
    """The factors of a product, above and below the line."""
    if isinstance(node, Apply) and node.op in ("*", "/"):
        return [f for i, arg in enumerate(node.args) for f in factors(arg, (*position, i))]
    return [(position, node)]
