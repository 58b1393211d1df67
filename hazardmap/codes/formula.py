"""Formulas that are both evaluated and typeset, so that a report cannot show one thing and compute another.

A formula is Python arithmetic on the code's own symbols, where `_` starts a subscript: `C_v / (2.5 * C_a)`. It may
use `min`, `max`, `sqrt`, `ln` and comparisons. `sum(...)` stands for a total whose number is given under that text.
"""

from __future__ import annotations

import ast
import math
import operator
from collections.abc import Callable, Mapping
from functools import lru_cache
from itertools import pairwise
from typing import Any

from hazardmap.values import rounded

Numbers = Mapping[str, Any]  # by symbol

MOST_DECIMALS = 13
_OPERATIONS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}
_FUNCTIONS: dict[str, Callable[..., Any]] = {"min": min, "max": max, "sqrt": math.sqrt, "ln": math.log}


@lru_cache(maxsize=1024)
def parse(formula: str) -> ast.expr:
    """The formula's tree. It is shared between callers, so none may change it."""
    return ast.parse(formula, mode="eval").body


def _symbol_of(node: ast.AST) -> str | None:
    """The text under which the node's number is given, if it is a symbol or a total."""
    match node:
        case ast.Name(name) if name not in (*_FUNCTIONS, "sum"):
            return name
        case ast.Call(ast.Name("sum")):
            return ast.unparse(node)
    return None


def symbols_in(formula: str) -> list[str]:
    """The formula's symbols and totals."""
    return list(dict.fromkeys(filter(None, map(_symbol_of, ast.walk(parse(formula))))))


def evaluate(formula: str, numbers: Numbers) -> Any:
    """The formula's value: a number, or a bool for a comparison."""

    def value(node: ast.expr) -> Any:
        if symbol := _symbol_of(node):
            return numbers[symbol]
        match node:
            case ast.Constant(number):
                return number
            case ast.UnaryOp(ast.USub(), operand):
                return -value(operand)
            case ast.BinOp(left, operation, right):
                return _OPERATIONS[type(operation)](value(left), value(right))
            case ast.Call(ast.Name(name), arguments):
                return _FUNCTIONS[name](*map(value, arguments))
            case ast.Compare(left, relations, others):
                pairs = zip(relations, pairwise(map(value, [left, *others])), strict=True)
                return all(_OPERATIONS[type(relation)](*pair) for relation, pair in pairs)
        raise ValueError(f"Not a formula: {ast.unparse(node)}")

    return value(parse(formula))


def substitute(formula: str, numbers: Numbers) -> str:
    """The formula with these numbers in place of their symbols. Any other symbol stays."""

    class Substitution(ast.NodeTransformer):
        def visit(self, node: ast.AST) -> Any:
            symbol = _symbol_of(node)
            if symbol is None or symbol not in numbers:
                return self.generic_visit(node)
            size = ast.Constant(abs(float(numbers[symbol])))
            return ast.UnaryOp(ast.USub(), size) if numbers[symbol] < 0 else size

    return ast.unparse(Substitution().visit(ast.parse(formula, mode="eval")))


def to_print(number: float, more_decimals: int = 0) -> float:
    """A number as a report prints it: to four decimals, as answers have it, or to two from 10 on."""
    return float(rounded(float(number), (4 if abs(number) < 10 else 2) + more_decimals))


def number_text(number: float) -> str:
    """All of a number's digits, with no exponent and no trailing zeros."""
    text = repr(float(number))
    return (f"{number:.20f}".rstrip("0") if "e" in text else text.rstrip("0")).removesuffix(".")


def printed_operands(formula: str, numbers: Numbers, result: float | bool | None) -> dict[str, float]:
    """The formula's numbers, with the fewest decimals from which a calculator gets `result` as it is printed."""

    def operands(more_decimals: Mapping[str, int]) -> dict[str, float]:
        return {symbol: to_print(numbers[symbol], more) for symbol, more in more_decimals.items()}

    def suffice(more_decimals: Mapping[str, int]) -> bool:
        try:
            return result is None or to_print(evaluate(formula, operands(more_decimals))) == to_print(result)
        except ZeroDivisionError:
            return False  # a small divisor needs more decimals

    symbols = [symbol for symbol in symbols_in(formula) if symbol in numbers]
    alike = (dict.fromkeys(symbols, more) for more in range(MOST_DECIMALS))
    more_decimals = next(filter(suffice, alike), dict.fromkeys(symbols, MOST_DECIMALS))
    # Often only one of them needs the further decimals.
    for symbol in symbols:
        if more_decimals[symbol] and suffice(more_decimals | {symbol: 0}):
            more_decimals[symbol] = 0
    return operands(more_decimals)
